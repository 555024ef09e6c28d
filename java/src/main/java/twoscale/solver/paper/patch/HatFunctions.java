package twoscale.solver.paper.patch;

import java.util.Arrays;
import twoscale.linalg.NodeLists;
import twoscale.space.Space;

/**
 * The coarse hat functions on this rank's fine nodes, by hat and by node.
 *
 * <p>A <i>hat</i> is a vertex of this rank's coarse cells; hats are numbered in the order of their
 * vertices. An <i>entry</i> is a hat and a node where it is positive. The entries of a hat are
 * consecutive, in the order of their nodes, and are this rank's part of the vertex's patch. A
 * <i>patch field</i> has three values for each entry.
 */
public final class HatFunctions {
  private final int[] vertices;
  private final int[] hatOfVertex;
  private final int[] hatStart;
  private final int[] nodes;
  private final double[] weights;
  private final int[] nodeStart;
  private final int[] entriesByNode;
  private final int[] hatsByNode;

  public HatFunctions(Space space) {

    hatOfVertex = new int[space.coarse().vertexCount()];
    Arrays.fill(hatOfVertex, -1);
    for (int cell : space.coarseCells()) {
      for (int corner = 0; corner < 4; corner++) {
        hatOfVertex[space.coarse().vertex(cell, corner)] = 0;
      }
    }
    int[] found = new int[hatOfVertex.length];
    int count = 0;
    for (int vertex = 0; vertex < hatOfVertex.length; vertex++) {
      if (hatOfVertex[vertex] == 0) {
        hatOfVertex[vertex] = count;
        found[count++] = vertex;
      }
    }
    vertices = Arrays.copyOf(found, count);
    hatStart = new int[count + 1];
    nodeStart = new int[space.nodeCount() + 1];
    countEntries(space);
    nodes = new int[hatStart[count]];
    weights = new double[nodes.length];
    fillByHat(space);
    entriesByNode = new int[nodes.length];
    hatsByNode = new int[nodes.length];
    fillByNode();
  }

  private void countEntries(Space space) {
    int[] near = new int[4];
    double[] values = new double[4];
    for (int node = 0; node < space.nodeCount(); node++) {
      int count = space.coarseWeights(node, near, values);
      nodeStart[node + 1] = nodeStart[node] + count;
      for (int k = 0; k < count; k++) {
        hatStart[hatOfVertex[near[k]] + 1]++;
      }
    }
    for (int hat = 0; hat < count(); hat++) {
      hatStart[hat + 1] += hatStart[hat];
    }
  }

  private void fillByHat(Space space) {
    int[] near = new int[4];
    double[] values = new double[4];
    int[] next = hatStart.clone();
    for (int node = 0; node < space.nodeCount(); node++) {
      int count = space.coarseWeights(node, near, values);
      for (int k = 0; k < count; k++) {
        int entry = next[hatOfVertex[near[k]]]++;
        nodes[entry] = node;
        weights[entry] = values[k];
      }
    }
  }

  // Every rank that shares a node lists its hats in the same order, so sums over them agree to the
  // last bit and vectors stay consistent without an exchange.
  private void fillByNode() {
    int[] next = nodeStart.clone();
    for (int hat = 0; hat < count(); hat++) {
      for (int entry = hatStart[hat]; entry < hatStart[hat + 1]; entry++) {
        int at = next[nodes[entry]]++;
        entriesByNode[at] = entry;
        hatsByNode[at] = hat;
      }
    }
  }

  public int count() {
    return vertices.length;
  }

  public int vertex(int hat) {
    return vertices[hat];
  }

  /** The hat of a coarse vertex, or -1 if this rank has no cell there. */
  public int ofVertex(int vertex) {
    return hatOfVertex[vertex];
  }

  public int entryCount() {
    return nodes.length;
  }

  /** The first entry of a hat; for {@link #count}, the end of all. */
  public int start(int hat) {
    return hatStart[hat];
  }

  public int node(int entry) {
    return nodes[entry];
  }

  /** The hat's value at the node. */
  public double weight(int entry) {
    return weights[entry];
  }

  /** The same for every entry. */
  public double[] weights() {
    return weights;
  }

  /** The nodes where a hat is positive, in ascending order. */
  public int[] nodesOf(int hat) {
    return Arrays.copyOfRange(nodes, hatStart[hat], hatStart[hat + 1]);
  }

  /** The same for every hat. */
  NodeLists patches() {
    return new NodeLists(hatStart, nodes);
  }

  /** The entry of a hat at a node where it is positive. */
  public int entry(int hat, int node) {
    return Arrays.binarySearch(nodes, hatStart[hat], hatStart[hat + 1], node);
  }

  /** A node's hats are those of the slots from its own first slot to the next node's. */
  public int firstSlot(int node) {
    return nodeStart[node];
  }

  public int entryInSlot(int slot) {
    return entriesByNode[slot];
  }

  public int hatInSlot(int slot) {
    return hatsByNode[slot];
  }

  /** Copies the values of a fine vector on a hat's nodes. */
  void gather(int hat, double[] vector, double[] values, int offset) {
    int at = offset;
    for (int entry = hatStart[hat]; entry < hatStart[hat + 1]; entry++) {
      values[at++] = vector[3 * nodes[entry]];
      values[at++] = vector[3 * nodes[entry] + 1];
      values[at++] = vector[3 * nodes[entry] + 2];
    }
  }

  /** Copies a hat's values into a patch field. */
  void store(int hat, double[] values, int offset, double[] field) {
    System.arraycopy(
        values, offset, field, 3 * hatStart[hat], 3 * (hatStart[hat + 1] - hatStart[hat]));
  }
}
