package twoscale.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import twoscale.bindings.Kernels;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;

/** The sum of the {@link Parcels} that one rank received: whole patches and their whole matrix. */
public final class GatheredMatrix {

  public final BlockMatrix matrix;
  public final long[] keys;
  public final boolean[] changed;
  public final NodeLists patches;
  public final long[] patchKeys;

  /** For each rank, the nodes here of those in its parcel. */
  public final int[][] nodesFrom;

  /** For each rank, the patch and the node here of each patch entry in its parcel. */
  private final int[][] entriesFrom;

  private GatheredMatrix(
      BlockMatrix matrix,
      long[] keys,
      boolean[] changed,
      int[][] nodesFrom,
      long[] patchKeys,
      int[][] entriesFrom) {
    this.matrix = matrix;
    this.keys = keys;
    this.changed = changed;
    this.nodesFrom = nodesFrom;
    this.patchKeys = patchKeys;
    this.entriesFrom = entriesFrom;
    patches = joinPatches();
  }

  /** Numbers the nodes by ascending key, so that a patch's keep their order from step to step. */
  static GatheredMatrix of(long[][] parcels) {
    int[] first = new int[parcels.length + 1];
    for (int rank = 0; rank < parcels.length; rank++) {
      first[rank + 1] = first[rank] + (parcels[rank].length > 0 ? (int) parcels[rank][0] : 0);
    }
    long[] keys = new long[first[parcels.length]];
    for (int rank = 0; rank < parcels.length; rank++) {
      for (int i = first[rank], at = 1; i < first[rank + 1]; i++, at += 2) {
        keys[i] = parcels[rank][at];
      }
    }
    int[] numbers = new int[keys.length];
    int size = Kernels.parcelNumberKeys(keys, keys.length, numbers);
    NativeMemory.require(size >= 0);
    boolean[] changed = new boolean[size];
    int[][] nodesFrom = new int[parcels.length][0];
    int[][] entriesFrom = new int[parcels.length][0];
    List<ParcelBlocks> blocks = new ArrayList<>();
    KeyIndex patchIndex = new KeyIndex();
    for (int rank = 0; rank < parcels.length; rank++) {
      long[] parcel = parcels[rank];
      if (parcel.length > 0) {
        int[] nodes = Arrays.copyOfRange(numbers, first[rank], first[rank + 1]);
        for (int i = 0; i < nodes.length; i++) {
          changed[nodes[i]] |= parcel[2 + 2 * i] != 0;
        }
        ParcelBlocks part = new ParcelBlocks(parcel, nodes);
        blocks.add(part);
        nodesFrom[rank] = nodes;
        entriesFrom[rank] = readPatches(parcel, part.end(), nodes, patchIndex);
      }
    }
    return new GatheredMatrix(
        ParcelBlocks.sum(blocks, size),
        Arrays.copyOf(keys, size),
        changed,
        nodesFrom,
        patchIndex.keysByIndex(),
        entriesFrom);
  }

  /** The same with a new index for each node. */
  public GatheredMatrix renumbered(int[] newIndex) {
    int[] all = matrix.allNodes();
    if (Arrays.equals(all, newIndex)) {
      return this;
    }
    long[] newKeys = new long[keys.length];
    boolean[] newChanged = new boolean[keys.length];
    for (int node : all) {
      newKeys[newIndex[node]] = keys[node];
      newChanged[newIndex[node]] = changed[node];
    }
    int[][] newNodes = new int[nodesFrom.length][];
    int[][] newEntries = new int[nodesFrom.length][];
    for (int rank = 0; rank < nodesFrom.length; rank++) {
      newNodes[rank] = nodesFrom[rank].clone();
      for (int i = 0; i < newNodes[rank].length; i++) {
        newNodes[rank][i] = newIndex[newNodes[rank][i]];
      }
      newEntries[rank] = entriesFrom[rank].clone();
      for (int k = 1; k < newEntries[rank].length; k += 2) {
        newEntries[rank][k] = newIndex[newEntries[rank][k]];
      }
    }
    long[] parcel =
        new Parcels(matrix, node -> 0, changed, Communicator.self())
            .cut(all, NodeLists.none(), patch -> 0, new int[0]);
    BlockMatrix moved = ParcelBlocks.sum(List.of(new ParcelBlocks(parcel, newIndex)), all.length);
    return new GatheredMatrix(moved, newKeys, newChanged, newNodes, patchKeys, newEntries);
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
    int[] start = new int[patchKeys.length + 1];
    for (int[] entries : entriesFrom) {
      for (int k = 0; k < entries.length; k += 2) {
        start[entries[k] + 1]++;
      }
    }
    int[] nodes = new int[BlockMatrix.accumulate(start)];
    int[] next = start.clone();
    for (int[] entries : entriesFrom) {
      for (int k = 0; k < entries.length; k += 2) {
        nodes[next[entries[k]]++] = entries[k + 1];
      }
    }
    return NodeLists.sortedSets(start, nodes);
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
