package twoscale.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import twoscale.bindings.InstructionSets;
import twoscale.bindings.Kernels;
import twoscale.parallel.Communicator;
import twoscale.parallel.Job;
import twoscale.parallel.Partitioner;

/**
 * Gives each native library a small problem with a known answer. Each method is collective, returns
 * the library's description, and throws on every rank if the library cannot be loaded or is wrong.
 */
public final class SelfTest {
  /** The problems are set on a ring of this many vertices. */
  private static final int RING = 1200;

  private final Communicator ranks;
  private final int[] start = IntStream.rangeClosed(0, RING).map(vertex -> 2 * vertex).toArray();
  private final int[] adjacent =
      IntStream.range(0, 2 * RING).map(k -> (k / 2 + (k % 2 == 0 ? 1 : RING - 1)) % RING).toArray();

  public SelfTest(Communicator ranks) {
    this.ranks = ranks;
  }

  /** Collective. */
  public String mpi() {
    long size = ranks.size();
    require(ranks.sum(ranks.rank() + 1L) == size * (size + 1) / 2, "a sum over the ranks");
    return Job.mpiVersion();
  }

  /** Collective. */
  public String kernels() {
    double[] ramp = IntStream.range(0, 37).asDoubleStream().toArray();
    double[] result = new double[ramp.length];
    ranks.collectively(() -> Kernels.triad(result, ramp, ramp, 2, 0, ramp.length));
    require(IntStream.range(0, ramp.length).allMatch(i -> result[i] == 3 * i), "a vector sum");
    return Kernels.instructionSet()
        + " (this processor runs "
        + String.join(", ", InstructionSets.supported())
        + ")";
  }

  /** Collective. */
  public String metis() {
    int[] position = ranks.collectively(() -> Metis.nodeOrdering(start, adjacent));
    Arrays.sort(position);
    require(Arrays.equals(position, IntStream.range(0, RING).toArray()), "an ordering");
    return Metis.version();
  }

  /** Collective. */
  public String parmetis() {
    String library = ranks.collectively(Partitioner::library);
    int[] weight = new int[RING];
    Arrays.fill(weight, 1);
    int inSecond =
        Arrays.stream(
                Partitioner.partition(
                    ranks,
                    v -> Arrays.copyOfRange(adjacent, start[v], start[v + 1]),
                    weight,
                    null,
                    2))
            .sum();
    require(Math.abs(inSecond - RING / 2) < RING / 10, "a partition");
    return library;
  }

  /** Collective. */
  public String blas() {
    double[] matrix = {4, 0, 2, 10};
    ranks.collectively(() -> Blas.cholesky(2, matrix));
    require(Arrays.equals(matrix, new double[] {2, 0, 1, 3}), "a dense factorization");
    return Blas.choice() + "; MUMPS calls dgemm_ in " + Blas.provider();
  }

  /** Collective. Each rank holds some of the rows, which are -1, 3, -1 around the ring. */
  public String mumps() {
    String version = ranks.collectively(Mumps::version);
    int[] rows =
        IntStream.range(0, 2 * RING)
            .map(k -> k / 2)
            .filter(row -> row % ranks.size() == ranks.rank())
            .toArray();
    int[] columns = IntStream.range(0, rows.length).map(k -> (rows[k] + k % 2) % RING).toArray();
    double[] x = new double[RING];
    Arrays.fill(x, 1);
    try (Mumps mumps = new Mumps(ranks, Mumps.Symmetry.POSITIVE_DEFINITE)) {
      mumps.analyse(RING, rows, columns, null);
      mumps.factorize(
          IntStream.range(0, rows.length).mapToDouble(k -> k % 2 == 0 ? 3 : -1).toArray());
      // Each row sums to 1, so a vector of ones is its own solution.
      mumps.solve(x);
    }
    require(Arrays.stream(x).allMatch(value -> Math.abs(value - 1) < 1e-12), "a sparse system");
    return version;
  }

  private void require(boolean right, String problem) {
    if (ranks.any(!right)) {
      throw new IllegalStateException("wrong answer for " + problem);
    }
  }
}
