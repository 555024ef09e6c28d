package twoscale.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import twoscale.Progress;
import twoscale.input.MeshFiles;
import twoscale.run.memory.ProblemSize;
import twoscale.testing.Cli;

class MeshCountsTest {
  @Test
  void givesThePapersUnknownsAtLevelsSixAndSeven() {
    MeshCounts papersPlate = new MeshCounts(188, 922, 1330, 595);
    assertThat(ProblemSize.uniform(papersPlate, 6, 1).unknowns() - 6).isEqualTo(78_851_421);
    assertThat(ProblemSize.uniform(papersPlate, 7, 1).unknowns() - 6).isEqualTo(627_350_205);
    assertThat(papersPlate.split(8).cells()).isEqualTo(595L << 24);
  }

  @Test
  void predictsWhatSplittingBuilds() {
    Mesh plate = MeshFiles.read(Cli.ROOT.resolve("cases/plate.msh"), Progress.SILENT);
    assertThat(MeshCounts.of(plate).split(2))
        .isEqualTo(MeshCounts.of(UniformRefinement.refine(plate, 2)));
  }

  @Test
  void countsABoxWithoutBuildingIt() {
    int[] bricks = {3, 1, 4};
    Mesh box = Box.mesh(new double[3], new double[] {1, 1, 1}, bricks);
    assertThat(MeshCounts.ofBox(bricks)).isEqualTo(MeshCounts.of(box));
  }

  @Test
  void stopsAtTheCeilingInsteadOfOverflowing() {
    int most = Integer.MAX_VALUE;
    assertThat(MeshCounts.ofBox(new int[] {most, most, most}).cells()).isEqualTo(Long.MAX_VALUE);
    MeshCounts endless = new MeshCounts(4, 6, 4, 1).split(2L * most);
    assertThat(ProblemSize.uniform(endless, 3, 1).unknowns()).isEqualTo(Long.MAX_VALUE);
  }
}
