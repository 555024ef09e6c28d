package twoscale.space;

import java.util.Arrays;
import twoscale.mesh.Tetrahedron;
import twoscale.parallel.IntList;

/**
 * Interpolates at a vertex from a few others by weighted least squares, exactly on linear fields.
 */
final class LinearFit {
  static final int MOST_SOURCES = 8;

  private static final int FEWEST_SOURCES = 4;

  /** Weights whose sizes add up to more than this extrapolate too far. */
  private static final double LARGEST_SUM = 1.6;

  /** Lets sources in a plane or on a line fit what they can. */
  private static final double LEAST_DAMPING = 1e-9;

  private final double[] xyz;
  private final double[] weights = new double[MOST_SOURCES];
  private final double[] offsets = new double[3 * MOST_SOURCES];
  private final double[] centred = new double[3 * MOST_SOURCES];
  private final double[] moments = new double[9];
  private final double[] slope = new double[3];

  LinearFit(double[] xyz) {
    this.xyz = xyz;
  }

  /** Appends the fewest of the nearest candidates that fit well, and their weights beside them. */
  void interpolate(int vertex, IntList candidates, IntList sources, double[] sourceWeights) {
    double farthest = Double.MIN_NORMAL;
    for (int k = 0; k < candidates.size(); k++) {
      farthest = Math.max(farthest, Tetrahedron.distanceSquared(xyz, vertex, candidates.get(k)));
    }
    long[] order = new long[candidates.size()];
    for (int k = 0; k < order.length; k++) {
      double share = Tetrahedron.distanceSquared(xyz, vertex, candidates.get(k)) / farthest;
      order[k] = (long) (share * (1 << 30)) << 32 | candidates.get(k);
    }
    Arrays.sort(order);
    int most = Math.min(MOST_SOURCES, order.length);
    double unit = Math.sqrt(farthest);
    for (int i = 0; i < 3 * most; i++) {
      offsets[i] = (xyz[3 * (int) order[i / 3] + i % 3] - xyz[3 * vertex + i % 3]) / unit;
    }
    int count = Math.min(FEWEST_SOURCES, most);
    double damping = LEAST_DAMPING;
    double sum = fit(count, damping);
    while (count < most && !(sum <= LARGEST_SUM && isExact(count))) {
      sum = fit(++count, damping);
    }
    while (sum > 4 * LARGEST_SUM) {
      damping *= 100;
      sum = fit(count, damping);
    }
    for (int k = 0; k < count; k++) {
      sourceWeights[sources.size()] = weights[k];
      sources.add((int) order[k]);
    }
  }

  private boolean isExact(int count) {
    double error = 0;
    for (int axis = 0; axis < 3; axis++) {
      double sum = 0;
      for (int k = 0; k < count; k++) {
        sum += weights[k] * offsets[3 * k + axis];
      }
      error += Math.abs(sum);
    }
    return error < 1e-5;
  }

  /** Sets the weights of the nearest sources, and returns the sum of their sizes. */
  private double fit(int count, double damping) {
    double total = 0;
    double meanX = 0;
    double meanY = 0;
    double meanZ = 0;
    for (int k = 0; k < count; k++) {
      double x = offsets[3 * k];
      double y = offsets[3 * k + 1];
      double z = offsets[3 * k + 2];
      double squared = 1e-6 + x * x + y * y + z * z;
      weights[k] = 1 / (squared * squared);
      total += weights[k];
      meanX += weights[k] * x;
      meanY += weights[k] * y;
      meanZ += weights[k] * z;
    }
    slope[0] = meanX / total;
    slope[1] = meanY / total;
    slope[2] = meanZ / total;
    Arrays.fill(moments, 0);
    for (int k = 0; k < count; k++) {
      weights[k] /= total;
      for (int axis = 0; axis < 3; axis++) {
        centred[3 * k + axis] = offsets[3 * k + axis] - slope[axis];
        for (int other = 0; other <= axis; other++) {
          moments[3 * axis + other] += weights[k] * centred[3 * k + axis] * centred[3 * k + other];
        }
      }
    }
    solveForSlope(damping);
    double sum = 0;
    for (int k = 0; k < count; k++) {
      double tilt =
          slope[0] * centred[3 * k] + slope[1] * centred[3 * k + 1] + slope[2] * centred[3 * k + 2];
      weights[k] *= 1 - tilt;
      sum += Math.abs(weights[k]);
    }
    return sum;
  }

  /**
   * Turns the mean in {@link #slope} into the solution of (moments + damping)·slope = mean. They
   * are positive definite, so no pivoting is needed, and only their lower triangle is read.
   */
  private void solveForSlope(double damping) {
    double first = moments[0] + damping;
    double yx = moments[3] / first;
    double zx = moments[6] / first;
    double second = moments[4] + damping - yx * moments[3];
    double zy = (moments[7] - zx * moments[3]) / second;
    double third = moments[8] + damping - zx * moments[6] - zy * zy * second;
    slope[1] -= yx * slope[0];
    slope[2] = (slope[2] - zx * slope[0] - zy * slope[1]) / third;
    slope[1] = slope[1] / second - zy * slope[2];
    slope[0] = slope[0] / first - yx * slope[1] - zx * slope[2];
  }
}
