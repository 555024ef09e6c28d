package twoscale.linalg;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import twoscale.bindings.Kernels;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;

/**
 * Cuts submatrices out of a rank's part of a matrix and mails them, for a {@link GatheredMatrix} to
 * add up.
 *
 * <p>A parcel is: the node count; each node's key and whether it changed; the block count; each
 * block's two nodes in one word and its nine values; then each patch's key, size and nodes.
 */
public final class Parcels {
  private final BlockMatrix matrix;
  private final IntToLongFunction keys;
  private final boolean[] changed;
  private final Communicator communicator;
  private final long[][] mail;
  private final int[] place;

  /**
   * Prepares to mail.
   *
   * @param keys a name for each node that all ranks agree on
   * @param changed a flag for each node, which travels with it
   */
  public Parcels(
      BlockMatrix matrix, IntToLongFunction keys, boolean[] changed, Communicator communicator) {
    this.matrix = matrix;
    this.keys = keys;
    this.changed = changed;
    this.communicator = communicator;
    mail = new long[communicator.size()][0];
    place = new int[matrix.size()];
    Arrays.fill(place, -1);
  }

  /** The nodes of some patches and some others, ascending and without repeats. */
  public static int[] union(NodeLists patches, int[] chosen, IntList others) {
    for (int patch : chosen) {
      for (int node : patches.get(patch)) {
        others.add(node);
      }
    }
    int[] nodes = others.toArray();
    Arrays.sort(nodes);
    int count = 0;
    for (int node : nodes) {
      if (count == 0 || nodes[count - 1] != node) {
        nodes[count++] = node;
      }
    }
    return Arrays.copyOf(nodes, count);
  }

  /** Addresses the submatrix on some nodes to a rank, with some patches that lie within them. */
  public void add(
      int rank, int[] nodes, NodeLists patches, IntToLongFunction patchKeys, int[] chosen) {
    mail[rank] = cut(nodes, patches, patchKeys, chosen);
  }

  /** The parcel itself. */
  long[] cut(int[] nodes, NodeLists patches, IntToLongFunction patchKeys, int[] chosen) {
    for (int i = 0; i < nodes.length; i++) {
      place[nodes[i]] = i;
    }
    int[] start = matrix.rowStart();
    int blocks = Kernels.parcelCountBlocks(start, matrix.columns(), nodes, nodes.length, place);
    long length = 2 + 2L * nodes.length + (long) ParcelBlocks.WORDS_PER_BLOCK * blocks;
    for (int patch : chosen) {
      length += 2 + patches.size(patch);
    }
    long[] words = new long[BlockMatrix.checkedEntries(length)];
    int at = 0;
    words[at++] = nodes.length;
    for (int node : nodes) {
      words[at++] = keys.applyAsLong(node);
      words[at++] = changed[node] ? 1 : 0;
    }
    words[at++] = blocks;
    Kernels.parcelWriteBlocks(
        start,
        matrix.columns(),
        matrix.blocks(),
        matrix.values(),
        nodes,
        nodes.length,
        place,
        words,
        at);
    at += ParcelBlocks.WORDS_PER_BLOCK * blocks;
    for (int patch : chosen) {
      words[at++] = patchKeys.applyAsLong(patch);
      words[at++] = patches.size(patch);
      for (int node : patches.get(patch)) {
        words[at++] = place[node];
      }
    }
    for (int node : nodes) {
      place[node] = -1;
    }
    return words;
  }

  /** What all ranks addressed to this one, added up. Collective. */
  public GatheredMatrix deliver() {
    return GatheredMatrix.of(communicator.allToAll(mail));
  }
}
