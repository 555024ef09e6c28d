package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static twoscale.cli.ImageCases.assertClose;
import static twoscale.cli.ImageCases.image;
import static twoscale.cli.ImageCases.numbers;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.mesh.Voxels;
import twoscale.testing.Ranks;

/** Effective stiffnesses, against closed forms. */
class HomogenizationTest {
  private static final String IMAGE =
      "'mesh': {'image': {'file': 'image.npy', 'voxel': [0.5, 0.75, 1]}}, ";
  private static final String PERIODIC = "'homogenize': 'periodic', ";

  /** The first Lamé constant and the shear modulus of labels 1 and 2. */
  private static final double[][] PHASES = {{2, 1}, {30, 70}};

  @TempDir Path folder;

  private static String phase(String region, double lambda, double mu, String more) {
    return "{'region': "
        + region
        + ", 'young': "
        + mu * (3 * lambda + 2 * mu) / (lambda + mu)
        + ", 'poisson': "
        + lambda / (2 * (lambda + mu))
        + more
        + "}";
  }

  private static String materials(double[]... phases) {
    return IntStream.range(0, phases.length)
        .mapToObj(
            k ->
                phase(
                    "{'labels': [" + (k + 1) + "]}",
                    phases[k][0],
                    phases[k][1],
                    ", 'expansion': " + (k + 1)))
        .collect(Collectors.joining(", ", "'materials': [", "]"));
  }

  private static double[] isotropic(double lambda, double mu) {
    return IntStream.range(0, 36)
        .mapToDouble(
            i -> (i / 6 < 3 && i % 6 < 3 ? lambda : 0) + (i % 7 != 0 ? 0 : i < 18 ? 2 * mu : mu))
        .toArray();
  }

  private static double mean(double second, DoubleBinaryOperator ofLambdaAndMu) {
    return (1 - second) * ofLambdaAndMu.applyAsDouble(PHASES[0][0], PHASES[0][1])
        + second * ofLambdaAndMu.applyAsDouble(PHASES[1][0], PHASES[1][1]);
  }

  /** Backus's stiffness of layers normal to z, with a share of the second phase. */
  private static double[] laminate(double share) {
    double normal = 1 / mean(share, (lambda, mu) -> 1 / (lambda + 2 * mu));
    double ratio = mean(share, (lambda, mu) -> lambda / (lambda + 2 * mu));
    double along =
        mean(share, (lambda, mu) -> lambda + 2 * mu - lambda * lambda / (lambda + 2 * mu))
            + normal * ratio * ratio;
    double shear = mean(share, (lambda, mu) -> mu);
    double[] matrix = isotropic(along - 2 * shear, shear);
    for (int at : new int[] {2, 8, 12, 13}) {
      matrix[at] = normal * ratio;
    }
    matrix[14] = normal;
    matrix[28] = 1 / mean(share, (lambda, mu) -> 1 / mu);
    matrix[35] = matrix[28];
    return matrix;
  }

  @Test
  void onOneRank() throws IOException {
    laminates(new String[] {folder.toString()});
    randomImages(new String[] {folder.toString()});
    voids(new String[] {folder.toString()});
  }

  @Test
  void onThreeRanks() {
    Ranks.run(
        3,
        HomogenizationTest.class,
        "laminates,randomImages,voids,hingedGrains",
        folder.toString());
  }

