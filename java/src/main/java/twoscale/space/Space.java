package twoscale.space;

import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.RowSchedule;
import twoscale.mesh.Blend;
import twoscale.mesh.Element;
import twoscale.mesh.Group;
import twoscale.mesh.Lattice;
import twoscale.mesh.Mesh;
import twoscale.mesh.MeshShape;
import twoscale.mesh.RegularCells;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Topology;
import twoscale.mesh.Zone;
import twoscale.parallel.Communicator;
import twoscale.parallel.HostCopy;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.SharedNodes;
import twoscale.parallel.Threads;
import twoscale.voxel.VoxelGrid;
import twoscale.voxel.VoxelShare;

/**
 * One rank's share of the finite element space: the fine cells, their order, and the numbered
 * points that they use. A field has the same number of values for each point, in one array.
 *
 * <p>The first {@link #nodeCount} points are nodes and carry unknowns. The rest follow them through
 * {@link #links}. Cells and nodes are stored coarse cell by coarse cell. For example, two quadratic
 * cells that share a face have 14 points; {@link #cellPoints} lists 10 of them for each cell, and
 * {@link #cells} the first 4 of each 10.
 */
public final class Space {
  private static final double[] CENTRE = {0.25, 0.25, 0.25, 0.25};

  private final Mesh coarse;
  private final Zone zone;
  private final int[] cellRanks;
  private final Threads threads;
  private final Element element;
  private final Lattice lattice;
  private final int[] coarseCells;
  private @Nullable OwnCells ownCells;
  private @Nullable IntList outerFaces;
  private final int[] cellStart;
  private final int[] corners;
  private final int[] cellPoints;
  private final SharedNodes shared;
  private final int[] parts;
  private final double[] coordinates;
  private final long[] keys;
  private final FineLineage lineage;
  private final KeyIndex nodeOfVertex = new KeyIndex();
  private final Links links;
  private final @Nullable RegularCells regularCells;
  private final @Nullable VoxelShare voxels;
  private final Selector selector;

  /** Those that were found last, since steps and checks ask for the same again. */
  @Nullable Followers latestFollowers;

  /** Refines the cells that {@code cellRanks} gives to this rank, and numbers them. Collective. */
  public Space(
      Mesh coarse,
      Zone zone,
      int[] cellRanks,
      int order,
      Communicator communicator,
      Threads threads) {
    this(
        coarse,
        zone,
        cellRanks,
        order,
        NumberedMesh.of(coarse, zone, cellRanks, order, communicator, threads),
        threads);
  }

  /**
   * Shares out a grid's solid voxels. The coarse mesh is then only a frame, which has the bounds
   * and the groups, and all of a rank's cells count as lying in its first cell. Collective.
   */
  public static Space ofVoxels(
      VoxelGrid grid, int order, Communicator communicator, Threads threads) {
    Mesh frame = grid.frame();
    return new Space(
        frame,
        Zone.everywhere(frame, 0),
        new int[frame.cellCount()],
        order,
        NumberedMesh.of(grid, order, communicator, threads),
        threads);
  }

  private Space(
      Mesh coarse, Zone zone, int[] cellRanks, int order, NumberedMesh mesh, Threads threads) {
    this.coarse = coarse;
    this.zone = zone;
    this.cellRanks = cellRanks;
    this.threads = threads;
    element = new Element(4, order);
    regularCells = mesh.regularCells();
    voxels = mesh.voxels();
    lattice = new Lattice(coarse);
    coarseCells = mesh.coarseCells();
    cellStart = mesh.cellStart();
    corners = mesh.corners();
    cellPoints = mesh.cellPoints();
    shared = mesh.shared();
    parts = mesh.parts();
    lineage = mesh.lineage();
    coordinates = mesh.coordinates();
    keys = mesh.keys();
    if (voxels == null) {
      findVertices();
    }
    links =
        voxels == null
            ? Links.ofHangingPoints(this)
            : Links.ofCopies(parts.length, mesh.originals());
    selector = new Selector(this);
  }

