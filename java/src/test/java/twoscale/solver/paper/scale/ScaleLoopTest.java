package twoscale.solver.paper.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import twoscale.model.Method;
import twoscale.model.SolverOptions;
import twoscale.parallel.Communicator;
import twoscale.solver.Problems;
import twoscale.solver.Rig;
import twoscale.solver.Rig.Run;

/** The checks that take a communicator also run on several ranks, from SolversTest. */
public class ScaleLoopTest {
  @Test
  void iteratesAreThoseOfThePapersAlgorithm() {
    List<double[]> iterates = new ArrayList<>();
    try (Rig rig = new Rig(Communicator.world(), Problems.bar(1), 2, Problems.cantilever(1, 20));
        ScaleLoop loop = (ScaleLoop) rig.solver(SolverOptions.of(Method.TS))) {
      loop.observe((iteration, residual, solution) -> iterates.add(solution.clone()));
      Run run = rig.solve(loop, rig.zero());
      assertThat(iterates).hasSize(run.report().iterations()).hasSizeGreaterThan(6);

      DenseScaleLoop paper = new DenseScaleLoop(rig.system());
      for (double[] iterate : iterates.subList(0, 6)) {
        assertThat(rig.distance(iterate, paper.pass())).isLessThan(1e-7);
      }
      assertThat(rig.distance(iterates.get(5), run.solution())).isGreaterThan(1e-5);
    }
  }

  @Test
  void factorsStoredInFloatsKeepTheResiduals() {
    for (double contrast : new double[] {1, 1e3, 1e6}) {
      try (Rig rig =
          new Rig(Communicator.world(), Problems.bar(1), 3, Problems.cantilever(1, contrast))) {
        Run mixed =
            rig.solve(
                Rig.options(Method.TS, Map.of("maxIterations", 8, "patchPrecision", "mixed")));
        Run exact =
            rig.solve(
                Rig.options(Method.TS, Map.of("maxIterations", 8, "patchPrecision", "double")));
        assertThat(mixed.report().residualHistory())
            .zipSatisfy(
                exact.report().residualHistory(),
                (actual, expected) ->
                    assertThat(actual).isCloseTo(expected, within(1e-4 * expected)));
      }
    }
  }

  @Test
  void tsiFollowsItsTwoRules() {
    try (Rig rig = Problems.locallyRefined(Communicator.world())) {
      Run ts = rig.solve(Method.TS);
      int passes = ts.report().iterations();
      // One more for the unenriched problem that gives the start.
      assertThat(ts.statistic("coarseFactorizations")).isEqualTo(passes + 1);

      Run tsi = rig.solve(Rig.options(Method.TSI, Map.of("refreshIterations", 1000)));
      long early = tsi.report().residualHistory().stream().filter(r -> r >= 1e-3).count();
      assertThat(tsi.statistic("coarseFactorizations")).isEqualTo(early + 2).isLessThan(passes / 2);
      assertThat(rig.solve(Method.TSI).statistic("coarseFactorizations")).isLessThan(passes / 2);

      Run never = rig.solve(Rig.options(Method.TSI, Map.of("switchFactor", 0.0)));
      assertThat(never.statistic("coarseIterations")).isZero();

      // After the start and two passes, every CG solve is followed by a factorization.
      Run alternating =
          rig.solve(Rig.options(Method.TSI, Map.of("switchFactor", 1e99, "refreshIterations", 0)));
      assertThat(alternating.statistic("coarseFactorizations"))
          .isEqualTo(3 + (alternating.report().iterations() - 2) / 2);
    }
  }

  @Test
  void onOneRank() {
    coarseOptionsKeepTheIterates(Communicator.world());
  }

  /**
   * A subset of ranks, or low-rank factors, change how the coarse problem is solved and no more.
   */
  public static void coarseOptionsKeepTheIterates(Communicator ranks) {
    try (Rig rig = Problems.locallyRefined(ranks)) {
      Run direct = rig.solve(Method.FR);
      Run plain = rig.solve(Rig.options(Method.TS, Map.of("patchScheme", "owner")));
      for (Method method : List.of(Method.TS, Method.TSI)) {
        Run run =
            rig.solve(
                Rig.options(
                    method, Map.of("patchScheme", "owner", "nbp_max", 2, "coarseBlr", true)));
        rig.assertSolves(method.label(), run, direct);
        assertThat(run.report().iterations()).isCloseTo(plain.report().iterations(), within(1));
        assertThat(run.statistic("coarseRanks")).isEqualTo(Math.min(2, ranks.size()));
        assertThat(run.statistic("coarseIterations")).isPositive();
      }
    }
  }
}
