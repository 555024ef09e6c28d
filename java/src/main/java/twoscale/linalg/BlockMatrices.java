package twoscale.linalg;

import java.util.Arrays;
import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/** Parts and sums of block matrices. */
public final class BlockMatrices {
  private BlockMatrices() {}

  /** A copy of the rows and columns of some nodes, which must be in ascending order. */
  public static BlockMatrix principal(BlockMatrix matrix, int[] nodes) {
    int[] rowStart = matrix.rowStart();
    int bound = 0;
    for (int node : nodes) {
      bound += rowStart[node + 1] - rowStart[node];
    }
    int[] start = new int[nodes.length + 1];
    int[] columns = new int[bound];
    double[] values = new double[9 * bound];
    int blocks = 0;
    for (int row = 0; row < nodes.length; row++) {
      for (int block = rowStart[nodes[row]]; block < rowStart[nodes[row] + 1]; block++) {
        int column = Arrays.binarySearch(nodes, 0, row + 1, matrix.columns()[block]);
        if (column >= 0) {
          System.arraycopy(matrix.values(), 9 * matrix.block(block), values, 9 * blocks, 9);
          columns[blocks++] = column;
        }
      }
      start[row + 1] = blocks;
    }
    return new BlockMatrix(
        start, Arrays.copyOf(columns, blocks), Arrays.copyOf(values, 9 * blocks));
  }

  /** The diagonal, three values for each node. */
  public static double[] diagonal(BlockMatrix matrix) {
    return diagonal(matrix, new Threads(1));
  }

  static double[] diagonal(BlockMatrix matrix, Threads threads) {
    double[] diagonal = new double[3 * matrix.size()];
    threads.forRanges(
        matrix.size(),
        (from, to) ->
            Kernels.blockDiagonal(
                matrix.rowStart(), matrix.blocks(), matrix.values(), from, to, diagonal));
    return diagonal;
  }
}
