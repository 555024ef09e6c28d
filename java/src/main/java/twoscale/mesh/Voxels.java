package twoscale.mesh;

/**
 * An image: a number for each voxel of a grid. Voxel (i, j, k) has the index i + nx·(j + ny·k), and
 * the first one's lowest corner is the origin. An image with few distinct values, as a segmented
 * one is, takes a byte for each voxel whatever its file's type.
 */
public final class Voxels {
  /** The most voxels that an image may have. */
  public static final int MOST = 1 << 30;

  private final int[] counts;
  private final double[] size;
  private final Values values;

  /** A value for each index. */
  @FunctionalInterface
  public interface Values {
    double at(int index);
  }

  /**
   * Creates an image.
   *
   * @param counts the voxels along x, y and z
   * @param size a voxel's edges along x, y and z
   */
  public Voxels(int[] counts, double[] size, Values values) {
    this.counts = counts.clone();
    this.size = size.clone();
    this.values = values;
  }

  public int count(int axis) {
    return counts[axis];
  }

  public int count() {
    return counts[0] * counts[1] * counts[2];
  }

  public double size(int axis) {
    return size[axis];
  }

  public double value(int index) {
    return values.at(index);
  }

  /** The same values in voxels of another size. */
  public Voxels withSize(double[] other) {
    return new Voxels(counts, other, values);
  }
}
