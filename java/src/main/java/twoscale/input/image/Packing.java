package twoscale.input.image;

import java.util.Optional;
import java.util.Random;

/** Random points in the periodic unit cube that keep a distance from one another. */
final class Packing {
  private static final int STARTS = 20;
  private static final int SWEEPS = 2000;

  /** Pairs are pushed this much further apart than needed, so that the pushing comes to an end. */
  private static final double OVERSHOOT = 1.005;

  private Packing() {}

  /** The diameter of so many equal spheres that fill this fraction of the cube. */
  static double diameter(int count, double fraction) {
    return StrictMath.cbrt(6 * fraction / (Math.PI * count));
  }

  /** Scatters the points and pushes close pairs apart. Empty if they jam every time. */
  static Optional<double[][]> scatter(int count, double distance, long seed) {
    Random random = new Random(seed);
    for (int start = 0; start < STARTS && distance <= 1; start++) {
      double[][] points = new double[count][];
      for (int p = 0; p < count; p++) {
        points[p] = new double[] {random.nextDouble(), random.nextDouble(), random.nextDouble()};
      }
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        if (!pushApart(points, distance)) {
          return Optional.of(points);
        }
      }
    }
    return Optional.empty();
  }

  /** The shortest of the periodic images of a difference in one coordinate. */
  static double wrapped(double difference) {
    return difference - Math.rint(difference);
  }

  private static boolean pushApart(double[][] points, double distance) {
    boolean moved = false;
    double[] apart = new double[3];
    for (int p = 0; p < points.length; p++) {
      for (int q = 0; q < p; q++) {
        for (int axis = 0; axis < 3; axis++) {
          apart[axis] = wrapped(points[p][axis] - points[q][axis]);
        }
        double squared = Capsule.dot(apart, apart);
        if (squared < distance * distance) {
          double push = (OVERSHOOT * distance / Math.sqrt(squared) - 1) / 2;
          for (int axis = 0; axis < 3; axis++) {
            points[p][axis] += push * apart[axis];
            points[q][axis] -= push * apart[axis];
          }
          moved = true;
        }
      }
    }
    return moved;
  }
}
