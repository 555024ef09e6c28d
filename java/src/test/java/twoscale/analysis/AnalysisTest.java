package twoscale.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.ResourceException;
import twoscale.io.ProblemFiles;
import twoscale.linalg.Mumps;
import twoscale.parallel.Communicator;
import twoscale.testing.Child;
import twoscale.testing.Cli;
import twoscale.testing.Outcome;
import twoscale.testing.Ranks;

class AnalysisTest {
  private static final ScalarField ZERO = ScalarField.constant(0);
  private static final Geometry BAR =
      Geometry.box(new double[3], new double[] {4, 1, 1}, new int[] {6, 2, 2});

  /** In uniform tension of 3, with E = 100 and ν = 0.25. */
  private static final Problem PULLED =
      Problem.on(BAR)
          .withLevels(1)
          .withMaterial("body", Part.everywhere(), Material.of(100, 0.25))
          .withSupport("x", Part.group("xmin"), ZERO, null, null)
          .withSupport("y", Part.where((x, y, z) -> y == 0), null, ZERO, null)
          .withSupport("z", Part.group("zmin"), null, null, ZERO)
          .withTraction("pull", Part.group("xmax"), VectorField.constant(3, 0, 0))
          .withProbe("corner", 4, 1, 1);

  private static final Problem BENT =
      Problem.on(BAR)
          .withLevels(2)
          .withMaterial("body", Part.everywhere(), Material.of((x, y, z) -> 100 + 10 * x, ZERO))
          .withClamp("wall", Part.group("xmin"))
          .withForce("tip", Part.group("xmax"), VectorField.constant(0, 0, -1))
          .withSolver(SolverSettings.method("ts"));

  private final Analysis analysis = new Analysis(1, Progress.SILENT);

  @AfterEach
  void close() {
    analysis.close();
  }

  @Test
  void givesTheExactFieldsOfUniformTension() {
    Solution solution =
        analysis.solve(PULLED.withSolver(SolverSettings.method("auto").withTolerance(1e-11)));
    assertThat(solution.converged()).isTrue();
    assertThat(solution.reaction("x")).containsExactly(new double[] {-3, 0, 0}, within(1e-8));
    assertThat(solution.stressAt("corner"))
        .containsExactly(new double[] {3, 0, 0, 0, 0, 0}, within(1e-7));
    double[] points = solution.points();
    double[] displacement = solution.displacement();
    for (int i = 0; i < points.length; i++) {
      assertThat(displacement[i])
          .isCloseTo(points[i] * (i % 3 == 0 ? 0.03 : -0.0075), within(1e-8));
    }
    double[] stresses = analysis.cellStresses();
    assertThat(stresses).hasSize(6 * solution.cells().length / 4);
    assertThat(stresses[stresses.length - 6]).isCloseTo(3, within(1e-7));
  }

  @Test
  void reportsEveryFigureOfUniformCompressionInBothOrders() {
    VectorField exact =
        new VectorField((x, y, z) -> -0.03 * x, (x, y, z) -> 0.0075 * y, (x, y, z) -> 0.0075 * z);
    Problem pressed =
        PULLED
            .withPressure("pull", Part.group("xmax"), ScalarField.constant(3))
            .withExactSolution(exact)
            .withSolver(SolverSettings.method("auto").withTolerance(1e-11));
    for (int order = 1; order <= 2; order++) {
      Solution solution = analysis.solve(pressed.withOrder(order));
      assertThat(solution.order()).isEqualTo(order);
      assertThat(solution.cellPoints())
          .hasSize(solution.cells().length / 4 * (order == 1 ? 4 : 10));
      assertThat(solution.energyError().orElseThrow()).isLessThan(1e-6);
      assertThat(solution.estimatedError()).isLessThan(1e-6);
      assertThat(solution.maxVonMises()).isCloseTo(3, within(1e-6));
      assertThat(solution.residual()).isLessThanOrEqualTo(1e-11);
      assertThat(solution.residualHistory()).hasSize(solution.iterations());
      double[] stresses = analysis.pointStresses();
      assertThat(stresses).hasSize(order == 1 ? 0 : 2 * solution.points().length);
      for (int i = 0; i < stresses.length; i++) {
        assertThat(stresses[i]).isCloseTo(i % 6 == 0 ? -3 : 0, within(1e-6));
      }
    }
    assertThat(analysis.rank()).isZero();
    assertThat(analysis.ranks()).isOne();
  }

