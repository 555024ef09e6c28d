package twoscale.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Element;
import twoscale.mesh.Facets;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Load;
import twoscale.model.Region;
import twoscale.model.Support;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.voxel.VoxelShare;

/**
 * The one place that turns the region of a support or a load into fine cells, faces, edges or
 * points. Every method that takes a region is collective, and throws the same error on all ranks.
 */
public final class Selector {
  private final Space space;
  private final Mesh coarse;
  private final Communicator communicator;
  private final Element triangle;

  /** By the region of a support, or by the load. */
  private final IdentityHashMap<Object, FineSelection> remembered = new IdentityHashMap<>();

  private @Nullable Skin skin;

  Selector(Space space) {
    this.space = space;
    coarse = space.coarse();
    communicator = space.communicator();
    triangle = new Element(3, space.order());
  }

  /** Selects the regions of a problem once for all their uses, until it is given another. */
  public void remember(ElasticProblem problem) {
    remembered.clear();
    for (Support support : problem.supports()) {
      remembered.put(support.region(), support(support.region(), support.place()));
    }
    for (Load load : problem.loads()) {
      remembered.put(load, load(load));
    }
  }

  /** What a support holds. */
  public FineSelection support(Region region, String place) {
    FineSelection known = remembered.get(region);
    if (known != null) {
      return known;
    }
    if (region instanceof Region.Point point) {
      return at(point, place);
    }
    if (region instanceof Region.Everywhere) {
      BitSet all = new BitSet();
      all.set(0, space.pointCount());
      return new FineSelection(3, new int[0], all)
          .withCells(VolumeRegion.of(coarse, region, place));
    }
    if (region instanceof Region.Where where) {
      return where(where.condition(), 0, place);
    }
    if (region instanceof Region.Labels) {
      return labelled(region, false, place);
    }
    CoarseSelection group = RegionUse.support(coarse, region, place);
    return withOthers(
        on(group, !group.cells().isEmpty(), place), region, part -> support(part, place));
  }

  /** What a load acts on. */
  public FineSelection load(Load load) {
    FineSelection known = remembered.get(load);
    if (known != null) {
      return known;
    }
    Region region = load.region();
    if (load instanceof Load.OnCells) {
      return new FineSelection(3, new int[0], new BitSet())
          .withCells(VolumeRegion.of(coarse, region, load.place()));
    }
    if (!RegionUse.isGroup(region) && !(region instanceof Region.Union)) {
      return byPosition(load, region);
    }
    CoarseSelection group = RegionUse.load(coarse, load);
    return withOthers(
        on(group, group.loadedDimension() == 3, load.place()),
        region,
        part -> byPosition(load, part));
  }

  /** The cells of an image's voxels with some labels, or their faces on the boundary. */
  private FineSelection labelled(Region labels, boolean asFaces, String place) {
    if (space.voxels() == null) {
      throw new InputException(place + ": labels select voxels, but the geometry is no image");
    }
    VolumeRegion region = VolumeRegion.of(coarse, labels, place);
    IntPredicate wanted = cell -> region.hasVoxelOf(space, cell);
    int[] triangles =
        asFaces
            ? new VoxelFaces(space, Objects.requireNonNull(space.voxels())).of(wanted)
            : new int[0];
    BitSet points = setOf(triangles);
    int width = VoxelShare.CELLS * space.element().size();
    for (int at = 0; !asFaces && at < space.cellPoints().length; at += width) {
      if (wanted.test(at / space.element().size())) {
        Arrays.stream(space.cellPoints(), at, at + width).forEach(points::set);
      }
    }
    if (!communicator.any(!points.isEmpty())) {
      throw new InputException(
          place
              + ": the region selects nothing: no solid voxel"
              + (asFaces ? " on the boundary" : "")
              + " has one of these labels");
    }
    return asFaces
        ? new FineSelection(2, triangles, points)
        : new FineSelection(3, triangles, points).withCells(region);
  }

