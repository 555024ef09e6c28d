package twoscale.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static twoscale.linalg.PatchCholesky.Precision.ACCURATE;
import static twoscale.linalg.PatchCholesky.Precision.DOUBLE;
import static twoscale.linalg.PatchCholesky.Precision.SINGLE;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.bindings.InstructionSets;
import twoscale.linalg.PatchCholesky.Precision;
import twoscale.parallel.Threads;
import twoscale.testing.Child;
import twoscale.testing.Ranks;

class PatchCholeskyTest {
  private final Random random = new Random(7);

  @Test
  void agreesWithDenseEliminationOnAwkwardSizes() {
    for (int size : new int[] {0, 1, 2, 3, 5, 6, 11, 15, 16, 17, 18, 32, 33, 63, 64, 65, 129}) {
      for (int springs : new int[] {0, 1, 3, 20}) {
        SpringNetwork network = SpringNetwork.scattered(size + 9, springs, random);
        network.ground(0.1).skew();
        for (int k = 0; k < size / 3; k++) {
          network.fix(random.nextInt(size), random.nextInt(3));
        }
        int[] nodes = random.ints(0, size + 9).distinct().limit(size).sorted().toArray();
        compareWithDense(network.matrix(), nodes);
      }
    }
  }

  @Test
  void theOtherInstructionSetsAgreeToo() {
    for (String set : InstructionSets.supported()) {
      if (!set.equals(InstructionSets.chosen())) {
        ProcessBuilder job = Ranks.command(1, PatchCholeskyTest.class, "checkAccuracy");
        job.environment().put("TWOSCALE_SIMD", set);
        Child.run(job).expect(0);
      }
    }
  }

  static void checkAccuracy() {
    PatchCholeskyTest test = new PatchCholeskyTest();
    test.agreesWithDenseEliminationOnAwkwardSizes();
    test.solvesAConsistentSingularSystem();
  }

  private void compareWithDense(BlockMatrix matrix, int[] nodes) {
    double[] rhs = multiply(matrix, nodes, randomField(matrix, nodes));
    for (int i = 0; i < rhs.length; i++) {
      // A load on a component that is not an unknown must be ignored.
      rhs[i] = diagonal(matrix, nodes, i) == 0 ? 1e3 : rhs[i];
    }
    double[] expected = denseSolve(matrix, nodes, rhs);
    for (Precision precision : new Precision[] {SINGLE, Precision.MIXED, DOUBLE}) {
      try (PatchCholesky factor = PatchCholesky.factorize(matrix, nodes, precision)) {
        assertThat(factor.isSingle()).isEqualTo(precision != Precision.DOUBLE);
        double[] solution = rhs.clone();
        factor.solve(solution);
        assertClose(
            matrix, nodes, solution, expected, precision == Precision.DOUBLE ? 1e-12 : 2e-5);
        float[] floats = new float[rhs.length];
        for (int i = 0; i < rhs.length; i++) {
          floats[i] = (float) rhs[i];
        }
        factor.solve(floats);
        Arrays.setAll(solution, i -> floats[i]);
        assertClose(matrix, nodes, solution, expected, 2e-5);
      }
    }
  }

  @Test
  void recoversAKnownFieldOnMatricesLargeEnoughToDissect() {
    SpringNetwork star = new SpringNetwork(720, random);
    for (int node = 1; node < 720; node++) {
      star.join(0, node, 1);
    }
    for (SpringNetwork network :
        new SpringNetwork[] {
          SpringNetwork.cube(14, random),
          SpringNetwork.scattered(1500, 1, random),
          SpringNetwork.scattered(800, 12, random),
          new SpringNetwork(3000, random),
          star
        }) {
      BlockMatrix matrix = network.ground(0.05).skew().matrix();
      assertRecoversField(matrix, DOUBLE, 1e-10);
      assertThat(assertRecoversField(matrix, SINGLE, 1e-2)).as("stays single").isTrue();
    }
  }

  @Test
  void recoversAKnownFieldOnAnyNumberOfThreads() {
    for (SpringNetwork network :
        new SpringNetwork[] {
          SpringNetwork.cube(16, random),
          SpringNetwork.scattered(2500, 1, random),
          SpringNetwork.scattered(1100, 12, random),
          new SpringNetwork(3000, random)
        }) {
      BlockMatrix matrix = network.ground(0.05).skew().matrix();
      double[] field = randomField(matrix, all(matrix));
      double[] rhs = multiply(matrix, all(matrix), field);
      for (int count : new int[] {1, 2, 3, 8}) {
        for (Precision precision : Precision.values()) {
          try (Threads threads = new Threads(count);
              ThreadedCholesky factor = new ThreadedCholesky(matrix, precision, threads)) {
            for (int again = 0; again < 2; again++) {
              double[] solution = rhs.clone();
              factor.solve(solution);
              assertClose(matrix, all(matrix), solution, field, precision == DOUBLE ? 1e-10 : 1e-2);
            }
          }
        }
      }
    }
  }

