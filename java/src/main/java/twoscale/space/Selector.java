package twoscale.space;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Element;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Topology;
import twoscale.model.Field;
import twoscale.model.Region;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;

/**
 * Finds this rank's fine faces, edges and points in the regions of supports and loads. A triangle
 * or a segment comes as the points of an {@link Element} of the space's order.
 */
public final class Selector {
  private final Space space;
  private final Mesh coarse;
  private final Communicator communicator;
  private final Element triangle;
  private @Nullable Boundary boundary;

  /** This rank's outward boundary triangles, and the points that they use. */
  private record Boundary(int[] triangles, int[] points) {}

  public Selector(Space space) {
    this.space = space;
    coarse = space.coarse();
    communicator = space.communicator();
    triangle = new Element(3, space.order());
  }

  /**
   * The points that a support holds, as far as this rank's own faces and edges tell. Collective.
   */
  BitSet supportedPoints(Region region, String place) {
    if (region instanceof Region.Point point) {
      return setOf(PointRegion.ownedNode(space, point, place));
    }
    if (region instanceof Region.Everywhere) {
      BitSet all = new BitSet();
      all.set(0, space.pointCount());
      return all;
    }
    if (region instanceof Region.Where where) {
      BitSet satisfying = satisfying(where.condition(), place);
      for (int corners = 3; corners >= 1; corners--) {
        BitSet points = pointsOfTrianglesWith(satisfying, corners);
        if (communicator.any(!points.isEmpty())) {
          return points;
        }
      }
      throw nothing(place, "the condition holds at no node on the boundary");
    }
    CoarseSelection selection = RegionUse.support(coarse, region, place);
    BitSet points = setOf(triangles(selection));
    points.or(setOf(segments(selection)));
    points.or(setOf(nodes(selection)));
    for (int local = 0; local < space.coarseCells().length; local++) {
      if (selection.cells().get(space.coarseCells()[local])) {
        int width = space.element().size();
        for (int i = width * space.cellStart()[local];
            i < width * space.cellStart()[local + 1];
            i++) {
          points.set(space.cellPoints()[i]);
        }
      }
    }
    return points;
  }

  /** The boundary triangles whose corners all satisfy a condition. Collective. */
  public int[] trianglesWhere(Field condition, String place) {
    BitSet satisfying = satisfying(condition, place);
    int[] triangles = boundary().triangles();
    IntList kept = new IntList();
    for (int at = 0; at < triangles.length; at += triangle.size()) {
      if (cornersIn(satisfying, triangles, at) == 3) {
        for (int k = 0; k < triangle.size(); k++) {
          kept.add(triangles[at + k]);
        }
      }
    }
    int[] selected = kept.toArray();
    if (!communicator.any(selected.length > 0)) {
      throw nothing(
          place,
          communicator.any(!satisfying.isEmpty())
              ? "the condition holds at some nodes, but at the three corners of no boundary face"
                  + " (for a vertex or an edge, give a \"force\" on a point or a group)"
              : "the condition holds at no node on the boundary");
    }
    return selected;
  }

  /** The fine triangles on the selected faces. Each is on one rank. */
  public int[] triangles(CoarseSelection selection) {
    return trianglesOn(selection.faces());
  }

  /** The fine segments along the selected edges. Each is on one rank. */
  public int[] segments(CoarseSelection selection) {
    IntList segments = new IntList();
    int[] coarseCells = space.coarseCells();
    for (int local = 0; local < coarseCells.length; local++) {
      for (int edge = 0; edge < 6; edge++) {
        if (selection.edges().get(6 * coarseCells[local] + edge)) {
          addSegments(local, edge, segments);
        }
      }
    }
    return segments.toArray();
  }

  /** The nodes at the selected vertices. Each is on one rank. */
  public int[] nodes(CoarseSelection selection) {
    return selection.vertices().stream()
        .map(space::nodeOfVertex)
        .filter(node -> node >= 0 && space.shared().owns(node))
        .toArray();
  }

  /** An edge is where a face ends and the hat function of that face's third corner vanishes. */
  private void addSegments(int local, int edge, IntList segments) {
    int third = Tetrahedron.edgeCorner(5 - edge, 0);
    int thirdVertex = coarse.cells()[4 * space.coarseCells()[local] + third];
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

  /** The boundary points at which a condition holds. Collective. */
  private BitSet satisfying(Field condition, String place) {
    int[] points = boundary().points();
    String subject = place + ": the region's condition";
    double[] values =
        communicator.collectively(
            () -> PointBatch.valuesAt(condition, space.coordinates(), points, subject));
    BitSet satisfying = new BitSet(space.pointCount());
    for (int i = 0; i < points.length; i++) {
      if (values[i] != 0) {
        satisfying.set(points[i]);
      }
    }
    return satisfying;
  }

  /** The satisfying points that make up whole boundary faces (3), edges (2) or vertices (1). */
  private BitSet pointsOfTrianglesWith(BitSet satisfying, int corners) {
    int[] triangles = boundary().triangles();
    BitSet points = new BitSet(space.pointCount());
    for (int at = 0; at < triangles.length; at += triangle.size()) {
      if (cornersIn(satisfying, triangles, at) >= corners) {
        for (int k = 0; k < triangle.size(); k++) {
          if (satisfying.get(triangles[at + triangle.end(k, 0)])
              && satisfying.get(triangles[at + triangle.end(k, 1)])) {
            points.set(triangles[at + k]);
          }
        }
      }
    }
    return points;
  }

  private static int cornersIn(BitSet points, int[] triangles, int at) {
    return (points.get(triangles[at]) ? 1 : 0)
        + (points.get(triangles[at + 1]) ? 1 : 0)
        + (points.get(triangles[at + 2]) ? 1 : 0);
  }

  /** This rank's outward boundary triangles. */
  int[] boundaryTriangles() {
    return boundary().triangles();
  }

  private Boundary boundary() {
    if (boundary == null) {
      Topology topology = coarse.topology();
      BitSet faces = new BitSet();
      for (int cell : space.coarseCells()) {
        for (int face = 0; face < 4; face++) {
          if (topology.neighbour(cell, face) < 0) {
            faces.set(4 * cell + face);
          }
        }
      }
      int[] triangles = trianglesOn(faces);
      boundary = new Boundary(triangles, setOf(triangles).stream().toArray());
    }
    return boundary;
  }

  /** The fine triangles on coarse faces, each given as four times its cell plus its number. */
  private int[] trianglesOn(BitSet faces) {
    int[] coarseCells = space.coarseCells();
    IntList mine = new IntList();
    for (int i = 0; i < 4 * coarseCells.length; i++) {
      if (faces.get(4 * coarseCells[i / 4] + i % 4)) {
        mine.add(i);
      }
    }
    int[][] pieces = new int[mine.size()][];
    space
        .threads()
        .forEach(pieces.length, k -> pieces[k] = space.facesOn(mine.get(k) / 4, mine.get(k) % 4));
    IntList triangles = new IntList();
    for (int[] piece : pieces) {
      for (int point : piece) {
        triangles.add(point);
      }
    }
    return triangles.toArray();
  }

  private InputException nothing(String place, String why) {
    String extent = BoundingBox.of(coarse.coordinates()).describe();
    return new InputException(
        place + ": the region selects nothing: " + why + ". The mesh reaches " + extent);
  }

  private static BitSet setOf(int[] points) {
    BitSet set = new BitSet();
    for (int point : points) {
      set.set(point);
    }
    return set;
  }
}
