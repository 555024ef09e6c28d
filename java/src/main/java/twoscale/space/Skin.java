package twoscale.space;

import org.jspecify.annotations.Nullable;
import twoscale.mesh.Blend;
import twoscale.mesh.Element;
import twoscale.mesh.Facets;
import twoscale.mesh.Mesh;
import twoscale.parallel.IntList;

/** This rank's fine triangles on the boundary, facing outward, coarse face by coarse face. */
final class Skin {
  final Element triangle;

  /** The points of the triangles on each coarse face. */
  final int[][] triangles;

  /** The three vertices of the user's face that each coarse face is part of. Voxels have none. */
  final int[][] userFaces;

  /** The least and the greatest corner of a box around each piece's points. */
  final double[][] least;

  final double[][] greatest;

  /** The area of each piece, if its triangles are flat. */
  final double[] areas;

  private final Mesh coarse;
  private @Nullable Facets facets;

  Skin(Space space) {
    coarse = space.coarse();
    triangle = new Element(3, space.order());
    triangles = Boundary.triangles(space);
    int[] cells = space.coarseCells();
    IntList faces = space.voxels() == null ? space.outerFaces() : new IntList();
    userFaces = new int[faces.size()][];
    for (int i = 0; i < userFaces.length; i++) {
      int[] vertices = coarse.face(cells[faces.get(i) / 4], faces.get(i) % 4);
      userFaces[i] = Blend.centreOf(coarse, vertices).vertices();
    }
    least = new double[triangles.length][];
    greatest = new double[triangles.length][];
    areas = new double[triangles.length];
    space.threads().forEach(triangles.length, piece -> measure(space.coordinates(), piece));
  }

  private void measure(double[] xyz, int piece) {
    int[] points = triangles[piece];
    least[piece] = new double[3];
    greatest[piece] = new double[3];
    for (int axis = 0; axis < 3 && points.length > 0; axis++) {
      double low = xyz[3 * points[0] + axis];
      double high = low;
      for (int point : points) {
        double value = xyz[3 * point + axis];
        low = value < low ? value : low;
        high = value > high ? value : high;
      }
      least[piece][axis] = low;
      greatest[piece][axis] = high;
    }
    double area = 0;
    for (int at = 0; at < points.length; at += triangle.size()) {
      area += area(xyz, 3 * points[at], 3 * points[at + 1], 3 * points[at + 2]);
    }
    areas[piece] = area;
  }

  /** Of the triangle whose corners' coordinates start at these places. */
  private static double area(double[] xyz, int a, int b, int c) {
    double squares = 0;
    for (int axis = 0, other = 2; axis < 3; other = axis++) {
      double normal =
          (xyz[b + axis] - xyz[a + axis]) * (xyz[c + other] - xyz[a + other])
              - (xyz[b + other] - xyz[a + other]) * (xyz[c + axis] - xyz[a + axis]);
      squares += normal * normal;
    }
    return 0.5 * Math.sqrt(squares);
  }

  /** The boundary of the user's mesh. */
  Facets facets() {
    if (facets == null) {
      facets = new Facets(coarse.original());
    }
    return facets;
  }
}
