package twoscale.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/**
 * Cuts a matrix's rows into <em>windows</em> that stay in cache while they are summed, and lists
 * the cells that touch each. Cells are listed in groups of eight consecutive ones.
 */
public final class CellWindows {
  private static final int GROUP = 8;
  private static final int LARGEST_SHIFT = 13;
  private static final int SMALLEST_SHIFT = 9;

  private final int[] cells;
  private final int width;
  private final int rows;
  private final int shift;
  private final NodeLists groups;
  private final Threads threads;

  /** Of cells with so many points each. A point at or above {@code rows} has no row. */
  public CellWindows(int[] cells, int width, int rows, Threads threads) {
    this.cells = cells;
    this.width = width;
    this.rows = rows;
    this.threads = threads;
    int fair = 31 - Integer.numberOfLeadingZeros(rows / (8 * threads.count()));
    shift = Math.max(SMALLEST_SHIFT, Math.min(LARGEST_SHIFT, fair));
    int[] start = new int[(cells.length / width + GROUP - 1) / GROUP + 1];
    list(start, null);
    int[] windows = new int[BlockMatrix.accumulate(start)];
    list(start, windows);
    groups = new NodeLists(start, windows).transposed((rows + (1 << shift) - 1) >> shift);
  }

  private void list(int[] start, int @Nullable [] windows) {
    threads.forRanges(
        start.length - 1,
        (from, to) ->
            Kernels.patternWindows(
                width, cells, cells.length / width, rows, shift, from, to, start, windows));
  }

  /** The rows of each cell's points. */
  public int[] cells() {
    return cells;
  }

  public int count() {
    return groups.count();
  }

  /** A window's first row. The last window ends at {@code firstRow(count())}. */
  public int firstRow(int window) {
    return (int) Math.min(rows, (long) window << shift);
  }

  /** The groups of cells of each window. */
  public NodeLists groups() {
    return groups;
  }

  /**
   * A matrix without values, which has an entry for every two points of a cell. A cell with a point
   * that has no row is skipped.
   *
   * @param pairs more couples of nodes that need an entry
   */
  public BlockMatrix pattern(int[] pairs) {
    long[] sorted = new long[pairs.length / 2];
    Arrays.setAll(
        sorted,
        k ->
            (long) Math.max(pairs[2 * k], pairs[2 * k + 1]) << 32
                | Math.min(pairs[2 * k], pairs[2 * k + 1]));
    Arrays.sort(sorted);
    int[] rowStart = new int[rows + 1];
    long[] patterns = new long[threads.count()];
    try {
      threads.forEach(patterns.length, share -> collect(patterns, share, sorted, rowStart));
      int[] columns = new int[BlockMatrix.accumulate(rowStart)];
      threads.forEach(
          patterns.length,
          share ->
              Kernels.patternWrite(
                  patterns[share],
                  columns,
                  rowStart[firstRow(Threads.bound(count(), share, patterns.length))]));
      return new BlockMatrix(rowStart, columns, new double[0]);
    } finally {
      for (long pattern : patterns) {
        Kernels.patternFree(pattern);
      }
    }
  }

  private void collect(long[] patterns, int share, long[] pairs, int[] rowLengths) {
    patterns[share] = Kernels.patternCreate(rows);
    NativeMemory.require(patterns[share] != 0);
    int end = Threads.bound(count(), share + 1, patterns.length);
    for (int window = Threads.bound(count(), share, patterns.length); window < end; window++) {
      NativeMemory.require(
          Kernels.patternCollect(
              patterns[share],
              width,
              cells,
              cells.length / width,
              groups.nodes(),
              groups.start()[window],
              groups.start()[window + 1],
              pairs,
              pairs.length,
              firstRow(window),
              firstRow(window + 1),
              rowLengths));
    }
  }
}
