package twoscale.solver.auto;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.NodeLists;
import twoscale.linalg.Smoother;
import twoscale.parallel.IntList;
import twoscale.parallel.SharedNodes;
import twoscale.parallel.Threads;

/**
 * The local problems of one level: every node on its own, which is a patch with no jump, and then
 * the chosen vertex patches and the clusters.
 */
final class LocalProblems implements AutoCloseable {
  private final Smoother smoother;
  private final boolean threeSweeps;
  private final PatchSweep patchSweep;
  private final @Nullable Border border;

  /**
   * Factorizes the chosen patches and the clusters. Collective.
   *
   * @param threeSweeps whether the nodes are relaxed three times each way, in place of once
   */
  LocalProblems(
      PlannedLevel planned,
      Smoother smoother,
      boolean threeSweeps,
      Factors.OfLevel factors,
      Threads threads) {
    Level level = planned.level();
    Patches patches = planned.patches();
    boolean[] chosen = planned.chosen();
    Clusters finder = planned.clusters();
    this.smoother = smoother;
    this.threeSweeps = threeSweeps;
    SharedNodes shared = level.nodes.shared;
    NodeLists clusters = finder.in(level);
    int[] ownPatches = indices(chosen.length, patch -> chosen[patch] && !patches.spansRanks(patch));
    int[] ownClusters =
        indices(clusters.count(), cluster -> !Border.touches(level.nodes, clusters, cluster));
    NodeLists lists = patches.lists().select(ownPatches).followedBy(clusters.select(ownClusters));
    long[] vertices = new long[ownPatches.length];
    Arrays.setAll(vertices, k -> patches.key(ownPatches[k]));
    PatchSweep.SweptRows rows =
        new PatchSweep.SweptRows(
            level.matrix(), level.nodes.parts, level.changed, level.nodes.keys);
    patchSweep = new PatchSweep(rows, smoother, lists, vertices, factors, threads);

    byte[] wholeRows = new byte[smoother.size()];
    patchSweep.flagNodes(wholeRows);
    if (shared.communicator().size() > 1) {
      int[][] spanning = patches.spanningByOwner(patch -> patch < chosen.length && chosen[patch]);
      Border.Share share =
          new Border.Share(
              patches,
              spanning,
              Border.nodesByOwner(level.nodes, clusters, finder.reach() != Clusters.Reach.NONE));
      border = new Border(level, smoother, share, finder, factors, wholeRows, threads);
    } else {
      border = null;
    }
    if (border != null || lists.count() > 0) {
      smoother.listWholeRows(wholeRows);
    }
  }

  private static int[] indices(int count, IntPredicate wanted) {
    IntList list = new IntList();
    for (int k = 0; k < count; k++) {
      if (wanted.test(k)) {
        list.add(k);
      }
    }
    return list.toArray();
  }

  /** Solves them on the way down the cycle, and leaves the residual. Collective. */
  void ascend(boolean fromZero) {
    smoother.ascend(fromZero);
    if (threeSweeps) {
      smoother.turn();
      smoother.descend();
      smoother.ascend(false);
    }
    patchSweep.ascend();
    if (border != null) {
      border.ascend();
    }
  }

  /** Solves them in reverse order on the way up, which makes the cycle symmetric. Collective. */
  void descend() {
    if (border != null) {
      border.descend();
    }
    patchSweep.descend();
    if (threeSweeps) {
      smoother.descend();
      smoother.ascend(false);
      smoother.turn();
    }
    smoother.descend();
  }

  @Override
  public void close() {
    if (border != null) {
      border.close();
    }
  }
}
