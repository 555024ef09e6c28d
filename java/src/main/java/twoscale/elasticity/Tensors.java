package twoscale.elasticity;

/**
 * Symmetric tensors, stored as xx, yy, zz, xy, yz, xz from an offset. A shear strain is the
 * tensor's own, half the engineering one.
 */
public final class Tensors {
  private Tensors() {}

  /** The sum of the products of all nine components. */
  public static double product(double[] a, int at, double[] b, int to) {
    return a[at] * b[to]
        + a[at + 1] * b[to + 1]
        + a[at + 2] * b[to + 2]
        + 2 * (a[at + 3] * b[to + 3] + a[at + 4] * b[to + 4] + a[at + 5] * b[to + 5]);
  }

  public static double vonMises(double[] stress, int at) {
    double a = stress[at] - stress[at + 1];
    double b = stress[at + 1] - stress[at + 2];
    double c = stress[at + 2] - stress[at];
    double shear =
        stress[at + 3] * stress[at + 3]
            + stress[at + 4] * stress[at + 4]
            + stress[at + 5] * stress[at + 5];
    return Math.sqrt(0.5 * (a * a + b * b + c * c) + 3 * shear);
  }

  /** Adds the symmetric part of the outer product of a displacement and a gradient. */
  public static void addStrain(
      double ux, double uy, double uz, double[] gradients, int from, double[] strain, int at) {
    double gx = gradients[from];
    double gy = gradients[from + 1];
    double gz = gradients[from + 2];
    strain[at] += ux * gx;
    strain[at + 1] += uy * gy;
    strain[at + 2] += uz * gz;
    strain[at + 3] += 0.5 * (ux * gy + uy * gx);
    strain[at + 4] += 0.5 * (uy * gz + uz * gy);
    strain[at + 5] += 0.5 * (ux * gz + uz * gx);
  }

  /**
   * Inverts a symmetric positive 6×6 matrix in place. A pivot that is not above a limit is left
   * out, with its row and column.
   */
  public static void invert(double[] matrix, double negligible) {
    for (int k = 0; k < 6; k++) {
      double scale = matrix[7 * k] > negligible ? 1 / matrix[7 * k] : 0;
      matrix[7 * k] = 1;
      for (int j = 0; j < 6; j++) {
        matrix[6 * k + j] *= scale;
      }
      for (int i = 0; i < 6; i++) {
        double factor = i == k ? 0 : matrix[6 * i + k];
        matrix[6 * i + k] -= factor;
        for (int j = 0; j < 6 && factor != 0; j++) {
          matrix[6 * i + j] -= factor * matrix[6 * k + j];
        }
      }
    }
  }
}
