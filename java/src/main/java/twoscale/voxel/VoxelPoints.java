package twoscale.voxel;

import java.util.Arrays;
import java.util.BitSet;
import twoscale.linalg.RowSchedule;
import twoscale.mesh.FineMesh;
import twoscale.parallel.IntList;
import twoscale.parallel.Threads;

/**
 * Numbers the points of a rank's voxels: the nodes by {@link RowSchedule} part, and then the
 * <em>copies</em>, which lie on a periodic grid's high sides and follow the nodes opposite. A rank
 * has every node that its copies follow, even one that is in none of its cells.
 */
public final class VoxelPoints {
  /** So many lines along y are numbered before the next z, which keeps neighbours in cache. */
  static final int STRIP = 16;

  private static final int OWN = 1;
  private static final int SHARED = 2;
  private static final int COPY = 3;

  private final VoxelShare share;
  private final VoxelGrid grid;
  private final VoxelBox box;
  private final int order;

  /** The part of each of the box's lines of voxels. */
  private final int[] lineParts;

  /** Along each axis, a slot for the place 0 and then one for each of the box's places. */
  private final int[] slots = new int[3];

  /** For each slot, first the kind of its point and then its number. */
  private final int[] table;

  private double[] coordinates = new double[0];
  private long[] keys = new long[0];
  private int[] parts = new int[0];

  VoxelPoints(VoxelShare share, Threads threads) {
    this.share = share;
    grid = share.grid();
    box = share.box();
    order = share.order();
    lineParts = new int[box.length(1) * box.length(2)];
    deal(box, threads.count(), 1, 32 - Integer.numberOfLeadingZeros(threads.count() - 1));
    Arrays.setAll(slots, axis -> order * box.length(axis) + 2);
    table = new int[FineMesh.checkedLength((long) slots[0] * slots[1] * slots[2])];
    int rows = slots[1] * slots[2];
    int[] next = new int[4 * rows];
    int[] rowParts = new int[rows];
    threads.forRanges(rows, (from, to) -> classify(from, to, rowParts, next));
    int[] sequence = inStrips(slots[1], slots[2], order * STRIP, rowParts);
    long count = 0;
    int nodes = 0;
    for (int kind = OWN; kind <= COPY; kind++) {
      nodes = (int) count;
      for (int row : sequence) {
        count += next[4 * row + kind];
        next[4 * row + kind] = (int) count - next[4 * row + kind];
      }
    }
    int points = FineMesh.checkedLength(3 * count) / 3;
    int nodeCount = nodes;
    threads.runAll(
        () -> coordinates = new double[3 * points],
        () -> keys = new long[points],
        () -> parts = new int[nodeCount]);
    threads.forRanges(rows, (from, to) -> number(from, to, rowParts, next));
  }

  /** All leaves get the same depth, so that they run in the same phase. */
  private void deal(VoxelBox some, int threads, int part, int depthLeft) {
    if (threads > 1) {
      VoxelBox[] halves = some.halves(grid, 1, threads);
      deal(halves[0], threads / 2, 2 * part + 1, depthLeft - 1);
      deal(halves[1], threads - threads / 2, 2 * part, depthLeft - 1);
      return;
    }
    for (int k = some.low(2); k < some.high(2); k++) {
      int first = lineOfBox(some.low(1), k);
      Arrays.fill(lineParts, first, first + some.length(1), part << depthLeft);
    }
  }

  private int lineOfBox(int j, int k) {
    return j - box.low(1) + box.length(1) * (k - box.low(2));
  }

  /** The box's lines of voxels, in the order that suits its nodes. */
  int[] lines() {
    return inStrips(box.length(1), box.length(2), STRIP, lineParts);
  }

  /** The rows of a plane by descending part, and within a part strip by strip. */
  private static int[] inStrips(int width, int height, int strip, int[] rowParts) {
    IntList rows = new IntList();
    for (int first = 0; first < width; first += strip) {
      for (int k = 0; k < height; k++) {
        for (int j = first; j < Math.min(width, first + strip); j++) {
          rows.add(j + width * k);
        }
      }
    }
    int[] sequence = new int[rows.size()];
    Arrays.setAll(sequence, i -> rowParts[rows.get(i)]);
    int[] newIndex = RowSchedule.order(sequence);
    for (int i = 0; i < sequence.length; i++) {
      sequence[newIndex[i]] = rows.get(i);
    }
    return sequence;
  }

  private int place(int axis, int slot) {
    return slot == 0 ? 0 : order * box.low(axis) + slot - 1;
  }

  private int firstSlot(int axis) {
    return grid.isPeriodic() && box.low(axis) > 0 ? 0 : 1;
  }

