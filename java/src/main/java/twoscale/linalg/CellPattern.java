package twoscale.linalg;

import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/** The pattern of a matrix that is a sum over cells. Each thread collects a range of rows. */
public final class CellPattern {
  private CellPattern() {}

  /**
   * A matrix of zeros, with a block for every two points of a cell.
   *
   * @param cells {@code width} points for each; one with a point that has no row is skipped
   * @param pairs more couples of nodes that need a block
   */
  public static BlockMatrix of(int[] cells, int width, int rows, int[] pairs, Threads threads) {
    int shares = threads.count();
    int[] rowStart = new int[rows + 1];
    long[] patterns = new long[shares];
    int[] columns;
    try {
      threads.forEach(
          shares,
          t -> {
            int from = Threads.bound(rows, t, shares);
            int to = Threads.bound(rows, t + 1, shares);
            patterns[t] =
                Kernels.patternCollect(
                    width,
                    cells,
                    cells.length / width,
                    rows,
                    pairs,
                    pairs.length / 2,
                    from,
                    to,
                    rowStart);
            NativeMemory.require(patterns[t] != 0);
          });
      columns = new int[BlockMatrix.accumulate(rowStart)];
      threads.forEach(shares, t -> Kernels.patternWrite(patterns[t], rowStart, columns));
    } finally {
      for (long pattern : patterns) {
        Kernels.patternFree(pattern);
      }
    }
    return new BlockMatrix(rowStart, columns);
  }
}
