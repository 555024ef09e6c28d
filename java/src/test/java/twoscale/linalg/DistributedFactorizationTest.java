package twoscale.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import twoscale.linalg.DistributedFactorization.Settings;
import twoscale.parallel.Communicator;
import twoscale.parallel.SharedNodes;
import twoscale.solver.Problems;
import twoscale.solver.Rig;

/** The checks that take a communicator also run on several ranks, from SolversTest. */
public class DistributedFactorizationTest {
  @Test
  void onOneRank() {
    solvesOnAnySubset(Communicator.world());
    shiftsOnlyIfAllowed(Communicator.world());
  }

  /** Recovers a known vector, zero where prescribed, before and after the values change. */
  public static void solvesOnAnySubset(Communicator ranks) {
    try (Rig rig = Problems.locallyRefined(ranks)) {
      DistributedMatrix matrix = rig.system().matrix();
      for (int limit = 1; limit <= ranks.size() + 1; limit++) {
        try (DistributedFactorization factorization =
            new DistributedFactorization(matrix.shared(), Settings.EXACT.withMaxRanks(limit))) {
          assertThat(factorization.ranks()).isEqualTo(Math.min(limit, ranks.size()));
          for (double modulus : new double[] {5, 0.01}) {
            rig.system().update(Problems.cantilever(1, modulus));
            double[] expected = rig.random(limit);
            double[] values = rig.zero();
            matrix.multiply(expected, values);
            factorization.factorize(matrix.local().rows());
            factorization.solve(values, values);
            assertThat(values).containsExactly(expected, within(1e-9));
          }
        }
      }
    }
  }

  /** One node, on every rank, whose x and y columns are equal and whose z is no unknown. */
  public static void shiftsOnlyIfAllowed(Communicator ranks) {
    SharedNodes node = SharedNodes.of(ranks, new long[] {7}, 1, i -> true);
    double share = ranks.rank() == ranks.size() - 1 ? 4 : 0;
    BlockMatrix matrix =
        new BlockMatrix(
            new int[] {0, 1},
            new int[] {0},
            new double[] {share, share, 0, share, share, 0, 0, 0, 0});
    Settings onOneRank = Settings.EXACT.withMaxRanks(1);
    try (DistributedFactorization exact = new DistributedFactorization(node, onOneRank);
        DistributedFactorization shifted =
            new DistributedFactorization(node, onOneRank.withShift(0))) {
      assertThatThrownBy(() -> exact.factorize(matrix)).isInstanceOf(SingularMatrixException.class);
      double[] values = {8, 8, 5};
      shifted.factorize(matrix);
      shifted.solve(values, values);
      assertThat(values[0] + values[1]).isCloseTo(2, within(1e-9));
      assertThat(values[2]).isZero();
    }
  }
}
