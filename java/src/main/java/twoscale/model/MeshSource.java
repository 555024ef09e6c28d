package twoscale.model;

import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.mesh.MeshCounts;

/** The user's mesh. A box stays a description until it is known to fit in memory. */
public sealed interface MeshSource {
  /** The mesh itself. A box is built at each call. */
  Mesh mesh();

  MeshCounts counts();

  /** A mesh that was read or built already. */
  record Given(Mesh mesh) implements MeshSource {
    @Override
    public MeshCounts counts() {
      return MeshCounts.of(mesh);
    }
  }

  /** The built-in box, with so many bricks along each axis. */
  @SuppressWarnings("ArrayRecordComponent")
  record Bricks(double[] min, double[] max, int[] cells) implements MeshSource {
    @Override
    public Mesh mesh() {
      return Box.mesh(min, max, cells);
    }

    @Override
    public MeshCounts counts() {
      return MeshCounts.ofBox(cells);
    }
  }
}
