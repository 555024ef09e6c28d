package twoscale.mesh;

import java.util.Arrays;

/**
 * A place in a cell of the user's mesh, as the weights of the one to four vertices that it lies
 * between. It is summed up from vertices of the coarse mesh.
 */
public final class Blend {
  private final CoarseLineage ancestry;
  private final int[] vertices = new int[4];
  private final double[] weights = new double[4];
  private int count;

  public Blend(Mesh coarse) {
    ancestry = coarse.ancestry();
  }

  /** The centre of some coarse vertices. */
  public static Blend centreOf(Mesh coarse, int... vertices) {
    Blend blend = new Blend(coarse);
    for (int vertex : vertices) {
      blend.add(vertex, 1.0 / vertices.length);
    }
    return blend;
  }

  /** Adds a share of a coarse vertex. */
  public void add(int vertex, double weight) {
    if (vertex >= ancestry.vertexCount(0)) {
      add(ancestry.parent(vertex, 0), weight / 2);
      add(ancestry.parent(vertex, 1), weight / 2);
      return;
    }
    int at = 0;
    while (at < count && vertices[at] != vertex) {
      at++;
    }
    count = Math.max(count, at + 1);
    vertices[at] = vertex;
    weights[at] += weight;
  }

  public int[] vertices() {
    return Arrays.copyOf(vertices, count);
  }

  public double[] weights() {
    return Arrays.copyOf(weights, count);
  }
}
