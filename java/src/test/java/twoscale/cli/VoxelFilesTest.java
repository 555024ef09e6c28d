package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static twoscale.cli.ImageCases.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.mesh.Voxels;
import twoscale.output.Python;
import twoscale.testing.Ranks;

/** The fields on the grid of voxels, as VTK reads them. */
class VoxelFilesTest {
  private static final String IMAGE =
      "'mesh': {'image': {'file': 'image.npy', 'voxel': [0.5, 0.75, 1]}}, "
          + "'materials': [{'region': {'labels': [1, 2]}, 'young': 'value^3', 'poisson': 0.3}], ";
  private static final String HELD =
      IMAGE
          + "'supports': [{'region': 'zmin', 'displacement': [0, 0, 0]}], 'loads': [{'bodyForce': [1, 2, 3]}], ";
  private static final String BOX =
      "'mesh': {'box': {'min': [1, 2, -1], 'max': [2, 4, 2], 'cells': [1, 1, 2]}}, "
          + "'materials': [{'young': '2 + x * y + z', 'poisson': 0.3}], ";
  private static final String PERIODIC = "'homogenize': 'periodic', ";
  private static final String VOXELS = "'output': {'voxels': true, 'report': false}";

  /** Its pores lie on both sides of every cut between ranks, and on the periodic sides. */
  private static final Voxels POROUS =
      image(5, 4, 6, (i, j, k) -> (i + k) % 5 < 2 && j != 2 ? 0 : 1 + (i + j * k) % 2);

  @TempDir Path folder;

  @Test
  void holdTheMeansOfTheCellsOnOneRankAndOnThree() throws IOException {
    writeBoth(new String[] {folder.resolve("one").toString()});
    Ranks.run(3, VoxelFilesTest.class, "writeBoth", folder.resolve("three").toString());
    assertThat(Python.run("check_voxels.py", folder).strip()).isEqualTo("28");
    assertThat(folder.resolve("three/box/voxels/results").toFile().list())
        .filteredOn(name -> name.startsWith("voxels-0000_"))
        .hasSize(2);
  }

  static void writeBoth(String[] folder) throws IOException {
    Path root = Path.of(folder[0]);
    both(root.resolve("periodic"), IMAGE + PERIODIC, POROUS, false);
    both(root.resolve("quadratic"), HELD + "'order': 2, ", POROUS, true);
    both(root.resolve("box"), BOX + PERIODIC, POROUS, false);
    // A box of more voxels than a chunk, nearly all void.
    Voxels sparse = image(14, 13, 12, (i, j, k) -> i < 2 && j == 12 ? 1 + k % 2 : 0);
    both(root.resolve("split"), HELD + "'refinement': {'levels': 1}, ", sparse, true);
  }

  private static void both(Path folder, String keys, Voxels image, boolean compress)
      throws IOException {
    for (String form : new String[] {"cells", "voxels"}) {
      new ImageCases(Files.createDirectories(folder.resolve(form)))
          .with(image)
          .solve(
              keys + VOXELS,
              "--method",
              "fr",
              "--set",
              "output.voxels=" + form.equals("voxels"),
              "--set",
              "output.compress=" + compress);
    }
  }

  @Test
  void replaceEarlierFormsSurviveAResumeAndSpareTheUsersFiles() throws IOException {
    ImageCases cases = new ImageCases(folder).with(POROUS);
    String keys = HELD + "'steps': [{}, {}], " + VOXELS;
    Path results = cases.results();
    cases.solve(keys, "--set", "output.voxels=false");
    assertThat(results.toFile().list())
        .contains("fine-0001.pvtu")
        .noneMatch(name -> name.startsWith("coarse"));
    cases.solve(keys, "--set", "output.state=true");
    String[] written = results.toFile().list();
    assertThat(written)
        .contains("voxels-0000.pvti", "voxels-0001_0.vti")
        .noneMatch(name -> name.endsWith("vtu"));
    cases.solve(keys, "--set", "output.state=true", "--resume");
    assertThat(results.toFile().list()).containsExactlyInAnyOrder(written);
    assertThat(results.resolve("solution.pvd"))
        .content()
        .contains("voxels-0000.pvti", "voxels-0001.pvti");

    Path mine = Files.writeString(results.resolve("voxels-0001_0.vti"), "mine");
    assertThat(cases.run("solve", keys).expect(2).err())
        .contains("voxels-0001_0.vti was not written by twoscale");
    cases.solve(keys, "--set", "output.voxels=false");
    assertThat(mine).hasContent("mine");
    assertThat(results.toFile().list()).filteredOn(name -> name.endsWith("vti")).hasSize(1);
  }

  @Test
  void areRefusedWithoutAGridAndWithTheSurface() {
    ImageCases cases = new ImageCases(folder).with(POROUS);
    assertThat(cases.run("check", BOX + "'homogenize': 'affine', " + VOXELS).expect(2).err())
        .contains("output.voxels", "only mesh.image");
    assertThat(cases.run("check", HELD + VOXELS, "--set", "output.surface=true").expect(2).err())
        .contains("output.voxels", "output.surface");
  }
}