  /** The same cells with the nodes of a {@link RowNumbering}. Its further nodes are in no cell. */
  Space(Space plain, RowNumbering numbering) {
    coarse = plain.coarse;
    zone = plain.zone;
    cellRanks = plain.cellRanks;
    threads = plain.threads;
    element = plain.element;
    regularCells = plain.regularCells;
    voxels = plain.voxels;
    lattice = plain.lattice;
    coarseCells = plain.coarseCells;
    cellStart = plain.cellStart;
    int[] newIndex = numbering.ofPoint;
    corners = NumberedMesh.renumber(plain.corners.clone(), newIndex, threads);
    cellPoints =
        order() == 1 ? corners : NumberedMesh.renumber(plain.cellPoints.clone(), newIndex, threads);
    shared = numbering.shared;
    parts = numbering.parts;
    keys = numbering.keys;
    lineage =
        voxels == null ? new FineLineage(plain.lineage, newIndex, keys.length) : plain.lineage;
    coordinates = new double[3 * keys.length];
    for (int point = 0; point < newIndex.length; point++) {
      System.arraycopy(plain.coordinates, 3 * point, coordinates, 3 * newIndex[point], 3);
    }
    for (int node = 0; node < parts.length; node++) {
      if (vertexOfKey(keys[node]) >= 0) {
        nodeOfVertex.put(vertexOfKey(keys[node]), node);
      }
    }
    links = Links.ofHangingPoints(this);
    selector = new Selector(this);
  }

  private void findVertices() {
    int[] vertex = new int[4];
    double[] weight = new double[4];
    for (int point = 0; point < keys.length; point++) {
      if (lineage.birth(point) == 0) {
        lattice.weights(keys[point], vertex, weight);
        nodeOfVertex.put(vertex[0], point);
      }
    }
  }

  public Mesh coarse() {
    return coarse;
  }

  public Zone zone() {
    return zone;
  }

  /** This rank's voxels, if the cells are a grid's. */
  public @Nullable VoxelShare voxels() {
    return voxels;
  }

  /** How thin the body and how flat its cells are. */
  public MeshShape shape() {
    return voxels == null ? MeshShape.of(coarse) : voxels.shape();
  }

  /** Whether the fine mesh is the user's own, and no accuracy may refine it. */
  public boolean isUsersMesh() {
    return coarse.ancestry().splits() == 0 && zone.levels() == 0 && !zone.isAdaptive();
  }

  /** The cells that refinement goes on from. Only an adaptive zone keeps them. */
  public RegularCells regularCells() {
    return Objects.requireNonNull(regularCells);
  }

  /** The rank of every coarse cell. */
  public int[] cellRanks() {
    return cellRanks;
  }

  /** A rank near the point that has a key, on which all ranks agree. */
  int home(long key) {
    int ranks = communicator().size();
    return voxels == null ? Lattice.home(key, cellRanks, ranks) : SharedNodes.anyHome(key, ranks);
  }

  public SharedNodes shared() {
    return shared;
  }

  public Threads threads() {
    return threads;
  }

  public Communicator communicator() {
    return shared.communicator();
  }

  /** The cells' shape functions. */
  public Element element() {
    return element;
  }

  public int order() {
    return element.order();
  }

  /** This rank's cells of {@link #coarse}. */
  public int[] coarseCells() {
    return coarseCells;
  }

  /**
   * Visits those of a group's cells that are this rank's, by their index in {@link #coarseCells}.
   */
  public void forEachOwnCell(Group group, IntConsumer visitor) {
    OwnCells own = ownCells();
    group.forEachMember(
        cell -> {
          int index = own.indexOf(cell);
          if (index >= 0) {
            visitor.accept(index);
          }
        });
  }

  private synchronized OwnCells ownCells() {
    if (ownCells == null) {
      ownCells = new OwnCells(coarseCells, coarse.cellCount());
    }
    return ownCells;
  }

  /** Where the fine cells of each of {@link #coarseCells} start, and then where the last end. */
  public int[] cellStart() {
    return cellStart;
  }

