package twoscale.space;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import twoscale.mesh.Blend;
import twoscale.mesh.Element;
import twoscale.mesh.Vectors;
import twoscale.model.Comparisons;
import twoscale.model.Field;
import twoscale.parallel.IntList;

/** The part of this rank's boundary where a condition holds. Nothing here communicates. */
final class SkinWhere {
  private static final double[] CENTRE = {1.0 / 3, 1.0 / 3, 1.0 / 3};

  /** A triangle on the region's border is sampled in this many rows of smaller ones. */
  private static final int ROWS = 4;

  /** No edge of a mesh is likely to be square to this, so it tells an edge's two senses apart. */
  private static final double[] ASKEW = {0.5403023, 0.7071068, 0.4559381};

  private final Space space;
  private final Skin skin;
  private final Element triangle;
  private final Field condition;
  private final double[] xyz;
  private final @Nullable CurvedCondition curved;

  /** The coarse faces on or beside a curved face of the part, and those that are beside one. */
  private final BitSet nearCurve = new BitSet();

  private final BitSet besideCurve = new BitSet();

  /** What bounds prove of each face, which spares a look at most triangles. */
  private final Field.Extent[] extents;

  /** The corners of triangles at which the condition holds. */
  private final BitSet satisfying = new BitSet();

  SkinWhere(Space space, Skin skin, Field condition, String place) {
    this.space = space;
    this.skin = skin;
    this.condition = condition;
    triangle = skin.triangle;
    xyz = space.coordinates();
    Comparisons comparisons = space.voxels() == null ? condition.comparisons() : null;
    curved =
        comparisons == null
            ? null
            : new CurvedCondition(comparisons, space.coarse().original(), skin.facets());
    // The middle of a curved triangle may leave the box of its points.
    boolean bounded = curved == null && (space.order() == 1 || !space.coarse().isCurved());
    extents = new Field.Extent[skin.triangles.length];
    for (int face = 0; face < extents.length; face++) {
      extents[face] =
          bounded
              ? condition.extentIn(skin.least[face], skin.greatest[face])
              : Field.Extent.UNKNOWN;
    }
    findSatisfying(place);
    if (curved != null) {
      followCurves(curved);
    }
  }

  private void findSatisfying(String place) {
    BitSet doubtful = new BitSet();
    for (int face = 0; face < extents.length; face++) {
      BitSet corners = extents[face] == Field.Extent.EVERYWHERE ? satisfying : doubtful;
      int[] on = skin.triangles[face];
      for (int at = 0;
          at < on.length && extents[face] != Field.Extent.NOWHERE;
          at += triangle.size()) {
        corners.set(on[at]);
        corners.set(on[at + 1]);
        corners.set(on[at + 2]);
      }
    }
    int[] corners = doubtful.stream().toArray();
    double[] values =
        PointBatch.valuesAt(condition, xyz, corners, place + ": the region's condition");
    for (int i = 0; i < values.length; i++) {
      if (values[i] != 0) {
        satisfying.set(corners[i]);
      }
    }
  }

  private boolean isDecided(int face) {
    return extents[face] == Field.Extent.NOWHERE || extents[face] == Field.Extent.EVERYWHERE;
  }

  private void followCurves(CurvedCondition reading) {
    BitSet done = new BitSet();
    for (int face = 0; face < skin.triangles.length; face++) {
      int facet = skin.facets().with(skin.userFaces[face])[0];
      if (!reading.concerns(facet)) {
        continue;
      }
      nearCurve.set(face);
      besideCurve.set(face, reading.isBesideCurve(facet));
      int[] points = skin.triangles[face];
      for (int i = 0; i < points.length; i++) {
        if (i % triangle.size() < 3 && !done.get(points[i])) {
          done.set(points[i]);
          Blend place = new Blend(space.coarse());
          add(points[i], 1, place);
          satisfying.set(points[i], reading.holds(place, Vectors.at(xyz, points[i])));
        }
      }
    }
  }

  boolean holdsAtSomeNode() {
    return !satisfying.isEmpty();
  }

  /** The triangles (2), or else their edges (1) or corners (0), whose corners all satisfy it. */
  FineSelection select(int dimension) {
    IntList simplices = new IntList();
    BitSet points = new BitSet();
    for (int face = 0; face < skin.triangles.length; face++) {
      int[] on = skin.triangles[face];
      if (dimension == 2 && extents[face] == Field.Extent.EVERYWHERE) {
        simplices.addAll(on, 0, on.length);
        for (int point : on) {
          points.set(point);
        }
        continue;
      }
      for (int at = 0;
          at < on.length && extents[face] != Field.Extent.NOWHERE;
          at += triangle.size()) {
        if (dimension == 2 ? isSelected(face, at) : cornersIn(on, at) > dimension) {
          addParts(on, at, dimension, simplices, points);
        }
      }
    }
    int[] listed =
        dimension == 0 ? points.stream().filter(this::isOwnNode).toArray() : simplices.toArray();
    return new FineSelection(dimension, listed, points);
  }

  private boolean isOwnNode(int point) {
    return point < space.nodeCount() && space.shared().owns(point);
  }

