package twoscale.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.parallel.Threads;

/** The passes over arrays, against plain streams. */
class VectorKernelsTest {
  private final Random random = new Random(4);

  @Test
  void sumsAndExtremesMatchOnAwkwardSizes() {
    try (Threads threads = new Threads(3)) {
      for (int size : new int[] {0, 3, 21, 771, 3003}) {
        double[] x = random.doubles(size, -1, 1).toArray();
        double[] weights = random.doubles(size, -1, 2).map(Math::ceil).toArray();
        assertThat(VectorKernels.squares(x, size))
            .isCloseTo(Arrays.stream(x).map(v -> v * v).sum(), within(1e-10));
        for (boolean divide : new boolean[] {false, true}) {
          double expected =
              IntStream.range(0, size)
                  .filter(i -> weights[i] > 0)
                  .mapToDouble(i -> Math.pow(divide ? x[i] / weights[i] : x[i] * weights[i], 2))
                  .sum();
          assertThat(VectorKernels.weightedSquares(x, weights, divide, threads))
              .isCloseTo(expected, within(1e-10));
        }
        assertThat(VectorKernels.largest(x))
            .isEqualTo(Arrays.stream(x).map(Math::abs).max().orElse(0));
        double longest =
            IntStream.range(0, size / 3)
                .mapToDouble(k -> Math.hypot(x[3 * k], Math.hypot(x[3 * k + 1], x[3 * k + 2])))
                .max()
                .orElse(0);
        assertThat(VectorKernels.longest(x)).isCloseTo(longest, within(1e-15));
        double[] opposite = x.clone();
        VectorKernels.negate(opposite, threads);
        assertThat(opposite).isEqualTo(Arrays.stream(x).map(v -> -v).toArray());
      }
    }
  }

  @Test
  void aValueThatIsNoNumberIsNeverPassedOver() {
    for (int at = 0; at < 51; at++) {
      double[] x = random.doubles(51).toArray();
      x[at] = Double.NaN;
      assertThat(VectorKernels.largest(x)).isNaN();
      assertThat(VectorKernels.longest(x)).isNaN();
    }
  }

  @Test
  void theLastRunMayBeShort() {
    float[] values = new float[16 * 600 + 5];
    float[] expected = new float[601];
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextFloat();
      expected[i / 16] = Math.max(expected[i / 16], 2 * values[i]);
    }
    float[] found = new float[expected.length];
    try (Threads threads = new Threads(2)) {
      VectorKernels.scale(values, 2, threads);
      VectorKernels.largestOfRuns(values, 16, found, threads);
    }
    assertThat(found).isEqualTo(expected);
  }
}
