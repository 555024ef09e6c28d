package twoscale.solver.auto;

import java.util.function.IntToLongFunction;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.NodeLists;
import twoscale.linalg.RowSchedule;
import twoscale.linalg.Smoother;
import twoscale.parallel.KeyIndex;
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

  /**
   * The matrix that the patches lie in.
   *
   * @param names for its nodes, the same in every step
   */
  @SuppressWarnings("ArrayRecordComponent")
  record SweptRows(BlockMatrix matrix, int[] parts, boolean[] changed, IntToLongFunction names) {
    /** A name under which a patch's factor is kept from step to step. */
    long name(NodeLists patches, int patch, long seed) {
      long name = KeyIndex.mix(seed);
      for (int k = patches.start()[patch]; k < patches.start()[patch + 1]; k++) {
        name = KeyIndex.mix(name + names.applyAsLong(patches.nodes()[k]) + 1);
      }
      return name;
    }
  }

  /**
   * Puts the patches in order, and obtains their factors.
   *
   * @param vertices the key of each patch that has a vertex; the clusters follow those
   */
  PatchSweep(
      SweptRows rows,
      Smoother smoother,
      NodeLists unordered,
      long[] vertices,
      Factors.OfLevel source,
      Threads threads) {
    this.smoother = smoother;
    this.threads = threads;
    int[] parts = parts(unordered, rows.matrix(), rows.parts());
    int[] order = RowSchedule.order(parts);
    int[] sequence = new int[order.length];
    long[] keys = new long[order.length];
    for (int k = 0; k < order.length; k++) {
      sequence[order[k]] = k;
      // A factor suits its nodes in one order only.
      keys[order[k]] = rows.name(unordered, k, k < vertices.length ? vertices[k] : -1);
    }
    patches = unordered.select(sequence);
    factors = source.obtain(rows.matrix(), rows.changed(), patches, keys);
    schedule = new RowSchedule(RowSchedule.inOrder(parts));
  }

  /** Flags the nodes that lie in any patch. */
  void flagNodes(byte[] flags) {
    for (int node : patches.nodes()) {
      flags[node] = 1;
    }
  }

  /** For each patch, the smallest part that holds its nodes and all their neighbours. */
  private static int[] parts(NodeLists patches, BlockMatrix matrix, int[] nodeParts) {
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
