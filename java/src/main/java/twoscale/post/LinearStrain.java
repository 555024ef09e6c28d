package twoscale.post;

import twoscale.elasticity.MaterialLaw;
import twoscale.elasticity.Tensors;

/** The energy of a strain that is linear in a cell, from its values at the four corners. */
final class LinearStrain {
  private static final int SUM = 24;

  /** The four corners' strains, and then their sum. */
  private final double[] strains = new double[SUM + 6];

  /** Sets the strain at a corner. The first must come first. */
  void setCorner(int corner, double xx, double yy, double zz, double xy, double yz, double xz) {
    double kept = corner == 0 ? 0 : 1;
    set(corner, 0, xx, kept);
    set(corner, 1, yy, kept);
    set(corner, 2, zz, kept);
    set(corner, 3, xy, kept);
    set(corner, 4, yz, kept);
    set(corner, 5, xz, kept);
  }

  private void set(int corner, int component, double value, double kept) {
    strains[6 * corner + component] = value;
    strains[SUM + component] = kept * strains[SUM + component] + value;
  }

  /**
   * The mean over the cell of this strain times its stress. The mean of a linear function's square
   * is a twentieth of the squares at the corners and the square of their sum.
   */
  double meanWork(MaterialLaw law) {
    return 0.05
        * (law.work(strains, 0)
            + law.work(strains, 6)
            + law.work(strains, 12)
            + law.work(strains, 18)
            + law.work(strains, SUM));
  }

  /** The mean over the cell of this strain times a constant stress. */
  double meanWorkWith(double[] stress) {
    return 0.25 * Tensors.product(strains, SUM, stress, 0);
  }
}
