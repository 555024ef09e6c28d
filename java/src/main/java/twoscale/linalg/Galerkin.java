package twoscale.linalg;

import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/** The algebraic coarse matrix Pᵀ·A·P. */
public final class Galerkin {
  /** Below a matrix with more distinct blocks than this share, hardly any repeats. */
  private static final double SEARCHED_BELOW = 0.3;

  private Galerkin() {}

  /** Keeps each distinct block once, if the fine matrix does and enough of them repeat. */
  public static BlockMatrix product(BlockMatrix fine, Prolongation p, Threads threads) {
    int chunks = threads.count();
    boolean search =
        fine.blocks() != null && fine.blockCount() <= SEARCHED_BELOW * fine.columns().length;
    long product =
        Kernels.galerkinCreate(
            fine.size(), p.coarseSize(), p.rowStart(), p.columns(), p.weights(), chunks, search);
    NativeMemory.require(product != 0);
    try {
      threads.forEach(
          chunks,
          chunk ->
              NativeMemory.require(
                  Kernels.galerkinMultiply(
                      product,
                      chunk,
                      fine.rowStart(),
                      fine.columns(),
                      fine.blocks(),
                      fine.values())));
      int[] rowStart = new int[p.coarseSize() + 1];
      int[] firstBlock = new int[chunks + 1];
      threads.forEach(
          chunks,
          chunk -> {
            firstBlock[chunk + 1] = Kernels.galerkinFinish(product, chunk, rowStart);
            NativeMemory.require(firstBlock[chunk + 1] >= 0);
          });
      int[] columns = new int[BlockMatrix.accumulate(rowStart)];
      int distinct = BlockMatrix.accumulate(firstBlock);
      int[] blocks =
          search && distinct <= Assembler.MOST_DISTINCT * columns.length
              ? new int[columns.length]
              : null;
      double[] values =
          blocks == null ? BlockMatrix.valuesFor(columns.length) : BlockMatrix.tableFor(distinct);
      threads.forEach(
          chunks,
          chunk ->
              Kernels.galerkinWrite(
                  product, chunk, rowStart, columns, blocks, firstBlock[chunk], values));
      BlockMatrix coarse = new BlockMatrix(rowStart, columns, values);
      coarse.replaceValues(blocks, values);
      return coarse;
    } finally {
      Kernels.galerkinFree(product);
    }
  }
}
