package twoscale.linalg;

import java.util.Arrays;
import twoscale.bindings.Kernels;
import twoscale.parallel.IntList;

/** Many short lists of nodes in two arrays, such as the nodes of each patch. */
public final class NodeLists {
  private final int[] start;
  private final int[] nodes;

  public NodeLists(int[] start, int[] nodes) {
    this.start = start;
    this.nodes = nodes;
  }

  /** No lists at all. */
  public static NodeLists none() {
    return new NodeLists(new int[1], new int[0]);
  }

  /** The same lists ascending and without repeats. The arrays are used up. */
  static NodeLists sortedSets(int[] start, int[] nodes) {
    Kernels.listsSortUnique(start.length - 1, start, nodes);
    return new NodeLists(start, Arrays.copyOf(nodes, start[start.length - 1]));
  }

  public int count() {
    return start.length - 1;
  }

  /** Where each list starts in {@link #nodes}, and then where the last ends. */
  public int[] start() {
    return start;
  }

  public int[] nodes() {
    return nodes;
  }

  public int size(int list) {
    return start[list + 1] - start[list];
  }

  /** A copy of one list. */
  public int[] get(int list) {
    return Arrays.copyOfRange(nodes, start[list], start[list + 1]);
  }

  /** Whether a list has a node that is flagged. */
  public boolean hasAny(int list, boolean[] flags) {
    for (int k = start[list]; k < start[list + 1]; k++) {
      if (flags[nodes[k]]) {
        return true;
      }
    }
    return false;
  }

  /** Some of the lists, in the given order. */
  public NodeLists select(int[] lists) {
    int[] newStart = new int[lists.length + 1];
    for (int k = 0; k < lists.length; k++) {
      newStart[k + 1] = newStart[k] + size(lists[k]);
    }
    int[] newNodes = new int[newStart[lists.length]];
    for (int k = 0; k < lists.length; k++) {
      System.arraycopy(nodes, start[lists[k]], newNodes, newStart[k], size(lists[k]));
    }
    return new NodeLists(newStart, newNodes);
  }

  /** These lists, and then some others. */
  public NodeLists followedBy(NodeLists others) {
    int length = start[count()];
    int[] newStart = Arrays.copyOf(start, start.length + others.count());
    for (int list = 1; list <= others.count(); list++) {
      newStart[count() + list] = length + others.start[list];
    }
    int[] newNodes = Arrays.copyOf(nodes, newStart[newStart.length - 1]);
    System.arraycopy(others.nodes, 0, newNodes, length, newNodes.length - length);
    return new NodeLists(newStart, newNodes);
  }

  /** For each of so many nodes, the lists that have it, ascending. */
  public NodeLists transposed(int nodeCount) {
    int[] next = new int[nodeCount + 2];
    int[] lists = new int[start[count()]];
    Kernels.listsTranspose(count(), start, nodes, nodeCount, next, lists);
    return new NodeLists(Arrays.copyOf(next, nodeCount + 1), lists);
  }

  /** Each list with its nodes replaced by their own lists in another set, without repeats. */
  public NodeLists through(NodeLists others, int nodeCount) {
    int[] newStart = new int[start.length];
    IntList newNodes = new IntList();
    int[] seenIn = new int[nodeCount];
    for (int list = 0; list < count(); list++) {
      for (int k = start[list]; k < start[list + 1]; k++) {
        for (int j = others.start[nodes[k]]; j < others.start[nodes[k] + 1]; j++) {
          if (seenIn[others.nodes[j]] != list + 1) {
            seenIn[others.nodes[j]] = list + 1;
            newNodes.add(others.nodes[j]);
          }
        }
      }
      newStart[list + 1] = newNodes.size();
    }
    return new NodeLists(newStart, newNodes.toArray());
  }
}
