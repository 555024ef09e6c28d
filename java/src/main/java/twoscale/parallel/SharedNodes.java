package twoscale.parallel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that this rank has in common with others, and the exchanges that make values agree on
 * them. The lowest rank that holds a node owns it.
 */
public final class SharedNodes {
  private final Communicator communicator;
  private final int nodeCount;
  private final int[] neighbours;
  private final int[][] lists;
  private final BitSet isShared = new BitSet();
  private final int[] sharedNodes;
  private final KeyIndex foreignOwners = new KeyIndex();
  private final int[] foreignNodes;
  private final long globalCount;

  /** No node below this is shared. Usually all from it on are. */
  private final int firstShared;

  private @Nullable SharedNodes alone;
  private double[][] outgoing = new double[0][];
  private double[][] incoming = new double[0][];
  private double[] own = new double[0];
  private int bufferWidth;

  /** Collective, unless the global count is given; else that is -1. */
  private SharedNodes(
      Communicator communicator, int nodeCount, int[] neighbours, int[][] lists, long globalCount) {
    this.communicator = communicator;
    this.nodeCount = nodeCount;
    this.neighbours = neighbours;
    this.lists = lists;
    IntList foreign = new IntList();
    for (int k = 0; k < neighbours.length; k++) {
      for (int node : lists[k]) {
        if (neighbours[k] < communicator.rank() && !isShared.get(node)) {
          foreignOwners.put(node, neighbours[k]);
          foreign.add(node);
        }
        isShared.set(node);
      }
    }
    sharedNodes = new int[isShared.cardinality()];
    for (int i = 0, node = -1; i < sharedNodes.length; i++) {
      node = isShared.nextSetBit(node + 1);
      sharedNodes[i] = node;
    }
    foreignNodes = foreign.toArray();
    firstShared = sharedNodes.length == 0 ? Integer.MAX_VALUE : sharedNodes[0];
    this.globalCount =
        globalCount >= 0 ? globalCount : communicator.sum((long) nodeCount - foreignNodes.length);
  }

  /**
   * Matches nodes across ranks by their keys. Collective.
   *
   * @param mayBeShared false for nodes that no other rank can hold, which saves messages
   */
  public static SharedNodes of(
      Communicator communicator, long[] keys, int nodeCount, IntPredicate mayBeShared) {
    int ranks = communicator.size();
    return of(communicator, keys, nodeCount, mayBeShared, node -> anyHome(keys[node], ranks));
  }

  /** A rank for a key of which nothing is known. */
  public static int anyHome(long key, int ranks) {
    return (int) ((KeyIndex.mix(key) >>> 33) % ranks);
  }

  /**
   * The same with messages to nearby ranks only, and not to all. Collective.
   *
   * @param home for a node that may be shared, a rank near it that all its holders agree on
   */
  public static SharedNodes of(
      Communicator communicator,
      long[] keys,
      int nodeCount,
      IntPredicate mayBeShared,
      IntUnaryOperator home) {
    int[][] byRank = Rendezvous.commonNodes(communicator, keys, nodeCount, mayBeShared, home);
    IntList ranks = new IntList();
    for (int rank = 0; rank < byRank.length; rank++) {
      if (byRank[rank].length > 0) {
        ranks.add(rank);
      }
    }
    int[][] lists = new int[ranks.size()][];
    for (int k = 0; k < lists.length; k++) {
      lists[k] = byRank[ranks.get(k)];
    }
    return new SharedNodes(communicator, nodeCount, ranks.toArray(), lists, -1);
  }

  /** The same sharing after the nodes got new indices. */
  public SharedNodes renumbered(int[] newIndex) {
    return renumbered(nodeCount, node -> newIndex[node]);
  }

  /**
   * The sharing of the {@link #sharedNodes} alone, numbered as they stand there, for exchanges of
   * values that the other nodes need not have. Its global count is this one's.
   */
  public SharedNodes alone() {
    if (alone == null) {
      alone = renumbered(sharedNodes.length, node -> Arrays.binarySearch(sharedNodes, node));
    }
    return alone;
  }

  private SharedNodes renumbered(int count, IntUnaryOperator newIndex) {
    int[][] moved = new int[lists.length][];
    for (int k = 0; k < lists.length; k++) {
      moved[k] = new int[lists[k].length];
      for (int i = 0; i < moved[k].length; i++) {
        moved[k][i] = newIndex.applyAsInt(lists[k][i]);
      }
    }
    return new SharedNodes(communicator, count, neighbours, moved, globalCount);
  }

