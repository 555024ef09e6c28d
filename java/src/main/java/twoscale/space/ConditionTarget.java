package twoscale.space;

import twoscale.InputException;
import twoscale.mesh.Numbers;
import twoscale.mesh.RegularSplit;
import twoscale.mesh.Target;
import twoscale.model.Field;

/**
 * Finds the cells in which a condition holds somewhere. A cell is cut up until a sample holds or
 * bounds over each piece prove that none can, so a formula's band is found however thin it is. A
 * field without bounds is sampled at the corners and centroids of the finest cells.
 */
final class ConditionTarget implements Target {
  /** A piece this many splits below the finest cells counts as touched if still in doubt. */
  private static final int EXTRA_SPLITS = 1;

  private final Field condition;
  private final String place;

  ConditionTarget(Field condition, String place) {
    this.condition = condition;
    this.place = place;
  }

  @Override
  public boolean touches(int coarseCell, double[] corners, int supports, int splitsLeft) {
    return search(corners, splitsLeft);
  }

  private boolean search(double[] corners, int splitsLeft) {
    double[] min = {corners[0], corners[1], corners[2]};
    double[] max = min.clone();
    double[] centre = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      for (int i = axis; i < 12; i += 3) {
        min[axis] = corners[i] < min[axis] ? corners[i] : min[axis];
        max[axis] = corners[i] > max[axis] ? corners[i] : max[axis];
        centre[axis] += 0.25 * corners[i];
      }
    }
    Field.Extent extent = condition.extentIn(min, max);
    if (extent == Field.Extent.NOWHERE || extent == Field.Extent.EVERYWHERE) {
      return extent == Field.Extent.EVERYWHERE && holds(centre, 0);
    }
    if (holds(centre, 0)) {
      return true;
    }
    if (extent == Field.Extent.UNDECIDED ? splitsLeft <= -EXTRA_SPLITS : holdsAtACorner(corners)) {
      return true;
    }
    if (extent == Field.Extent.UNKNOWN && splitsLeft <= 0) {
      return false;
    }
    double[] xyz = RegularSplit.tenPoints(corners);
    int diagonal = RegularSplit.diagonal(xyz);
    for (int child = 0; child < 8; child++) {
      if (search(RegularSplit.child(xyz, diagonal, child), splitsLeft - 1)) {
        return true;
      }
    }
    return false;
  }

  private boolean holdsAtACorner(double[] corners) {
    return holds(corners, 0) || holds(corners, 3) || holds(corners, 6) || holds(corners, 9);
  }

  private boolean holds(double[] xyz, int at) {
    double value = condition.at(xyz[at], xyz[at + 1], xyz[at + 2]);
    if (!Double.isFinite(value)) {
      throw new InputException(
          place + ": the formula is not finite at the point " + Numbers.point(xyz, at / 3));
    }
    return value != 0;
  }
}
