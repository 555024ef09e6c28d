package twoscale.solver.paper.coarse;

import twoscale.bindings.Kernels;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.NativeMemory;
import twoscale.parallel.Threads;

/** Computes coarse cells' shares of T<sup>t</sup> A T, and adds them to a coarse matrix. */
final class ProductKernels {
  /** A cell's coarse nodes: four classical, then four enriched. */
  static final int NODES = 8;

  /** Threads compute this many cells, and one adds them, so the sum's order is always the same. */
  private static final int BATCH = 256;

  private static final int CELLS_PER_TASK = 8;

  private final CellBlocks layout;
  private final CoarseBasis basis;
  private final int[] cellNodes;
  private final int[] cellPlaces;
  private final Threads threads;
  private final double[] products = new double[BATCH * 9 * NODES * NODES];

  /**
   * Prepares for the cells of a layout.
   *
   * @param cellNodes each cell's coarse nodes, with -1 for one that it lacks
   * @param cellPlaces for each pair of those, its block in the coarse matrix, or -1
   */
  ProductKernels(
      CellBlocks layout, CoarseBasis basis, int[] cellNodes, int[] cellPlaces, Threads threads) {
    this.layout = layout;
    this.basis = basis;
    this.cellNodes = cellNodes;
    this.cellPlaces = cellPlaces;
    this.threads = threads;
  }

  /** Adds some cells' shares to the coarse matrix's values. */
  void add(BlockMatrix fine, int[] cells, double[] values) {
    for (int start = 0; start < cells.length; start += BATCH) {
      int first = start;
      int end = Math.min(first + BATCH, cells.length);
      threads.forEach(
          (end - first + CELLS_PER_TASK - 1) / CELLS_PER_TASK,
          task -> {
            int from = first + CELLS_PER_TASK * task;
            compute(fine, cells, first, from, Math.min(from + CELLS_PER_TASK, end));
          });
      Kernels.enrichedProductsAdd(products, cellNodes, cellPlaces, cells, first, end, values);
    }
  }

  private void compute(BlockMatrix fine, int[] cells, int first, int from, int to) {
    NativeMemory.require(
        Kernels.enrichedProducts(
            layout.cellStart,
            layout.entries,
            layout.rowStart,
            layout.columns,
            layout.blocks,
            fine.blocks(),
            fine.values(),
            basis.hats().weights(),
            basis.enrichment(),
            cells,
            first,
            from,
            to,
            products));
  }
}
