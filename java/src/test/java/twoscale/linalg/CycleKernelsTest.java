package twoscale.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import twoscale.bindings.InstructionSets;
import twoscale.parallel.Communicator;
import twoscale.parallel.SharedNodes;
import twoscale.parallel.Threads;
import twoscale.testing.Child;
import twoscale.testing.Ranks;

/** The native kernels against plain dense twins, on random matrices of awkward sizes. */
class CycleKernelsTest {
  private static final int[] SIZES = {1, 2, 7, 65, 131};

  @Test
  void everyInstructionSetMatchesTheDenseTwins() {
    for (String set : InstructionSets.supported()) {
      ProcessBuilder job = Ranks.command(1, CycleKernelsTest.class, "compare");
      job.environment().put("TWOSCALE_SIMD", set);
      Child.run(job).expect(0);
    }
  }

  static void compare() {
    try (Threads threads = new Threads(3)) {
      for (int size : SIZES) {
        Random random = new Random(size);
        for (BlockMatrix matrix :
            List.of(randomMatrix(size, random), repeatingMatrix(size, random))) {
          compareProduct(matrix, random, threads);
          compareGalerkin(matrix, random, threads);
          compareSweeps(matrix, random, true, threads);
          compareSweeps(matrix, random, false, threads);
        }
      }
    }
  }

  /** Diagonally dominant, and so positive definite. */
  private static BlockMatrix randomMatrix(int size, Random random) {
    PatternBuilder pattern = new PatternBuilder(0, size);
    for (int row = 1; row < size; row++) {
      for (int k = random.nextInt(9); k > 0; k--) {
        pattern.add(row, row - 1 - random.nextInt(Math.min(row, 12)));
      }
    }
    BlockMatrix matrix = PatternBuilder.join(List.of(pattern));
    Arrays.setAll(matrix.values(), i -> random.nextDouble(-1, 1));
    for (int row = 0; row < size; row++) {
      int at = 9 * matrix.find(row, row);
      for (int i = 0; i < 9; i++) {
        matrix.values()[at + i] =
            i % 4 == 0 ? 80 + random.nextDouble() : Math.sin(row + i / 3 + i % 3);
      }
    }
    return matrix;
  }

  /** The same, with every entry naming one of the first row's or the last row's blocks. */
  private static BlockMatrix repeatingMatrix(int size, Random random) {
    BlockMatrix matrix = randomMatrix(size, random);
    int[] start = matrix.rowStart();
    int[] blocks = new int[start[size]];
    for (int row = 0; row < size; row++) {
      for (int k = start[row]; k < start[row + 1] - 1; k++) {
        int others = start[size] - 1 - start[size - 1];
        blocks[k] = others == 0 ? k : start[size - 1] + random.nextInt(others);
      }
      blocks[start[row + 1] - 1] = random.nextBoolean() ? 0 : start[size] - 1;
    }
    matrix.replaceValues(blocks, Arrays.copyOf(matrix.values(), matrix.values().length + 1));
    return matrix;
  }

  private static double[][] dense(BlockMatrix matrix) {
    double[][] a = new double[3 * matrix.size()][3 * matrix.size()];
    for (int row = 0; row < matrix.size(); row++) {
      for (int k = 9 * matrix.rowStart()[row]; k < 9 * matrix.rowStart()[row + 1]; k++) {
        int i = 3 * row + k % 9 / 3;
        int j = 3 * matrix.columns()[k / 9] + k % 3;
        a[i][j] = a[j][i] = matrix.values()[9 * matrix.block(k / 9) + k % 9];
      }
    }
    return a;
  }

  private static double[] times(double[][] a, double[] x) {
    double[] y = new double[a.length];
    for (int i = 0; i < y.length; i++) {
      for (int j = 0; j < x.length; j++) {
        y[i] += a[i][j] * x[j];
      }
    }
    return y;
  }

  private static DistributedMatrix alone(BlockMatrix matrix, Threads threads) {
    int size = matrix.size();
    return new DistributedMatrix(
        new StoredOperator(matrix, RowSchedule.serial(size), threads),
        SharedNodes.of(Communicator.self(), new long[size], size, node -> false),
        threads);
  }

  private static void compareProduct(BlockMatrix matrix, Random random, Threads threads) {
    double[] x = random.doubles(3L * matrix.size()).toArray();
    double[] y = random.doubles(x.length).toArray();
    alone(matrix, threads).multiply(x, y);
    assertThat(y).containsExactly(times(dense(matrix), x), within(1e-12));
  }

  private static Prolongation randomProlongation(int size, Random random) {
    int coarseSize = 1 + size / 3;
    int[] start = new int[size + 1];
    int[] columns = new int[4 * size];
    for (int row = 0; row < size; row++) {
      start[row + 1] = start[row];
      for (int k = Math.min(coarseSize, 1 + random.nextInt(4)); k > 0; k--) {
        columns[start[row + 1]++] = (row / 3 + k) % coarseSize;
      }
    }
    float[] weights = new float[columns.length];
    for (int row = 0; row < size; row++) {
      boolean mean = random.nextBoolean();
      for (int k = start[row]; k < start[row + 1]; k++) {
        weights[k] = mean ? 1f / (start[row + 1] - start[row]) : random.nextFloat();
      }
    }
    return new Prolongation(coarseSize, start, columns, weights);
  }

