package twoscale.linalg;

import java.util.Arrays;
import java.util.List;
import twoscale.bindings.Kernels;

/** The blocks in one of {@link Parcels}, and the node that each of the parcel's is in their sum. */
final class ParcelBlocks {
  static final int WORDS_PER_BLOCK = 10;

  private final long[] words;
  private final int first;
  private final int count;
  private final int[] nodes;

  ParcelBlocks(long[] words, int[] nodes) {
    this.words = words;
    this.nodes = nodes;
    first = 2 + 2 * nodes.length;
    count = (int) words[first - 1];
  }

  /** The word after the last block. */
  int end() {
    return first + WORDS_PER_BLOCK * count;
  }

  /** Their sum. Every node has its diagonal block in some parcel. */
  static BlockMatrix sum(List<ParcelBlocks> parcels, int size) {
    int[] start = new int[size + 1];
    for (ParcelBlocks p : parcels) {
      Kernels.parcelListColumns(p.words, p.first, p.count, p.nodes, start, null);
    }
    int[] columns = new int[BlockMatrix.accumulate(start)];
    int[] next = Arrays.copyOf(start, size);
    for (ParcelBlocks p : parcels) {
      Kernels.parcelListColumns(p.words, p.first, p.count, p.nodes, next, columns);
    }
    NodeLists rows = NodeLists.sortedSets(start, columns);
    BlockMatrix sum = new BlockMatrix(rows.start(), rows.nodes());
    for (ParcelBlocks p : parcels) {
      Kernels.parcelAddBlocks(
          p.words, p.first, p.count, p.nodes, sum.rowStart(), sum.columns(), sum.values());
    }
    return sum;
  }
}