  @Test
  void aBrokenBodyKeepsItsResidualStiffness() {
    Material broken = Material.of(100, 0.25).withDamage(ScalarField.constant(1));
    Solution solution =
        analysis.solve(
            PULLED.withMaterial("body", Part.everywhere(), broken).withResidualStiffness(0.01));
    assertThat(solution.displacementAt("corner")[0]).isCloseTo(12, within(1e-4));
    assertThatThrownBy(() -> PULLED.withResidualStiffness(0)).isInstanceOf(InputException.class);
  }

  @Test
  void aFailureOnOneRankEndsTheJobAndALateRankDoesNot() {
    Outcome outcome = Child.run(Ranks.command(2, AnalysisTest.class, "closeApart"));
    assertThat(outcome.expect(1).err()).contains("failed on some ranks only", "listener broke");
    assertThat(outcome.out()).contains("freed later");
  }

  static void closeApart(Communicator world) {
    Problem direct = PULLED.withSolver(SolverSettings.method("fr"));
    Analysis first = new Analysis(1, Progress.SILENT);
    first.solve(direct);
    assertThat(first.ranks()).isEqualTo(2);
    // The second rank closes only after the first has given up waiting for it.
    for (int turn = 0; turn < 2; turn++) {
      if (first.rank() == turn) {
        first.close();
      }
      world.barrier();
    }
    assertThat(Mumps.openCount()).isPositive();
    while (Mumps.openCount() > 0) {
      new Analysis(1, Progress.SILENT).close();
    }
    System.out.println("freed later");

    AtomicBoolean broken = new AtomicBoolean();
    Progress listener =
        new Progress() {
          @Override
          public void phase(String name) {
            if (broken.get()) {
              throw new IllegalStateException("the listener broke");
            }
          }
        };
    try (Analysis second = new Analysis(1, listener)) {
      second.solve(direct);
      broken.set(second.rank() == 1);
      second.solve(direct);
    } finally {
      Analysis.leaveJob();
    }
  }

  @Test
  void aLocalChangeIsSolvedWarmAndAgreesWithAColdDirectSolve() {
    Solution first = analysis.solve(BENT);
    double[] firstField = first.displacement();
    Problem softened =
        BENT.withMaterial("spot", Part.where((x, y, z) -> x > 3.5), Material.of(130, 0));
    Solution warm = analysis.solve(softened);
    assertThat(warm.iterations()).isLessThan(first.iterations());
    assertThat(warm.patchesFactorized()).isPositive().isLessThan(first.patchesFactorized() / 2);
    assertThat(first.displacement()).isEqualTo(firstField);
    try (Analysis cold = new Analysis(1, Progress.SILENT)) {
      Solution direct = cold.solve(softened.withSolver(SolverSettings.method("fr")));
      assertThat(warm.displacement())
          .containsExactly(direct.displacement(), within(1e-7 * direct.maxDisplacement()));
    }
  }

  @Test
  void aChangeOfLoadsFactorizesNoPatch() {
    for (String method : List.of("auto", "ts")) {
      Problem problem = BENT.withLevels(1).withSolver(SolverSettings.method(method));
      Solution first = analysis.solve(problem);
      Solution scaled =
          analysis.solve(
              problem.withForce("tip", Part.group("xmax"), VectorField.constant(0, 0, 1e-9)));
      assertThat(scaled.iterations()).isLessThanOrEqualTo(1);
      assertThat(scaled.strainEnergy())
          .isCloseTo(1e-18 * first.strainEnergy(), withinPercentage(1e-4));
      Solution turned =
          analysis.solve(
              problem.withForce("tip", Part.group("xmax"), VectorField.constant(0, 1, 0)));
      assertThat(turned.converged()).isTrue();
      assertThat(turned.patchesFactorized()).isZero();
      Solution unloaded = analysis.solve(problem.without("tip"));
      assertThat(unloaded.converged()).isTrue();
      assertThat(unloaded.maxDisplacement()).isZero();
    }
  }