  private void classify(int from, int to, int[] rowParts, int[] counts) {
    BitSet mine = new BitSet();
    BitSet foreign = new BitSet();
    int end = share.intervals(0);
    for (int row = from; row < to; row++) {
      if (row % slots[1] < firstSlot(1) || row / slots[1] < firstSlot(2)) {
        continue;
      }
      int y = place(1, row % slots[1]);
      int z = place(2, row / slots[1]);
      boolean copies = grid.isPeriodic() && (y == share.intervals(1) || z == share.intervals(2));
      rowParts[row] = mark(y, z, false, mine, foreign);
      boolean copyAtEnd = mine.get(end);
      if (grid.isPeriodic() && !copies) {
        rowParts[row] = y == 0 || z == 0 ? mark(y, z, true, mine, foreign) : rowParts[row];
        mine.set(0, mine.get(0) || mine.get(end));
        foreign.set(0, foreign.get(0) || foreign.get(end));
        mine.set(end, copyAtEnd);
      }
      for (int slot = firstSlot(0); slot < slots[0]; slot++) {
        int x = place(0, slot);
        if (mine.get(x)) {
          int kind =
              copies || (x == end && grid.isPeriodic()) ? COPY : foreign.get(x) ? SHARED : OWN;
          table[slots[0] * row + slot] = kind;
          counts[4 * row + kind]++;
        }
      }
    }
  }

  /** Marks a row's points that this rank's voxels have, and others'. Returns the row's part. */
  private int mark(int y, int z, boolean wraps, BitSet mine, BitSet foreign) {
    mine.clear();
    foreign.clear();
    int part = RowSchedule.NONE;
    for (int around = 0; around < 4; around++) {
      int j = Math.floorDiv(y - around % 2, order);
      int k = Math.floorDiv(z - around / 2, order);
      j += j < 0 && wraps ? grid.count(1) : 0;
      k += k < 0 && wraps ? grid.count(2) : 0;
      if (j < 0 || j == grid.count(1) || k < 0 || k == grid.count(2)) {
        continue;
      }
      boolean inBox = box.hasLine(j, k);
      part = inBox ? RowSchedule.enclosing(part, lineParts[lineOfBox(j, k)]) : part;
      int low = inBox ? box.low(0) : 0;
      int high = inBox ? box.high(0) : 0;
      int line = grid.line(j, k);
      for (int run = grid.firstRun(line); run < grid.firstRun(line + 1); run++) {
        set(foreign, grid.from(run), Math.min(low, grid.to(run)));
        set(mine, Math.max(low, grid.from(run)), Math.min(high, grid.to(run)));
        set(foreign, Math.max(high, grid.from(run)), grid.to(run));
      }
    }
    return Math.max(0, part);
  }

  private void set(BitSet points, int fromVoxel, int toVoxel) {
    if (fromVoxel < toVoxel) {
      points.set(order * fromVoxel, order * toVoxel + 1);
    }
  }

  private void number(int from, int to, int[] rowParts, int[] next) {
    double[] along = new double[slots[0]];
    Arrays.setAll(along, slot -> share.coordinate(0, place(0, slot)));
    for (int row = from; row < to; row++) {
      int y = place(1, row % slots[1]);
      int z = place(2, row / slots[1]);
      double[] across = {share.coordinate(1, y), share.coordinate(2, z)};
      for (int slot = 0; slot < slots[0]; slot++) {
        int kind = table[slots[0] * row + slot];
        if (kind != 0) {
          int point = next[4 * row + kind]++;
          table[slots[0] * row + slot] = point;
          keys[point] = VoxelShare.key(place(0, slot), y, z);
          coordinates[3 * point] = along[slot];
          coordinates[3 * point + 1] = across[0];
          coordinates[3 * point + 2] = across[1];
          if (kind == OWN) {
            parts[point] = rowParts[row];
          }
        }
      }
    }
  }

  /** The index of a place in the {@link #table}. It is linear within the box. */
  int indexOf(int x, int y, int z) {
    return slot(0, x) + slots[0] * (slot(1, y) + slots[1] * slot(2, z));
  }

  /** By how much that index grows with a step along each axis. */
  int step(int x, int y, int z) {
    return x + slots[0] * (y + slots[1] * z);
  }

  private int slot(int axis, int place) {
    return Math.max(0, place - order * box.low(axis) + 1);
  }

  int[] table() {
    return table;
  }

  public double[] coordinates() {
    return coordinates;
  }

  public long[] keys() {
    return keys;
  }

  /** The part of each node. */
  public int[] parts() {
    return parts;
  }

  /** The node that each copy follows. */
  public int[] originals() {
    int[] nodes = new int[keys.length - parts.length];
    for (int copy = 0; copy < nodes.length; copy++) {
      long key = share.wrapped(keys[parts.length + copy]);
      nodes[copy] =
          table[
              indexOf(
                  VoxelShare.place(key, 0), VoxelShare.place(key, 1), VoxelShare.place(key, 2))];
    }
    return nodes;
  }
}
