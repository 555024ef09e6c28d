package twoscale.voxel;

import java.util.function.IntConsumer;
import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.mesh.MeshShape;

/**
 * A rank's voxels, as the cells of a space see them. Each solid voxel is six consecutive cells, cut
 * as a box's bricks are, and all six start at its lowest corner. The points lie on a
 * <em>lattice</em> with one interval to a voxel, or two for quadratic cells, and a point's key is
 * its place on that.
 */
public record VoxelShare(VoxelGrid grid, VoxelBox box, int order) {
  public static final int CELLS = 6;

  private static final int BITS = 20;

  public static long key(int x, int y, int z) {
    return x | (long) y << BITS | (long) z << (2 * BITS);
  }

  /** One of a key's three places. */
  public static int place(long key, int axis) {
    return (int) (key >>> (BITS * axis)) & ((1 << BITS) - 1);
  }

  /** The lattice's intervals along an axis. */
  public int intervals(int axis) {
    return order * grid.count(axis);
  }

  public double coordinate(int axis, int place) {
    return grid.position(axis, (double) place / order);
  }

  /** One coordinate of the centre of the image's voxel in which a cell starts at a point. */
  public double imageCentre(long key, int axis) {
    int splits = grid.imageSplits();
    return grid.position(axis, ((place(key, axis) >> (splits + order - 1)) + 0.5) * (1 << splits));
  }

  /** The key of the point that one on or beyond a periodic grid's high sides stands for. */
  public long wrapped(long key) {
    long wrapped = key;
    for (int axis = 0; axis < 3 && grid.isPeriodic(); axis++) {
      if (place(key, axis) >= intervals(axis)) {
        wrapped -= (long) place(key, axis) << (BITS * axis);
      }
    }
    return wrapped;
  }

  /** Visits the piece of each solid voxel that has a point, on any rank. */
  public void forEachPieceAt(long key, IntConsumer visitor) {
    int[] met = new int[8];
    int count = 0;
    for (int around = 0; around < 8; around++) {
      int run =
          grid.runAt(
              Math.floorDiv(place(key, 0) - (around & 1), order),
              Math.floorDiv(place(key, 1) - (around >> 1 & 1), order),
              Math.floorDiv(place(key, 2) - (around >> 2), order));
      met[count] = run < 0 ? -1 : grid.pieces().of(run);
      int first = 0;
      while (met[first] != met[count]) {
        first++;
      }
      if (run >= 0 && first == count) {
        visitor.accept(met[count++]);
      }
    }
  }

  /** The body's shape. It counts as thick, since every scale between it and a voxel is there. */
  public MeshShape shape() {
    Mesh voxel = Box.mesh(grid.corner(0, 0, 0), grid.corner(1, 1, 1), new int[] {1, 1, 1});
    return new MeshShape(Double.POSITIVE_INFINITY, MeshShape.of(voxel).flatShare());
  }
}
