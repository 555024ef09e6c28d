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
  private final double[] mean = new double[3];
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
    while (count < most && !(fit(count, LEAST_DAMPING) <= LARGEST_SUM && isExact(count))) {
      count++;
    }
    double damping = LEAST_DAMPING;
    while (fit(count, damping) > 4 * LARGEST_SUM) {
      damping *= 100;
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
    for (int k = 0; k < count; k++) {
      double squared = 1e-6;
      for (int i = 3 * k; i < 3 * k + 3; i++) {
        squared += offsets[i] * offsets[i];
      }
      weights[k] = 1 / (squared * squared);
      total += weights[k];
    }
    Arrays.fill(mean, 0);
    for (int i = 0; i < 3 * count; i++) {
      mean[i % 3] += weights[i / 3] / total * offsets[i];
    }
    for (int i = 0; i < 9; i++) {
      moments[i] = i % 4 == 0 ? damping : 0;
      for (int k = 0; k < count; k++) {
        moments[i] += weights[k] / total * centred(k, i / 3) * centred(k, i % 3);
      }
    }
    solveForSlope();
    double sum = 0;
    for (int k = 0; k < count; k++) {
      double tilt = slope[0] * centred(k, 0) + slope[1] * centred(k, 1) + slope[2] * centred(k, 2);
      weights[k] *= (1 - tilt) / total;
      sum += Math.abs(weights[k]);
    }
    return sum;
  }

  private double centred(int source, int axis) {
    return offsets[3 * source + axis] - mean[axis];
  }

  /** Solves moments·slope = mean; the moments are positive definite, so no pivoting is needed. */
  private void solveForSlope() {
    System.arraycopy(mean, 0, slope, 0, 3);
    for (int pivot = 0; pivot < 3; pivot++) {
      for (int row = 0; row < 3; row++) {
        double factor = row == pivot ? 0 : moments[3 * row + pivot] / moments[4 * pivot];
        for (int column = 0; column < 3; column++) {
          moments[3 * row + column] -= factor * moments[3 * pivot + column];
        }
        slope[row] -= factor * slope[pivot];
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      slope[axis] /= moments[4 * axis];
    }
  }
}