  private FineSelection byPosition(Load load, Region region) {
    if (region instanceof Region.Labels) {
      return labelled(region, !(load instanceof Load.Total), load.place());
    }
    if (region instanceof Region.Point point) {
      if (load instanceof Load.Total) {
        return at(point, load.place());
      }
      throw new InputException(
          load.place() + ": a point has no area to load; give faces, or a total \"force\"");
    }
    return where(
        region instanceof Region.Where where ? where.condition() : Field.constant(1),
        2,
        load.place());
  }

  /** Adds the points and conditions of a union to what its groups select. */
  private FineSelection withOthers(
      FineSelection groups, Region region, Function<Region, FineSelection> select) {
    List<FineSelection> all = new ArrayList<>(List.of(groups));
    for (Region part : region.parts()) {
      if (!RegionUse.isGroup(part)) {
        all.add(select.apply(part));
      }
    }
    return all.size() == 1 ? groups : FineSelection.union(all, space.order());
  }

  /** How the faces that a condition selects depend on the refinement. */
  public Drift drift(Field condition, String place) {
    double[] areas =
        communicator.collectively(() -> new SkinWhere(space, skin(), condition, place).areas());
    communicator.sum(areas);
    return new Drift(areas[0], areas[1], areas[2]);
  }

  /** The corners of this rank's faces that a condition holds in a part of. Collective. */
  public BitSet cutCorners(Field condition, String place) {
    return communicator.collectively(
        () -> new SkinWhere(space, skin(), condition, place).cutCorners());
  }

  private FineSelection at(Region.Point point, String place) {
    int[] node = PointRegion.ownedNode(space, point, place);
    return new FineSelection(0, node, setOf(node));
  }

  /** The boundary's faces where a condition holds, or else what it has of a lower dimension. */
  private FineSelection where(Field condition, int lowestDimension, String place) {
    SkinWhere where =
        communicator.collectively(() -> new SkinWhere(space, skin(), condition, place));
    for (int dimension = 2; dimension >= lowestDimension; dimension--) {
      int wanted = dimension;
      FineSelection selection = communicator.collectively(() -> where.select(wanted));
      if (communicator.any(!selection.points().isEmpty())) {
        return selection;
      }
    }
    throw new InputException(
        place
            + ": the region selects nothing: "
            + (communicator.any(where.holdsAtSomeNode())
                ? "the condition holds at some nodes, but at the three corners of no boundary face"
                    + " (for a vertex or an edge, give a \"force\" on a point or a group)"
                : "the condition holds at no node on the boundary")
            + ". The mesh reaches "
            + BoundingBox.of(coarse.coordinates()).describe());
  }

  private FineSelection on(CoarseSelection group, boolean asCells, String place) {
    IntList unsplit = new IntList();
    int[][] simplices = {points(group, unsplit), segments(group), triangles(group)};
    BitSet points = pointsOfCells(group);
    for (int[] some : simplices) {
      points.or(setOf(some));
    }
    if (space.voxels() != null
        && !group.faces().isEmpty()
        && !communicator.any(!points.isEmpty())) {
      throw new InputException(
          place + ": the region selects nothing: no solid voxel reaches that side of the image");
    }
    if (asCells) {
      return new FineSelection(3, new int[0], points).withCells(VolumeRegion.of(group.cells()));
    }
    int dimension = !group.faces().isEmpty() ? 2 : !group.edges().isEmpty() ? 1 : 0;
    return new FineSelection(dimension, simplices[dimension], points)
        .withUnsplitEdges(unsplit.toArray());
  }

  private BitSet pointsOfCells(CoarseSelection group) {
    BitSet points = new BitSet();
    int width = space.element().size();
    int[] start = space.cellStart();
    for (int local = 0; local < space.coarseCells().length; local++) {
      if (group.cells().get(space.coarseCells()[local])) {
        for (int i = width * start[local]; i < width * start[local + 1]; i++) {
          points.set(space.cellPoints()[i]);
        }
      }
    }
    return points;
  }

  private int[] triangles(CoarseSelection group) {
    VoxelShare voxels = space.voxels();
    if (voxels != null) {
      int sides =
          group.faces().stream()
              .map(face -> 1 << VoxelFaces.sideOf(coarse, face))
              .reduce(0, (a, b) -> a | b);
      return new VoxelFaces(space, voxels).onSides(sides);
    }
    IntList triangles = new IntList();
    for (int[] piece : Boundary.on(space, local(group.faces(), 4))) {
      triangles.addAll(piece, 0, piece.length);
    }
    return triangles.toArray();
  }

