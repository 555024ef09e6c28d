package twoscale.space;

import java.util.Arrays;
import twoscale.InputException;
import twoscale.linalg.VectorKernels;
import twoscale.mesh.Numbers;
import twoscale.model.Field;

/** Points at which fields are evaluated together. For one thread. */
public final class PointBatch {
  public static final int CAPACITY = 512;

  /** For a pass over all cells, where the calls of the kernels would add up. */
  public static final int LARGE = 6 * CAPACITY;

  public final double[] x;
  public final double[] y;
  public final double[] z;

  public PointBatch() {
    this(CAPACITY);
  }

  public PointBatch(int capacity) {
    x = new double[capacity];
    y = new double[capacity];
    z = new double[capacity];
  }

  public void set(int slot, double px, double py, double pz) {
    x[slot] = px;
    y[slot] = py;
    z[slot] = pz;
  }

  /** Copies one of the points in an array of interleaved coordinates. */
  public void set(int slot, double[] xyz, int point) {
    set(slot, xyz[3 * point], xyz[3 * point + 1], xyz[3 * point + 2]);
  }

  /**
   * Evaluates a field at the first points, and refuses a value that is not finite.
   *
   * @param subject starts the message, such as {@code case.json:7: loads[0]: the pressure}
   */
  public void evaluate(Field field, int count, double[] values, String subject) {
    if (count == 0) {
      return;
    }
    if (field.isConstant()) {
      Arrays.fill(values, 0, count, field.at(x[0], y[0], z[0]));
      requireFinite(values, 1, subject);
    } else {
      field.evaluate(x, y, z, count, values);
      if (!Double.isFinite(VectorKernels.squares(values, count))) {
        requireFinite(values, count, subject);
      }
    }
  }

  private void requireFinite(double[] values, int count, String subject) {
    for (int i = 0; i < count; i++) {
      if (!Double.isFinite(values[i])) {
        throw new InputException(
            subject + " is not finite (" + values[i] + ") at " + Numbers.point(x[i], y[i], z[i]));
      }
    }
  }

  /** The finite values of a field at listed points. */
  static double[] valuesAt(Field field, double[] xyz, int[] points, String subject) {
    PointBatch batch = new PointBatch();
    double[] some = new double[CAPACITY];
    double[] all = new double[points.length];
    for (int from = 0; from < points.length; from += CAPACITY) {
      int count = Math.min(CAPACITY, points.length - from);
      for (int i = 0; i < count; i++) {
        batch.set(i, xyz, points[from + i]);
      }
      batch.evaluate(field, count, some, subject);
      System.arraycopy(some, 0, all, from, count);
    }
    return all;
  }

  /** The subjects of messages about the three components of a vector. */
  public static String[] componentSubjects(String place, String vector) {
    String[] subjects = new String[3];
    for (int axis = 0; axis < 3; axis++) {
      subjects[axis] = place + ": the " + Numbers.axis(axis) + " component of " + vector;
    }
    return subjects;
  }

  public static boolean isZero(Field field) {
    return field.isConstant() && field.at(0, 0, 0) == 0;
  }
}
