package twoscale.mesh;

/** The numbering and the geometry of one tetrahedron. */
public final class Tetrahedron {
  private static final int[] EDGES = {0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3};
  private static final int[] EDGE_BETWEEN = {-1, 0, 1, 2, 0, -1, 3, 4, 1, 3, -1, 5, 2, 4, 5, -1};
  private static final int[] FACES = {1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1};

  private Tetrahedron() {}

  /** The corner at one end (0 or 1) of an edge. The edges are 01, 02, 03, 12, 13 and 23. */
  public static int edgeCorner(int edge, int end) {
    return EDGES[2 * edge + end];
  }

  /** The edge that joins two corners. */
  public static int edgeBetween(int corner, int other) {
    return EDGE_BETWEEN[4 * corner + other];
  }

  /** The k-th corner of the face opposite a corner, counterclockwise as seen from outside. */
  public static int faceCorner(int face, int k) {
    return FACES[3 * face + k];
  }

  /** The three vertices of a cell's face, in the order of {@link #faceCorner}. */
  public static int[] face(int[] cells, int cell, int face) {
    int at = 4 * cell;
    return new int[] {
      cells[at + FACES[3 * face]], cells[at + FACES[3 * face + 1]], cells[at + FACES[3 * face + 2]]
    };
  }

  /** A name for the edge between two vertices, whichever comes first. */
  public static long edgeKey(int a, int b) {
    return (long) Math.min(a, b) << 32 | Math.max(a, b);
  }

  /** The signed volume of a cell. */
  public static double volume(double[] xyz, int[] cells, int cell) {
    int at = 4 * cell;
    return volume(xyz, cells[at], cells[at + 1], cells[at + 2], cells[at + 3]);
  }

  /** The signed volume that four points span. */
  public static double volume(double[] xyz, int a, int b, int c, int d) {
    double ux = xyz[3 * b] - xyz[3 * a];
    double uy = xyz[3 * b + 1] - xyz[3 * a + 1];
    double uz = xyz[3 * b + 2] - xyz[3 * a + 2];
    double vx = xyz[3 * c] - xyz[3 * a];
    double vy = xyz[3 * c + 1] - xyz[3 * a + 1];
    double vz = xyz[3 * c + 2] - xyz[3 * a + 2];
    double wx = xyz[3 * d] - xyz[3 * a];
    double wy = xyz[3 * d + 1] - xyz[3 * a + 1];
    double wz = xyz[3 * d + 2] - xyz[3 * a + 2];
    return (ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx)) / 6;
  }

  /** A cell's volume over that of a regular one with the same mean square edge. */
  public static double quality(double[] xyz, int[] cells, int cell) {
    double meanSquare = 0;
    for (int edge = 0; edge < 6; edge++) {
      meanSquare +=
          distanceSquared(
                  xyz, cells[4 * cell + edgeCorner(edge, 0)], cells[4 * cell + edgeCorner(edge, 1)])
              / 6;
    }
    return volume(xyz, cells, cell) / (meanSquare * Math.sqrt(meanSquare / 72));
  }

  /** One coordinate of a cell's centroid. */
  public static double centroid(double[] xyz, int[] cells, int cell, int axis) {
    int at = 4 * cell;
    return 0.25
        * (xyz[3 * cells[at] + axis]
            + xyz[3 * cells[at + 1] + axis]
            + xyz[3 * cells[at + 2] + axis]
            + xyz[3 * cells[at + 3] + axis]);
  }

  /** The twelve coordinates of a cell's corners. */
  public static double[] corners(double[] xyz, int[] cells, int cell) {
    double[] corners = new double[12];
    for (int corner = 0; corner < 4; corner++) {
      System.arraycopy(xyz, 3 * cells[4 * cell + corner], corners, 3 * corner, 3);
    }
    return corners;
  }

  /** The squared distance between two points. */
  public static double distanceSquared(double[] xyz, int a, int b) {
    double x = xyz[3 * a] - xyz[3 * b];
    double y = xyz[3 * a + 1] - xyz[3 * b + 1];
    double z = xyz[3 * a + 2] - xyz[3 * b + 2];
    return x * x + y * y + z * z;
  }
}
