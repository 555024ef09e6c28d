package twoscale.space;

import java.util.Arrays;
import twoscale.mesh.Mesh;
import twoscale.mesh.VertexGraph;
import twoscale.parallel.IntList;

/**
 * A level below the user's mesh, where no nested mesh exists. It keeps vertices of which no two are
 * neighbours, and interpolates the rest from nearby kept ones with weights that reproduce linear
 * fields, and so rigid motions. Every rank chooses the same vertices, which takes a few numbers for
 * each. The weights are the costly part, and a rank finds only those of the vertices that it has.
 */
final class Thinning {
  /** Only the vertices of the finer level have neighbours. */
  private final VertexGraph finer;

  /** The kept vertex that each is, or is next to; -1 outside the finer level. */
  private final int[] keeper;

  private final int keptCount;
  private final double[] xyz;
  private final LinearFit fit;
  private final IntList nearby = new IntList();
  private final IntList sources = new IntList();
  private final double[] weights = new double[LinearFit.MOST_SOURCES];

  /** Which vertices are in {@link #nearby}. */
  private final boolean[] isNearby;

  /** Takes a kept vertex and its weight in another. */
  interface Sources {
    void add(int vertex, double weight);
  }

  private Thinning(double[] xyz, VertexGraph finer) {
    this.xyz = xyz;
    this.finer = finer;
    fit = new LinearFit(xyz);
    keeper = new int[finer.vertexCount()];
    keptCount = chooseKeepers();
    isNearby = new boolean[keeper.length];
  }

  /** The first level below the user's mesh, of which this coarse mesh is a uniform split. */
  static Thinning below(Mesh coarse) {
    return new Thinning(coarse.coordinates(), coarse.original().vertexGraph());
  }

  /** The next level. Two kept vertices are neighbours if any of those that they keep are. */
  Thinning next() {
    IntList met = new IntList();
    return new Thinning(xyz, VertexGraph.of(keeper.length, vertex -> touching(vertex, met)));
  }

  int keptCount() {
    return keptCount;
  }

  /** Lists the kept vertices that a vertex is interpolated from. */
  void interpolate(int vertex, Sources found) {
    if (keeper[vertex] == vertex) {
      found.add(vertex, 1);
    } else if (keeper[vertex] >= 0) {
      findKeepersNear(vertex);
      sources.clear();
      fit.interpolate(vertex, nearby, sources, weights);
      for (int k = 0; k < sources.size(); k++) {
        found.add(sources.get(k), weights[k]);
      }
    }
  }

  /**
   * Those with few neighbours go first, which keeps corners and surfaces and so spares
   * extrapolation.
   */
  private int chooseKeepers() {
    long[] order = new long[keeper.length];
    int count = 0;
    for (int vertex = 0; vertex < keeper.length; vertex++) {
      int neighbours = finer.firstEntry(vertex + 1) - finer.firstEntry(vertex);
      if (neighbours > 0) {
        order[count++] = (long) neighbours << 32 | vertex;
      }
    }
    Arrays.sort(order, 0, count);
    Arrays.fill(keeper, -1);
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = (int) order[i];
      if (keeper[vertex] < 0) {
        kept++;
        for (int k = finer.firstEntry(vertex); k < finer.firstEntry(vertex + 1); k++) {
          int neighbour = finer.neighbour(k);
          keeper[neighbour] = keeper[neighbour] < 0 ? vertex : keeper[neighbour];
        }
      }
    }
    return kept;
  }

  private void findKeepersNear(int vertex) {
    nearby.clear();
    for (int k = finer.firstEntry(vertex); k < finer.firstEntry(vertex + 1); k++) {
      int between = finer.neighbour(k);
      for (int j = finer.firstEntry(between), end = finer.firstEntry(between + 1); j < end; j++) {
        int other = finer.neighbour(j);
        if (keeper[other] == other && !isNearby[other]) {
          isNearby[other] = true;
          nearby.add(other);
        }
      }
    }
    for (int k = 0; k < nearby.size(); k++) {
      isNearby[nearby.get(k)] = false;
    }
  }

  /** The keepers of the neighbours of all that a vertex keeps. */
  private IntList touching(int vertex, IntList met) {
    met.clear();
    if (keeper[vertex] != vertex) {
      return met;
    }
    for (int k = finer.firstEntry(vertex); k < finer.firstEntry(vertex + 1); k++) {
      int own = finer.neighbour(k);
      if (keeper[own] == vertex) {
        for (int j = finer.firstEntry(own), end = finer.firstEntry(own + 1); j < end; j++) {
          met.add(keeper[finer.neighbour(j)]);
        }
      }
    }
    return met;
  }
}
