package twoscale.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A conforming tetrahedral mesh that every rank can read whole: the user's mesh, or the coarse mesh
 * split from it. Every vertex is in a cell and every cell has a positive volume. Nobody may change
 * the arrays.
 *
 * <p>The cells of a {@link SharedMesh} lie outside the heap, so code that every rank runs asks for
 * one cell at a time, and not for {@link #cells} or {@link #midsides}.
 */
public final class Mesh {
  final Ints cellVertices;
  final @Nullable Doubles middles;
  private final double[] coordinates;

  private final List<Group> groups;

  private final CoarseLineage ancestry;
  private @Nullable Topology topology;
  private @Nullable VertexGraph vertexGraph;
  private @Nullable Bodies bodies;
  private double volume = Double.NaN;
  private @Nullable Mesh unrepaired;
  private @Nullable SmoothFaces smoothFaces;

  /**
   * Creates a mesh.
   *
   * @param coordinates x, y and z of each vertex
   * @param cells four vertices for each cell
   * @param midsides for a curved mesh, 18 numbers for each cell: the middle of each edge, in the
   *     order of {@link Tetrahedron#edgeCorner}
   */
  public Mesh(double[] coordinates, int[] cells, List<Group> groups, double @Nullable [] midsides) {
    this(
        coordinates,
        new Ints(cells),
        groups,
        of(midsides),
        CoarseLineage.none(coordinates.length / 3));
  }

  Mesh(
      double[] coordinates,
      Ints cellVertices,
      List<Group> groups,
      @Nullable Doubles middles,
      CoarseLineage ancestry) {
    this.coordinates = coordinates;
    this.cellVertices = cellVertices;
    this.groups = List.copyOf(groups);
    this.middles = middles;
    this.ancestry = ancestry;
  }

  static @Nullable Doubles of(double @Nullable [] midsides) {
    return midsides == null ? null : new Doubles(midsides);
  }

  /** Takes over what another process has found. */
  synchronized void know(Topology adjacency, double wholeVolume) {
    topology = adjacency;
    volume = wholeVolume;
  }

  synchronized void know(VertexGraph graph, Bodies parts) {
    vertexGraph = graph;
    bodies = parts;
  }

  /** The same cells with these groups and edges. */
  public Mesh with(List<Group> otherGroups, double @Nullable [] otherMidsides) {
    Mesh result = new Mesh(coordinates, cellVertices, otherGroups, of(otherMidsides), ancestry);
    result.topology = topology();
    result.vertexGraph = vertexGraph;
    return result;
  }

  /** The same cells and edges with these groups. */
  public Mesh with(List<Group> otherGroups) {
    Mesh result = new Mesh(coordinates, cellVertices, otherGroups, middles, ancestry);
    result.know(topology(), volume);
    result.vertexGraph = vertexGraph;
    return result;
  }

  /** The same cells and groups with their nodes elsewhere. */
  Mesh moved(double[] otherCoordinates, double[] otherMidsides) {
    Mesh result = new Mesh(otherCoordinates, cellVertices, groups, of(otherMidsides), ancestry);
    result.topology = topology();
    result.vertexGraph = vertexGraph;
    return result;
  }

  /** Records the mesh that this one was made from by moving nodes, and returns this one. */
  Mesh repairing(Mesh given) {
    unrepaired = given == this ? null : given;
    return this;
  }

  /** The faces of the user's mesh as it was before any repair, found at the first call. */
  public synchronized SmoothFaces smoothFaces() {
    if (smoothFaces == null) {
      Mesh earlier = unrepaired != null ? unrepaired : original();
      smoothFaces = earlier == this ? new SmoothFaces(this) : earlier.smoothFaces();
    }
    return smoothFaces;
  }

  /** Whether the cells lie in memory that the ranks of a host share. */
  public boolean isShared() {
    return cellVertices.isShared();
  }

  public int vertexCount() {
    return coordinates.length / 3;
  }

  public int cellCount() {
    return cellVertices.length() / 4;
  }

  public double[] coordinates() {
    return coordinates;
  }

  /** Four vertices for each cell. Those of a shared mesh are copied for this. */
  public int[] cells() {
    return cellVertices.whole();
  }

  public int vertex(int cell, int corner) {
    return cellVertices.get(4 * cell + corner);
  }

  /** The four vertices of each of some cells. */
  public int[] vertices(int... cells) {
    int[] vertices = new int[4 * cells.length];
    for (int i = 0; i < vertices.length; i++) {
      vertices[i] = vertex(cells[i >> 2], i & 3);
    }
    return vertices;
  }

  /** The three vertices of a cell's face, in the order of {@link Tetrahedron#faceCorner}. */
  public int[] face(int cell, int face) {
    return Tetrahedron.face(vertices(cell), 0, face);
  }

  /** The twelve coordinates of a cell's corners. */
  public double[] corners(int cell) {
    return Tetrahedron.corners(coordinates, vertices(cell), 0);
  }

  /** The coordinates of a cell's corners and then, if the mesh is curved, of its edges' middles. */
  public double[] points(int cell) {
    double[] points = Arrays.copyOf(corners(cell), isCurved() ? 30 : 12);
    for (int i = 12; i < points.length; i++) {
      points[i] = midside(cell, i / 3 - 4, i % 3);
    }
    return points;
  }

  public List<Group> groups() {
    return groups;
  }

  /** Whether the cells have midside nodes. */
  public boolean isCurved() {
    return middles != null;
  }

  /** One coordinate of the middle of a curved cell's edge. */
  public double midside(int cell, int edge, int axis) {
    return Objects.requireNonNull(middles).get(18 * cell + 3 * edge + axis);
  }

  /** All the middles, or null if all edges are straight. A shared mesh's are copied each time. */
  public double @Nullable [] midsides() {
    return middles == null ? null : middles.whole();
  }

  /** How the vertices came from the user's mesh. */
  public CoarseLineage ancestry() {
    return ancestry;
  }

  /** The user's mesh, which this one is or was split from. Its vertices keep their indices. */
  public Mesh original() {
    Mesh original = ancestry.original();
    return original == null ? this : original;
  }

  /** The adjacency, built at the first call. */
  public synchronized Topology topology() {
    if (topology == null) {
      topology = new Topology(vertexCount(), cells());
    }
    return topology;
  }

  /** Which vertices share a cell, found at the first call. */
  public synchronized VertexGraph vertexGraph() {
    if (vertexGraph == null) {
      vertexGraph = topology().vertexGraph();
    }
    return vertexGraph;
  }

  /** Found at the first call. */
  public synchronized Bodies bodies() {
    if (bodies == null) {
      bodies = new Bodies(this);
    }
    return bodies;
  }

  /** The volume of the straight-sided cells. */
  public synchronized double volume() {
    if (Double.isNaN(volume)) {
      double sum = 0;
      for (int cell = 0; cell < cellCount(); cell++) {
        sum += volume(cell);
      }
      volume = sum;
    }
    return volume;
  }

  /** The volume of one cell with straight sides. */
  public double volume(int cell) {
    return Tetrahedron.volume(
        coordinates, vertex(cell, 0), vertex(cell, 1), vertex(cell, 2), vertex(cell, 3));
  }
}
