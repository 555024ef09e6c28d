package twoscale.space;

import twoscale.mesh.Blend;
import twoscale.mesh.Facets;
import twoscale.mesh.Mesh;
import twoscale.mesh.Vectors;
import twoscale.model.Comparisons;

/**
 * Reads a condition as it would come out on the curved surface that the user's facets stand for.
 *
 * <p>The user's vertices lie on that surface, and the points between them miss it by the facet's
 * sag. So a comparison that comes out the same at the vertices around a point, and otherwise at the
 * point, is overruled there if a move by the sag along the normal accounts for the difference. The
 * rim of a hole or of a strip runs across the surface, so no such move explains it, and it stands.
 * Each comparison is judged by itself: in {@code hypot(x,y) > 20-1e-6 && z < 3}, the first follows
 * the cylinder while the second cuts through its facets.
 */
final class CurvedCondition {
  /** The step for a margin's slope, as a share of the sag. */
  private static final double STEP = 1e-3;

  /** A margin is nil if it is below this share of the one at the middle of a chord. */
  private static final double NIL = 0.2;

  /** A facet is flat beside a curved one if it sags by less than this share of the other. */
  private static final double FLATTER = 0.01;

  private final Comparisons comparisons;
  private final Facets facets;
  private final double[] xyz;
  private final double[][] vertexMargins;

  CurvedCondition(Comparisons comparisons, Mesh original, Facets facets) {
    this.comparisons = comparisons;
    this.facets = facets;
    xyz = original.coordinates();
    vertexMargins = new double[original.vertexCount()][];
  }

  /** Whether anything can be overruled on a facet or on its edges. */
  boolean concerns(int facet) {
    return facets.sagNear(facet) > 0;
  }

  /**
   * Whether a facet is flat and borders a curved face. A triangle on it may have all its corners on
   * that border, and still be no part of the curved face.
   */
  boolean isBesideCurve(int facet) {
    return facets.sag(facet) < FLATTER * facets.sagNear(facet);
  }

  /** Whether the condition holds at a point of the boundary. It is the same on every rank. */
  boolean holds(Blend place, double[] position) {
    int[] vertices = place.vertices();
    double[] weights = place.weights();
    double[] margins = comparisons.margins(position);
    for (int which = 0; which < margins.length; which++) {
      double between = 0;
      int alike = 0;
      for (int k = 0; k < vertices.length; k++) {
        double margin = marginAt(vertices[k], which);
        between += weights[k] * margin;
        alike += (margin > 0) == (margins[which] > 0) ? 1 : 0;
      }
      if ((between > 0) != (margins[which] > 0)
          && (alike == 0
              ? isSag(which, vertices, sagShare(weights), position, between)
              : alike == 2 && isUnderChord(which, vertices, margins[which]))) {
        margins[which] = between;
      }
    }
    return comparisons.holds(position, margins);
  }

  /** The sag at a place, as a share of that at the middle of an edge. */
  private static double sagShare(double[] weights) {
    double squares = 0;
    for (double weight : weights) {
      squares += weight * weight;
    }
    return 2 * (1 - squares);
  }

  /** Whether the sag between some vertices explains why a margin is not the expected one. */
  private boolean isSag(int which, int[] vertices, double share, double[] at, double expected) {
    double margin = comparisons.margins(at)[which];
    for (int facet : facets.with(vertices)) {
      double sag = share * facets.sag(facet);
      if (sag > 0
          && (comparisons.isGraded()
              ? Math.abs(expected - margin) <= change(which, at, facet, STEP * sag) / STEP
              : followsSurface(vertices, facet, at, sag))) {
        return true;
      }
    }
    return false;
  }

  /** The larger change of a margin over a step along the normal, outward or inward. */
  private double change(int which, double[] at, int facet, double step) {
    double margin = comparisons.margins(at)[which];
    return Math.max(
        Math.abs(marginOff(which, at, facet, step) - margin),
        Math.abs(marginOff(which, at, facet, -step) - margin));
  }

  /**
   * A bare yes or no follows the surface if it turns within the sag of each vertex. It must then
   * turn near the point too, unless it is a layer so thin that a step would jump over it.
   */
  private boolean followsSurface(int[] vertices, int facet, double[] at, double sag) {
    int fewest = 2;
    for (int vertex : vertices) {
      fewest = Math.min(fewest, turns(Vectors.at(xyz, vertex), facet, facets.sag(facet)));
    }
    return fewest == 2 || (fewest == 1 && turns(at, facet, sag) > 0);
  }

  private int turns(double[] at, int facet, double step) {
    boolean holds = comparisons.margins(at)[0] > 0;
    return ((marginOff(0, at, facet, step) > 0) != holds ? 1 : 0)
        + ((marginOff(0, at, facet, -step) > 0) != holds ? 1 : 0);
  }

  /**
   * Whether a point of a facet lies between one of its edges and the arc that the edge stands for,
   * and a comparison follows that arc. The faces at the ends of a bore reach into it in this way.
   */
  private boolean isUnderChord(int which, int[] vertices, double margin) {
    for (int k = 0; k < 3 && vertices.length == 3 && comparisons.isGraded(); k++) {
      int[] ends = {vertices[k], vertices[(k + 1) % 3]};
      double first = marginAt(ends[0], which);
      double second = marginAt(ends[1], which);
      if ((first > 0) == (second > 0)) {
        double[] from = Vectors.at(xyz, ends[0]);
        double[] middle =
            Vectors.plusMultiple(from, 0.5, Vectors.minus(Vectors.at(xyz, ends[1]), from));
        double deepest = Math.abs(comparisons.margins(middle)[which]);
        return Math.abs(margin) <= deepest
            && Math.max(Math.abs(first), Math.abs(second)) <= NIL * deepest
            && isSag(which, ends, 1, middle, (first + second) / 2);
      }
    }
    return false;
  }

  private double marginOff(int which, double[] at, int facet, double step) {
    return comparisons.margins(Vectors.plusMultiple(at, step, facets.normal(facet)))[which];
  }

  private double marginAt(int vertex, int which) {
    if (vertexMargins[vertex] == null) {
      vertexMargins[vertex] = comparisons.margins(Vectors.at(xyz, vertex));
    }
    return vertexMargins[vertex][which];
  }
}
