package twoscale.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.linalg.ConjugateGradient.LinearMap;
import twoscale.linalg.ConjugateGradient.Outcome;

class ConjugateGradientTest {
  private static final int SIZE = 30;
  private static final LinearMap IDENTITY = (x, y) -> System.arraycopy(x, 0, y, 0, SIZE);

  /** A string under tension, held at both ends. */
  private static final LinearMap STRING =
      (x, y) ->
          Arrays.setAll(y, i -> 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i < SIZE - 1 ? x[i + 1] : 0));

  private final double[] solution = new double[SIZE];
  private final double[] residual = IntStream.range(0, SIZE).mapToDouble(i -> 1).toArray();
  private final List<Double> norms = new ArrayList<>();

  @Test
  void findsTheParabolaOfALoadedString() {
    Outcome outcome = improve(STRING, IDENTITY, 100);

    assertThat(outcome.converged()).isTrue();
    assertThat(norms).hasSize(outcome.iterations()).hasSizeLessThanOrEqualTo(SIZE);
    for (int i = 0; i < SIZE; i++) {
      assertThat(solution[i]).isCloseTo((i + 1) * (SIZE - i) / 2.0, within(1e-9));
    }
  }

  @Test
  void takesOneIterationForEachEigenvalueOfThePreconditionedMatrix() {
    LinearMap matrix = (x, y) -> Arrays.setAll(y, i -> (i + 1) * (1 + i % 3) * x[i]);
    LinearMap preconditioner = (x, y) -> Arrays.setAll(y, i -> x[i] / (i + 1));

    assertThat(improve(matrix, preconditioner, 100)).isEqualTo(new Outcome(3, true));
  }

  @Test
  void stopsAtItsLimit() {
    assertThat(improve(STRING, IDENTITY, 4)).isEqualTo(new Outcome(4, false));
  }

  @Test
  void leavesTheSolutionAloneWhenThereIsNoDirection() {
    assertThat(improve(STRING, (x, y) -> Arrays.fill(y, 0), 9)).isEqualTo(new Outcome(0, false));
    assertThat(solution).containsOnly(0);
  }

  private Outcome improve(LinearMap matrix, LinearMap preconditioner, int limit) {
    return new ConjugateGradient(
            matrix,
            preconditioner,
            (a, b) -> IntStream.range(0, SIZE).mapToDouble(i -> a[i] * b[i]).sum())
        .improve(solution, residual, 1e-10, limit, norms::add);
  }
}
