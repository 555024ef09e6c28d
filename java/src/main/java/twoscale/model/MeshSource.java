package twoscale.model;

import twoscale.mesh.BoundingBox;
import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.mesh.MeshCounts;
import twoscale.mesh.MeshShape;
import twoscale.voxel.VoxelGrid;

/** The user's mesh. A box stays a description until it is known to fit in memory. */
public sealed interface MeshSource {
  /** The mesh itself. A box is built at each call. */
  Mesh mesh();

  MeshCounts counts();

  BoundingBox bounds();

  /** The nodes of quadratic cells on this mesh if it {@link MeshShape#isThin}, and else 0. */
  default long thinNodes() {
    // A large box is never built before it is known to fit.
    boolean atHand = this instanceof Given || counts().cells() < 100_000;
    return atHand && MeshShape.of(mesh()).isThin() ? counts().split(1).vertices() : 0;
  }

  /** A mesh that was read or built already. */
  record Given(Mesh mesh) implements MeshSource {
    @Override
    public MeshCounts counts() {
      return MeshCounts.of(mesh);
    }

    @Override
    public BoundingBox bounds() {
      return BoundingBox.of(mesh.coordinates());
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

    @Override
    public BoundingBox bounds() {
      return BoundingBox.of(new double[] {min[0], min[1], min[2], max[0], max[1], max[2]});
    }
  }

  /**
   * The solid voxels of an image, or the bricks of a periodic box. Its mesh is only their frame.
   */
  record Voxelled(VoxelGrid grid) implements MeshSource {
    @Override
    public Mesh mesh() {
      return grid.frame();
    }

    @Override
    public MeshCounts counts() {
      return grid.meshCounts();
    }

    @Override
    public BoundingBox bounds() {
      return BoundingBox.of(grid.frame().coordinates());
    }

    @Override
    public long thinNodes() {
      return 0;
    }
  }
}
