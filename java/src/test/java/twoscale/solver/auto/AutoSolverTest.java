package twoscale.solver.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import twoscale.model.Case;
import twoscale.model.Method;
import twoscale.parallel.Communicator;
import twoscale.solver.Cases;
import twoscale.solver.Problems;
import twoscale.solver.Rig;
import twoscale.solver.Rig.Run;
import twoscale.solver.Solver;
import twoscale.testing.Ranks;

/** auto against the direct solver, on the cases that ship. */
class AutoSolverTest {
  @Test
  void onOneRank() {
    common(Communicator.world());
  }

  @Test
  void onTwoAndThreeRanks() {
    Ranks.run(2, AutoSolverTest.class, "agreesWithTheDirectSolver");
    Ranks.run(3, AutoSolverTest.class, "common");
  }

  static void common(Communicator ranks) {
    agreesWithTheDirectSolver(ranks);
    everyStrengthSolves(ranks);
    laterStepsAreCheaper(ranks, 0);
    laterStepsAreCheaper(ranks, 1);
    newLoadsFactorizeNothing(ranks);
  }

  static void agreesWithTheDirectSolver(Communicator ranks) {
    for (String name : List.of("plate", "plate-clamped", "contrast", "crack")) {
      Case input = Cases.read(name, "mesh.refine=0", "refinement.levels=2");
      try (Rig rig = Cases.assemble(ranks, input)) {
        Run run = rig.solve(Method.AUTO);
        rig.assertSolves(name, run, rig.solve(Method.FR));
        assertThat(run.statistic("strength")).as(name).isZero();
        assertThat(run.statistic("enrichedNodes") > 0)
            .as(name)
            .isEqualTo(!name.startsWith("plate"));
      }
    }
  }

  private static void everyStrengthSolves(Communicator ranks) {
    try (Rig rig = Cases.assemble(ranks, Cases.read("pullout", "refinement.levels=2"))) {
      Run direct = rig.solve(Method.FR);
      List<Integer> iterations = new ArrayList<>();
      for (int strength = 0; strength <= Configuration.STRONGEST; strength++) {
        Run run = rig.solve(Rig.options(Method.AUTO, Map.of("strength", strength)));
        rig.assertSolves("strength " + strength, run, direct);
        iterations.add(run.report().iterations());
      }
      assertThat(iterations.get(2)).isLessThan(iterations.get(0));
      assertThat(iterations.get(4)).isLessThanOrEqualTo(2);
    }
  }

  private static void laterStepsAreCheaper(Communicator ranks, int strength) {
    Case input = Cases.read("pullout", "refinement.levels=2");
    try (Rig rig = Cases.assemble(ranks, input);
        Solver solver = rig.solver(Rig.options(Method.AUTO, Map.of("strength", strength)))) {
      Run first = rig.solve(solver, rig.zero());
      Run run = first;
      for (Case.Step step : input.steps().subList(1, 4)) {
        rig.system().update(step.problem());
        run = rig.solveAfter(solver, run);
        assertThat(run.report().iterations()).isLessThan(first.report().iterations());
        assertThat(run.report().patchesFactorized())
            .isBetween((long) strength, run.report().patches() / 3);
      }
      // Assembled afresh, the last step has the same solution as the one reached by updates.
      try (Rig fresh = Cases.assemble(ranks, input.withSteps(reversed(input.steps())))) {
        fresh.assertSolves("the last step", run, fresh.solve(Method.FR));
      }
    }
  }

  private static List<Case.Step> reversed(List<Case.Step> steps) {
    List<Case.Step> copy = new ArrayList<>(steps);
    Collections.reverse(copy);
    return copy;
  }

  private static void newLoadsFactorizeNothing(Communicator ranks) {
    try (Rig rig = Problems.locallyRefined(ranks);
        Solver solver = rig.solver(Rig.options(Method.AUTO, Map.of("strength", 2)))) {
      Run first = rig.solve(solver, rig.zero());
      rig.system().update(Problems.cantilever(-3, 20));
      Run second = rig.solveAfter(solver, first);

      assertThat(first.report().patchesFactorized()).isPositive();
      assertThat(second.report().patchesFactorized()).isZero();
      assertThat(second.report().iterations()).isLessThanOrEqualTo(1);
      rig.assertSolves("the second step", second, rig.solve(Method.FR));
    }
  }

  @Test
  void aCrackTakesAsFewIterationsOnAFinerMesh() {
    int[] iterations = new int[2];
    for (int k = 0; k < iterations.length; k++) {
      Case input = Cases.read("pullout", "steps=[{\"h\": -410}]", "refinement.levels=" + (2 + k));
      try (Rig rig = Cases.assemble(Communicator.world(), input)) {
        iterations[k] = rig.solve(Method.AUTO).report().iterations();
      }
    }
    assertThat(iterations[1]).isLessThan(3 * iterations[0] / 2);
  }

  @Test
  void thePlateTakesAtMostTwentyFiveIterations() {
    try (Rig rig = Cases.assemble(Communicator.world(), Cases.read("plate"))) {
      Run run = rig.solve(Method.AUTO);
      assertThat(rig.residual(run.solution())).isLessThanOrEqualTo(1e-7);
      assertThat(run.report().iterations()).isLessThanOrEqualTo(25);
    }
  }
}