  private void addParts(int[] on, int at, int dimension, IntList simplices, BitSet points) {
    for (int k = 0; k < triangle.size(); k++) {
      if (satisfying.get(on[at + triangle.end(k, 0)])
          && satisfying.get(on[at + triangle.end(k, 1)])) {
        points.set(on[at + k]);
        if (dimension == 2) {
          simplices.add(on[at + k]);
        }
      }
    }
    for (int k = 0; dimension == 1 && k < 3; k++) {
      int from = on[at + k];
      int to = on[at + (k + 1) % 3];
      // The two triangles at an edge run along it in opposite senses, so just one lists it.
      if (satisfying.get(from)
          && satisfying.get(to)
          && Vectors.dot(ASKEW, Vectors.minus(Vectors.at(xyz, to), Vectors.at(xyz, from))) > 0) {
        simplices.add(from);
        simplices.add(to);
        if (triangle.order() > 1) {
          simplices.add(on[at + triangle.between(k, (k + 1) % 3)]);
        }
      }
    }
  }

  /** This rank's share of the three areas of a {@link Drift}, in its order. */
  double[] areas() {
    double[] areas = new double[3];
    for (int face = 0; face < skin.triangles.length; face++) {
      int[] on = skin.triangles[face];
      boolean atFirst = space.voxels() == null && isSelectedUnrefined(face);
      areas[0] += atFirst ? skin.areas[face] : 0;
      if (extents[face] == Field.Extent.EVERYWHERE) {
        areas[1] += skin.areas[face];
        areas[2] += skin.areas[face];
      }
      for (int at = 0; at < on.length && !isDecided(face); at += triangle.size()) {
        if (atFirst || cornersIn(on, at) > 0) {
          double area = Vectors.length(Vectors.area(xyz, on[at], on[at + 1], on[at + 2]));
          boolean selected = isSelected(face, at);
          areas[1] += selected ? area : 0;
          areas[2] += selected && holds(face, at, CENTRE) ? area : area * shareOf(face, at);
        }
      }
    }
    return areas;
  }

  /** The corners of the triangles that the region's border cuts through. */
  BitSet cutCorners() {
    BitSet corners = new BitSet();
    for (int face = 0; face < skin.triangles.length; face++) {
      int[] on = skin.triangles[face];
      for (int at = 0; at < on.length && !isDecided(face); at += triangle.size()) {
        if (isSelected(face, at)
            ? !holds(face, at, CENTRE)
            : cornersIn(on, at) > 0 && shareOf(face, at) > 0) {
          corners.set(on[at]);
          corners.set(on[at + 1]);
          corners.set(on[at + 2]);
        }
      }
    }
    return corners;
  }

  private boolean isSelectedUnrefined(int face) {
    double[] vertices = space.coarse().coordinates();
    double[] centre = new double[3];
    for (int vertex : skin.userFaces[face]) {
      if (!holdsAt(Vectors.at(vertices, vertex))) {
        return false;
      }
      centre = Vectors.plusMultiple(centre, CENTRE[0], Vectors.at(vertices, vertex));
    }
    return !besideCurve.get(face) || holdsAt(centre);
  }

  /** The share of a triangle in which the condition holds, from the centres of equal pieces. */
  private double shareOf(int face, int at) {
    int inside = 0;
    for (int thirds = 1; thirds <= 2; thirds++) {
      for (int i = 0; i + thirds <= ROWS; i++) {
        for (int j = 0; i + j + thirds <= ROWS; j++) {
          double first = (i + thirds / 3.0) / ROWS;
          double second = (j + thirds / 3.0) / ROWS;
          inside += holds(face, at, new double[] {first, second, 1 - first - second}) ? 1 : 0;
        }
      }
    }
    return (double) inside / (ROWS * ROWS);
  }

  private boolean isSelected(int face, int at) {
    return cornersIn(skin.triangles[face], at) == 3
        && (!besideCurve.get(face) || holds(face, at, CENTRE));
  }

  /** Whether the condition holds at a place inside a triangle. */
  private boolean holds(int face, int at, double[] weights) {
    int[] on = skin.triangles[face];
    double[] position = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      position[axis] = triangle.interpolate(xyz, on, at, weights, axis);
    }
    if (curved == null || !nearCurve.get(face)) {
      return holdsAt(position);
    }
    Blend place = new Blend(space.coarse());
    for (int k = 0; k < 3; k++) {
      add(on[at + k], weights[k], place);
    }
    return curved.holds(place, position);
  }

  private boolean holdsAt(double[] position) {
    return condition.at(position[0], position[1], position[2]) != 0;
  }

  private void add(int point, double share, Blend place) {
    int[] vertices = new int[4];
    double[] weights = new double[4];
    for (int k = space.coarseWeights(point, vertices, weights) - 1; k >= 0; k--) {
      place.add(vertices[k], share * weights[k]);
    }
  }

  private int cornersIn(int[] triangles, int at) {
    return (satisfying.get(triangles[at]) ? 1 : 0)
        + (satisfying.get(triangles[at + 1]) ? 1 : 0)
        + (satisfying.get(triangles[at + 2]) ? 1 : 0);
  }
}
