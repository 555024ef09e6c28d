package twoscale.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.testing.GridGraph;

class PartitionerTest {
  /** Runs in CommunicatorTest's jobs. */
  static void balancesAGrid(Communicator c) {
    GridGraph grid = GridGraph.of(12);
    // The total overflows 32 bits.
    int[] weight =
        IntStream.range(0, grid.size()).map(v -> v < 400 ? 8_000_000 : 1_000_000).toArray();
    IntFunction<int[]> neighbours =
        v -> Arrays.copyOfRange(grid.adjacent(), grid.start()[v], grid.start()[v + 1]);
    int[] part = Partitioner.partition(c, neighbours, weight, null, 4);
    double[] load = new double[4];
    int cut = 0;
    for (int v = 0; v < grid.size(); v++) {
      load[part[v]] += weight[v];
      for (int k = grid.start()[v]; k < grid.start()[v + 1]; k++) {
        cut += part[grid.adjacent()[k]] != part[v] ? 1 : 0;
      }
    }
    assertThat(Arrays.stream(load).max().orElseThrow())
        .isLessThan(1.1 * Arrays.stream(load).sum() / 4);
    assertThat(cut).isLessThan(grid.adjacent().length / 8);
    assertThat(c.broadcast(part, 0)).isEqualTo(part);
    assertThat(Partitioner.partition(c, neighbours, weight, null, 4)).isEqualTo(part);
    assertThat(Partitioner.partition(c, neighbours, weight, weight, 64)).contains(0, 63);
  }

  @Test
  void tinyGraphsSpreadOut() {
    Communicator c = Communicator.world();
    assertThat(Partitioner.partition(c, v -> new int[] {1 - v}, new int[] {1, 1}, null, 3))
        .containsExactly(0, 1);
    assertThat(Partitioner.partition(c, v -> new int[0], new int[] {1, 1, 1, 1}, null, 2))
        .containsExactly(0, 1, 0, 1);
  }

  @Test
  void twoWeightsCountEqually() {
    int[] cells = {3_000, 1_000};
    int[] nodes = {0, 2};
    assertThat(Partitioner.combined(cells, nodes, 0.5)).containsExactly(1500, 2500);
    assertThat(Partitioner.weights(cells, nodes)).containsExactly(1500, 0, 500, 2000);
  }
}
