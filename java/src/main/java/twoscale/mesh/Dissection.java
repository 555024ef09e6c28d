package twoscale.mesh;

import java.util.Arrays;
import twoscale.parallel.IntList;

/**
 * Orders a rank's coarse cells for locality. Recursive bisection gives each thread its share, as a
 * leaf of a {@link twoscale.linalg.RowSchedule}, and each share follows a Z-order curve.
 */
final class Dissection {
  private static final int BITS_PER_AXIS = 12;

  /** The cell's index takes the low bits of what is sorted. */
  private static final int CELL_BITS = 27;

  private final Mesh coarse;
  private final Zone zone;
  private final int[] cells;
  private final int[] parts;

  Dissection(Mesh coarse, Zone zone, int[] cellRanks, int rank, int threads) {
    this.coarse = coarse;
    this.zone = zone;
    IntList mine = new IntList();
    for (int cell = 0; cell < cellRanks.length; cell++) {
      if (cellRanks[cell] == rank) {
        mine.add(cell);
      }
    }
    cells = mine.toArray();
    parts = new int[cells.length];
    share(0, cells.length, threads, 1, 32 - Integer.numberOfLeadingZeros(threads - 1));
  }

  int[] cells() {
    return cells;
  }

  /** The part of each of {@link #cells}. */
  int[] parts() {
    return parts;
  }

  /** All leaves get the same depth, so that they run in the same phase. */
  private void share(int from, int to, int threads, int part, int depthLeft) {
    if (threads == 1) {
      Arrays.fill(parts, from, to, part << depthLeft);
      sort(from, to, true);
      return;
    }
    sort(from, to, false);
    long total = 0;
    for (int k = from; k < to; k++) {
      total += zone.estimatedFineCells(cells[k]);
    }
    int middle = from;
    for (long sum = 0; middle < to && sum < total * (threads / 2) / threads; middle++) {
      sum += zone.estimatedFineCells(cells[middle]);
    }
    share(from, middle, threads / 2, 2 * part + 1, depthLeft - 1);
    share(middle, to, threads - threads / 2, 2 * part, depthLeft - 1);
  }

  /** Sorts some cells along the Z-order curve, or else along their widest axis. */
  private void sort(int from, int to, boolean alongCurve) {
    float[] centres = new float[3 * (to - from)];
    float[] min = {Float.MAX_VALUE, Float.MAX_VALUE, Float.MAX_VALUE};
    float[] max = {-Float.MAX_VALUE, -Float.MAX_VALUE, -Float.MAX_VALUE};
    double[] xyz = coarse.coordinates();
    for (int k = from; k < to; k++) {
      int[] corners = coarse.vertices(cells[k]);
      for (int axis = 0; axis < 3; axis++) {
        float x = (float) (Tetrahedron.centroid(xyz, corners, 0, axis) - xyz[axis]);
        centres[3 * (k - from) + axis] = x;
        min[axis] = x < min[axis] ? x : min[axis];
        max[axis] = x > max[axis] ? x : max[axis];
      }
    }
    int widest = 0;
    for (int axis = 1; axis < 3; axis++) {
      widest = max[axis] - min[axis] > max[widest] - min[widest] ? axis : widest;
    }
    double scale = ((1 << BITS_PER_AXIS) - 1) / ((double) max[widest] - min[widest]);
    long[] order = new long[to - from];
    for (int k = 0; k < order.length; k++) {
      long place = 0;
      for (int axis = 0; axis < 3; axis++) {
        long step = (long) (((double) centres[3 * k + axis] - min[axis]) * scale);
        place |= alongCurve ? spread(step) << axis : axis == widest ? step : 0;
      }
      order[k] = place << CELL_BITS | cells[from + k];
    }
    Arrays.sort(order);
    for (int k = from; k < to; k++) {
      cells[k] = (int) order[k - from] & ((1 << CELL_BITS) - 1);
    }
  }

  /** Puts two zeros after each of the twelve lowest bits. */
  private static long spread(long bits) {
    long x = (bits | bits << 16) & 0x00F0000FFL;
    x = (x | x << 8) & 0x00F00F00FL;
    x = (x | x << 4) & 0x0C30C30C3L;
    return (x | x << 2) & 0x249249249L;
  }
}
