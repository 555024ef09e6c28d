package twoscale.space;

import java.util.Arrays;
import twoscale.linalg.NodeLists;
import twoscale.mesh.CoarseLineage;
import twoscale.mesh.Mesh;
import twoscale.parallel.IntList;

/**
 * A level below the user's mesh, where no nested mesh exists. It keeps vertices of which no two are
 * neighbours, and interpolates the rest from nearby kept ones with weights that reproduce linear
 * fields, and so rigid motions. Every rank computes the same one.
 */
final class Thinning {
  /** For each vertex of the finer level, the kept vertices that it is interpolated from. */
  private final int[] start;

  private final int[] sources;
  private final double[] weights;

  /** The neighbours of each kept vertex; the others have none. */
  private final NodeLists graph;

  private final int[] kept;

  private Thinning(double[] xyz, NodeLists finer, int[] vertices) {
    int[] keeper = chooseKeepers(finer, vertices);
    IntList keptList = new IntList();
    IntList sourceList = new IntList();
    LinearFit fit = new LinearFit(xyz);
    start = new int[finer.count() + 1];
    double[] found = new double[LinearFit.MOST_SOURCES * vertices.length];
    int[] seenFrom = new int[finer.count()];
    IntList nearby = new IntList();
    for (int vertex = 0; vertex < finer.count(); vertex++) {
      if (keeper[vertex] == vertex) {
        keptList.add(vertex);
        found[sourceList.size()] = 1;
        sourceList.add(vertex);
      } else if (keeper[vertex] >= 0) {
        findKeepersNear(vertex, finer, keeper, seenFrom, nearby);
        fit.interpolate(vertex, nearby, sourceList, found);
      }
      start[vertex + 1] = sourceList.size();
    }
    sources = sourceList.toArray();
    weights = Arrays.copyOf(found, sources.length);
    kept = keptList.toArray();
    graph = touching(finer, keeper, vertices);
  }

  /** The first level below the user's mesh, of which this coarse mesh is a uniform split. */
  static Thinning below(Mesh coarse) {
    CoarseLineage ancestry = coarse.ancestry();
    int count = ancestry.vertexCount(0);
    int[] members = coarse.cells();
    int width = 4;
    if (ancestry.splits() > 0) {
      width = 2;
      members = new int[2 * (ancestry.vertexCount(1) - count)];
      Arrays.setAll(members, i -> ancestry.parent(count + i / 2, i % 2));
    }
    int[] first = new int[members.length / width + 1];
    for (int k = 0; k < first.length; k++) {
      first[k] = width * k;
    }
    NodeLists links = new NodeLists(first, members);
    int[] all = new int[count];
    Arrays.setAll(all, vertex -> vertex);
    return new Thinning(coarse.coordinates(), links.transposed(count).through(links, count), all);
  }

  /** The next level below this one. */
  Thinning next(Mesh coarse) {
    return new Thinning(coarse.coordinates(), graph, kept);
  }

  int keptCount() {
    return kept.length;
  }

  /** Where a vertex's entries start; those of the next vertex start where they end. */
  int firstEntry(int vertex) {
    return start[vertex];
  }

  int source(int entry) {
    return sources[entry];
  }

  double weight(int entry) {
    return weights[entry];
  }

  /**
   * The kept vertex that each is, or is next to; -1 outside the level. Those with few neighbours go
   * first, which keeps corners and surfaces and so spares extrapolation.
   */
  private static int[] chooseKeepers(NodeLists graph, int[] vertices) {
    long[] order = new long[vertices.length];
    for (int k = 0; k < order.length; k++) {
      order[k] = (long) graph.size(vertices[k]) << 32 | vertices[k];
    }
    Arrays.sort(order);
    int[] keeper = new int[graph.count()];
    Arrays.fill(keeper, -1);
    for (long entry : order) {
      int vertex = (int) entry;
      if (keeper[vertex] < 0) {
        keeper[vertex] = vertex;
        for (int neighbour : graph.get(vertex)) {
          keeper[neighbour] = keeper[neighbour] < 0 ? vertex : keeper[neighbour];
        }
      }
    }
    return keeper;
  }

  private static void findKeepersNear(
      int vertex, NodeLists graph, int[] keeper, int[] seenFrom, IntList nearby) {
    nearby.clear();
    int[] start = graph.start();
    int[] nodes = graph.nodes();
    for (int k = start[vertex]; k < start[vertex + 1]; k++) {
      for (int j = start[nodes[k]]; j < start[nodes[k] + 1]; j++) {
        if (keeper[nodes[j]] == nodes[j] && seenFrom[nodes[j]] != vertex + 1) {
          seenFrom[nodes[j]] = vertex + 1;
          nearby.add(nodes[j]);
        }
      }
    }
  }

  /** Two kept vertices are neighbours if any of the vertices that they keep are. */
  private static NodeLists touching(NodeLists finer, int[] keeper, int[] vertices) {
    int[] start = new int[keeper.length + 1];
    int[] keepers = new int[vertices.length];
    for (int vertex = 0; vertex < keeper.length; vertex++) {
      start[vertex + 1] = start[vertex];
      if (keeper[vertex] >= 0) {
        keepers[start[vertex + 1]++] = keeper[vertex];
      }
    }
    NodeLists keptBy = new NodeLists(start, keepers);
    int count = keeper.length;
    return keptBy.transposed(count).through(finer, count).through(keptBy, count);
  }
}