  private int[] segments(CoarseSelection group) {
    IntList segments = new IntList();
    for (int edge : local(group.edges(), 6).toArray()) {
      addSegments(edge / 6, edge % 6, segments);
    }
    return segments.toArray();
  }

  /** The points at the group's vertices and lone midside nodes, and the edges that lack theirs. */
  private int[] points(CoarseSelection group, IntList unsplit) {
    IntList points = new IntList();
    for (int vertex : group.vertices().stream().toArray()) {
      int node = space.nodeOfVertex(vertex);
      if (node >= 0 && space.shared().owns(node)) {
        points.add(node);
      }
    }
    for (int edge : local(group.middles(), 6).toArray()) {
      IntList along = new IntList();
      addSegments(edge / 6, edge % 6, along);
      int middle = middleAmong(along);
      if (middle >= 0) {
        points.add(middle);
      } else {
        unsplit.add(along.get(0));
        unsplit.add(along.get(1));
      }
    }
    return points.toArray();
  }

  private int middleAmong(IntList pointsOfEdge) {
    double[] weights = new double[4];
    for (int point : pointsOfEdge.toArray()) {
      if (space.coarseWeights(point, new int[4], weights) == 2 && weights[0] == weights[1]) {
        return point;
      }
    }
    return -1;
  }

  /** Those of some coarse faces or edges that are in this rank's cells, numbered by these. */
  private IntList local(BitSet all, int perCell) {
    int[] cells = space.coarseCells();
    IntList mine = new IntList();
    for (int local = 0, end = all.isEmpty() ? 0 : cells.length; local < end; local++) {
      for (int k = 0; k < perCell; k++) {
        if (all.get(perCell * cells[local] + k)) {
          mine.add(perCell * local + k);
        }
      }
    }
    return mine;
  }

  /** An edge is where a face ends and the hat function of that face's third corner vanishes. */
  private void addSegments(int local, int edge, IntList segments) {
    int third = Tetrahedron.edgeCorner(5 - edge, 0);
    int thirdVertex = coarse.vertex(space.coarseCells()[local], third);
    int[] triangles = space.facesOn(local, Tetrahedron.edgeCorner(5 - edge, 1));
    for (int at = 0; at < triangles.length; at += triangle.size()) {
      for (int from = 0; from < 3; from++) {
        int to = (from + 1) % 3;
        if (!dependsOn(triangles[at + from], thirdVertex)
            && !dependsOn(triangles[at + to], thirdVertex)) {
          segments.add(triangles[at + from]);
          segments.add(triangles[at + to]);
          if (space.order() > 1) {
            segments.add(triangles[at + triangle.between(from, to)]);
          }
        }
      }
    }
  }

  private boolean dependsOn(int point, int vertex) {
    int[] vertices = new int[4];
    int count = space.coarseWeights(point, vertices, new double[4]);
    for (int k = 0; k < count; k++) {
      if (vertices[k] == vertex) {
        return true;
      }
    }
    return false;
  }

  /** The boundary of the user's mesh. */
  public Facets facets() {
    return skin().facets();
  }

  /** The one of the {@link #facets} that a fine triangle is part of, or -1 inside the body. */
  public int facetUnder(int[] triangles, int start) {
    int[] vertices = space.userVertices(Arrays.copyOfRange(triangles, start, start + 3));
    int[] found = vertices.length == 3 ? facets().with(vertices) : new int[0];
    return found.length == 0 ? -1 : found[0];
  }

  /** This rank's fine triangles on the boundary, in pieces that each lie on one facet. */
  public int[][] boundary() {
    return skin().triangles;
  }

  private Skin skin() {
    if (skin == null) {
      skin = new Skin(space);
    }
    return skin;
  }

  private static BitSet setOf(int[] points) {
    BitSet set = new BitSet();
    for (int point : points) {
      set.set(point);
    }
    return set;
  }
}
