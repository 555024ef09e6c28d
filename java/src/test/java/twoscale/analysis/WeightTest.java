package twoscale.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.io.ProblemFiles;
import twoscale.testing.Cli;

/** Bodies under their own weight, through the public API. */
class WeightTest {
  @Test
  void aHangingBarStretchesAsTheClosedFormSays() {
    Problem bar =
        Problem.on(Geometry.box(new double[3], new double[] {1, 2, 4}, new int[] {1, 1, 2}))
            .withOrder(2)
            .withMaterial(
                "bar", Part.everywhere(), Material.of(100, 0).withDensity(ScalarField.constant(3)))
            .withClamp("top", Part.group("zmax"))
            .withAcceleration("gravity", Part.everywhere(), VectorField.constant(0, 0, -10));
    try (Analysis analysis = new Analysis(1, Progress.SILENT)) {
      Solution solution = analysis.solve(bar);
      assertThat(solution.reaction("top")[2]).isCloseTo(3 * 10 * 8, within(1e-4));
      assertThat(solution.maxDisplacement()).isCloseTo(3 * 10 * 4 * 4 / (2 * 100.0), within(1e-6));
    }
  }

  @Test
  void aCadModelIsMeshedInTheSizeAndUnitAskedFor() {
    Path model = Cli.ROOT.resolve("cases/bracket.step");
    Geometry inMillimetres = ProblemFiles.meshCad(model, 20.0, null, Progress.SILENT);
    Geometry inMetres = ProblemFiles.meshCad(model, 0.004, "m", Progress.SILENT);
    assertThat(inMetres.cellCount()).isGreaterThan(inMillimetres.cellCount());
    assertThat(volume(inMetres)).isCloseTo(1e-9 * volume(inMillimetres), withinPercentage(2));
    assertThatThrownBy(() -> ProblemFiles.meshCad(model, null, "yard", Progress.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("yard");
  }

  /** The weight of a unit density in a unit gravity. */
  private static double volume(Geometry geometry) {
    Problem held =
        Problem.on(geometry)
            .withMaterial(
                "body", Part.everywhere(), Material.of(1, 0.3).withDensity(ScalarField.constant(1)))
            .withClamp("skin", Part.where((x, y, z) -> true))
            .withAcceleration("gravity", Part.everywhere(), VectorField.constant(0, 0, -1));
    try (Analysis analysis = new Analysis(1, Progress.SILENT)) {
      return analysis.solve(held).reaction("skin")[2];
    }
  }
}
