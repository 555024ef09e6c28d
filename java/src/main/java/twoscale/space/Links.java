package twoscale.space;

import java.util.Arrays;
import twoscale.mesh.Element;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.Threads;

/**
 * How the points of a {@link Space} that are no nodes follow its nodes: the rows of C in u = C·û +
 * g that are not those of the identity. The nodes that a point follows are on its rank and in its
 * part, so a threaded sweep may pass through a link.
 */
public final class Links {
  private final int nodeCount;
  private final int[] start;
  private final int[] nodes;
  private final double[] weights;

  private final boolean copies;

  private Links(int nodeCount, int[] start, int[] nodes, double[] weights, boolean copies) {
    this.copies = copies;
    this.nodeCount = nodeCount;
    this.start = start;
    this.nodes = nodes;
    this.weights = weights;
  }

  /** Each point on the zone's border follows the edge or face of its unrefined neighbour. */
  static Links ofHangingPoints(Space space) {
    int first = space.nodeCount();
    int[] start = new int[space.pointCount() - first + 1];
    Element[] entities = {new Element(2, space.order()), new Element(3, space.order())};
    KeyIndex middles =
        start.length > 1 && space.order() > 1 ? coarseMiddles(space) : new KeyIndex();
    IntList nodes = new IntList();
    double[] weights = new double[entities[1].size() * (start.length - 1)];
    int[] vertices = new int[4];
    double[] hats = new double[4];
    for (int point = first; point < space.pointCount(); point++) {
      Element entity = entities[space.coarseWeights(point, vertices, hats) - 2];
      for (int k = 0; k < entity.size(); k++) {
        int a = space.nodeOfVertex(vertices[entity.end(k, 0)]);
        int b = space.nodeOfVertex(vertices[entity.end(k, 1)]);
        if (entity.shape(k, hats) != 0) {
          weights[nodes.size()] = entity.shape(k, hats);
          nodes.add(a == b ? a : middles.get(edge(a, b)));
        }
      }
      start[point - first + 1] = nodes.size();
    }
    return new Links(first, start, nodes.toArray(), weights, false);
  }

  /** Each point on a periodic grid's high sides is a copy of the node opposite. */
  static Links ofCopies(int nodeCount, int[] originals) {
    int[] start = new int[originals.length + 1];
    Arrays.setAll(start, copy -> copy);
    double[] ones = new double[originals.length];
    Arrays.fill(ones, 1);
    return new Links(nodeCount, start, originals, ones, originals.length > 0);
  }

  /** Whether there are links, and each makes its point a copy of one node. */
  public boolean areCopies() {
    return copies;
  }

  /** Some points, with each copy replaced by its node. It is the argument if there are none. */
  public int[] withoutCopies(int[] points, Threads threads) {
    if (!copies) {
      return points;
    }
    int[] replaced = new int[points.length];
    threads.forRanges(
        points.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            replaced[i] = points[i] < nodeCount ? points[i] : nodes[points[i] - nodeCount];
          }
        });
    return replaced;
  }

  private static KeyIndex coarseMiddles(Space space) {
    FineLineage lineage = space.lineage();
    KeyIndex middles = new KeyIndex();
    for (int node = 0; node < space.nodeCount(); node++) {
      if (lineage.birth(node) == 1 && lineage.parentCount(node) == 2) {
        middles.put(edge(lineage.parent(node, 0), lineage.parent(node, 1)), node);
      }
    }
    return middles;
  }

  private static long edge(int a, int b) {
    return (long) Math.min(a, b) << 32 | Math.max(a, b);
  }

  public boolean isEmpty() {
    return start.length == 1;
  }

  /** How many nodes a point follows. A node follows itself. */
  public int count(int point) {
    return point < nodeCount ? 1 : start[point - nodeCount + 1] - start[point - nodeCount];
  }

  /** The k-th node that a point follows. */
  public int node(int point, int k) {
    return point < nodeCount ? point : nodes[start[point - nodeCount] + k];
  }

  /** The weight of the k-th node that a point follows. */
  public double weight(int point, int k) {
    return point < nodeCount ? 1 : weights[start[point - nodeCount] + k];
  }

  /**
   * C times three values for each node. It works in the argument if that has room for all points.
   */
  public double[] expand(double[] nodal) {
    int pointCount = nodeCount + start.length - 1;
    double[] values = nodal.length >= 3 * pointCount ? nodal : Arrays.copyOf(nodal, 3 * pointCount);
    Arrays.fill(values, 3 * nodeCount, 3 * pointCount, 0);
    for (int point = nodeCount; point < pointCount; point++) {
      for (int k = 0; k < count(point); k++) {
        addScaled(values, node(point, k), weight(point, k), point);
      }
    }
    return values;
  }

  /** Cᵀ times three forces for each point. It works in the argument, and may return it. */
  public double[] fold(double[] forces) {
    addToNodes(forces);
    return isEmpty() ? forces : Arrays.copyOf(forces, 3 * nodeCount);
  }

  /** The same in place. The other points keep their forces. */
  public void addToNodes(double[] forces) {
    for (int point = nodeCount; point < nodeCount + start.length - 1; point++) {
      for (int k = 0; k < count(point); k++) {
        addScaled(forces, point, weight(point, k), node(point, k));
      }
    }
  }

  private static void addScaled(double[] values, int from, double weight, int to) {
    for (int c = 0; c < 3; c++) {
      values[3 * to + c] += weight * values[3 * from + c];
    }
  }
}
