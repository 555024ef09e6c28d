package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static twoscale.cli.ImageCases.assertClose;
import static twoscale.cli.ImageCases.image;
import static twoscale.cli.ImageCases.numbers;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.mesh.Voxels;
import twoscale.testing.Ranks;

/** Cases on images, against the same voxels as an ordinary mesh. */
class ImageCommandsTest {
  private static final String IMAGE =
      "'mesh': {'image': {'file': 'image.npy', 'voxel': [1, 1.25, 0.75]}}, ";
  private static final String ONE =
      "'materials': [{'region': {'labels': [1]}, 'young': 10, 'poisson': 0.3}], ";
  private static final String PULLED =
      "'supports': [{'region': 'zmin', 'displacement': [0, 0, 0]}, {'name': 'top', 'region': 'zmax', 'displacement': [null, null, 0.1]}]";

  /** Supports and loads, in which each name in capitals stands for a region. */
  private static final List<String> SETTINGS =
      List.of(
          """
      'parameters': {'p': 1}, 'steps': [{'p': 1}, {'p': -2}], 'temperature': 'p * z', 'probes': {'tip': [0.3, 0.4, 4]},
      'supports': [{'name': 's', 'region': BOTTOM, 'displacement': [0, '0.01 * x', 0]}],
      'loads': [{'region': TOP, 'force': [1, 0, 'p']}, {'acceleration': [0, 0.1, 0]}, {'region': STIFF, 'bodyForce': [0.1, 0, 0]},
        {'region': {'where': 'z > 2.2'}, 'pressure': 0.3}]""",
          """
      'supports': [{'name': 's', 'region': BOTTOM, 'normal': -0.01}, {'region': LEFT, 'spring': 3},
        {'region': TOP, 'rigid': {'at': [0, 0, 9]}, 'displacement': [null, null, null], 'rotation': [null, 0.01, null]}],
      'loads': [{'region': TOP, 'moment': [1, 2, 3]}]""",
          """
      'supports': [{'name': 's', 'region': STIFF, 'displacement': ['0.01 * y', 0, 0]}],
      'loads': [{'region': {'point': [0, 0, 0]}, 'force': [1, 2, 3]}]""");

  @TempDir Path folder;

  @Test
  void anImageGivesTheAnswersOfItsMesh() throws IOException {
    compare(new String[] {folder.toString()});
  }

  @Test
  void alsoOnThreeRanks() {
    Ranks.run(3, ImageCommandsTest.class, "compare,dropLoosePieces", folder.toString());
  }

  /** A frame of walls, to which a random half of the other voxels next to them stick. */
  static void compare(String[] folder) throws IOException {
    Random random = new Random(1);
    Voxels image = image(7, 5, 9, (i, j, k) -> i % 3 == 0 ? 1 : j == 0 ? 1 : random.nextInt(3));
    ImageCases cases =
        new ImageCases(Path.of(folder[0])).with(image).withMesh(image, 1, 1.25, 0.75);
    String law = "'poisson': 0.3, 'density': 2, 'expansion': 0.001";
    for (int k = 0; k < 2 * SETTINGS.size(); k++) {
      String common = "'order': " + (1 + k % 2) + ", " + SETTINGS.get(k / 2);
      JsonNode expected =
          cases.solve(
              "'mesh': {'file': 'voxels.mesh'}, 'materials': [{'region': 1, 'young': 10, "
                  + law
                  + "}, {'region': 2, 'young': 40, "
                  + law
                  + "}], "
                  + common
                      .replace("BOTTOM", "{'where': 'z < 1e-9'}")
                      .replace("TOP", "{'where': 'z > 6.74'}")
                      .replace("LEFT", "{'where': 'x < 1e-9'}")
                      .replace("STIFF", "2"),
              "--method",
              "fr");
      JsonNode found =
          cases.solve(
              IMAGE
                  + "'materials': [{'region': {'where': 'value > 0'}, 'young': '10 * value^2', "
                  + law
                  + "}], "
                  + common
                      .replace("BOTTOM", "'zmin'")
                      .replace("TOP", "'zmax'")
                      .replace("LEFT", "{'face': [-1, 2, 3]}")
                      .replace("STIFF", "{'labels': [2]}"),
              "--threads",
              "3");
      assertThat(found.at("/dofs/fine")).isEqualTo(expected.at("/dofs/fine"));
      for (int step = 0; step < expected.get("steps").size(); step++) {
        for (String key :
            List.of(
                "strainEnergy",
                "maxDisplacement",
                "maxVonMises",
                "estimatedError",
                "reactions",
                "reactionMoments",
                "probes")) {
          double[] values = numbers(expected.get("steps").get(step).get(key));
          if (values.length > 0) {
            assertClose(numbers(found.get("steps").get(step).get(key)), values, 2e-5);
          }
        }
      }
    }
  }

  @Test
  void piecesThatNothingHoldsAreDropped() throws IOException {
    dropLoosePieces(new String[] {folder.toString()});
  }

