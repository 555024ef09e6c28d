package twoscale.mesh;

import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.Threads;

/** Makes the refined zone conforming, by {@link LeafCuts} of each leaf with points on its edges. */
final class Closure {
  private static final int RUNS_PER_THREAD = 8;

  private final FinePoints points;
  private final KeyIndex centroids = new KeyIndex();
  private final IntList centroidCorners = new IntList();
  private int[] leafStart = new int[0];

  Closure(FinePoints points) {
    this.points = points;
  }

  Leaves close(Leaves leaves, Zone zone, Threads threads) {
    LeafCuts[] runs = new LeafCuts[RUNS_PER_THREAD * threads.count()];
    threads.forEach(runs.length, run -> runs[run] = cut(leaves, zone, run, runs.length));
    int[] firstCentroid = new int[runs.length];
    int[] added = new int[runs.length + 1];
    for (int run = 0; run < runs.length; run++) {
      firstCentroid[run] = points.count();
      addCentroids(runs[run].centroids);
      added[run + 1] =
          FineMesh.checkedLength(
              (long) added[run] + runs[run].corners.size() / 4 - runs[run].cut.size() / 2);
    }
    Leaves closed =
        new Leaves(
            leaves.coarseCells,
            new int[leaves.start.length],
            new int[FineMesh.checkedLength(4 * ((long) leaves.count() + added[runs.length]))],
            new byte[0]);
    leafStart = new int[zone.isAdaptive() ? leaves.count() + 1 : 0];
    threads.forEach(
        runs.length,
        run ->
            join(
                leaves,
                Threads.bound(leaves.count(), run, runs.length),
                Threads.bound(leaves.count(), run + 1, runs.length),
                runs[run],
                firstCentroid[run],
                added[run],
                closed));
    return closed;
  }

  /** In an adaptive zone, where the cells of each leaf start, and then where the last end. */
  int[] leafStart() {
    return leafStart;
  }

  /** One of the four corners of the leaf whose centroid this point is. */
  int cornerAround(int centroid, int corner) {
    return centroidCorners.get(4 * centroids.get(centroid) + corner);
  }

  private LeafCuts cut(Leaves leaves, Zone zone, int run, int runs) {
    LeafCuts cuts = new LeafCuts(points);
    int leaf = Threads.bound(leaves.count(), run, runs);
    int to = Threads.bound(leaves.count(), run + 1, runs);
    for (int k = leaves.coarseIndex(leaf); leaf < to; k++) {
      int cell = leaves.coarseCells[k];
      // The finest leaves have no points on their edges.
      int whole = zone.conforms(cell) ? zone.levels() : 0;
      for (int end = Math.min(to, leaves.start[k + 1]); leaf < end; leaf++) {
        if (leaves.depths[leaf] < whole) {
          cuts.close(leaves, cell, leaf);
        }
      }
    }
    return cuts;
  }

  private void addCentroids(IntList wanted) {
    int[] around = new int[4];
    for (int at = 0; at < wanted.size(); at += 5) {
      for (int corner = 0; corner < 4; corner++) {
        around[corner] = wanted.get(at + 1 + corner);
      }
      centroids.intern(points.addCentroid(wanted.get(at), around));
      centroidCorners.addAll(around, 0, 4);
    }
  }

  /**
   * Writes the cells of a run of leaves.
   *
   * @param before how many more cells than leaves the earlier runs have
   */
  private void join(
      Leaves leaves,
      int from,
      int to,
      LeafCuts cuts,
      int firstCentroid,
      int before,
      Leaves closed) {
    int added = before;
    int read = 0;
    int k = leaves.coarseIndex(from);
    for (int next = 0, leaf = from; ; next += 2) {
      int cutLeaf = next < cuts.cut.size() ? cuts.cut.get(next) : to;
      System.arraycopy(
          leaves.corners, 4 * leaf, closed.corners, 4 * (leaf + added), 4 * (cutLeaf - leaf));
      for (; k < leaves.coarseCells.length && leaves.start[k + 1] <= cutLeaf; k++) {
        closed.start[k + 1] = leaves.start[k + 1] + added;
      }
      for (; leafStart.length > 0 && leaf < cutLeaf; leaf++) {
        leafStart[leaf + 1] = leaf + 1 + added;
      }
      if (cutLeaf == to) {
        return;
      }
      int cells = cuts.cut.get(next + 1);
      for (int at = 4 * (cutLeaf + added), end = at + 4 * cells; at < end; at++) {
        int point = cuts.corners.get(read++);
        closed.corners[at] = point < 0 ? firstCentroid + ~point : point;
      }
      added += cells - 1;
      leaf = cutLeaf + 1;
      if (leafStart.length > 0) {
        leafStart[leaf] = leaf + added;
      }
    }
  }
}
