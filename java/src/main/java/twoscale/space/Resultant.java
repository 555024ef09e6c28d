package twoscale.space;

import twoscale.mesh.Vectors;
import twoscale.parallel.Communicator;

/** The sum of forces over all ranks, and their moment about a centre. */
public final class Resultant {
  private final double[] centre;

  /** The force, the moment, and the sum of absolute values. */
  private final double[] sums = new double[7];

  Resultant(double[] centre) {
    this.centre = centre;
  }

  /** Adds one of the forces in an array of three values for each. */
  void addForce(double[] position, double[] forces, int index) {
    addForce(position, 0, forces, index);
  }

  /** The same at one of the points in such an array. */
  void addForce(double[] points, int point, double[] forces, int index) {
    double fx = forces[3 * index];
    double fy = forces[3 * index + 1];
    double fz = forces[3 * index + 2];
    if (fx == 0 && fy == 0 && fz == 0) {
      return;
    }
    double x = points[3 * point] - centre[0];
    double y = points[3 * point + 1] - centre[1];
    double z = points[3 * point + 2] - centre[2];
    sums[0] += fx;
    sums[1] += fy;
    sums[2] += fz;
    sums[3] += y * fz - z * fy;
    sums[4] += z * fx - x * fz;
    sums[5] += x * fy - y * fx;
    sums[6] += Math.abs(fx) + Math.abs(fy) + Math.abs(fz);
  }

  /** Adds another of this rank's, about the same centre. */
  void add(Resultant other) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += other.sums[i];
    }
  }

  /** Adds a couple of forces that are about a distance from its axis. */
  void addCouple(double[] couple, double lever) {
    for (int axis = 0; axis < 3; axis++) {
      sums[3 + axis] += couple[axis];
      sums[6] += Math.abs(couple[axis]) / lever;
    }
  }

  /** Collective. */
  Resultant complete(Communicator communicator) {
    communicator.sum(sums);
    return this;
  }

  public double[] force() {
    return Vectors.at(sums, 0);
  }

  public double[] moment() {
    return Vectors.at(sums, 1);
  }

  /** The sum of the absolute values of the forces' components. */
  public double gross() {
    return sums[6];
  }
}
