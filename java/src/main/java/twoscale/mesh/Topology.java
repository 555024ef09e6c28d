package twoscale.mesh;

import java.io.IOException;
import java.util.Arrays;
import twoscale.parallel.IntList;

/** Which cells of a {@link Mesh} meet at each vertex and across each face. */
public final class Topology {
  private final Ints cells;
  private final Ints aroundStart;
  private final Ints around;
  private final Ints neighbours;

  /** For each vertex, four times its lowest cell plus its corner there. */
  private final Ints firstCorners;

  private final long boundaryFaces;

  Topology(int vertexCount, int[] cells) {
    int[] start = new int[vertexCount + 1];
    for (int vertex : cells) {
      start[vertex + 1]++;
    }
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      start[vertex + 1] += start[vertex];
    }
    int[] lists = new int[cells.length];
    int[] next = start.clone();
    for (int i = 0; i < cells.length; i++) {
      lists[next[cells[i]]++] = i / 4;
    }
    int[] across = new int[cells.length];
    Arrays.fill(across, -1);
    long unmatched = 0;
    for (int i = 0; i < cells.length; i++) {
      if (across[i] < 0 && !link(cells, start, lists, across, i)) {
        unmatched++;
      }
    }
    int[] first = new int[vertexCount];
    for (int i = cells.length - 1; i >= 0; i--) {
      first[cells[i]] = i;
    }
    firstCorners = new Ints(first);
    this.cells = new Ints(cells);
    aroundStart = new Ints(start);
    around = new Ints(lists);
    neighbours = new Ints(across);
    boundaryFaces = unmatched;
  }

  Topology(Ints cells, MeshImage.In in) {
    this.cells = cells;
    aroundStart = in.ints();
    around = in.ints();
    neighbours = in.ints();
    firstCorners = in.ints();
    boundaryFaces = in.number();
  }

  void write(MeshImage.Out out) throws IOException {
    out.put(aroundStart);
    out.put(around);
    out.put(neighbours);
    out.put(firstCorners);
    out.put(boundaryFaces);
  }

  /** Looks for a higher cell beyond a side, which is four times a cell plus its face. */
  private static boolean link(int[] cells, int[] start, int[] lists, int[] across, int side) {
    int cell = side / 4;
    int a = cells[4 * cell + Tetrahedron.faceCorner(side % 4, 0)];
    int b = cells[4 * cell + Tetrahedron.faceCorner(side % 4, 1)];
    int c = cells[4 * cell + Tetrahedron.faceCorner(side % 4, 2)];
    for (int i = start[a + 1] - 1; i >= start[a] && lists[i] > cell; i--) {
      int at = 4 * lists[i];
      if (find(cells, at, b) >= 0 && find(cells, at, c) >= 0) {
        across[side] = lists[i];
        across[at + 6 - find(cells, at, a) - find(cells, at, b) - find(cells, at, c)] = cell;
        return true;
      }
    }
    return false;
  }

  private static int find(int[] cells, int at, int vertex) {
    if (cells[at] == vertex) {
      return 0;
    }
    if (cells[at + 1] == vertex) {
      return 1;
    }
    if (cells[at + 2] == vertex) {
      return 2;
    }
    return cells[at + 3] == vertex ? 3 : -1;
  }

  /** Four times the lowest cell that has a vertex, plus the vertex's corner in it. */
  int firstCorner(int vertex) {
    return firstCorners.get(vertex);
  }

  long boundaryFaces() {
    return boundaryFaces;
  }

  VertexGraph vertexGraph() {
    IntList met = new IntList();
    return VertexGraph.of(
        aroundStart.length() - 1,
        vertex -> {
          met.clear();
          for (int i = aroundStart.get(vertex), end = aroundStart.get(vertex + 1); i < end; i++) {
            int at = 4 * around.get(i);
            for (int corner = 0; corner < 4; corner++) {
              met.add(cells.get(at + corner));
            }
          }
          return met;
        });
  }

  /** The cells that have this vertex, in ascending order. */
  public int[] cellsAround(int vertex) {
    return around.range(aroundStart.get(vertex), aroundStart.get(vertex + 1));
  }

  /** The cell across the face opposite a corner, or -1 on the boundary. */
  public int neighbour(int cell, int face) {
    return neighbours.get(4 * cell + face);
  }

  /** The cells across a cell's faces. */
  int[] neighbours(int cell) {
    int[] found = new int[4];
    int count = 0;
    for (int face = 0; face < 4; face++) {
      found[count] = neighbour(cell, face);
      count += found[count] < 0 ? 0 : 1;
    }
    return count == 4 ? found : Arrays.copyOf(found, count);
  }

  /** Which corner of the cell a vertex is, or -1. */
  public int corner(int cell, int vertex) {
    for (int corner = 0; corner < 4; corner++) {
      if (cells.get(4 * cell + corner) == vertex) {
        return corner;
      }
    }
    return -1;
  }

  /** The lowest cell above {@code after} that has the first {@code count} vertices, or -1. */
  public int nextCellWith(int[] vertices, int count, int after) {
    int end = aroundStart.get(vertices[0] + 1);
    for (int i = aroundStart.get(vertices[0]); i < end; i++) {
      int cell = around.get(i);
      if (cell > after && hasOthers(cell, vertices, count)) {
        return cell;
      }
    }
    return -1;
  }

  private boolean hasOthers(int cell, int[] vertices, int count) {
    for (int k = 1; k < count; k++) {
      if (corner(cell, vertices[k]) < 0) {
        return false;
      }
    }
    return true;
  }
}
