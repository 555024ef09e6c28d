package twoscale.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.io.ProblemFiles;
import twoscale.io.ResultFiles;
import twoscale.mesh.Voxels;
import twoscale.output.LabelExport;

/** Images and homogenization through the public API. Without contraction, layers are springs. */
class ImagesTest {
  private static final int[] COUNTS = {3, 2, 4};
  private static final double[] VOXEL = {1, 2, 0.5};

  /** Three layers of 1 under one of 5. */
  private static final double[] VALUES =
      IntStream.range(0, 24).mapToDouble(at -> at < 18 ? 1 : 5).toArray();

  private static final Geometry LAYERS = Geometry.image(COUNTS, VOXEL, VALUES);
  private static final Problem LAMINATE =
      Problem.on(LAYERS)
          .withMaterial("soft", LAYERS.labels(1), Material.of(1, 0))
          .withMaterial("hard", LAYERS.labels(5), Material.of(5, 0).withExpansion(4));

  @TempDir Path folder;

  @Test
  void aLaminateHasTheMeansOfItsLayers() throws IOException {
    try (Analysis analysis = new Analysis(1, Progress.SILENT)) {
      Homogenization found = analysis.homogenize(LAMINATE, "periodic");
      assertThat(found.young()).containsExactly(new double[] {2, 2, 1.25}, within(1e-6));
      assertThat(found.shear()).containsExactly(new double[] {1, 0.625, 0.625}, within(1e-6));
      assertThat(found.poisson()).containsExactly(new double[3], within(1e-6));
      assertThat(found.bulk()).isCloseTo(1 / 1.8, within(1e-6));
      assertThat(found.youngAlong(3, 0, 3)).isCloseTo(4 / (0.5 + 0.8 + 1.6), within(1e-6));
      assertThat(found.stiffness()[2])
          .containsExactly(new double[] {0, 0, 1.25, 0, 0, 0}, within(1e-6));
      assertThat(found.expansion())
          .containsExactly(new double[] {2.5, 2.5, 1, 0, 0, 0}, within(1e-6));
      assertThat(found.volumeFractions()).containsExactly(new double[] {0.75, 0.25}, within(1e-12));
      assertThat(found.voigtStiffness()[2][2]).isCloseTo(2, within(1e-12));
      assertThat(found.reussStiffness()[0][0]).isCloseTo(1.25, within(1e-12));

      ResultFiles.write(analysis, folder);
      assertThat(folder.resolve("summary.json")).content().contains("effectiveStiffness");
      assertThat(Files.readString(folder.resolve("report.html")))
          .contains(
              "<td>zz</td><td>0</td><td>0</td><td>1.25</td>", "<td>labels 5</td><td>0.25</td>")
          .contains("from 1.25 to 2<", "from 2 to 2<", "Effective expansion", ">yz</option>")
          .doesNotContain("<h2>Reactions", ">pin");

      assertThat(analysis.homogenize(LAMINATE, "affine").young()[2]).isBetween(1.3, 2.0);
      assertThat(analysis.homogenize(LAMINATE.without("hard"), "periodic").young())
          .containsExactly(new double[] {0.75, 0.75, 0}, within(1e-6));
    }
  }

  @Test
  void anImageFromAFileTakesSupportsLoadsAndItsValuesAsModuli() {
    Path file = folder.resolve("layers.npy");
    LabelExport.writeArray(file, new Voxels(COUNTS, VOXEL, at -> VALUES[at]));
    Geometry image = ProblemFiles.readImage(file, VOXEL, Progress.SILENT);
    Problem pulled =
        Problem.on(image)
            .withMaterial(
                "both", Part.everywhere(), Material.of(image.voxelValue(), ScalarField.constant(0)))
            .withClamp("base", Part.group("zmin"))
            .withTraction("pull", Part.group("zmax"), VectorField.constant(0, 0, 1));
    try (Analysis analysis = new Analysis(1, Progress.SILENT)) {
      Solution solution = analysis.solve(pulled);
      assertThat(solution.maxDisplacement()).isCloseTo(1.5 + 0.5 / 5, within(1e-6));
      assertThat(solution.reaction("base")[2]).isCloseTo(-12, within(1e-5));
      assertThatThrownBy(() -> analysis.homogenize(pulled, "affine"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("cannot have supports");
    }
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> Geometry.image(COUNTS, VOXEL, new double[23]))
        .hasMessageContaining("23, not [3, 2, 4]");
    assertThatThrownBy(() -> Geometry.image(new int[] {1, 1, 1}, VOXEL, new double[] {Double.NaN}))
        .hasMessageContaining("value 0 is NaN");
    assertThatThrownBy(() -> ProblemFiles.readImage(folder, new double[3], Progress.SILENT))
        .hasMessageContaining("voxel's edges");
    assertThatThrownBy(() -> Geometry.box(new double[3], VOXEL, COUNTS).labels(1))
        .hasMessageContaining("no image");
    try (Analysis analysis = new Analysis(1, Progress.SILENT)) {
      Problem noImage =
          Problem.on(Geometry.box(new double[3], VOXEL, COUNTS))
              .withMaterial("all", Part.everywhere(), Material.of(1, 0))
              .withClamp("held", LAYERS.labels(1));
      assertThatThrownBy(() -> analysis.solve(noImage)).hasMessageContaining("no image");
      assertThatThrownBy(() -> analysis.homogenize(LAMINATE, "free"))
          .hasMessageContaining("not \"free\"");
    }
  }
}