  private static double[][] dense(Prolongation p, boolean transposed) {
    double[][] a =
        transposed
            ? new double[3 * p.coarseSize()][3 * p.fineSize()]
            : new double[3 * p.fineSize()][3 * p.coarseSize()];
    for (int i = 0; i < 3 * p.fineSize(); i++) {
      for (int k = p.rowStart()[i / 3]; k < p.rowStart()[i / 3 + 1]; k++) {
        int j = 3 * p.columns()[k] + i % 3;
        a[transposed ? j : i][transposed ? i : j] = p.weights()[k];
      }
    }
    return a;
  }

  private static void compareGalerkin(BlockMatrix matrix, Random random, Threads threads) {
    Prolongation p = randomProlongation(matrix.size(), random);
    double[] x = random.doubles(3L * p.coarseSize()).toArray();
    assertThat(times(dense(Galerkin.product(matrix, p, threads)), x))
        .containsExactly(
            times(dense(p, true), times(dense(matrix), times(dense(p, false), x))), within(1e-10));
  }

  /** Solves exactly for some nodes, by iterating on them alone. */
  private static void relax(double[][] a, double[] b, double[] x, int... nodes) {
    for (int pass = 0; pass < 30; pass++) {
      for (int k = 0; k < 3 * nodes.length; k++) {
        int i = 3 * nodes[k / 3] + k % 3;
        x[i] += (b[i] - times(new double[][] {a[i]}, x)[0]) / a[i][i];
      }
    }
  }

  /** Two cycles with one patch, whose coarse correction is just the restricted residual. */
  private static void compareSweeps(
      BlockMatrix matrix, Random random, boolean single, Threads threads) {
    int size = matrix.size();
    double[][] a = dense(matrix);
    double[] b = random.doubles(3L * size, -100, 100).toArray();
    double[] x = new double[b.length];
    Prolongation p = randomProlongation(size, random);
    int[] patch = random.ints(5, 0, size).distinct().sorted().toArray();
    NodeLists patches = new NodeLists(new int[] {0, patch.length}, patch);
    byte[] wanted = new byte[size];
    Arrays.stream(patch).forEach(node -> wanted[node] = 1);
    BlockMatrix coarse = Galerkin.product(matrix, p, threads);
    try (Smoother level = new Smoother(matrix, RowSchedule.serial(size), single, threads);
        Smoother below = new Smoother(coarse, RowSchedule.serial(coarse.size()), false, threads);
        PatchCholesky factor =
            PatchCholesky.factorize(matrix, patch, PatchCholesky.Precision.DOUBLE)) {
      level.loadProlongation(p);
      level.listWholeRows(wanted);
      level.setRhs(b, 1);
      double[] between = new double[3 * p.coarseSize()];
      for (int cycle = 0; cycle < 2; cycle++) {
        level.ascend(cycle == 0);
        level.ascendPatches(patches, new long[] {factor.handle()}, 0, 1);
        level.restrict(below);
        below.getRhs(between);
        below.setCorrection(between);
        level.prolong(below);
        level.descendPatches(patches, new long[] {factor.handle()}, 0, 1);
        level.descend();
        denseCycle(a, b, x, p, patch);
      }
      double[] result = new double[b.length];
      level.getCorrection(result);
      double largest = Arrays.stream(x).map(Math::abs).max().orElseThrow();
      assertThat(result).containsExactly(x, within(largest * (single ? 1e-4 : 1e-12)));
    }
  }

  private static void denseCycle(
      double[][] a, double[] b, double[] x, Prolongation p, int[] patch) {
    for (int node = 0; node < x.length / 3; node++) {
      relax(a, b, x, node);
    }
    relax(a, b, x, patch);
    double[] residual = times(a, x);
    Arrays.setAll(residual, i -> b[i] - residual[i]);
    double[] correction = times(dense(p, false), times(dense(p, true), residual));
    Arrays.setAll(x, i -> x[i] + correction[i]);
    relax(a, b, x, patch);
    for (int node = x.length / 3 - 1; node >= 0; node--) {
      relax(a, b, x, node);
    }
  }

  @Test
  void aChainFallsApartAtItsSoftNodeOnly() {
    // Springs of 1, 1, 1e-3, 2e-3, 1, 0.3 between seven nodes: the fourth is inside a crack.
    double[] springs = {1, 1, 1e-3, 2e-3, 1, 0.3};
    PatternBuilder pattern = new PatternBuilder(0, 7);
    for (int node = 1; node < 7; node++) {
      pattern.add(node, node - 1);
    }
    BlockMatrix chain = PatternBuilder.join(List.of(pattern));
    for (int i = 0; i < 3 * springs.length; i++) {
      int node = i / 3;
      chain.values()[9 * chain.find(node, node) + 4 * (i % 3)] += springs[node];
      chain.values()[9 * chain.find(node + 1, node + 1) + 4 * (i % 3)] += springs[node];
      chain.values()[9 * chain.find(node + 1, node) + 4 * (i % 3)] -= springs[node];
    }
    NodeLists patches =
        new NodeLists(new int[] {0, 7, 11}, new int[] {0, 1, 2, 3, 4, 5, 6, 0, 1, 2, 3});

    assertThat(new Couplings(chain, 1, new Threads(1)).label(patches, 0.04))
        .containsExactly(0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0);
  }
}