  @Test
  void goesOnAfterAMistakeThatIsFoundHalfWayThroughAnUpdate() {
    analysis.solve(PULLED);
    Problem wrong =
        PULLED.withMaterial(
            "body", Part.everywhere(), Material.of((x, y, z) -> x < 3 ? 50 : -1, ZERO));
    assertThatThrownBy(() -> analysis.solve(wrong))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("material \"body\"");
    assertThatThrownBy(analysis::cellStresses).isInstanceOf(IllegalStateException.class);
    Solution next =
        analysis.solve(PULLED.withMaterial("body", Part.everywhere(), Material.of(50, 0)));
    assertThat(next.displacementAt("corner")[0]).isCloseTo(0.24, within(1e-6));
  }

  @Test
  void followsAChangeOfSupportsAndOfRefinement() {
    Solution free = analysis.solve(PULLED);
    Problem stretched =
        PULLED.without("pull").withSupport("end", Part.group("xmax"), (x, y, z) -> 0.4, null, null);
    assertThat(analysis.solve(stretched).reaction("end")[0]).isCloseTo(10, within(1e-4));
    Solution local = analysis.solve(stretched.withRefinementAround(Part.point(4, 1, 1)));
    assertThat(local.unknowns()).isLessThan(free.unknowns());
    assertThat(local.reaction("end")[0]).isCloseTo(10, within(1e-4));
  }

  @Test
  void takesCellsOfEitherOrientation() {
    double[] corners = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    Solution solution =
        analysis.solve(
            Problem.on(Geometry.tetrahedra(corners, new int[] {0, 2, 1, 3}))
                .withLevels(1)
                .withMaterial("body", Part.everywhere(), Material.of(1, 0.3))
                .withClamp("base", Part.where((x, y, z) -> z == 0))
                .withBodyForce("weight", Part.everywhere(), VectorField.constant(0, 0, -6)));
    assertThat(solution.reaction("base")[2]).isCloseTo(1, within(1e-6));
    assertThatThrownBy(() -> Geometry.tetrahedra(corners, new int[] {0, 1, 2, 4}))
        .hasMessageContaining("vertex 4");
    assertThatThrownBy(() -> Geometry.tetrahedra(new double[12], new int[] {0, 1, 2, 3}))
        .hasMessageContaining("flat");
  }

  @Test
  void solvesACaseFileAndLetsItBeChanged() {
    Problem plate =
        ProblemFiles.readCase(Cli.ROOT.resolve("cases/plate.json"), "refinement.levels=1").get(0);
    assertThat(analysis.solve(plate).energyError().orElseThrow()).isCloseTo(0.065, within(0.001));
    assertThat(analysis.solve(plate.without("loads[0]")).energyError().orElseThrow())
        .isGreaterThan(0.1);
    assertThat(ProblemFiles.readMesh(Cli.ROOT.resolve("cases/plate.msh")).cellCount())
        .isEqualTo(410);
  }

  @Test
  void refusesBadSettingsAndWhatCannotFit() {
    SolverSettings ts = SolverSettings.method("ts");
    assertThatThrownBy(() -> SolverSettings.method("cg")).hasMessageContaining("tsdd");
    assertThatThrownBy(() -> ts.withOption("maxIteration", 3))
        .hasMessageContaining("maxIterations");
    assertThatThrownBy(() -> ts.withOption("maxIterations", 2.5)).hasMessageContaining("whole");
    assertThat(analysis.solve(BENT.withSolver(ts.withOption("maxIterations", 1))).converged())
        .isFalse();
    assertThatThrownBy(() -> analysis.solve(BENT.withCoarseSplits(20)))
        .isInstanceOf(ResourceException.class);
  }
}
