package twoscale.mesh;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Which edge each vertex of a uniformly split mesh halves. Older vertices have lower indices. */
public final class CoarseLineage {
  private final int[] vertexCounts;
  private final int[] parents;
  private final @Nullable Mesh original;

  private CoarseLineage(int[] vertexCounts, int[] parents, @Nullable Mesh original) {
    this.original = original;
    this.vertexCounts = vertexCounts;
    this.parents = parents;
  }

  static CoarseLineage none(int vertexCount) {
    return new CoarseLineage(new int[] {vertexCount}, new int[0], null);
  }

  /** Reads what {@link #write} wrote of a mesh that came from an earlier one, if it is split. */
  static CoarseLineage read(MeshImage.In in, @Nullable Mesh earlier) {
    int[] counts = in.ints().whole();
    return new CoarseLineage(
        counts,
        in.ints().whole(),
        counts.length > 1 && earlier != null ? earlier.original() : null);
  }

  void write(MeshImage.Out out) throws IOException {
    out.put(new Ints(vertexCounts));
    out.put(new Ints(parents));
  }

  /** The ancestry after one more split of its mesh, whose new vertices halve these edges. */
  CoarseLineage extended(Mesh mesh, int[] edges) {
    int[] counts = Arrays.copyOf(vertexCounts, vertexCounts.length + 1);
    counts[splits() + 1] = counts[splits()] + edges.length / 2;
    int[] all = Arrays.copyOf(parents, parents.length + edges.length);
    System.arraycopy(edges, 0, all, parents.length, edges.length);
    return new CoarseLineage(counts, all, mesh.original());
  }

  /** The user's mesh, if it was split. */
  @Nullable Mesh original() {
    return original;
  }

  /** How many times the user's mesh was split. */
  public int splits() {
    return vertexCounts.length - 1;
  }

  /** The number of vertices after so many splits. */
  public int vertexCount(int splits) {
    return vertexCounts[splits];
  }

  /** One end (0 or 1) of the edge that a vertex halves. The user's own vertices have none. */
  public int parent(int vertex, int end) {
    return parents[2 * (vertex - vertexCounts[0]) + end];
  }
}
