package twoscale.solver.auto;

import org.jspecify.annotations.Nullable;
import twoscale.linalg.NodeLists;
import twoscale.linalg.RowSchedule;
import twoscale.linalg.Smoother;
import twoscale.parallel.IntList;
import twoscale.parallel.Threads;

/**
 * The local problems of one scale: every node on its own, which is a patch with no jump, and then
 * the chosen vertex patches.
 */
final class LocalProblems implements AutoCloseable {
  private final Smoother smoother;
  private final PatchSweep patchSweep;
  private final @Nullable Border border;

  /**
   * Factorizes the chosen patches. Collective.
   *
   * @param chosen a flag for each patch, the same on all ranks that share it
   */
  LocalProblems(
      Level level,
      Smoother smoother,
      Patches patches,
      boolean[] chosen,
      Factors.OfLevel factors,
      Threads threads) {
    this.smoother = smoother;
    IntList list = new IntList();
    for (int patch = 0; patch < chosen.length; patch++) {
      if (chosen[patch] && !patches.spansRanks(patch)) {
        list.add(patch);
      }
    }
    int[] unordered = list.toArray();
    int[] unorderedParts =
        PatchSweep.parts(patches.lists().select(unordered), level.matrix(), level.nodes.parts);
    int[] order = RowSchedule.order(unorderedParts);
    int[] own = new int[order.length];
    int[] parts = new int[order.length];
    long[] keys = new long[order.length];
    for (int k = 0; k < order.length; k++) {
      own[order[k]] = unordered[k];
      parts[order[k]] = unorderedParts[k];
      keys[order[k]] = patches.key(unordered[k]);
    }
    NodeLists lists = patches.lists().select(own);
    long[] handles = factors.obtain(level.matrix(), level.changed, lists, keys);
    patchSweep = new PatchSweep(smoother, lists, handles, new RowSchedule(parts), threads);
    byte[] wholeRows = new byte[smoother.size()];
    for (int node : lists.nodes()) {
      wholeRows[node] = 1;
    }
    if (level.nodes.shared.communicator().size() > 1) {
      int[][] spanning = patches.spanningByOwner(patch -> patch < chosen.length && chosen[patch]);
      border = new Border(level, smoother, patches, spanning, factors, wholeRows, threads);
    } else {
      border = null;
    }
    if (border != null || own.length > 0) {
      smoother.loadWholeRows(wholeRows);
    }
  }

  /** Solves them on the way down the cycle, and leaves the residual. Collective. */
  void ascend(boolean fromZero) {
    smoother.ascend(fromZero);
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
    smoother.descend();
  }

  @Override
  public void close() {
    if (border != null) {
      border.close();
    }
  }
}
