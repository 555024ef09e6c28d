package twoscale.linalg;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.bindings.Kernels;
import twoscale.parallel.IntList;
import twoscale.parallel.Threads;

/**
 * Fills a matrix's rows window by window. If a sample shows that its blocks repeat, each distinct
 * one is kept once; if not, the rows are summed where they stay.
 */
public final class Assembler {
  /** With more distinct blocks than this share, a table costs more time than it saves. */
  public static final double MOST_DISTINCT = 0.7;

  /** A smaller matrix gains less than the search for repeats costs. */
  public static final int FEWEST_ROWS = 30_000;

  /** A table has room for one more block in so many, so that a small change needs no second one. */
  private static final int BLOCKS_PER_SPARE = 64;

  private final BlockMatrix matrix;
  private final CellWindows windows;
  private final Threads threads;

  /** Sums the rows of one window after another, on one thread. */
  @FunctionalInterface
  public interface WindowSum {
    /** Replaces the window's flagged rows, in values that start with those of an entry. */
    void fill(int window, double[] values, int firstEntry);
  }

  /** Makes a thread's {@link WindowSum}. */
  @FunctionalInterface
  public interface WindowSums {
    /** One whose blocks are to be searched for repeats, or not. */
    WindowSum create(boolean searched);
  }

  /** For a matrix that {@link CellWindows#pattern} made. */
  public Assembler(BlockMatrix matrix, CellWindows windows, Threads threads) {
    this.matrix = matrix;
    this.windows = windows;
    this.threads = threads;
  }

  /** Sums the rows whose flag is not zero afresh. At the first call that must be all of them. */
  public void refresh(byte[] flags, WindowSums sums) {
    if (matrix.values().length == 0) {
      int entries = matrix.columns().length;
      if (matrix.size() >= FEWEST_ROWS && repeats(flags, sums)) {
        matrix.replaceValues(new int[entries], matrix.values());
      } else {
        matrix.replaceValues(null, BlockMatrix.valuesFor(entries));
      }
    }
    int[] blocks = matrix.blocks();
    if (blocks != null) {
      refreshTable(flags, sums, blocks);
      return;
    }
    threads.forEach(
        windows.count(),
        window -> {
          if (isFlagged(window, flags)) {
            sums.create(false).fill(window, matrix.values(), 0);
          }
        });
  }

  /** Tries the window in the middle of the first half, away from separators. */
  private boolean repeats(byte[] flags, WindowSums sums) {
    int window = windows.count() / 4;
    try (OwnTable table = new OwnTable()) {
      table.add(window, window + 1, flags, sums.create(true), null);
      return table.count <= MOST_DISTINCT * (firstEntry(window + 1) - firstEntry(window));
    }
  }

  private void refreshTable(byte[] flags, WindowSums sums, int[] blocks) {
    int shares = threads.count();
    int[] bounds = shareOut(flags, shares);
    List<OwnTable> tables = new ArrayList<>();
    try {
      while (tables.size() < shares) {
        tables.add(new OwnTable());
      }
      threads.forEach(
          shares,
          k -> tables.get(k).add(bounds[k], bounds[k + 1], flags, sums.create(true), blocks));
      int[] newIndex = new int[matrix.blockCount()];
      if (newIndex.length > 0) {
        threads.forRanges(
            blocks.length, (from, to) -> Kernels.tableMarkKept(blocks, from, to, newIndex));
      }
      int[] firstBlock = new int[shares + 1];
      firstBlock[0] = Kernels.tableNumberKept(newIndex, newIndex.length);
      for (int k = 0; k < shares; k++) {
        firstBlock[k + 1] = firstBlock[k] + tables.get(k).count;
      }
      int count = firstBlock[shares];
      double[] values =
          9L * count < matrix.values().length
              ? matrix.values()
              : BlockMatrix.tableFor((long) count + count / BLOCKS_PER_SPARE);
      Kernels.tableKeep(newIndex, newIndex.length, matrix.values(), values);
      threads.forEach(
          shares,
          k ->
              Kernels.tableMove(
                  tables.get(k).handle,
                  firstBlock[k],
                  newIndex,
                  firstEntry(bounds[k]),
                  firstEntry(bounds[k + 1]),
                  blocks,
                  values));
      matrix.replaceValues(blocks, values, count);
    } finally {
      tables.forEach(OwnTable::close);
    }
  }

  /** Cuts the windows into ranges with equally many that are flagged. */
  private int[] shareOut(byte[] flags, int shares) {
    IntList flagged = new IntList();
    for (int window = 0; window < windows.count(); window++) {
      if (isFlagged(window, flags)) {
        flagged.add(window);
      }
    }
    flagged.add(windows.count());
    int[] bounds = new int[shares + 1];
    for (int k = 1; k <= shares; k++) {
      bounds[k] = flagged.get(Threads.bound(flagged.size() - 1, k, shares));
    }
    return bounds;
  }

  private boolean isFlagged(int window, byte[] flags) {
    for (int row = windows.firstRow(window), end = windows.firstRow(window + 1); row < end; row++) {
      if (flags[row] != 0) {
        return true;
      }
    }
    return false;
  }

  private int firstEntry(int window) {
    return matrix.rowStart()[windows.firstRow(window)];
  }

  /** One thread's distinct blocks. */
  private final class OwnTable implements AutoCloseable {
    private final long handle = Kernels.tableCreate();
    private int count;

    OwnTable() {
      NativeMemory.require(handle != 0);
    }

    void add(int from, int to, byte[] flags, WindowSum sum, int @Nullable [] blocks) {
      double[] values = new double[0];
      for (int window = from; window < to; window++) {
        if (isFlagged(window, flags)) {
          int entries = firstEntry(window + 1) - firstEntry(window);
          if (values.length < 9L * entries) {
            values = BlockMatrix.valuesFor(entries + entries / 8);
          }
          sum.fill(window, values, firstEntry(window));
          count =
              Kernels.tableAddRows(
                  handle,
                  matrix.rowStart(),
                  flags,
                  windows.firstRow(window),
                  windows.firstRow(window + 1),
                  values,
                  blocks);
          NativeMemory.require(count >= 0);
        }
      }
    }

    @Override
    public void close() {
      Kernels.tableFree(handle);
    }
  }
}