  /** How many fine cells each cell of {@link #coarse} has, on whichever rank. Collective. */
  public long[] fineCellsOfCoarse() {
    long[] counts = new long[coarse.cellCount()];
    for (int k = 0; k < coarseCells.length; k++) {
      counts[coarseCells[k]] = (long) cellStart[k + 1] - cellStart[k];
    }
    communicator().sum(counts);
    return counts;
  }

  public int cellCount() {
    return cellStart[coarseCells.length];
  }

  /** The four corners of each fine cell, in positive order. */
  public int[] cells() {
    return corners;
  }

  /** The {@link #element}'s points for each fine cell. */
  public int[] cellPoints() {
    return cellPoints;
  }

  /** One coordinate of a cell's centre: its centroid, if it is straight. */
  public double centre(int cell, int axis) {
    return order() == 1
        ? Tetrahedron.centroid(coordinates, corners, cell, axis)
        : element.interpolate(coordinates, cellPoints, element.size() * cell, CENTRE, axis);
  }

  public int nodeCount() {
    return parts.length;
  }

  /** The nodes and the points that follow them. */
  public int pointCount() {
    return keys.length;
  }

  public double[] coordinates() {
    return coordinates;
  }

  /** A name for each point that is not negative and is the same for any partition. */
  public long[] keys() {
    return keys;
  }

  /** The {@link RowSchedule} part of each node. */
  public int[] parts() {
    return parts;
  }

  public Links links() {
    return links;
  }

  /** Finds what the regions of supports and loads select. */
  public Selector selector() {
    return selector;
  }

  /** The node at a coarse vertex, or -1 if none of this rank's cells has it. */
  public int nodeOfVertex(int vertex) {
    return nodeOfVertex.get(vertex);
  }

  /**
   * Lists the one to four coarse vertices whose hat function is positive at a point, with its
   * values, and returns their number.
   */
  public int coarseWeights(int point, int[] vertices, double[] weights) {
    return lattice.weights(keys[point], vertices, weights);
  }

  /**
   * The fine triangles, facing outward, on a face of {@code coarseCells()[localCoarseCell]}. Each
   * has the points of a triangular {@link Element} of this order.
   */
  public int[] facesOn(int localCoarseCell, int face) {
    return new CoarseFaces(this).triangles(localCoarseCell, face, new IntList());
  }

  /** Adds the points of the triangle opposite a cell's corner, facing out of the cell. */
  void addFace(int cell, int apex, Element triangle, IntList triangles) {
    for (int k = 0; k < triangle.size(); k++) {
      int point =
          element.between(
              Tetrahedron.faceCorner(apex, triangle.end(k, 0)),
              Tetrahedron.faceCorner(apex, triangle.end(k, 1)));
      triangles.add(cellPoints[element.size() * cell + point]);
    }
  }

  /** This rank's coarse faces on the boundary, each as four times its local cell plus its face. */
  synchronized IntList outerFaces() {
    if (outerFaces != null) {
      return outerFaces;
    }
    IntList faces = new IntList();
    Topology topology = coarse.topology();
    for (int side = 0; side < 4 * coarseCells.length; side++) {
      if (topology.neighbour(coarseCells[side / 4], side % 4) < 0) {
        faces.add(side);
      }
    }
    outerFaces = faces;
    HostCopy.releasePages();
    return faces;
  }

  /** The coarse vertex that has a key, or -1. */
  int vertexOfKey(long key) {
    int[] vertices = new int[4];
    return voxels == null
            && !RigidRegion.isKey(key)
            && lattice.weights(key, vertices, new double[4]) == 1
        ? vertices[0]
        : -1;
  }

  /** The vertices of the user's mesh whose hat function is positive at any of some points. */
  public int[] userVertices(int... points) {
    Blend blend = new Blend(coarse);
    int[] vertices = new int[4];
    double[] weights = new double[4];
    for (int point : points) {
      for (int k = coarseWeights(point, vertices, weights) - 1; k >= 0; k--) {
        blend.add(vertices[k], weights[k]);
      }
    }
    return blend.vertices();
  }

  Lattice lattice() {
    return lattice;
  }

  FineLineage lineage() {
    return lineage;
  }
}
