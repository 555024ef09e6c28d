package twoscale.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import twoscale.model.Case;
import twoscale.model.Method;
import twoscale.model.SolverOptions;
import twoscale.parallel.Communicator;
import twoscale.solver.Rig.Run;
import twoscale.testing.Ranks;

/** The paper's three cases, at small sizes. */
class PaperCasesTest {
  private static final String ONE_LEVEL = "refinement.levels=1";
  private static final String SMALL_CUBE =
      "mesh={\"box\": {\"min\": [0, 0, 0], \"max\": [2, 2, 2], \"cells\": [4, 4, 4]}}";

  /** What must not depend on the number of ranks. */
  private record Result(int tsIterations, double work) {}

  @Test
  void allMethodsAgreeOnOneTwoAndFourRanks() {
    List<Result> serial = solveWithEveryMethod(Communicator.world());
    for (int ranks : new int[] {2, 4}) {
      List<String> arguments = new ArrayList<>();
      serial.forEach(r -> arguments.addAll(List.of("" + r.tsIterations, "" + r.work)));
      Ranks.run(ranks, PaperCasesTest.class, "compareWithSerial", arguments.toArray(String[]::new));
    }
  }

  static void compareWithSerial(Communicator ranks, String[] serial) {
    List<Result> results = solveWithEveryMethod(ranks);
    for (int i = 0; i < results.size(); i++) {
      assertThat(results.get(i).tsIterations).isCloseTo(Integer.parseInt(serial[2 * i]), within(1));
      assertThat(results.get(i).work)
          .isCloseTo(Double.parseDouble(serial[2 * i + 1]), withinPercentage(1e-7));
    }
  }

  private static List<Result> solveWithEveryMethod(Communicator ranks) {
    List<Result> results = new ArrayList<>();
    for (Case input :
        List.of(
            Cases.read("plate", ONE_LEVEL),
            Cases.read("microstructure", ONE_LEVEL, SMALL_CUBE),
            Cases.read("pullout", ONE_LEVEL))) {
      try (Rig rig = Cases.assemble(ranks, input)) {
        results.add(solveWithEveryMethod(rig, input.name()));
      }
    }
    return results;
  }

  /** Only the plate has distributed patches here, since they are slow when ranks share a core. */
  private static Result solveWithEveryMethod(Rig rig, String name) {
    Run direct = rig.solve(Method.FR);
    Run ts = rig.solve(Method.TS);
    rig.assertSolves("fr on " + name, direct, direct);
    rig.assertSolves("ts on " + name, ts, direct);
    for (Method method : List.of(Method.AUTO, Method.TSI, Method.TSDD, Method.BLR, Method.DD)) {
      Run run = rig.solve(Rig.options(method, Map.of("patchScheme", "owner")));
      rig.assertSolves(method.label() + " on " + name, run, direct);
      if (method == Method.TSI) {
        assertThat(run.statistic("coarseFactorizations"))
            .isLessThan(ts.statistic("coarseFactorizations"));
      }
    }
    if (name.equals("plate")) {
      Run distributed = rig.solve(Rig.options(Method.TS, Map.of("patchScheme", "distributed")));
      rig.assertSolves("distributed ts on " + name, distributed, direct);
      assertThat(distributed.report().iterations()).isCloseTo(ts.report().iterations(), within(1));
    }
    double work = rig.system().matrix().dot(direct.solution(), rig.system().rhs());
    return new Result(ts.report().iterations(), work);
  }

  @Test
  void tsTakesAtMostThirtyIterationsOnTheClampedPlate() {
    try (Rig rig = Cases.assemble(Communicator.world(), Cases.read("plate-clamped"))) {
      Run run = rig.solve(Method.TS);
      assertThat(rig.system().space().zone().levels()).isEqualTo(3);
      assertThat(rig.residual(run.solution())).isLessThanOrEqualTo(1e-7);
      assertThat(run.report().iterations()).isLessThanOrEqualTo(30);
    }
  }

  @Test
  void theMicrostructureRestartsInFewerIterations() {
    List<Run> runs = solveSteps(Cases.read("microstructure", ONE_LEVEL), Method.TS);

    assertThat(runs.get(1).report().iterations())
        .isLessThan(3 * runs.get(0).report().iterations() / 4);
  }

  @Test
  void laterPullOutStepsAreCheaper() {
    List<Run> runs = solveSteps(Cases.read("pullout", ONE_LEVEL), Method.TSI);

    assertThat(runs).hasSize(4);
    for (Run run : runs.subList(1, 4)) {
      assertThat(run.report().iterations()).isLessThan(runs.get(0).report().iterations());
      assertThat(run.report().patchesFactorized()).isBetween(1L, run.report().patches() / 3);
    }
  }

  private static List<Run> solveSteps(Case input, Method method) {
    List<Run> runs = new ArrayList<>();
    try (Rig rig = Cases.assemble(Communicator.world(), input);
        Solver solver = rig.solver(SolverOptions.of(method))) {
      double[] solution = rig.zero();
      for (Case.Step step : input.steps()) {
        rig.system().update(step.problem());
        runs.add(rig.solve(solver, solution));
        solution = runs.get(runs.size() - 1).solution();
        assertThat(rig.residual(solution)).isLessThanOrEqualTo(1e-7);
      }
    }
    return runs;
  }

  /** MUMPS compresses only large fronts, and a small case needs a loose tolerance to show it. */
  @Test
  void blrCompressesAndCgMakesUpForIt() {
    try (Rig rig = Cases.assemble(Communicator.world(), Cases.read("contrast", ONE_LEVEL))) {
      Run run = rig.solve(new SolverOptions(Method.BLR, 1e-4, Map.of()));

      assertThat(run.statistic("factorEntries")).isLessThan(run.statistic("fullRankEntries"));
      assertThat(run.report().iterations()).isGreaterThan(1);
      assertThat(rig.residual(run.solution())).isLessThanOrEqualTo(1e-4);
    }
  }
}
