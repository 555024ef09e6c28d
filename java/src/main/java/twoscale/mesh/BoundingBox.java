package twoscale.mesh;

import java.util.Arrays;

/** The smallest axis-aligned box around the points added to it. */
public final class BoundingBox {
  private final double[] min = new double[3];
  private final double[] max = new double[3];

  public BoundingBox() {
    Arrays.fill(min, Double.POSITIVE_INFINITY);
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
  }

  public static BoundingBox of(double[] xyz) {
    BoundingBox bounds = new BoundingBox();
    for (int point = 0; point < xyz.length / 3; point++) {
      bounds.add(xyz, point);
    }
    return bounds;
  }

  public void add(double[] xyz, int point) {
    for (int axis = 0; axis < 3; axis++) {
      double value = xyz[3 * point + axis];
      if (value < min[axis]) {
        min[axis] = value;
      }
      if (value > max[axis]) {
        max[axis] = value;
      }
    }
  }

  public void add(BoundingBox other) {
    add(other.min, 0);
    add(other.max, 0);
  }

  /** The lowest corner and then the highest. */
  double[] corners() {
    return new double[] {min[0], min[1], min[2], max[0], max[1], max[2]};
  }

  int longestAxis() {
    double[] sides = Vectors.minus(max, min);
    int axis = sides[1] > sides[0] ? 1 : 0;
    return sides[2] > sides[axis] ? 2 : axis;
  }

  public double centre(int axis) {
    return 0.5 * (min[axis] + max[axis]);
  }

  public double extent(int axis) {
    return max[axis] - min[axis];
  }

  public double[] centre() {
    return new double[] {centre(0), centre(1), centre(2)};
  }

  /** Moves every side outward, and returns this box. */
  public BoundingBox widen(double margin) {
    for (int axis = 0; axis < 3; axis++) {
      min[axis] -= margin;
      max[axis] += margin;
    }
    return this;
  }

  public boolean meets(BoundingBox other) {
    for (int axis = 0; axis < 3; axis++) {
      if (!(min[axis] <= other.max[axis] && other.min[axis] <= max[axis])) {
        return false;
      }
    }
    return true;
  }

  public double diagonal() {
    return Vectors.length(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
  }

  /** Whether a position is inside the box widened by a margin on every side. */
  public boolean contains(double[] position, double margin) {
    for (int axis = 0; axis < 3; axis++) {
      if (!(position[axis] >= min[axis] - margin && position[axis] <= max[axis] + margin)) {
        return false;
      }
    }
    return true;
  }

  /** The corners, as {@code from (0, 0, 0) to (1, 2, 3)}. */
  public String describe() {
    return "from "
        + Numbers.point(withoutNoise(min), 0)
        + " to "
        + Numbers.point(withoutNoise(max), 0);
  }

  private double[] withoutNoise(double[] corner) {
    return Arrays.stream(corner)
        .map(value -> Math.abs(value) < 1e-12 * diagonal() ? 0 : value)
        .toArray();
  }
}
