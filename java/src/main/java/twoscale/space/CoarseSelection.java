package twoscale.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.StringJoiner;
import twoscale.InputException;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.mesh.Numbers;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Topology;
import twoscale.model.Region;

/**
 * The cells, faces, edges and vertices of the coarse mesh that some groups hold. Each is recorded
 * once, in the lowest cell that has it, so that exactly one rank answers for it.
 */
public final class CoarseSelection {
  private final Mesh mesh;
  private final Topology topology;
  private final BitSet cells = new BitSet();
  private final BitSet faces = new BitSet();
  private final BitSet edges = new BitSet();
  private final BitSet vertices = new BitSet();

  private CoarseSelection(Mesh mesh) {
    this.mesh = mesh;
    topology = mesh.topology();
  }

  /**
   * Resolves a named or numbered region, or throws the same error on every rank.
   *
   * @param dimensions those that suit the use, the best first
   */
  static CoarseSelection of(Mesh mesh, Region region, String place, int... dimensions) {
    CoarseSelection selection = new CoarseSelection(mesh);
    for (Group group : GroupLookup.find(mesh, region, place, dimensions)) {
      selection.add(group, place + ": group " + GroupLookup.label(region));
    }
    return selection;
  }

  BitSet cells() {
    return cells;
  }

  /** Four times the cell plus the face. */
  public BitSet faces() {
    return faces;
  }

  /** Six times the cell plus the edge. */
  public BitSet edges() {
    return edges;
  }

  public BitSet vertices() {
    return vertices;
  }

  boolean hasInteriorFace() {
    for (int i = faces.nextSetBit(0); i >= 0; i = faces.nextSetBit(i + 1)) {
      if (topology.neighbour(i / 4, i % 4) >= 0) {
        return true;
      }
    }
    return false;
  }

  private void add(Group group, String subject) {
    int[] members = group.members();
    int dimension = group.dimension();
    if (dimension == 0 || dimension == 3) {
      for (int member : members) {
        (dimension == 0 ? vertices : cells).set(member);
      }
      if (group.isNodeSet()) {
        addSpan();
      }
      return;
    }
    int[] corners = new int[dimension + 1];
    for (int at = 0; at < members.length; at += corners.length) {
      System.arraycopy(members, at, corners, 0, corners.length);
      if (!addSimplex(corners)) {
        throw notInMesh(corners, subject);
      }
    }
  }

  /** Adds the edge or face between two or three vertices, if the mesh has one. */
  private boolean addSimplex(int[] corners) {
    int cell = topology.nextCellWith(corners, corners.length, -1);
    if (cell < 0 || corners[0] == corners[1]) {
      return false;
    }
    int a = topology.corner(cell, corners[0]);
    int b = topology.corner(cell, corners[1]);
    if (corners.length == 2) {
      edges.set(6 * cell + Tetrahedron.edgeBetween(a, b));
      return true;
    }
    int c = topology.corner(cell, corners[2]);
    if (c == a || c == b) {
      return false;
    }
    faces.set(4 * cell + 6 - a - b - c);
    return true;
  }

  private InputException notInMesh(int[] corners, String subject) {
    StringJoiner where = new StringJoiner(", ");
    for (int vertex : corners) {
      where.add(Numbers.point(mesh.coordinates(), vertex));
    }
    String what =
        corners.length == 2 ? " has a line that is no edge" : " has a triangle that is no face";
    return new InputException(
        subject
            + what
            + " of any cell, between "
            + where
            + "; embed it in the volume when meshing");
  }

  /**
   * Adds what the selected vertices span. An interior edge, an interior face or a cell that has
   * only boundary vertices merely cuts across a corner of the part, and is left out.
   */
  private void addSpan() {
    int[] corners = mesh.cells();
    BitSet interior = (BitSet) vertices.clone();
    for (int i = 0; i < corners.length; i++) {
      if (topology.neighbour(i / 4, i % 4) < 0) {
        int[] face = faceVertices(i / 4, i % 4);
        addIfSpanned(face, vertices);
        for (int k = 0; k < 3; k++) {
          addIfSpanned(new int[] {face[k], face[(k + 1) % 3]}, vertices);
          interior.clear(face[k]);
        }
      }
    }
    BitSet anchors = vertices.cardinality() == mesh.vertexCount() ? vertices : interior;
    for (int cell = 0; cell < mesh.cellCount() && !anchors.isEmpty(); cell++) {
      int[] all = Arrays.copyOfRange(corners, 4 * cell, 4 * cell + 4);
      if (count(anchors, all) > 0) {
        cells.set(cell, cells.get(cell) || count(vertices, all) == 4);
        for (int face = 0; face < 4; face++) {
          addIfSpanned(faceVertices(cell, face), anchors);
        }
        for (int edge = 0; edge < 6; edge++) {
          int[] ends = {all[Tetrahedron.edgeCorner(edge, 0)], all[Tetrahedron.edgeCorner(edge, 1)]};
          addIfSpanned(ends, anchors);
        }
      }
    }
  }

  private void addIfSpanned(int[] corners, BitSet anchors) {
    if (count(vertices, corners) == corners.length && count(anchors, corners) > 0) {
      addSimplex(corners);
    }
  }

  private int[] faceVertices(int cell, int face) {
    int[] corners = new int[3];
    for (int k = 0; k < 3; k++) {
      corners[k] = mesh.cells()[4 * cell + Tetrahedron.faceCorner(face, k)];
    }
    return corners;
  }

  private static int count(BitSet set, int[] members) {
    int count = 0;
    for (int member : members) {
      count += set.get(member) ? 1 : 0;
    }
    return count;
  }
}
