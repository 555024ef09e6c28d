package twoscale.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;
import twoscale.parallel.IntList;

/**
 * The boundary faces of a mesh, and how far each may lie from the smooth surface that it stands
 * for. That is read from the angles to its neighbours, and from its midside nodes if it has any.
 */
public final class Facets {
  /** Facets that meet at more than 65° form an edge of the part. Six around a hole meet at 60°. */
  static final double SMOOTH_COSINE = 0.42;

  /** Of a facet's size: a smaller sag comes from the digits of the file. */
  private static final double FLAT = 2e-6;

  static final Element TRIANGLE = new Element(3, 2);
  static final int[] IN_ORDER = {0, 1, 2, 3, 4, 5};
  private final Mesh mesh;

  /** Four times the cell plus the face. */
  private final int[] faces;

  private final double[][] normals;
  private final int[] aroundStart;
  private final int[] around;

  /** Negative until it is asked for. */
  private final double[] sags;

  public Facets(Mesh mesh) {
    this.mesh = mesh;
    Topology topology = mesh.topology();
    IntList boundary = new IntList();
    for (int i = 0; i < 4 * mesh.cellCount(); i++) {
      if (topology.neighbour(i / 4, i % 4) < 0) {
        boundary.add(i);
      }
    }
    faces = boundary.toArray();
    normals = new double[faces.length][];
    sags = new double[faces.length];
    Arrays.fill(sags, -1);
    aroundStart = new int[mesh.vertexCount() + 1];
    for (int i = 0; i < 3 * faces.length; i++) {
      aroundStart[vertex(i / 3, i % 3)]++;
    }
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      aroundStart[vertex + 1] += aroundStart[vertex];
    }
    around = new int[3 * faces.length];
    for (int i = 0; i < around.length; i++) {
      around[--aroundStart[vertex(i / 3, i % 3)]] = i / 3;
    }
  }

  public int count() {
    return faces.length;
  }

  public int cell(int facet) {
    return faces[facet] / 4;
  }

  /** One of a facet's three vertices, counterclockwise as seen from outside. */
  public int vertex(int facet, int k) {
    return mesh.vertex(cell(facet), Tetrahedron.faceCorner(faces[facet] % 4, k));
  }

  /** The coordinates of a facet's six points, in the order of a quadratic {@link Element}. */
  public double[] points(int facet) {
    double[] points = new double[18];

    for (int i = 0; i < 18; i++) {
      int from = Tetrahedron.faceCorner(faces[facet] % 4, TRIANGLE.end(i / 3, 0));
      int to = Tetrahedron.faceCorner(faces[facet] % 4, TRIANGLE.end(i / 3, 1));
      int cell = cell(facet);
      points[i] =
          from == to || !mesh.isCurved()
              ? (mesh.coordinates()[3 * mesh.vertex(cell, from) + i % 3]
                      + mesh.coordinates()[3 * mesh.vertex(cell, to) + i % 3])
                  / 2
              : mesh.midside(cell, Tetrahedron.edgeBetween(from, to), i % 3);
    }
    return points;
  }

  /** The facets that have all these vertices. */
  public int[] with(int... vertices) {
    IntList found = new IntList();
    for (int i = aroundStart[vertices[0]]; i < aroundStart[vertices[0] + 1]; i++) {
      boolean all = true;
      for (int k = 1; k < vertices.length; k++) {
        all &= has(around[i], vertices[k]);
      }
      if (all) {
        found.add(around[i]);
      }
    }
    return found.toArray();
  }

  /** The facets in a group of faces. */
  public int[] of(Group group) {
    int[] members = group.members();
    return IntStream.range(0, members.length / 3)
        .flatMap(k -> Arrays.stream(with(members[3 * k], members[3 * k + 1], members[3 * k + 2])))
        .toArray();
  }

  private boolean has(int facet, int vertex) {
    return vertex(facet, 0) == vertex || vertex(facet, 1) == vertex || vertex(facet, 2) == vertex;
  }

  /** The outward unit normal. */
  public double[] normal(int facet) {
    if (normals[facet] == null) {
      double[] area = areaVector(facet);
      normals[facet] = Vectors.plusMultiple(new double[3], 1 / Vectors.length(area), area);
    }
    return normals[facet];
  }

  public double area(int facet) {
    return Vectors.length(areaVector(facet));
  }

  private double[] areaVector(int facet) {
    return Vectors.area(mesh.coordinates(), vertex(facet, 0), vertex(facet, 1), vertex(facet, 2));
  }

  /** The longest edge. */
  public double size(int facet) {
    double squared = 0;
    for (int k = 0; k < 3; k++) {
      int next = vertex(facet, (k + 1) % 3);
      squared =
          Math.max(
              squared, Tetrahedron.distanceSquared(mesh.coordinates(), vertex(facet, k), next));
    }
    return Math.sqrt(squared);
  }

  /**
   * A bound on the distance from the middle of the facet's edges to the surface, or zero on a flat
   * face. A chord of length L that turns by an angle θ sags by L·θ/8; this is twice that.
   */
  public double sag(int facet) {
    if (sags[facet] < 0) {
      double sag = Math.max(size(facet) * bend(facet) / 4, 2 * bulge(facet));
      sags[facet] = sag > FLAT * size(facet) ? sag : 0;
    }
    return sags[facet];
  }

  /** The largest sag of a facet and of those that share an edge with it. */
  public double sagNear(int facet) {
    double largest = 0;
    for (int k = 0; k < 3; k++) {
      for (int other : with(vertex(facet, k), vertex(facet, (k + 1) % 3))) {
        largest = Math.max(largest, sag(other));
      }
    }
    return largest;
  }

  private double bend(int facet) {
    double least = 1;
    for (int k = 0; k < 3; k++) {
      int vertex = vertex(facet, k);
      for (int i = aroundStart[vertex]; i < aroundStart[vertex + 1]; i++) {
        double cosine = Vectors.dot(normal(facet), normal(around[i]));
        least = cosine > SMOOTH_COSINE ? Math.min(least, cosine) : least;
      }
    }
    return Math.sqrt(2 - 2 * least);
  }

  /** How far the midside nodes are from the plane of the corners. */
  double bulge(int facet) {
    return Math.max(rise(facet, 3), Math.max(rise(facet, 4), rise(facet, 5)));
  }

  boolean isCurved(int facet) {
    return mesh.isCurved() && bulge(facet) > FLAT * size(facet);
  }

  /** Whether one of the {@link #points} is off the plane of the corners. */
  boolean bulges(int facet, int point) {
    return rise(facet, point) > FLAT * size(facet);
  }

  private double rise(int facet, int point) {
    if (!mesh.isCurved()) {
      return 0;
    }
    double[] xyz = points(facet);
    return Math.abs(Vectors.dot(Vectors.minus(Vectors.at(xyz, point), xyz), normal(facet)));
  }

  /** The mean of the corners. */
  double[] centre(int facet) {
    double[] sum = new double[3];
    for (int k = 0; k < 3; k++) {
      sum = Vectors.plusMultiple(sum, 1.0 / 3, Vectors.at(mesh.coordinates(), vertex(facet, k)));
    }
    return sum;
  }

  /** How far the facet's cell reaches into the body. */
  public double depth(int facet) {
    return 3 * mesh.volume(cell(facet)) / area(facet);
  }

  /** The outward unit normal of the facet as its midside nodes curve it. */
  double[] normalNear(int facet, double[] position) {
    if (!isCurved(facet)) {
      return normal(facet);
    }
    double[] xyz = points(facet);
    double[] place = Vectors.weightsIn(xyz, position);
    return Vectors.unit(
        Vectors.cross(
            TRIANGLE.tangent(xyz, IN_ORDER, 0, place, 1),
            TRIANGLE.tangent(xyz, IN_ORDER, 0, place, 2)));
  }
}