  static void laminates(String[] folder) throws IOException {
    ImageCases cases = new ImageCases(Path.of(folder[0]));
    for (int[] shape : new int[][] {{5, 6, 1}, {1, 1, 1}, {2, 1, 2}}) {
      cases.with(image(shape[0], shape[1], 7, (i, j, k) -> k == 0 || k == 4 ? 2 : 1));
      JsonNode found = cases.solve(IMAGE + PERIODIC + materials(PHASES) + ", 'order': " + shape[2]);
      assertClose(numbers(found.get("effectiveStiffness")), laminate(2.0 / 7), 1e-7);
      assertClose(numbers(found.get("volumeFractions")), new double[] {5.0 / 7, 2.0 / 7}, 1e-12);
      assertClose(
          numbers(found.get("voigtStiffness")),
          isotropic(mean(2.0 / 7, (lambda, mu) -> lambda), mean(2.0 / 7, (lambda, mu) -> mu)),
          1e-12);
      assertThat(found.at("/reussStiffness/3/3").asDouble())
          .isCloseTo(laminate(2.0 / 7)[35], within(1e-12));
      assertThat(found.at("/engineeringConstants/shear/0").asDouble())
          .isCloseTo(laminate(2.0 / 7)[21], within(1e-6));
    }
    String box =
        "'mesh': {'box': {'min': [1, 1, -1], 'max': [2, 3, 1], 'cells': [1, 2, 2]}}, 'refinement': {'levels': 1}, ";
    String layers =
        "'materials': ["
            + phase("'box'", PHASES[0][0], PHASES[0][1], "")
            + ", "
            + phase("{'where': 'z > 0.5'}", PHASES[1][0], PHASES[1][1], "")
            + "]";
    assertClose(
        numbers(cases.solve(box + PERIODIC + layers, "--method", "fr").get("effectiveStiffness")),
        laminate(0.25),
        1e-10);
  }

  /**
   * Hill's phases of one shear modulus, and Levin's expansion of two phases, in any arrangement.
   */
  static void randomImages(String[] folder) throws IOException {
    Random random = new Random(3);
    Voxels image = image(7, 6, 5, (i, j, k) -> 1 + random.nextInt(2));
    ImageCases cases = new ImageCases(Path.of(folder[0])).with(image);
    JsonNode found =
        cases.solve(
            IMAGE
                + PERIODIC
                + materials(new double[] {1, 1}, new double[] {3, 1})
                + ", 'order': 2, 'refinement': {'levels': 1}");
    double share = found.at("/volumeFractions/1").asDouble();
    double bulk = found.at("/engineeringConstants/bulk").asDouble();
    assertThat(bulk).isCloseTo(1 / ((1 - share) / 3 + share / 5) - 4.0 / 3, withinPercentage(0.5));
    double[] expansion = numbers(found.get("effectiveExpansion"));
    assertThat((expansion[0] + expansion[1] + expansion[2]) / 3)
        .isCloseTo(1 + (1 / bulk - 3.0 / 5) / (3.0 / 11 - 3.0 / 5), within(1e-6));

    JsonNode first = cases.solve(IMAGE + PERIODIC + materials(PHASES));
    cases.with(
        image(
            7,
            6,
            5,
            (i, j, k) -> (int) image.value((i + 3) % 7 + 7 * ((j + 1) % 6 + 6 * ((k + 4) % 5)))));
    JsonNode shifted = cases.solve(IMAGE + PERIODIC + materials(PHASES), "--threads", "4");
    assertClose(
        numbers(shifted.get("effectiveStiffness")), numbers(first.get("effectiveStiffness")), 1e-6);
    assertClose(
        numbers(shifted.at("/steps/3/estimatedError")),
        numbers(first.at("/steps/3/estimatedError")),
        1e-5);
    JsonNode affine =
        cases.solve(IMAGE + PERIODIC.replace("periodic", "affine") + materials(PHASES));
    for (int c = 0; c < 6; c++) {
      String at = "Stiffness/" + c + "/" + c;
      assertThat(
              new double[] {
                first.at("/reuss" + at).asDouble(),
                first.at("/effective" + at).asDouble(),
                affine.at("/effective" + at).asDouble(),
                affine.at("/voigt" + at).asDouble()
              })
          .isSorted()
          .doesNotHaveDuplicates();
      assertThat(affine.at("/effective" + at).asDouble() * affine.get("sampleVolume").asDouble())
          .isCloseTo(
              2 * affine.at("/steps/" + c + "/strainEnergy").asDouble(), withinPercentage(1e-4));
    }
  }

  /**
   * Two fibres along z, one of which lies across the sides, and a grain that floats between them.
   */
  static void voids(String[] folder) throws IOException {
    ImageCases cases =
        new ImageCases(Path.of(folder[0]))
            .with(
                image(
                    8,
                    7,
                    4,
                    (i, j, k) ->
                        ((i + 1) % 8 < 2 && j == 6)
                                || (i == 4 && j < 3)
                                || (i == 2 && j == 4 && k == 1)
                            ? 1
                            : 0));
    for (String method : List.of("auto", "fr")) {
      JsonNode found =
          cases.solve(
              IMAGE + PERIODIC + materials(PHASES[0]) + ", 'output': {'report': true}",
              "--method",
              method);
      assertClose(
          numbers(found.at("/engineeringConstants/young")),
          new double[] {0, 0, 8.0 / 3 * 5 / 56},
          1e-6);
      assertThat(found.get("voidFraction").asDouble()).isCloseTo(51.0 / 56, within(1e-12));
      assertThat(numbers(found.get("reussStiffness"))).containsOnly(0);
      assertThat(found.get("notices").toString()).contains("dropped 1 of the image's 3 pieces");
    }
  }

