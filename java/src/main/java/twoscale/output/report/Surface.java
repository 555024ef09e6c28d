package twoscale.output.report;

import java.util.Arrays;
import twoscale.parallel.IntList;
import twoscale.space.Boundary;
import twoscale.space.Space;

/** This rank's fine triangles on the boundary of the body. */
final class Surface {
  /** The weight of a point on a flat face, against 1 inside the body. */
  private static final double FACE_WEIGHT = 1e4;

  /** With this rate a right-angled edge outweighs a face as a face does the inside. */
  private static final double SHARPNESS_RATE = 32;

  /**
   * The four triangles of a quadratic one, whose points 3, 4 and 5 halve the edges 01, 02 and 12.
   */
  private static final int[] QUARTERS = {0, 3, 4, 3, 1, 5, 4, 5, 2, 3, 5, 4};

  private final Space space;
  private final int[] triangles;
  private final int[] points;
  private final int[] places;

  Surface(Space space) {
    this.space = space;
    int[][] faces = Boundary.triangles(space);
    triangles =
        space.order() == 1 ? Sketch.concatenate(faces) : quartered(Sketch.concatenate(faces));
    places = new int[space.pointCount()];
    points = distinctPoints();
  }

  private static int[] quartered(int[] quadratic) {
    int[] flat = new int[2 * quadratic.length];
    for (int at = 0; at < quadratic.length; at += 6) {
      for (int k = 0; k < QUARTERS.length; k++) {
        flat[2 * at + k] = quadratic[at + QUARTERS[k]];
      }
    }
    return flat;
  }

  int[] triangles() {
    return triangles;
  }

  int[] points() {
    return points;
  }

  /**
   * A weight for each fine point, such that the mean of a cluster keeps the shape of the body: a
   * corner outweighs the edges beside it, an edge the faces, and a face the inside. Collective.
   */
  float[] shapeWeights() {
    // For each point of the surface, the sum of the unit normals around it and their number.
    double[] normals = new double[4 * points.length];
    for (int at = 0; at < triangles.length; at += 3) {
      addNormal(space.coordinates(), at, normals);
    }
    if (space.shared().neighbours().length > 0) {
      addOtherRanks(normals);
    }
    float[] weights = new float[space.pointCount()];
    Arrays.fill(weights, 1);
    for (int k = 0; k < points.length; k++) {
      weights[points[k]] = boundaryWeight(normals, 4 * k);
    }
    return weights;
  }

  /** The two faces of an edge may be on different ranks, each of which would think it flat. */
  private void addOtherRanks(double[] normals) {
    double[] byPoint = new double[4 * space.pointCount()];
    for (int k = 0; k < points.length; k++) {
      System.arraycopy(normals, 4 * k, byPoint, 4 * points[k], 4);
    }
    space.shared().sum(byPoint, 4);
    for (int k = 0; k < points.length; k++) {
      System.arraycopy(byPoint, 4 * points[k], normals, 4 * k, 4);
    }
  }

  private static float boundaryWeight(double[] normals, int at) {
    double flatness = length(normals[at], normals[at + 1], normals[at + 2]) / normals[at + 3];
    return (float) (FACE_WEIGHT * Math.exp(SHARPNESS_RATE * (1 - flatness)));
  }

  private void addNormal(double[] xyz, int at, double[] normals) {
    int a = 3 * triangles[at];
    int b = 3 * triangles[at + 1];
    int c = 3 * triangles[at + 2];
    double x = cross(xyz, a, b, c, 1, 2);
    double y = cross(xyz, a, b, c, 2, 0);
    double z = cross(xyz, a, b, c, 0, 1);
    double scale = 1 / Math.max(length(x, y, z), Double.MIN_NORMAL);
    for (int corner = at; corner < at + 3; corner++) {
      int sum = 4 * places[triangles[corner]];
      normals[sum] += scale * x;
      normals[sum + 1] += scale * y;
      normals[sum + 2] += scale * z;
      normals[sum + 3]++;
    }
  }

  private static double cross(double[] xyz, int a, int b, int c, int first, int second) {
    return (xyz[b + first] - xyz[a + first]) * (xyz[c + second] - xyz[a + second])
        - (xyz[b + second] - xyz[a + second]) * (xyz[c + first] - xyz[a + first]);
  }

  private static double length(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** Lists the points that the triangles use, and notes the place of each in that list. */
  private int[] distinctPoints() {
    Arrays.fill(places, -1);
    IntList found = new IntList();
    for (int point : triangles) {
      if (places[point] < 0) {
        places[point] = found.size();
        found.add(point);
      }
    }
    return found.toArray();
  }
}