  public Communicator communicator() {
    return communicator;
  }

  public int nodeCount() {
    return nodeCount;
  }

  /** The number of distinct nodes over all ranks. */
  public long globalCount() {
    return globalCount;
  }

  /** The ranks that share a node with this one, ascending. */
  public int[] neighbours() {
    return neighbours;
  }

  /** The nodes in common with {@code neighbours()[index]}, in the same order on both sides. */
  public int[] nodesSharedWith(int index) {
    return lists[index];
  }

  /** The nodes that any other rank holds too, ascending. */
  public int[] sharedNodes() {
    return sharedNodes;
  }

  /** The nodes that another rank owns. */
  public int[] foreignNodes() {
    return foreignNodes;
  }

  public boolean isShared(int node) {
    return node >= firstShared && isShared.get(node);
  }

  public int owner(int node) {
    int owner = isShared(node) ? foreignOwners.get(node) : -1;
    return owner < 0 ? communicator.rank() : owner;
  }

  public boolean owns(int node) {
    return !isShared(node) || foreignOwners.get(node) < 0;
  }

  /** Numbers the distinct nodes from zero, owner by owner. Collective. */
  public long[] globalNumbers() {
    long next = communicator.exclusiveSum((long) nodeCount - foreignNodes.length);
    double[] numbers = new double[nodeCount];
    for (int node = 0; node < nodeCount; node++) {
      numbers[node] = owns(node) ? (double) next++ : 0;
    }
    sum(numbers, 1);
    long[] whole = new long[nodeCount];
    for (int node = 0; node < nodeCount; node++) {
      whole[node] = (long) numbers[node];
    }
    return whole;
  }

  /**
   * Sums {@code width} values a node over the ranks that hold it. All add in rank order, so all get
   * the same bits. Collective.
   */
  public void sum(double[] values, int width) {
    if (neighbours.length == 0) {
      return;
    }
    exchange(values, width);
    copyOut(values, sharedNodes, width, own);
    for (int node : sharedNodes) {
      for (int c = 0; c < width; c++) {
        values[width * node + c] = 0;
      }
    }
    int k = 0;
    for (; k < neighbours.length && neighbours[k] < communicator.rank(); k++) {
      addIn(incoming[k], lists[k], width, values);
    }
    addIn(own, sharedNodes, width, values);
    for (; k < neighbours.length; k++) {
      addIn(incoming[k], lists[k], width, values);
    }
  }

  /** Takes the largest of each of {@code width} values a node over its ranks. Collective. */
  public void max(double[] values, int width) {
    if (neighbours.length == 0) {
      return;
    }
    exchange(values, width);
    for (int k = 0; k < neighbours.length; k++) {
      for (int i = 0; i < incoming[k].length; i++) {
        int at = width * lists[k][i / width] + i % width;
        values[at] = Math.max(values[at], incoming[k][i]);
      }
    }
  }

  /** Sets a node's flag wherever any of its ranks has it set. Collective. */
  public void any(boolean[] flags) {
    if (neighbours.length == 0) {
      return;
    }
    double[] values = new double[sharedNodes.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = flags[sharedNodes[i]] ? 1 : 0;
    }
    alone().max(values, 1);
    for (int i = 0; i < values.length; i++) {
      flags[sharedNodes[i]] = values[i] > 0;
    }
  }

  private void exchange(double[] values, int width) {
    if (width != bufferWidth) {
      bufferWidth = width;
      own = new double[width * sharedNodes.length];
      outgoing = new double[lists.length][];
      incoming = new double[lists.length][];
      for (int k = 0; k < lists.length; k++) {
        outgoing[k] = new double[width * lists[k].length];
        incoming[k] = new double[width * lists[k].length];
      }
    }
    for (int k = 0; k < lists.length; k++) {
      copyOut(values, lists[k], width, outgoing[k]);
    }
    communicator.exchange(neighbours, outgoing, incoming);
  }

  private static void copyOut(double[] values, int[] nodes, int width, double[] buffer) {
    for (int i = 0; i < nodes.length; i++) {
      for (int c = 0; c < width; c++) {
        buffer[width * i + c] = values[width * nodes[i] + c];
      }
    }
  }

  private static void addIn(double[] buffer, int[] nodes, int width, double[] values) {
    for (int i = 0; i < nodes.length; i++) {
      for (int c = 0; c < width; c++) {
        values[width * nodes[i] + c] += buffer[width * i + c];
      }
    }
  }
}
