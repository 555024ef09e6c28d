package twoscale.linalg;

import java.util.Objects;
import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/** Passes over plain arrays, which Java would begin in its interpreter. */
public final class VectorKernels {
  private VectorKernels() {}

  /** The sum of the squares of the first values. */
  public static double squares(double[] values, int count) {
    Objects.checkFromToIndex(0, count, values.length);
    return Kernels.vectorDot(values, values, 0, count);
  }

  /**
   * The sum of the squares of the values times, or over, those of their weights that are positive.
   */
  public static double weightedSquares(
      double[] values, double[] weights, boolean divide, Threads threads) {
    Objects.checkFromToIndex(0, values.length, weights.length);
    return threads.sum(
        values.length,
        (from, to) -> Kernels.vectorWeightedSquares(values, weights, divide, from, to));
  }

  /** Sets the first values of y to a·x + b·y. */
  public static void combine(
      double a, double[] x, double b, double[] y, int count, Threads threads) {
    Objects.checkFromToIndex(0, count, Math.min(x.length, y.length));
    threads.forRanges(count, (from, to) -> Kernels.vectorCombine(a, x, b, y, from, to));
  }

  /** Changes the signs, but gives no -0. */
  public static void negate(double[] values, Threads threads) {
    threads.forRanges(values.length, (from, to) -> Kernels.vectorNegate(values, from, to));
  }

  public static void scale(float[] values, double factor, Threads threads) {
    threads.forRanges(values.length, (from, to) -> Kernels.vectorScale(factor, values, from, to));
  }

  /** The largest absolute value. */
  public static double largest(double[] values) {
    return Kernels.vectorLargest(values, values.length);
  }

  /**
   * Writes the largest of each run of so many values, of which the last run may have fewer. They
   * are compared by their bits, so none may be negative.
   */
  public static void largestOfRuns(float[] values, int run, float[] largest, Threads threads) {
    threads.forRanges(
        largest.length,
        (from, to) -> Kernels.vectorLargestOfRuns(values, values.length, run, from, to, largest));
  }

  /** The greatest length of the vectors in an array of three values for each. */
  public static double longest(double[] triples) {
    return Math.sqrt(Kernels.vectorLongest(triples, triples.length / 3));
  }
}
