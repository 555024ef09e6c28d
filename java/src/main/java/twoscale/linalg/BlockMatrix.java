package twoscale.linalg;

import java.util.Arrays;
import twoscale.ResourceException;

/**
 * The lower triangle of a symmetric matrix of 3×3 blocks, by compressed rows. A row's columns
 * ascend and end with its diagonal block, which is stored whole. A block's nine values are
 * row-major.
 */
public final class BlockMatrix {
  /** The most blocks that one Java array can hold. */
  public static final int MAX_BLOCKS = (Integer.MAX_VALUE - 32) / 9;

  private final int[] rowStart;
  private final int[] columns;
  private final double[] values;

  public BlockMatrix(int[] rowStart, int[] columns, double[] values) {
    this.rowStart = rowStart;
    this.columns = columns;
    this.values = values;
  }

  /** A matrix of zeros with this pattern. */
  public BlockMatrix(int[] rowStart, int[] columns) {
    this(rowStart, columns, new double[Math.multiplyExact(9, columns.length)]);
  }

  /** Turns row lengths, each at the index after its row's, into row starts. Returns their sum. */
  static int accumulate(int[] lengths) {
    long blocks = 0;
    for (int row = 1; row < lengths.length; row++) {
      blocks += lengths[row];
      lengths[row] = (int) blocks;
    }
    return checkedBlocks(blocks);
  }

  static int checkedBlocks(long blocks) {
    if (blocks > MAX_BLOCKS) {
      throw new ResourceException(
          "One rank's matrix has "
              + blocks
              + " blocks, too many for 32-bit indices. Use more ranks.");
    }
    return (int) blocks;
  }

  /** The number of block rows. */
  public int size() {
    return rowStart.length - 1;
  }

  /** Every node, in ascending order. */
  public int[] allNodes() {
    int[] all = new int[size()];
    Arrays.setAll(all, node -> node);
    return all;
  }

  public int[] rowStart() {
    return rowStart;
  }

  public int[] columns() {
    return columns;
  }

  public double[] values() {
    return values;
  }

  /** The index of a block that is in the pattern; {@code column} is at most {@code row}. */
  public int find(int row, int column) {
    int block = rowStart[row + 1] - 1;
    while (columns[block] > column) {
      block--;
    }
    return block;
  }

  /** The scalar on the diagonal for one component of a node. */
  public double diagonal(int node, int component) {
    return values[9 * (rowStart[node + 1] - 1) + 4 * component];
  }
}
