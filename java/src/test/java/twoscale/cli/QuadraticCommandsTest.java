package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.Progress;
import twoscale.analysis.Analysis;
import twoscale.analysis.Geometry;
import twoscale.analysis.Material;
import twoscale.analysis.Part;
import twoscale.analysis.Problem;
import twoscale.analysis.Solution;
import twoscale.run.memory.Amounts;
import twoscale.testing.Cli;
import twoscale.testing.Outcome;

class QuadraticCommandsTest {
  private static final Path FAULTS = Cli.ROOT.resolve("java/src/test/resources/twoscale/faults");

  @TempDir Path folder;

  /** CalculiX's C3D10 gives both values: the first on this mesh, the second on 6×6×6 bricks. */
  @Test
  void neitherASheetNorRubberLocks() throws IOException {
    solve(FAULTS.resolve("tet10-sheet-locks/case.json"), "--set", "refinement.levels=0").expect(0);
    assertThat(figure("/steps/0/maxDisplacement")).isCloseTo(0.902, withinPercentage(0.2));
    solve(FAULTS.resolve("rubber-locks/case.json"), "--set", "refinement.levels=1").expect(0);
    assertThat(figure("/steps/0/reactions/zmin/2")).isCloseTo(3.8, withinPercentage(3));
  }

  @Test
  void stepsAgreeWithADirectSolveAndTheirStateOpensOnlyForTheSameOrder() throws IOException {
    solve(Console.BAR, "--method", "fr").expect(0);
    double direct = figure("/steps/2/probes/tip/displacement/2");
    solve(Console.BAR, "--method", "auto", "--save-state").expect(0);
    assertThat(figure("/order")).isEqualTo(2);
    assertThat(figure("/steps/2/probes/tip/displacement/2"))
        .isCloseTo(direct, withinPercentage(1e-4));

    assertThat(solve(Console.BAR, "--method", "auto", "--resume").expect(0).err())
        .contains("3 of 3 steps done");
    String uniform = "refinement={\"levels\": 0}";
    solve(Console.BAR, "--method", "auto", "--save-state", "--set", uniform).expect(0);
    Outcome linear =
        solve(
            Console.BAR,
            "--start-from",
            folder,
            "--set",
            "refinement={\"levels\": 1}",
            "--set",
            "order=1");
    assertThat(linear.expect(2).err()).contains("another order");
  }

  @Test
  void checkAndExportCountTheUnknownsThatSolveHas() throws IOException {
    solve(Console.BAR, "--method", "auto").expect(0);
    String unknowns = Amounts.count((long) figure("/dofs/fine"));
    assertThat(
            Console.run("check", Console.BAR, "--set", "order=2", "--method", "auto")
                .expect(0)
                .out())
        .contains(unknowns + " free", "quadratic");
    assertThat(
            Console.run("export", Console.BAR, "--set", "order=2", "-o", folder.resolve("system"))
                .expect(0)
                .out())
        .contains(unknowns + " unknowns", "prolongation-3");
  }

  @Test
  void theScaleLoopRefusesByName() {
    assertThat(solve(Console.BAR, "--method", "tsi").expect(2).err())
        .contains("bar.json: order: the method tsi solves linear cells only");
  }

  @Test
  void theJavaApiGivesPureBendingExactly() {
    Problem bar =
        Problem.on(Geometry.box(new double[3], new double[] {4, 1, 1}, new int[] {2, 1, 1}))
            .withOrder(2)
            .withMaterial("steel", Part.everywhere(), Material.of(1, 0))
            .withClamp("wall", Part.group("xmin"))
            .withPressure("moment", Part.group("xmax"), (x, y, z) -> -z);
    try (Analysis analysis = new Analysis(1, Progress.SILENT)) {
      Solution solution = analysis.solve(bar);
      assertThat(solution.order()).isEqualTo(2);
      assertThat(solution.cellPoints()).hasSize(10 * 12);
      double[] stresses = analysis.pointStresses();
      for (int point : solution.cellPoints()) {
        double x = solution.points()[3 * point];
        assertThat(solution.displacement()[3 * point + 2]).isCloseTo(-x * x / 2, within(1e-5));
        assertThat(stresses[6 * point]).isCloseTo(solution.points()[3 * point + 2], within(1e-5));
      }
    }
  }

  private Outcome solve(Path file, Object... options) {
    List<Object> line = new ArrayList<>(List.of("solve", file, "-o", folder, "--set", "order=2"));
    line.addAll(List.of(options));
    return Console.run(line.toArray());
  }

  private double figure(String pointer) throws IOException {
    return Console.summary(folder).at(pointer).asDouble(Double.NaN);
  }
}
