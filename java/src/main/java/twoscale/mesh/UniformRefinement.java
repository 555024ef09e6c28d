package twoscale.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import twoscale.parallel.IntList;

/** Splits every cell of a whole mesh into eight. The children of cell c are 8c to 8c + 7. */
public final class UniformRefinement {
  private final Mesh parent;
  private final Midpoints points;

  private UniformRefinement(Mesh parent) {
    this.parent = parent;
    points = new Midpoints(2 * (parent.vertexCount() + parent.cellCount()));
  }

  /** The mesh after so many splits, with its groups and its curvature. */
  public static Mesh refine(Mesh mesh, int times) {
    Mesh result = mesh;
    for (int i = 0; i < times; i++) {
      result = new UniformRefinement(result).split();
    }
    return result;
  }

  private Mesh split() {
    double[] xyz = parent.coordinates();
    for (int i = 0; i < xyz.length; i += 3) {
      points.add(xyz[i], xyz[i + 1], xyz[i + 2]);
    }
    int[] cells = new int[Math.multiplyExact(32, parent.cellCount())];
    double[] midsides =
        parent.isCurved() ? new double[Math.multiplyExact(18, cells.length / 4)] : null;
    int[] ten = new int[10];
    for (int cell = 0; cell < parent.cellCount(); cell++) {
      findPoints(cell, ten);
      int diagonal = RegularSplit.write(points.coordinates(), ten, cells, 32 * cell);
      if (midsides != null) {
        curveChildren(cell, diagonal, midsides);
      }
    }
    int[] edges = new int[2 * (points.count() - parent.vertexCount())];
    for (int i = 0; i < edges.length; i++) {
      edges[i] = points.parent(parent.vertexCount() + i / 2, i % 2);
    }
    List<Group> groups = new ArrayList<>();
    for (Group group : parent.groups()) {
      groups.add(group.withMembers(splitMembers(group)));
    }
    return new Mesh(
        Arrays.copyOf(points.coordinates(), 3 * points.count()),
        new Ints(cells),
        groups,
        Mesh.of(midsides),
        parent.ancestry().extended(parent, edges));
  }

  private void findPoints(int cell, int[] ten) {
    for (int corner = 0; corner < 4; corner++) {
      ten[corner] = parent.vertex(cell, corner);
    }
    for (int edge = 0; edge < 6; edge++) {
      int a = ten[Tetrahedron.edgeCorner(edge, 0)];
      int b = ten[Tetrahedron.edgeCorner(edge, 1)];
      int middle = points.find(a, b);
      if (middle < 0) {
        middle = points.addMiddle(a, b);
        for (int axis = 0; parent.isCurved() && axis < 3; axis++) {
          points.coordinates()[3 * middle + axis] = parent.midside(cell, edge, axis);
        }
      }
      ten[4 + edge] = middle;
    }
  }

  private void curveChildren(int cell, int diagonal, double[] midsides) {
    double[] weights = new double[4];
    for (int i = 0; i < 48; i++) {
      Arrays.fill(weights, 0);
      for (int end = 0; end < 2; end++) {
        int point = RegularSplit.point(diagonal, i / 6, Tetrahedron.edgeCorner(i % 6, end));
        weights[RegularSplit.end(point, 0)] += 0.25;
        weights[RegularSplit.end(point, 1)] += 0.25;
      }
      Curvature.place(parent, cell, weights, midsides, 144 * cell + 3 * i);
    }
  }

  private int[] splitMembers(Group group) {
    int[] members = group.members();
    IntList result = new IntList();
    if (group.isNodeSet()) {
      addSpanned(members, result);
    } else if (group.dimension() == 0) {
      return members;
    } else if (group.dimension() == 3) {
      for (int i = 0; i < 8 * members.length; i++) {
        result.add(8 * members[i / 8] + i % 8);
      }
    } else {
      for (int i = 0; i < members.length; i += group.dimension() + 1) {
        addChildren(Arrays.copyOfRange(members, i, i + group.dimension() + 1), result);
      }
    }
    return result.toArray();
  }

  /** Splits an edge or a face. One that is not in the mesh stays whole, for its user to refuse. */
  private void addChildren(int[] corners, IntList result) {
    int a = corners[0];
    int b = corners[1];
    int c = corners[corners.length - 1];
    int ab = points.find(a, b);
    int bc = points.find(b, c);
    int ca = points.find(c, a);
    int[] children = corners;
    if (corners.length == 2 && ab >= 0) {
      children = new int[] {a, ab, ab, b};
    } else if (ab >= 0 && bc >= 0 && ca >= 0) {
      children = new int[] {a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca};
    }
    for (int vertex : children) {
      result.add(vertex);
    }
  }

  /**
   * A node set gains the middle of each edge that it spans, but for the interior edges between
   * boundary vertices: those only cut across a corner, unless the set is the whole mesh. These
   * vertices say where to refine. Supports and loads read the set on the user's mesh.
   */
  private void addSpanned(int[] members, IntList result) {
    BitSet inSet = new BitSet();
    for (int vertex : members) {
      inSet.set(vertex);
    }
    boolean everything = inSet.cardinality() == parent.vertexCount();
    BitSet interior = (BitSet) inSet.clone();
    int[] cells = parent.cells();
    Topology topology = parent.topology();
    for (int i = 0; i < cells.length; i++) {
      int first = i - i % 4;
      for (int k = 0; k < 3 && topology.neighbour(i / 4, i % 4) < 0; k++) {
        int a = cells[first + Tetrahedron.faceCorner(i % 4, k)];
        int b = cells[first + Tetrahedron.faceCorner(i % 4, (k + 1) % 3)];
        interior.clear(a);
        if (inSet.get(a) && inSet.get(b)) {
          inSet.set(points.find(a, b));
        }
      }
    }
    for (int middle = parent.vertexCount(); middle < points.count(); middle++) {
      int a = points.parent(middle, 0);
      int b = points.parent(middle, 1);
      if (inSet.get(a) && inSet.get(b) && (everything || interior.get(a) || interior.get(b))) {
        inSet.set(middle);
      }
    }
    inSet.stream().forEach(result::add);
  }
}
