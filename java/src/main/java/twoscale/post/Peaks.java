package twoscale.post;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import twoscale.parallel.Communicator;
import twoscale.parallel.KeyIndex;

/**
 * The highest separate peaks of the von Mises stress. As with mountains, a peak is separate if
 * every path to a higher one leads through a valley, so a ridge counts once. The same on every
 * rank.
 */
public final class Peaks {
  /** Without a history, a peak counts as converged if its local errors are below this share. */
  private static final double TOLERANCE = 0.015;

  private static final int MOST_PEAKS = 10;

  /** A valley is deeper than this share of the peak, plus so many times the peak's error. */
  private static final double VALLEY = 0.05;

  private static final double VALLEY_IN_ERRORS = 1.5;

  /** A peak that nothing joins to a higher one must stand this far above the cells left out. */
  private static final double ABOVE_FLOOR = 1.05;

  /** Peaks that are nearer than so many sizes of the lower one's cell are one. */
  private static final double NEAREST = 2;

  private final PeakCells cells;

  /** For each cell, a higher one that it has been joined to, or itself. */
  private final int[] joined;

  /** The same, without the joins across valleys. */
  private final int[] summit;

  private final int[] spotOfSummit;
  private final List<HotSpot> spots = new ArrayList<>();

  /**
   * Finds the peaks. Collective.
   *
   * @param peakIn gives the x, y, z and the stress of the peak in one of this rank's cells
   */
  Peaks(PeakCells cells, IntFunction<double[]> peakIn, Communicator communicator) {
    this.cells = cells;
    joined = new int[cells.count()];
    summit = new int[cells.count()];
    spotOfSummit = new int[cells.count()];
    Arrays.fill(spotOfSummit, -1);
    int[] summits = summits(descending());
    double[] found = new double[4 * summits.length];
    for (int spot = 0; spot < summits.length; spot++) {
      spotOfSummit[summits[spot]] = spot;
      if (cells.local(summits[spot]) >= 0) {
        System.arraycopy(peakIn.apply(cells.local(summits[spot])), 0, found, 4 * spot, 4);
      }
    }
    communicator.sum(found);
    double[] bounds = bounds(summits.length);
    for (int spot = 0, at = 0; spot < summits.length; spot++, at += 4) {
      boolean known = bounds[spot] <= (1 + TOLERANCE) * found[at + 3];
      HotSpot.Trend status = known ? HotSpot.Trend.CONVERGED : HotSpot.Trend.UNRESOLVED;
      spots.add(new HotSpot(found[at], found[at + 1], found[at + 2], found[at + 3], status));
    }
  }

  /** The peaks, highest first, judged by the local error alone. */
  public List<HotSpot> spots() {
    return List.copyOf(spots);
  }

  public PeakCells cells() {
    return cells;
  }

  /** Which of the {@link #spots} one of the {@link #cells} lies on the slopes of, or -1. */
  public int spotOf(int cell) {
    return spotOfSummit[root(summit, cell)];
  }

  /** For each spot, the highest stress that the errors of the cells on its slopes allow. */
  private double[] bounds(int count) {
    double[] bounds = new double[count];
    for (int cell = 0; cell < cells.count(); cell++) {
      int spot = spotOf(cell);
      if (spot >= 0) {
        bounds[spot] = Math.max(bounds[spot], cells.stress(cell) + cells.error(cell));
      }
    }
    return bounds;
  }

  /** The cells from the most stressed down, in an order that no partition changes. */
  private int[] descending() {
    int indexBits = 32 - Integer.numberOfLeadingZeros(cells.count());
    long[] order = new long[cells.count()];
    for (int cell = 0; cell < order.length; cell++) {
      long depth = (1L << 22) - PeakCells.level(cells.stress(cell));
      long tieBreak = (cells.name(cell) ^ Long.MIN_VALUE) >>> (24 + indexBits);
      order[cell] = depth << 40 | tieBreak << indexBits | cell;
    }
    Arrays.sort(order);
    int[] sorted = new int[order.length];
    Arrays.setAll(sorted, k -> (int) (order[k] & ((1L << indexBits) - 1)));
    return sorted;
  }

  /** Lowers a water level, joining each cell that appears to those that it touches. */
  private int[] summits(int[] order) {
    int[] place = new int[order.length];
    KeyIndex firstAround = new KeyIndex();
    for (int k = 0; k < order.length; k++) {
      int cell = order[k];
      place[cell] = k;
      joined[cell] = cell;
      summit[cell] = cell;
      int uphill = cell;
      for (int corner = 0; corner < 4; corner++) {
        int other = firstAround.get(cells.corner(cell, corner));
        if (other < 0) {
          firstAround.put(cells.corner(cell, corner), cell);
        } else {
          uphill = place[other] < place[uphill] ? other : uphill;
          int a = root(joined, cell);
          int b = root(joined, other);
          join(place[a] < place[b] ? a : b, place[a] < place[b] ? b : a, cells.stress(cell));
        }
      }
      summit[cell] = uphill;
    }
    return Arrays.stream(order)
        .filter(cell -> summit[cell] == cell)
        .filter(cell -> cell == order[0] || cells.stress(cell) > ABOVE_FLOOR * cells.floor())
        .limit(MOST_PEAKS)
        .toArray();
  }

  private void join(int higher, int lower, double pass) {
    joined[lower] = higher;
    if (pass > (1 - VALLEY) * cells.stress(lower) - VALLEY_IN_ERRORS * cells.error(lower)
        || cells.distance(lower, cells.centre(higher)) < NEAREST) {
      summit[lower] = higher;
    }
  }

  private static int root(int[] parents, int cell) {
    int at = cell;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
