package twoscale.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.InputException;
import twoscale.linalg.Mumps;
import twoscale.testing.Ranks;

class CommunicatorTest {
  @Test
  void worksOnOneRank() {
    everything(Communicator.world());
  }

  @Test
  void worksOnThreeRanks() {
    Ranks.run(3, CommunicatorTest.class, "everything");
  }

  static void everything(Communicator c) {
    reductions(c);
    arraysOfDifferentLengths(c);
    neighbours(c);
    groups(c);
    countsTraffic(c);
    failuresReachEveryRank(c);
    PartitionerTest.balancesAGrid(c);
  }

  private static void countsTraffic(Communicator c) {
    long[][] toEachRank = new long[c.size()][0];
    toEachRank[0] = new long[10];
    Effort start = Effort.soFar();
    c.sum(new double[5]);
    c.allToAll(toEachRank);
    Effort.OverRanks effort = Effort.since(start).over(c);

    int others = c.size() - 1;
    double collectiveBytes = others == 0 ? 0 : 5 * Double.BYTES + c.size() * Integer.BYTES;
    assertThat(effort.slowest().collectives()).isEqualTo(others == 0 ? 0 : 2);
    assertThat(effort.slowest().messages()).isEqualTo(Math.min(1, others));
    assertThat(effort.mean().messages()).isEqualTo((double) others / c.size());
    assertThat(effort.slowest().bytes()).isEqualTo(collectiveBytes + Math.min(1, others) * 80);
    assertThat(effort.slowest().busySeconds()).isPositive();

    start = Effort.soFar();
    try (Mumps unused = new Mumps(c, Mumps.Symmetry.GENERAL)) {
      assertThat(Effort.since(start).collectives() > 0).as("MUMPS counts").isEqualTo(others > 0);
    }
  }

  private static void reductions(Communicator c) {
    long n = c.size();
    assertThat(c.sum((1L << 40) + c.rank())).isEqualTo((n << 40) + n * (n - 1) / 2);
    assertThat(c.max(0.5 * c.rank())).isEqualTo(0.5 * (n - 1));
    assertThat(c.min(7L - c.rank())).isEqualTo(8 - n);
    assertThat(c.exclusiveSum(5)).isEqualTo(5L * c.rank());
    assertThat(c.any(c.rank() == n - 1)).isTrue();
    assertThat(c.any(false)).isFalse();
    double[] values = {1, c.rank()};
    c.sum(values);
    assertThat(values).containsExactly(n, n * (n - 1) / 2.0);
    c.sum(new double[0]);
  }

  private static void arraysOfDifferentLengths(Communicator c) {
    int last = c.size() - 1;
    assertThat(c.broadcast(c.rank() == last ? new byte[] {1, -2} : new byte[0], last))
        .containsExactly(1, -2);
    int[][] all = c.allGather(IntStream.range(0, c.rank()).toArray());
    long[][] gathered = c.gather(new long[] {-c.rank(), 1L << 50}, last);
    assertThat(gathered.length).isEqualTo(c.rank() == last ? c.size() : 0);
    double[][] out = new double[c.size()][];
    Arrays.setAll(out, to -> message(c.rank(), to));
    double[][] in = c.allToAll(out);
    for (int rank = 0; rank < c.size(); rank++) {
      assertThat(all[rank]).isEqualTo(IntStream.range(0, rank).toArray());
      assertThat(in[rank]).isEqualTo(message(rank, c.rank()));
      if (c.rank() == last) {
        assertThat(gathered[rank]).containsExactly(-rank, 1L << 50);
      }
    }
  }

  /** Empty for some pairs, and for others too long for MPI to send without waiting. */
  private static double[] message(int from, int to) {
    return IntStream.range(0, 20_000 * from + to).mapToDouble(i -> i + 0.1 * to).toArray();
  }

  private static void neighbours(Communicator c) {
    int[] others = IntStream.range(0, c.size()).filter(rank -> rank != c.rank()).toArray();
    double[][] send = new double[others.length][];
    double[][] receive = new double[others.length][];
    Arrays.setAll(send, i -> message(c.rank(), others[i]));
    Arrays.setAll(receive, i -> new double[message(others[i], c.rank()).length]);
    c.exchange(others, send, receive);
    for (int i = 0; i < others.length; i++) {
      assertThat(receive[i]).isEqualTo(message(others[i], c.rank()));
      if (c.rank() == 0) {
        assertThat(c.receiveDoubles(others[i])).isEqualTo(message(others[i], 0));
        assertThat(c.receiveLongs(others[i])).isEmpty();
      }
    }
    if (c.rank() > 0) {
      c.send(message(c.rank(), 0), 0);
      c.send(new long[0], 0);
    }
  }

  private static void groups(Communicator c) {
    int open = Communicator.openCount();
    try (Communicator half = c.split(c.rank() % 2, -c.rank())) {
      assertThat(half.size()).isEqualTo((c.size() + 1 - c.rank() % 2) / 2);
      assertThat(half.rank()).isEqualTo(half.size() - 1 - c.rank() / 2);
    }
    if (c.size() > 2 && c.rank() != 1) {
      try (Communicator pair = c.subgroup(new int[] {2, 0})) {
        assertThat(pair.allGather(new int[] {c.rank()})).isDeepEqualTo(new int[][] {{2}, {0}});
      }
    }
    assertThat(Job.ranksOnHost(c)).isEqualTo(c.size());
    assertThat(Job.defaultThreads(c))
        .isEqualTo(Math.max(1, Runtime.getRuntime().availableProcessors() / c.size()));
    assertThat(Communicator.openCount()).isEqualTo(open);
  }

  private static void failuresReachEveryRank(Communicator c) {
    Runnable work =
        () -> {
          if (c.rank() >= c.size() / 2) {
            throw new InputException("café " + c.rank());
          }
        };
    assertThatThrownBy(() -> c.collectively(work))
        .isInstanceOf(InputException.class)
        .hasMessage("café " + c.size() / 2);
    int rank = c.collectively(c::rank);
    assertThat(rank).isEqualTo(c.rank());
  }
}
