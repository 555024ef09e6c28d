package twoscale.solver.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import twoscale.model.Case;
import twoscale.model.Method;
import twoscale.parallel.Communicator;
import twoscale.solver.Cases;
import twoscale.solver.Rig;
import twoscale.testing.Ranks;

/** auto against itself on one rank, where its small scales move to fewer ranks. */
class ManyRanksTest {
  @Test
  void theRanksChangeNeitherTheAnswerNorTheIterations() {
    Ranks.run(9, ManyRanksTest.class, "compare");
  }

  /** Nine ranks hand on twice, in unequal groups. Two share their border among threads. */
  static void compare(Communicator world) {
    int open = Communicator.openCount();
    Case input = Cases.read("crack");
    double[] all = iterationsAndWork(world, input);
    try (Communicator few = world.split(world.rank() < 3 ? world.rank() / 2 : 2, world.rank())) {
      if (world.rank() < 3) {
        double[] fewer = iterationsAndWork(few, input);
        assertThat(all[0]).isCloseTo(fewer[0], within(2.0));
        assertThat(all[1]).isCloseTo(fewer[1], withinPercentage(1e-6));
      }
    }
    assertThat(Communicator.openCount()).isEqualTo(open);
  }

  private static double[] iterationsAndWork(Communicator ranks, Case input) {
    try (Rig rig = Cases.assemble(ranks, input)) {
      Rig.Run run = rig.solve(Method.AUTO);
      rig.assertConsistent(run.solution());
      assertThat(rig.residual(run.solution())).isLessThanOrEqualTo(1e-7);
      double work = rig.system().matrix().dot(run.solution(), rig.system().rhs());
      return new double[] {run.report().iterations(), work};
    }
  }
}
