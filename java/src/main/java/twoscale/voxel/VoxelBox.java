package twoscale.voxel;

import java.util.Arrays;
import twoscale.parallel.Threads;

/** The voxels from one corner of a grid up to, but without, another. It may be empty. */
public final class VoxelBox {
  private final int[] low;
  private final int[] high;

  private VoxelBox(int[] low, int[] high) {
    this.low = low;
    this.high = high;
  }

  /** A rank's share. The grid is halved again and again, so that all get as many solid voxels. */
  public static VoxelBox share(VoxelGrid grid, int rank, int ranks) {
    VoxelBox box =
        new VoxelBox(new int[3], new int[] {grid.count(0), grid.count(1), grid.count(2)});
    for (int first = 0, count = ranks; count > 1; ) {
      boolean upper = rank >= first + count / 2;
      box = box.halves(grid, 0, count)[upper ? 1 : 0];
      first += upper ? count / 2 : 0;
      count = upper ? count - count / 2 : count / 2;
    }
    return box;
  }

  /** Cuts across the longest axis from one on, for half of so many workers and for the rest. */
  VoxelBox[] halves(VoxelGrid grid, int firstAxis, int workers) {
    int axis = 2;
    for (int other = 1; other >= firstAxis; other--) {
      axis = length(other) > length(axis) ? other : axis;
    }
    long[] layers = layers(grid, axis);
    double wanted = (double) Arrays.stream(layers).sum() * Math.floorDiv(workers, 2) / workers;
    int cut = 0;
    for (double sum = 0; cut < layers.length && sum + 0.5 * (double) layers[cut] < wanted; cut++) {
      sum += (double) layers[cut];
    }
    VoxelBox[] halves = {new VoxelBox(low, high.clone()), new VoxelBox(low.clone(), high)};
    halves[0].high[axis] = low[axis] + cut;
    halves[1].low[axis] = low[axis] + cut;
    return halves;
  }

  /** The solid voxels in each layer across an axis. */
  private long[] layers(VoxelGrid grid, int axis) {
    long[] layers = new long[length(axis) + 1];
    for (int k = low[2]; k < high[2]; k++) {
      for (int j = low[1]; j < high[1]; j++) {
        int layer = (axis == 1 ? j : k) - low[axis];
        forEachRun(
            grid,
            grid.line(j, k),
            (from, to) -> {
              // Along x these are the changes from layer to layer.
              layers[axis == 0 ? from - low[0] : layer] += axis == 0 ? 1 : to - from;
              layers[axis == 0 ? to - low[0] : layer] -= axis == 0 ? 1 : 0;
            });
      }
    }
    if (axis == 0) {
      Arrays.parallelPrefix(layers, Long::sum);
    }
    return Arrays.copyOf(layers, length(axis));
  }

  /** Visits what a line's runs have between this box's two sides across x. */
  public void forEachRun(VoxelGrid grid, int line, Threads.RangeTask visitor) {
    for (int run = grid.firstRun(line); run < grid.firstRun(line + 1); run++) {
      int from = Math.max(low[0], grid.from(run));
      int to = Math.min(high[0], grid.to(run));
      if (from < to) {
        visitor.run(from, to);
      }
    }
  }

  public int low(int axis) {
    return low[axis];
  }

  public int high(int axis) {
    return high[axis];
  }

  public int length(int axis) {
    return high[axis] - low[axis];
  }

  boolean hasLine(int j, int k) {
    return j >= low[1] && j < high[1] && k >= low[2] && k < high[2];
  }
}
