package twoscale.input.image;

import java.util.BitSet;
import java.util.List;

/** A segment in the periodic unit cube. With a radius it is a strut, or at no length a sphere. */
final class Capsule {
  private final double[] start;
  private final double[] along;

  /** The segment from {@code start} to {@code start + along}. */
  Capsule(double[] start, double[] along) {
    this.start = start;
    this.along = along;
  }

  /** Which of size³ voxels have their centres within a radius of a segment, or of its images. */
  static BitSet fill(List<Capsule> capsules, double radius, int size) {
    BitSet voxels = new BitSet(size * size * size);
    capsules.forEach(capsule -> capsule.fill(radius, size, voxels));
    return voxels;
  }

  static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  private void fill(double radius, int size, BitSet voxels) {
    int[] low = new int[3];
    int[] high = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = (int) Math.floor(size * (start[axis] + Math.min(0, along[axis]) - radius));
      high[axis] = (int) Math.floor(size * (start[axis] + Math.max(0, along[axis]) + radius));
    }
    double edge = 1.0 / size;
    double squared = dot(along, along);
    double inverse = squared > 0 ? 1 / squared : 0;
    for (int k = low[2]; k <= high[2]; k++) {
      double z = (k + 0.5) * edge - start[2];
      for (int j = low[1]; j <= high[1]; j++) {
        double y = (j + 0.5) * edge - start[1];
        int row = size * (Math.floorMod(j, size) + size * Math.floorMod(k, size));
        for (int i = low[0]; i <= high[0]; i++) {
          double x = (i + 0.5) * edge - start[0];
          double projected = x * along[0] + y * along[1] + z * along[2];
          double t = Math.max(0, Math.min(1, projected * inverse));
          if (x * x + y * y + z * z - t * (2 * projected - t * squared) <= radius * radius) {
            voxels.set(row + Math.floorMod(i, size));
          }
        }
      }
    }
  }
}
