package twoscale.linalg;

import java.util.function.IntConsumer;
import twoscale.parallel.Threads;

/**
 * Lets threads sweep a lower-triangular matrix without locks, although a row also writes to its
 * columns.
 *
 * <p>The rank's nodes are dissected into the <em>parts</em> of a binary tree: part 1 is the root,
 * and parts 2p and 2p + 1 lie on either side of the separator p. Part 0 holds the nodes shared with
 * other ranks. Rows are numbered by descending part, so a row's columns are in its own part or
 * below it, and the parts of one depth never meet.
 */
public final class RowSchedule {
  /** The part of the nodes that other ranks hold too. */
  public static final int SHARED = 0;

  /** Stands for no part yet, in {@link #enclosing}. */
  public static final int NONE = -1;

  /** Below this many rows a part is not worth waking a thread. */
  private static final int SMALLEST_TASK = 32;

  /** Part p has the rows from {@code ends[p + 1]} to {@code ends[p]}. */
  private final int[] ends;

  private final int depths;

  /** The schedule of rows that are already in order. */
  public RowSchedule(int[] parts) {
    depths = parts.length == 0 ? 0 : 32 - Integer.numberOfLeadingZeros(parts[0]);
    ends = ends(parts, 1 << depths);
  }

  private RowSchedule(int rows) {
    depths = 1;
    ends = new int[] {rows, rows, 0};
  }

  /** All rows on one thread, none shared. */
  public static RowSchedule serial(int rows) {
    return new RowSchedule(rows);
  }

  /** The smallest part that has both of these in or below it. */
  public static int enclosing(int part, int other) {
    if (part == NONE || other == NONE) {
      return Math.max(part, other);
    }
    int a = part;
    int b = other;
    while (a != b) {
      if (a > b) {
        a >>= 1;
      } else {
        b >>= 1;
      }
    }
    return a;
  }

  /** The new index of each node when they are sorted, stably, by descending part. */
  public static int[] order(int[] parts) {
    int limit = 1;
    for (int part : parts) {
      limit = Math.max(limit, part + 1);
    }
    int[] next = ends(parts, limit);
    int[] newIndex = new int[parts.length];
    for (int node = 0; node < parts.length; node++) {
      newIndex[node] = next[parts[node] + 1]++;
    }
    return newIndex;
  }

  /** The parts of the nodes once they are in {@link #order}. */
  public static int[] inOrder(int[] parts) {
    int[] order = order(parts);
    int[] sorted = new int[parts.length];
    for (int node = 0; node < parts.length; node++) {
      sorted[order[node]] = parts[node];
    }
    return sorted;
  }

  private static int[] ends(int[] parts, int limit) {
    int[] ends = new int[limit + 1];
    for (int part : parts) {
      ends[part]++;
    }
    for (int part = limit - 1; part >= 0; part--) {
      ends[part] += ends[part + 1];
    }
    return ends;
  }

  /** The first shared row; all later ones are shared too. */
  public int firstShared() {
    return ends[1];
  }

  /** Runs the task on the rows that are not shared, lower parts first. */
  public void ascend(Threads threads, Threads.RangeTask task) {
    for (int depth = depths - 1; depth >= 0; depth--) {
      run(depth, threads, part -> task.run(ends[part + 1], ends[part]));
    }
  }

  /** As {@link #ascend}, adding up the ranges' results in a fixed order. */
  public double sumAscending(Threads threads, Threads.RangeSum task) {
    double[] sums = new double[ends.length];
    for (int depth = depths - 1; depth >= 0; depth--) {
      run(depth, threads, part -> sums[part] = task.of(ends[part + 1], ends[part]));
    }
    double sum = 0;
    for (double value : sums) {
      sum += value;
    }
    return sum;
  }

  /** Runs the task on the rows that are not shared, the root first. */
  public void descend(Threads threads, Threads.RangeTask task) {
    for (int depth = 0; depth < depths; depth++) {
      run(depth, threads, part -> task.run(ends[part + 1], ends[part]));
    }
  }

  private void run(int depth, Threads threads, IntConsumer task) {
    int first = 1 << depth;
    if (ends[first] - ends[2 * first] >= SMALLEST_TASK * first) {
      threads.forEach(first, k -> task.accept(first + k));
      return;
    }
    for (int part = first; part < 2 * first; part++) {
      if (ends[part] > ends[part + 1]) {
        task.accept(part);
      }
    }
  }
}
