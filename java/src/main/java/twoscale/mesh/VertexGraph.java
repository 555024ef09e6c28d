package twoscale.mesh;

import java.util.Arrays;
import java.util.function.IntFunction;
import twoscale.parallel.IntList;

/** The neighbours of each vertex, among which it counts itself. */
public final class VertexGraph {
  final Ints start;
  final Ints neighbours;

  VertexGraph(Ints start, Ints neighbours) {
    this.start = start;
    this.neighbours = neighbours;
  }

  /** The graph of so many vertices from a list for each, which may repeat its members. */
  public static VertexGraph of(int count, IntFunction<IntList> lists) {
    int[] start = new int[count + 1];
    int[] seenFrom = new int[count];
    int[] neighbours = new int[16];
    int size = 0;
    for (int vertex = 0; vertex < count; vertex++) {
      IntList list = lists.apply(vertex);
      if (size + list.size() > neighbours.length) {
        neighbours = Arrays.copyOf(neighbours, size + size / 2 + list.size());
      }
      for (int k = 0; k < list.size(); k++) {
        int other = list.get(k);
        if (seenFrom[other] != vertex + 1) {
          seenFrom[other] = vertex + 1;
          neighbours[size++] = other;
        }
      }
      start[vertex + 1] = size;
    }
    return new VertexGraph(new Ints(start), new Ints(Arrays.copyOf(neighbours, size)));
  }

  public int vertexCount() {
    return start.length() - 1;
  }

  /** Where a vertex's entries start; those of the next vertex start where they end. */
  public int firstEntry(int vertex) {
    return start.get(vertex);
  }

  public int neighbour(int entry) {
    return neighbours.get(entry);
  }

  int edgeCount() {
    return (neighbours.length() - vertexCount()) / 2;
  }
}