  @Test
  void ordersAMatrixThatNothingSeparates() {
    int size = 710;
    BlockMatrix full =
        new BlockMatrix(
            IntStream.rangeClosed(0, size).map(row -> row * (row + 1) / 2).toArray(),
            IntStream.range(0, size).flatMap(row -> IntStream.rangeClosed(0, row)).toArray());
    Arrays.fill(full.values(), 1e-3);
    for (int unknown = 0; unknown < 3 * size; unknown++) {
      full.values()[9 * full.find(unknown / 3, unknown / 3) + 4 * (unknown % 3)] = 1;
    }
    assertRecoversField(full, DOUBLE, 1e-10);
  }

  @Test
  void fillsFarLessThanABandWould() {
    int side = 16;
    BlockMatrix matrix = SpringNetwork.cube(side, random).ground(1).matrix();
    try (PatchCholesky factor = PatchCholesky.factorize(matrix, all(matrix), SINGLE)) {
      assertThat(factor.bytes()).isLessThan(36L * matrix.size() * side * side / 2);
    }
  }

  @Test
  void fallsBackToDoubleOnAStiffInclusion() {
    BlockMatrix matrix = SpringNetwork.cube(4, random).ground(1e-8).matrix();
    assertThat(assertRecoversField(matrix, SINGLE, 1e-5)).as("stays single").isFalse();
  }

  @Test
  void fallsBackToDoubleWhenOnlyTheSoftModesShowTheNeed() {
    BlockMatrix matrix = SpringNetwork.cube(10, random).ground(3e-7).matrix();
    assertThat(assertRecoversField(matrix, SINGLE, 1e-6)).as("stays single").isFalse();
  }

  @Test
  void anAccurateFactorLeavesFloatsWhereTheyWouldLoseDigits() {
    BlockMatrix held = SpringNetwork.cube(6, random).ground(0.05).matrix();
    assertThat(assertRecoversField(held, ACCURATE, 1e-5)).as("stays single").isTrue();
    BlockMatrix loose = SpringNetwork.cube(6, random).ground(1e-9).matrix();
    assertThat(assertRecoversField(loose, ACCURATE, 1e-5)).as("stays single").isFalse();
  }

  @Test
  void anAccurateFactorTakesAnyUnits() {
    for (double stiffness : new double[] {1e-100, 1e-30, 1e30, 1e100}) {
      BlockMatrix matrix = SpringNetwork.cube(4, random).ground(1).matrix();
      Arrays.setAll(matrix.values(), i -> stiffness * matrix.values()[i]);
      double[] field = randomField(matrix, all(matrix));
      double[] rhs = multiply(matrix, all(matrix), field);
      try (PatchCholesky factor = PatchCholesky.factorize(matrix, all(matrix), ACCURATE)) {
        for (double load : new double[] {1e-100, 1, 1e100}) {
          double[] solution = Arrays.stream(rhs).map(force -> force * load).toArray();
          factor.solve(solution);
          Arrays.setAll(solution, i -> solution[i] / load);
          assertClose(matrix, all(matrix), solution, field, 1e-5);
        }
      }
    }
  }

  @Test
  void factorsThatComeAndGoLeaveTheOthersWhole() {
    BlockMatrix matrix = SpringNetwork.cube(9, random).ground(1).matrix();
    PatchCholesky[] factors = new PatchCholesky[120];
    int[][] nodes = new int[factors.length][];
    for (int round = 0; round < 400; round++) {
      int k = random.nextInt(factors.length);
      if (factors[k] != null) {
        checkAndClose(matrix, nodes[k], factors[k]);
      }
      nodes[k] = IntStream.range(random.nextInt(matrix.size()), matrix.size()).toArray();
      factors[k] = PatchCholesky.factorize(matrix, nodes[k], DOUBLE);
    }
    for (int k = 0; k < factors.length; k++) {
      if (factors[k] != null) {
        checkAndClose(matrix, nodes[k], factors[k]);
      }
    }
  }

  private void checkAndClose(BlockMatrix matrix, int[] nodes, PatchCholesky factor) {
    try (factor) {
      double[] field = randomField(matrix, nodes);
      double[] solution = multiply(matrix, nodes, field);
      factor.solve(solution);
      assertClose(matrix, nodes, solution, field, 1e-10);
    }
  }

  @Test
  void solvesAConsistentSingularSystem() {
    for (int side : new int[] {2, 4, 10}) {
      BlockMatrix matrix = SpringNetwork.cube(side, random).matrix();
      int[] nodes = all(matrix);
      double[] rhs = multiply(matrix, nodes, randomField(matrix, nodes));
      double[] solution = rhs.clone();
      try (PatchCholesky factor = PatchCholesky.factorize(matrix, nodes, SINGLE)) {
        factor.solve(solution);
      }
      assertThat(Arrays.stream(solution).filter(value -> value == 0).count()).isEqualTo(3);
      assertClose(matrix, nodes, multiply(matrix, nodes, solution), rhs, 1e-10);
    }
  }

