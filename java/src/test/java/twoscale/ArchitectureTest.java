package twoscale;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each may use only those before it, and the types directly in {@code twoscale}. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("parallel"),
          List.of("linalg"),
          List.of("mesh"),
          List.of("voxel"),
          List.of("model"),
          List.of("space"),
          List.of("elasticity"),
          List.of("solver"),
          List.of("post"),
          List.of("adapt"),
          List.of("run"),
          List.of("analysis"),
          List.of("input", "output"),
          List.of("io"),
          List.of("bench"),
          List.of("cli"));

  private static JavaClasses product;

  @BeforeAll
  static void importProduct() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .importUrl(Internal.class.getProtectionDomain().getCodeSource().getLocation());
  }

  @Test
  void eachLayerUsesOnlyEarlierOnes() {
    List<String> violations = new ArrayList<>();
    for (JavaClass type : product) {
      String from = layerOf(type);
      assertThat(from.isEmpty() || depthOf(from) >= 0).as("%s is in a layer", type).isTrue();
      type.getDirectDependenciesFromSelf().stream()
          .filter(use -> product.contain(use.getTargetClass().getName()))
          .filter(use -> !layerOf(use.getTargetClass()).equals(from))
          .filter(use -> depthOf(layerOf(use.getTargetClass())) >= depthOf(from))
          .forEach(use -> violations.add(use.getDescription()));
    }
    assertThat(violations).isEmpty();
  }

  @Test
  void onlyParallelAndLinalgSeeJavaCppAndOnlyKernelWrappersCallKernels() {
    noClasses()
        .that()
        .resideOutsideOfPackages("twoscale.parallel..", "twoscale.linalg..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(product);
    noClasses()
        .that()
        .resideOutsideOfPackages("twoscale.parallel..", "twoscale.linalg..")
        .and()
        .haveSimpleNameNotEndingWith("Kernels")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("twoscale.bindings..")
        .check(product);
  }

  @Test
  void autoAndThePapersSolversDoNotKnowEachOther() {
    noClasses()
        .that()
        .resideInAPackage("twoscale.solver.auto..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("twoscale.solver.paper..")
        .check(product);
    noClasses()
        .that()
        .resideInAPackage("twoscale.solver.paper..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("twoscale.solver.auto..")
        .check(product);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            product.stream()
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.isEmpty() && !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(product)
        .allSatisfy(
            type -> assertThat(type.getPackage().isAnnotatedWith(NullMarked.class)).isTrue());
  }

  @Test
  void whateverIsNotMarkedInternalIsTheDocumentedApi() {
    assertThat(product.stream().filter(ArchitectureTest::isApi).map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "InputException",
            "ResourceException",
            "Progress",
            "Analysis",
            "Condition",
            "Geometry",
            "Homogenization",
            "Material",
            "Part",
            "Problem",
            "RefinementRound",
            "ScalarField",
            "StressPeak",
            "TiedFaces",
            "Solution",
            "SolverSettings",
            "VectorField",
            "ProblemFiles",
            "ResultFiles");
  }

  @Test
  void theApiShowsNoInternalType() {
    for (JavaClass type : product.stream().filter(ArchitectureTest::isApi).toList()) {
      assertNoInternal(type, type.getAllClassesSelfIsAssignableTo());
      for (JavaMember member : type.getMembers()) {
        if (member.getModifiers().contains(JavaModifier.PUBLIC)) {
          assertNoInternal(member, member.getAllInvolvedRawTypes());
        }
      }
    }
  }

  private static void assertNoInternal(Object where, Set<JavaClass> types) {
    assertThat(types)
        .as("the types in %s", where)
        .noneMatch(type -> type.getName().startsWith("twoscale.") && !isApi(type));
  }

  private static boolean isApi(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && !type.isEquivalentTo(Internal.class)
        && !type.getPackage().isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(ArchitectureTest::isApi).orElse(true);
  }

  private static String layerOf(JavaClass type) {
    String[] names = type.getPackageName().split("\\.", -1);
    return names.length > 1 ? names[1] : "";
  }

  private static int depthOf(String layer) {
    for (int depth = 0; depth < LAYERS.size(); depth++) {
      if (LAYERS.get(depth).contains(layer)) {
        return depth;
      }
    }
    return -1;
  }
}