  @Test
  void theAffineBoundaryHoldsAnyMeshAndLeavesItsCavitiesFree() throws IOException {
    String affine =
        "'homogenize': 'affine', 'materials': ["
            + phase("1", 2, 1, "")
            + "], 'mesh': {'file': 'voxels.mesh'}";
    ImageCases cases =
        new ImageCases(folder).withMesh(image(3, 3, 2, (i, j, k) -> i + j < 3 ? 1 : 0), 1, 2, 3);
    assertClose(
        numbers(cases.solve(affine + ", 'order': 2").get("effectiveStiffness")),
        isotropic(2, 1),
        1e-9);
    Voxels hollow = image(5, 4, 4, (i, j, k) -> i == 2 && j > 0 && j < 3 && k == 1 ? 0 : 1);
    JsonNode ofMesh = cases.withMesh(hollow, 0.5, 0.75, 1).solve(affine);
    JsonNode ofImage =
        cases.with(hollow).solve(IMAGE + "'homogenize': 'affine', " + materials(PHASES[0]));
    assertClose(
        numbers(ofMesh.get("effectiveStiffness")),
        numbers(ofImage.get("effectiveStiffness")),
        1e-6);
    assertThat(ofMesh.get("voidFraction").asDouble()).isCloseTo(2.0 / 80, within(1e-12));
    assertThat(cases.run("solve", affine.replace("affine", "periodic")).expect(2).err())
        .contains("needs mesh.image or mesh.box");
  }

  @Test
  void aResumedRunHasTheSameStiffness() throws IOException {
    ImageCases cases =
        new ImageCases(folder).with(image(3, 3, 3, (i, j, k) -> 1 + (i + j * k) % 2));
    String keys = IMAGE + PERIODIC + materials(PHASES) + ", 'output': {'state': true}";
    JsonNode first = cases.solve(keys);
    JsonNode again = cases.solve(keys, "--resume");
    assertThat(again.get("notices").toString()).contains("6 of 6 steps done");
    assertThat(again.get("effectiveStiffness")).isEqualTo(first.get("effectiveStiffness"));
    assertThat(again.get("effectiveExpansion")).isEqualTo(first.get("effectiveExpansion"));
  }

  @Test
  void mistakesAreNamed() {
    ImageCases cases =
        new ImageCases(folder).with(image(3, 3, 3, (i, j, k) -> i * j * k == 1 ? 1 : 0));
    String keys = IMAGE + PERIODIC + materials(PHASES[0]);
    assertThat(cases.run("solve", keys).expect(2).err())
        .contains("case.json:1:", "homogenize: no piece", "falls apart");
    assertThat(cases.run("solve", keys + ", 'temperature': 1").expect(2).err())
        .contains("cannot have \"temperature\"");
  }

  @Test
  void hingedGrainsAtAHighContrastTakeFewIterations() throws IOException {
    hingedGrains(new String[] {folder.toString()});
  }

  /** Stiff cubes that meet at their edges. */
  static void hingedGrains(String[] folder) throws IOException {
    ImageCases cases =
        new ImageCases(Path.of(folder[0]))
            .with(
                image(
                    24,
                    24,
                    24,
                    (i, j, k) -> i > 7 && j > 11 && k > 11 ? (i / 4 + j / 4 + k / 4) % 2 : 0));
    JsonNode found =
        cases.solve(
            "'mesh': {'image': {'file': 'image.npy'}}, "
                + PERIODIC
                + "'materials': [{'young': 'if(value, 1e6, 1)', 'poisson': 0.3}]");
    assertThat(found.findValues("iterations")).hasSize(6).allMatch(count -> count.asInt() <= 30);
  }
}
