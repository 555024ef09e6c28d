package twoscale.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.junit.jupiter.api.Test;
import twoscale.Progress;
import twoscale.input.CaseFile;
import twoscale.model.Case;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;
import twoscale.space.RefinementTargets;
import twoscale.space.Space;
import twoscale.testing.Cli;

class PartitionBalanceTest {
  @Test
  void trueFineCellsAreBalancedOverManyParts() {
    Case pullout =
        CaseFile.read(Cli.ROOT.resolve("cases/pullout.json"), List.of(), Progress.SILENT);
    Mesh coarse = UniformRefinement.refine(pullout.mesh().source().mesh(), 1);
    Communicator self = Communicator.self();
    Zone zone;
    long[] fineCells;
    try (Threads threads = new Threads(1)) {
      zone =
          RefinementTargets.zone(
              coarse, pullout.mesh().levels(), pullout.mesh().regions(), self, threads);
      fineCells =
          new Space(coarse, zone, new int[coarse.cellCount()], 1, self, threads)
              .fineCellsOfCoarse();
    }
    for (int parts : new int[] {64, 256, 1024}) {
      int[] lopsided = new int[coarse.cellCount()];
      int[] part = Partition.renewed(coarse, zone, cell -> fineCells[cell], lopsided, self, parts);
      long[] loads = new long[parts];
      for (int cell = 0; cell < part.length; cell++) {
        loads[part[cell]] += fineCells[cell];
      }
      LongSummaryStatistics shares = Arrays.stream(loads).summaryStatistics();
      assertThat(shares.getMax() / shares.getAverage()).as("%d parts", parts).isLessThan(1.15);
    }
  }
}
