package twoscale.linalg;

import java.util.Arrays;
import java.util.List;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;

/** The sum of the {@link Parcels} that one rank received: whole patches and their whole matrix. */
public final class GatheredMatrix {
  private static final int WORDS_PER_BLOCK = 10;

  public final BlockMatrix matrix;
  public final long[] keys;
  public final boolean[] changed;
  public final NodeLists patches;
  public final long[] patchKeys;

  /** For each rank, the nodes here of those in its parcel. */
  public final int[][] nodesFrom;

  /** For each rank, the patch and the node here of each patch entry in its parcel. */
  private final int[][] entriesFrom;

  GatheredMatrix(long[][] parcels) {
    keys = distinctKeys(parcels);
    changed = new boolean[keys.length];
    nodesFrom = new int[parcels.length][0];
    entriesFrom = new int[parcels.length][0];
    PatternBuilder pattern = new PatternBuilder(0, keys.length);
    for (int rank = 0; rank < parcels.length; rank++) {
      if (parcels[rank].length > 0) {
        nodesFrom[rank] = readNodes(parcels[rank]);
        forEachBlock(
            parcels[rank],
            nodesFrom[rank],
            (a, b, at) -> {
              if (a != b) {
                pattern.add(Math.max(a, b), Math.min(a, b));
              }
            });
      }
    }
    matrix = PatternBuilder.join(List.of(pattern));
    KeyIndex patchIndex = new KeyIndex();
    for (int rank = 0; rank < parcels.length; rank++) {
      long[] parcel = parcels[rank];
      if (parcel.length > 0) {
        int end = forEachBlock(parcel, nodesFrom[rank], (a, b, at) -> addBlock(a, b, parcel, at));
        entriesFrom[rank] = readPatches(parcel, end, nodesFrom[rank], patchIndex);
      }
    }
    patchKeys = patchIndex.keysByIndex();
    patches = joinPatches();
  }

  /** Sorted, so that a patch's nodes keep their order from step to step. */
  private static long[] distinctKeys(long[][] parcels) {
    KeyIndex index = new KeyIndex();
    for (long[] parcel : parcels) {
      for (int i = 0; parcel.length > 0 && i < parcel[0]; i++) {
        index.intern(parcel[1 + 2 * i]);
      }
    }
    long[] keys = index.keysByIndex();
    Arrays.sort(keys);
    return keys;
  }

  private int[] readNodes(long[] parcel) {
    int[] nodes = new int[(int) parcel[0]];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = Arrays.binarySearch(keys, parcel[1 + 2 * i]);
      changed[nodes[i]] |= parcel[2 + 2 * i] != 0;
    }
    return nodes;
  }

  @FunctionalInterface
  private interface BlockVisitor {
    void visit(int row, int column, int valuesAt);
  }

  /** Returns where the blocks end. */
  private static int forEachBlock(long[] parcel, int[] nodes, BlockVisitor visitor) {
    int first = 2 + 2 * nodes.length;
    int end = first + WORDS_PER_BLOCK * (int) parcel[first - 1];
    for (int at = first; at < end; at += WORDS_PER_BLOCK) {
      visitor.visit(nodes[(int) (parcel[at] >>> 32)], nodes[(int) parcel[at]], at + 1);
    }
    return end;
  }

  private void addBlock(int row, int column, long[] parcel, int at) {
    int block = 9 * matrix.find(Math.max(row, column), Math.min(row, column));
    int rowStride = row >= column ? 3 : 1;
    for (int a = 0; a < 3; a++) {
      for (int b = 0; b < 3; b++) {
        matrix.values()[block + rowStride * a + (4 - rowStride) * b] +=
            Double.longBitsToDouble(parcel[at + 3 * a + b]);
      }
    }
  }

  private static int[] readPatches(long[] parcel, int first, int[] nodes, KeyIndex patchIndex) {
    IntList entries = new IntList();
    for (int at = first; at < parcel.length; at += 2 + (int) parcel[at + 1]) {
      int patch = patchIndex.intern(parcel[at]);
      for (int i = 0; i < parcel[at + 1]; i++) {
        entries.add(patch);
        entries.add(nodes[(int) parcel[at + 2 + i]]);
      }
    }
    return entries.toArray();
  }

  private NodeLists joinPatches() {
    int total = 0;
    for (int[] entries : entriesFrom) {
      total += entries.length / 2;
    }
    long[] pairs = new long[total];
    for (int[] entries : entriesFrom) {
      for (int k = 0; k < entries.length; k += 2) {
        pairs[--total] = (long) entries[k] << 32 | entries[k + 1];
      }
    }
    Arrays.sort(pairs);
    int[] start = new int[patchKeys.length + 1];
    IntList nodes = new IntList();
    for (int k = 0; k < pairs.length; k++) {
      if (k == 0 || pairs[k] != pairs[k - 1]) {
        nodes.add((int) pairs[k]);
        start[(int) (pairs[k] >>> 32) + 1] = nodes.size();
      }
    }
    return new NodeLists(start, nodes.toArray());
  }

  /**
   * For each patch entry in a rank's parcel, in their order, its index in {@link #patches}' nodes.
   */
  public int[] entriesOf(int rank) {
    int[] entries = entriesFrom[rank];
    int[] places = new int[entries.length / 2];
    for (int k = 0; k < entries.length; k += 2) {
      int from = patches.start()[entries[k]];
      int to = patches.start()[entries[k] + 1];
      places[k / 2] = Arrays.binarySearch(patches.nodes(), from, to, entries[k + 1]);
    }
    return places;
  }

  /** Sorts a label for each patch entry here by the rank, and in the order, that it came from. */
  public byte[][] bySender(byte[] labels) {
    byte[][] answers = new byte[entriesFrom.length][];
    for (int rank = 0; rank < answers.length; rank++) {
      int[] places = entriesOf(rank);
      answers[rank] = new byte[places.length];
      for (int k = 0; k < places.length; k++) {
        answers[rank][k] = labels[places[k]];
      }
    }
    return answers;
  }
}
