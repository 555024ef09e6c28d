package twoscale.mesh;

import java.util.Arrays;

/**
 * The regular cells of one rank's share of an adaptive mesh. Each of their <em>leaves</em>, those
 * that are not split, is a fine cell or is cut into a few by {@link Closure}. Refinement goes on
 * from the leaves, and never from those pieces, so no cell's shape gets ever worse.
 */
public final class RegularCells {
  private final long[] splitKeys;
  private final long[] leafKeys;
  private final byte[] depths;
  private final int[] cellStart;

  RegularCells(long[] splitKeys, Leaves leaves, FinePoints points, int[] cellStart) {
    this.splitKeys = splitKeys;
    this.cellStart = cellStart;
    leafKeys = new long[leaves.count()];
    depths = leaves.depths;
    for (int k = 0; k < leaves.coarseCells.length; k++) {
      for (int leaf = leaves.start[k]; leaf < leaves.start[k + 1]; leaf++) {
        leafKeys[leaf] = leaves.key(leaves.coarseCells[k], leaf, points);
      }
    }
  }

  /** The cells that are split. {@link RefinementPlan#splitting} them gives this mesh again. */
  public long[] splitKeys() {
    return splitKeys;
  }

  public int leafCount() {
    return depths.length;
  }

  /** How many splits lie between a leaf and its coarse cell. */
  public int depth(int leaf) {
    return depths[leaf];
  }

  /** The fine cells of a leaf are those from its first to the next leaf's first. */
  public int firstCell(int leaf) {
    return cellStart[leaf];
  }

  public int leafOf(int cell) {
    int found = Arrays.binarySearch(cellStart, cell);
    return found >= 0 ? found : -found - 2;
  }

  /** The plan of this mesh with each leaf split so many times more. */
  public RefinementPlan plan(byte[] leafSplits) {
    long[] keys = Arrays.copyOf(splitKeys, splitKeys.length + leafKeys.length);
    byte[] splits = new byte[keys.length];
    int count = splitKeys.length;
    Arrays.fill(splits, 0, count, (byte) 1);
    for (int leaf = 0; leaf < leafKeys.length; leaf++) {
      if (leafSplits[leaf] > 0) {
        keys[count] = leafKeys[leaf];
        splits[count++] = leafSplits[leaf];
      }
    }
    return new RefinementPlan(Arrays.copyOf(keys, count), Arrays.copyOf(splits, count));
  }
}
