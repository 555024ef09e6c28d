package twoscale.space;

/** Finds a coarse cell among a rank's own, with under two bits for each cell of the others. */
final class OwnCells {
  private final long[] bits;

  /** How many bits are set in the words before each. */
  private final int[] before;

  /** The indices in the rank's list, by ascending cell. */
  private final int[] indices;

  OwnCells(int[] cells, int meshCells) {
    bits = new long[meshCells / Long.SIZE + 1];
    for (int cell : cells) {
      bits[cell / Long.SIZE] |= 1L << cell;
    }
    before = new int[bits.length];
    for (int word = 1; word < bits.length; word++) {
      before[word] = before[word - 1] + Long.bitCount(bits[word - 1]);
    }
    indices = new int[cells.length];
    for (int k = 0; k < cells.length; k++) {
      indices[countBelow(cells[k])] = k;
    }
  }

  /** The cell's index in the rank's list, or -1. */
  int indexOf(int cell) {
    return (bits[cell / Long.SIZE] & 1L << cell) == 0 ? -1 : indices[countBelow(cell)];
  }

  private int countBelow(int cell) {
    return before[cell / Long.SIZE] + Long.bitCount(bits[cell / Long.SIZE] & ((1L << cell) - 1));
  }
}
