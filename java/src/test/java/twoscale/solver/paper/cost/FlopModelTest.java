package twoscale.solver.paper.cost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class FlopModelTest {
  private static final FlopModel MODEL = FlopModel.PAPER;

  @Test
  void countsDenseProblemsAsTheFormulasDo() {
    FlopModel dense = new FlopModel(2, 1, 1);
    assertThat(dense.directFlops(1)).isEqualTo(81 * 81 * 81 + 2 * 81 * 81);
    assertThat(dense.coarseFlops(0)).isEqualTo(2 * (48 * 48 * 48 + 2 * 48 * 48));
  }

  @Test
  void countsThePatchesOfEveryVertexOfTheCube() {
    int cells = 4;
    int jump = 2;
    double total = 0;
    for (int vertex = 0; vertex < 125; vertex++) {
      double dense = 3 * Math.sqrt(0.017);
      for (int position : new int[] {vertex % 5, vertex / 5 % 5, vertex / 25}) {
        dense *= ((Math.min(position + 1, cells) - Math.max(position - 1, 0)) << jump) + 1;
      }
      total += Math.pow(dense, 3) + 30 * 2 * dense * dense;
    }
    assertThat(MODEL.patchFlops(2, jump)).isCloseTo(total, withinPercentage(1e-10));
  }

  @Test
  void minimumMovesAsThePaperSays() {
    int best = MODEL.bestJump(8, 8);
    assertThat(best).isEqualTo(3);
    assertThat(new FlopModel(10, 0.017, 0.017).bestJump(8, 8)).isEqualTo(best);
    assertThat(new FlopModel(30, 1, 1).bestJump(8, 8)).isEqualTo(best);
    assertThat(new FlopModel(30, 1, 0.017).bestJump(8, 8)).isGreaterThan(best);
  }

  @Test
  void adviceKeepsTheFineMeshAndIsStable() {
    for (long cells : new long[] {1, 410, 100_000}) {
      for (int refine = 0; refine < 4; refine++) {
        for (int levels = 0; levels < 6; levels++) {
          SplitAdvice advice = SplitAdvice.of(cells, refine, levels);
          assertThat(advice.refine() + advice.levels()).isEqualTo(refine + levels);
          assertThat(SplitAdvice.of(cells, advice.refine(), advice.levels()).message())
              .contains("agrees");
        }
      }
    }
    assertThat(SplitAdvice.of(595, 0, 5).message())
        .contains("mesh.refine=2 with refinement.levels=3", "modelled");
  }
}
