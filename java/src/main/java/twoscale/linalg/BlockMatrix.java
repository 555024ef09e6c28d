package twoscale.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.ResourceException;

/**
 * The lower triangle of a symmetric matrix of 3×3 blocks, by compressed rows. A row's columns
 * ascend and end with its diagonal block, which is stored whole. A block's nine values are
 * row-major.
 *
 * <p>Each <em>entry</em> of the pattern has a block of its own, or else names one in a table of the
 * distinct blocks. No block of a table is both on the diagonal and off it.
 */
public final class BlockMatrix {
  /** The most blocks that one Java array can hold. */
  private static final int MAX_BLOCKS = (Integer.MAX_VALUE - 32) / 9;

  /** A table of up to so many blocks mostly stays in cache. */
  private static final int CACHED_BLOCKS = 100_000;

  private final int[] rowStart;
  private final int[] columns;
  private int @Nullable [] blocks;
  private double[] values;
  private int blockCount;

  public BlockMatrix(int[] rowStart, int[] columns, double[] values) {
    this.rowStart = rowStart;
    this.columns = columns;
    this.values = values;
    blockCount = values.length / 9;
  }

  /** A matrix of zeros with this pattern. */
  public BlockMatrix(int[] rowStart, int[] columns) {
    this(rowStart, columns, valuesFor(columns.length));
  }

  /** Zeros for so many blocks. */
  static double[] valuesFor(long blocks) {
    return new double[9 * checked(blocks, MAX_BLOCKS)];
  }

  /** The same with one spare value, since kernels read four at a time. */
  static double[] tableFor(long blocks) {
    return new double[9 * checked(blocks, MAX_BLOCKS) + 1];
  }

  void replaceValues(int @Nullable [] newBlocks, double[] newValues) {
    replaceValues(newBlocks, newValues, newValues.length / 9);
  }

  /** The same, where a table has room for more than its blocks. */
  void replaceValues(int @Nullable [] newBlocks, double[] newValues, int count) {
    blockCount = count;
    blocks = newBlocks;
    values = newValues;
  }

  /** Turns row lengths, each at the index after its row's, into row starts. Returns their sum. */
  static int accumulate(int[] lengths) {
    long blocks = 0;
    for (int row = 1; row < lengths.length; row++) {
      blocks += lengths[row];
      lengths[row] = (int) blocks;
    }
    return checkedEntries(blocks);
  }

  static int checkedEntries(long entries) {
    return checked(entries, Integer.MAX_VALUE - 32);
  }

  private static int checked(long blocks, int most) {
    if (blocks > most) {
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

  /** The blocks. An assembly may replace this array. */
  public double[] values() {
    return values;
  }

  /** Each entry's block, or null if entry k has block k. */
  public int @Nullable [] blocks() {
    return blocks;
  }

  public int blockCount() {
    return blockCount;
  }

  /** The index of an entry's block. */
  public int block(int entry) {
    return blocks == null ? entry : blocks[entry];
  }

  /** The index of an entry that is in the pattern; {@code column} is at most {@code row}. */
  public int find(int row, int column) {
    return Arrays.binarySearch(columns, rowStart[row], rowStart[row + 1], column);
  }

  /** The scalar on the diagonal for one component of a node. */
  public double diagonal(int node, int component) {
    return values[9 * block(rowStart[node + 1] - 1) + 4 * component];
  }

  /** The number of entries, if their blocks are worth fetching ahead; else zero. */
  int streamed() {
    return blockCount() > CACHED_BLOCKS ? columns.length : 0;
  }

  /** The bytes of the columns and of the blocks' indices. */
  long indexBytes() {
    return (blocks == null ? 4L : 8L) * columns.length;
  }
}