  @Test
  void threadsShareAFactorAndMakeTheirOwn() {
    BlockMatrix matrix = SpringNetwork.cube(5, random).ground(1).matrix();
    double[] rhs = randomField(matrix, all(matrix));
    try (PatchCholesky shared = PatchCholesky.factorize(matrix, all(matrix), SINGLE)) {
      double[] expected = rhs.clone();
      shared.solve(expected);
      IntStream.range(0, 400)
          .parallel()
          .forEach(
              task -> {
                try (PatchCholesky own = PatchCholesky.factorize(matrix, all(matrix), SINGLE)) {
                  double[] solution = rhs.clone();
                  (task % 2 == 0 ? own : shared).solve(solution);
                  assertThat(solution).isEqualTo(expected);
                }
              });
    }
  }

  @Test
  void refusesWhatWouldReachOutsideAnArray() {
    BlockMatrix matrix = SpringNetwork.cube(2, random).ground(1).matrix();
    assertThatThrownBy(() -> PatchCholesky.factorize(matrix, new int[] {3, 2}, DOUBLE))
        .hasMessageContaining("2 follows 3");
    PatchCholesky factor = PatchCholesky.factorize(matrix, all(matrix), DOUBLE);
    assertThatThrownBy(() -> factor.solve(new double[23])).hasMessageContaining("24 unknowns");
    factor.close();
    assertThatThrownBy(() -> factor.solve(new double[24])).hasMessageContaining("closed");
  }

  /** Returns whether the factor was single. */
  private boolean assertRecoversField(BlockMatrix matrix, Precision precision, double tolerance) {
    int[] nodes = all(matrix);
    double[] field = randomField(matrix, nodes);
    double[] solution = multiply(matrix, nodes, field);
    try (PatchCholesky factor = PatchCholesky.factorize(matrix, nodes, precision)) {
      factor.solve(solution);
      assertClose(matrix, nodes, solution, field, tolerance);
      return factor.isSingle();
    }
  }

  private static void assertClose(
      BlockMatrix matrix, int[] nodes, double[] actual, double[] expected, double tolerance) {
    double worst = 0;
    for (int i = 0; i < actual.length; i++) {
      double diagonal = diagonal(matrix, nodes, i);
      double weight = diagonal == 0 ? 1 / Double.MIN_NORMAL : Math.sqrt(diagonal);
      worst = Math.max(worst, Math.abs(actual[i] - expected[i]) * weight);
    }
    assertThat(worst).as("error on %d nodes", nodes.length).isLessThan(tolerance);
  }

  /** Of size one once the matrix is scaled to a unit diagonal. */
  private double[] randomField(BlockMatrix matrix, int[] nodes) {
    return IntStream.range(0, 3 * nodes.length)
        .mapToDouble(i -> diagonal(matrix, nodes, i))
        .map(diagonal -> diagonal == 0 ? 0 : (random.nextDouble() - 0.5) / Math.sqrt(diagonal))
        .toArray();
  }

  private static double diagonal(BlockMatrix matrix, int[] nodes, int unknown) {
    return matrix.diagonal(nodes[unknown / 3], unknown % 3);
  }

  private static int[] all(BlockMatrix matrix) {
    return IntStream.range(0, matrix.size()).toArray();
  }

  private interface EntryVisitor {
    void visit(int row, int column, double value);
  }

  private static void forEachEntry(BlockMatrix matrix, int[] nodes, EntryVisitor visitor) {
    for (int i = 0; i < nodes.length; i++) {
      for (int b = matrix.rowStart()[nodes[i]]; b < matrix.rowStart()[nodes[i] + 1]; b++) {
        int j = Arrays.binarySearch(nodes, matrix.columns()[b]);
        for (int k = 0; k < 9 && j >= 0; k++) {
          visitor.visit(3 * i + k / 3, 3 * j + k % 3, matrix.values()[9 * b + k]);
          if (i != j) {
            visitor.visit(3 * j + k % 3, 3 * i + k / 3, matrix.values()[9 * b + k]);
          }
        }
      }
    }
  }

  private static double[] multiply(BlockMatrix matrix, int[] nodes, double[] x) {
    double[] y = new double[x.length];
    forEachEntry(matrix, nodes, (row, column, value) -> y[row] += value * x[column]);
    return y;
  }

  /** The kernel's plain twin: Gaussian elimination on a full array. */
  private static double[] denseSolve(BlockMatrix matrix, int[] nodes, double[] rhs) {
    int size = rhs.length;
    double[][] a = new double[size][size];
    forEachEntry(matrix, nodes, (row, column, value) -> a[row][column] = value);
    double[] x = rhs.clone();
    for (int k = 0; k < size; k++) {
      for (int i = k + 1; i < size && a[k][k] != 0; i++) {
        double factor = a[i][k] / a[k][k];
        for (int j = k; j < size; j++) {
          a[i][j] -= factor * a[k][j];
        }
        x[i] -= factor * x[k];
      }
    }
    for (int k = size - 1; k >= 0; k--) {
      for (int j = k + 1; j < size; j++) {
        x[k] -= a[k][j] * x[j];
      }
      x[k] = a[k][k] == 0 ? 0 : x[k] / a[k][k];
    }
    return x;
  }
}