  /** Beside a column: a grain in the void, one on its edge, one that slides on top, and a stub. */
  static void dropLoosePieces(String[] folder) throws IOException {
    Set<List<Integer>> grains =
        Set.of(List.of(7, 7, 5), List.of(5, 5, 4), List.of(7, 0, 10), List.of(7, 7, 0));
    ImageCases cases = new ImageCases(Path.of(folder[0]));
    JsonNode alone =
        cases
            .with(image(8, 8, 11, (i, j, k) -> i < 5 && j < 5 ? 1 : 0))
            .solve(IMAGE + ONE + PULLED);
    JsonNode found =
        cases
            .with(
                image(
                    8,
                    8,
                    11,
                    (i, j, k) -> (i < 5 && j < 5) || grains.contains(List.of(i, j, k)) ? 1 : 0))
            .solve(IMAGE + ONE + PULLED);
    assertThat(found.get("notices").toString())
        .contains("dropped 3 of the image's 5 pieces", "3 voxel(s), or 1.08%");
    assertThat(found.at("/cells/fine").asInt()).isEqualTo(6 * 276);
    assertClose(
        numbers(found.at("/steps/0/reactions/top")),
        numbers(alone.at("/steps/0/reactions/top")),
        1e-6);
  }

  @Test
  void voxelsThatMeetAtEdgesAndCornersDoNotStallTheSolver() throws IOException {
    Random random = new Random(2);
    ImageCases cases =
        new ImageCases(folder)
            .with(image(21, 19, 23, (i, j, k) -> random.nextDouble() < 0.4 ? 1 : 0));
    JsonNode found = cases.solve(IMAGE + ONE + PULLED).at("/steps/0");
    assertThat(found.get("iterations").asInt()).isLessThan(100);
    assertClose(
        numbers(found.get("reactions")),
        numbers(cases.solve(IMAGE + ONE + PULLED, "--method", "fr").at("/steps/0/reactions")),
        1e-5);
  }

  @Test
  void aLevelHalvesEachVoxel() throws IOException {
    ImageCases.Labelling steps = (i, j, k) -> i + k < 5 || j == 0 ? 1 : 0;
    ImageCases cases = new ImageCases(folder).with(image(4, 3, 5, steps));
    JsonNode split = cases.solve(IMAGE + ONE + PULLED + ", 'refinement': {'levels': 1}");
    cases.with(image(8, 6, 10, (i, j, k) -> steps.of(i / 2, j / 2, k / 2)));
    JsonNode fine = cases.solve(IMAGE.replace("1, 1.25, 0.75", "0.5, 0.625, 0.375") + ONE + PULLED);
    assertClose(
        numbers(split.at("/steps/0/reactions")), numbers(fine.at("/steps/0/reactions")), 1e-9);
  }

  @Test
  void aSavedStateBelongsToItsImage() throws IOException {
    String keys =
        IMAGE
            + "'materials': [{'young': '1 + value', 'poisson': 0.3}], 'output': {'state': true}, "
            + PULLED;
    ImageCases cases = new ImageCases(folder).with(image(3, 3, 3, (i, j, k) -> i));
    cases.solve(keys);
    assertThat(cases.solve(keys, "--resume").get("notices").toString())
        .contains("1 of 1 steps done");
    assertThat(cases.results().resolve("report.html")).exists();
    assertThat(
            cases
                .with(image(3, 3, 3, (i, j, k) -> j))
                .run("solve", keys, "--resume")
                .expect(2)
                .err())
        .contains("cannot resume");
  }

  @Test
  void mistakesAreNamed() {
    ImageCases cases =
        new ImageCases(folder)
            .with(image(5, 2, 4, (i, j, k) -> i == 0 || i == 2 || i == 3 ? 1 : 0));
    Map<String, String> mistakes =
        Map.of(
            IMAGE + ONE.replace("[1]", "[7]") + PULLED, "materials[0]: the region selects nothing",
            IMAGE + ONE + PULLED.replace("zmax", "xmax"), "no solid voxel reaches that side",
            IMAGE + ONE + PULLED.replace("0.1", "'value'"), "known only inside it",
            IMAGE + ONE + PULLED.replace("0, 0, 0", "null, null, 0"),
                "voxels from (0, 0, 0) to (1, 2.5, 3) can still move",
            IMAGE + ONE + PULLED + ", 'parameters': {'value': 1}", "cannot name a parameter",
            IMAGE + ONE + PULLED + ", 'accuracy': 0.1", "can only be refined everywhere",
            IMAGE + ONE + PULLED + ", 'solver': {'method': 'ts'}", "does not solve images",
            IMAGE.replace("image.npy", "none.npy") + ONE + PULLED, "none.npy does not exist",
            "'mesh': {'box': {'min': [0, 0, 0], 'max': [1, 1, 1], 'cells': [1, 1, 1]}}, "
                    + ONE
                    + PULLED,
                "needs mesh.image");
    mistakes.forEach(
        (keys, words) -> assertThat(cases.run("check", keys).expect(2).err()).contains(words));
  }
}
