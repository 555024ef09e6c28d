package twoscale.solver;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.DistributedMatrix;

/**
 * Starts a step from the combination of the latest solutions that is nearest to the new one in
 * energy. That rescales for a new load, and extrapolates a steady change.
 */
public final class WarmStart {
  private static final int REMEMBERED = 3;

  /** A solution that adds less than this share of its energy to the others is only noise. */
  private static final double DEPENDENT = 1e-12;

  /** The newest first. */
  private final Deque<double[]> earlier = new ArrayDeque<>();

  /**
   * Notes a displacement, which must not change afterwards. Values beyond the nodes' are ignored.
   */
  public void remember(double[] displacement) {
    earlier.addFirst(displacement);
    if (earlier.size() > REMEMBERED) {
      earlier.removeLast();
    }
  }

  /**
   * The start for the system as it now stands: zero if nothing is remembered, and the newest
   * solution itself if that meets the tolerance. Collective.
   */
  public double[] startFor(FineSystem system, double tolerance) {
    DistributedMatrix matrix = system.matrix();
    double[] rhs = system.rhs();
    double[] start = new double[rhs.length];
    double[] product = new double[earlier.isEmpty() ? 0 : rhs.length];
    List<double[]> basis = new ArrayList<>();
    for (double[] displacement : earlier) {
      double[] vector = system.constraints().unknowns(displacement);
      matrix.multiply(vector, product);
      double energy = matrix.dot(vector, product);
      if (basis.isEmpty()) {
        matrix.combine(1, rhs, -1, product);
        if (matrix.norm(product) <= tolerance * matrix.norm(rhs)) {
          return vector;
        }
      }
      double left = basis.isEmpty() ? energy : orthogonalize(matrix, vector, product, basis);
      if (left > DEPENDENT * energy) {
        matrix.combine(0, product, 1 / Math.sqrt(left), vector);
        basis.add(vector);
        matrix.combine(matrix.dot(vector, rhs), vector, 1, start);
      }
    }
    return start;
  }

  /** Drops what no later step could start from, since the solve has a use for its memory. */
  public void forgetSpent(boolean isLastStep) {
    while (earlier.size() > (isLastStep ? 0 : REMEMBERED - 1)) {
      earlier.removeLast();
    }
  }

  /** Takes the basis out of a vector whose product is given, and returns the energy left. */
  private static double orthogonalize(
      DistributedMatrix matrix, double[] vector, double[] product, List<double[]> basis) {
    for (double[] unit : basis) {
      matrix.combine(-matrix.dot(unit, product), unit, 1, vector);
    }
    matrix.multiply(vector, product);
    return matrix.dot(vector, product);
  }
}
