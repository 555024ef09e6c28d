package twoscale.solver.auto;

import twoscale.linalg.BlockMatrix;
import twoscale.linalg.NodeLists;
import twoscale.linalg.RowSchedule;
import twoscale.linalg.Smoother;
import twoscale.parallel.Threads;

/**
 * Solves a rank's own patch problems one after another, each on the residual that the last left.
 * Patches are dissected like rows, so threads take those that cannot meet.
 */
final class PatchSweep {
  private final Smoother smoother;
  private final Threads threads;
  private final NodeLists patches;
  private final long[] factors;
  private final RowSchedule schedule;

  /** The patches must be sorted by descending part. */
  PatchSweep(
      Smoother smoother, NodeLists patches, long[] factors, RowSchedule schedule, Threads threads) {
    this.smoother = smoother;
    this.patches = patches;
    this.factors = factors;
    this.schedule = schedule;
    this.threads = threads;
  }

  /** For each patch, the smallest part that holds its nodes and all their neighbours. */
  static int[] parts(NodeLists patches, BlockMatrix matrix, int[] nodeParts) {
    int[] parts = new int[patches.count()];
    if (parts.length == 0) {
      return parts;
    }
    int[] reach = nodeParts.clone();
    for (int row = 0; row < reach.length; row++) {
      for (int k = matrix.rowStart()[row]; k < matrix.rowStart()[row + 1]; k++) {
        int column = matrix.columns()[k];
        if (nodeParts[column] != nodeParts[row]) {
          reach[column] = RowSchedule.enclosing(reach[column], nodeParts[row]);
        }
      }
    }
    for (int patch = 0; patch < parts.length; patch++) {
      int part = RowSchedule.NONE;
      for (int k = patches.start()[patch]; k < patches.start()[patch + 1]; k++) {
        part = RowSchedule.enclosing(part, reach[patches.nodes()[k]]);
      }
      parts[patch] = Math.max(1, part);
    }
    return parts;
  }

  void ascend() {
    schedule.ascend(threads, (from, to) -> smoother.ascendPatches(patches, factors, from, to));
  }

  void descend() {
    schedule.descend(threads, (from, to) -> smoother.descendPatches(patches, factors, from, to));
  }
}
