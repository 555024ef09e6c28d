package twoscale.space;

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
final class CoarseSelection {
  private final Mesh mesh;
  private final Topology topology;
  private final BitSet cells = new BitSet();
  private final BitSet faces = new BitSet();
  private final BitSet edges = new BitSet();
  private final BitSet vertices = new BitSet();
  private final BitSet middles = new BitSet();

  CoarseSelection(Mesh mesh) {
    this.mesh = mesh;
    topology = mesh.topology();
  }

  /**
   * Resolves a name, a number or a face, or throws the same error on every rank.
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

  void addAll(CoarseSelection other) {
    cells.or(other.cells);
    faces.or(other.faces);
    edges.or(other.edges);
    vertices.or(other.vertices);
    middles.or(other.middles);
  }

  /** What a total load is spread over: faces, or else cells, edges or points. */
  int loadedDimension() {
    return !faces.isEmpty() ? 2 : !cells.isEmpty() ? 3 : !edges.isEmpty() ? 1 : 0;
  }

  BitSet cells() {
    return cells;
  }

  /** Four times the cell plus the face. */
  BitSet faces() {
    return faces;
  }

  /** Six times the cell plus the edge. */
  BitSet edges() {
    return edges;
  }

  BitSet vertices() {
    return vertices;
  }

  /** The edges of which only the middle is selected, numbered as in {@link #edges}. */
  BitSet middles() {
    return middles;
  }

  void addMiddle(int a, int b) {
    int cell = topology.nextCellWith(new int[] {a, b}, 2, -1);
    middles.set(
        6 * cell + Tetrahedron.edgeBetween(topology.corner(cell, a), topology.corner(cell, b)));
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
    if (group.isNodeSet()) {
      new NodeSetSpan(mesh, group).addTo(this);
      return;
    }
    int dimension = group.dimension();
    if (dimension == 0 || dimension == 3) {
      group.forEachMember((dimension == 0 ? vertices : cells)::set);
      return;
    }
    int[] members = group.members();
    int[] corners = new int[dimension + 1];
    for (int at = 0; at < members.length; at += corners.length) {
      System.arraycopy(members, at, corners, 0, corners.length);
      if (!addSimplex(corners)) {
        throw notInMesh(corners, subject);
      }
    }
  }

  /** Adds the edge or face between two or three vertices, if the mesh has one. */
  boolean addSimplex(int[] corners) {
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
}
