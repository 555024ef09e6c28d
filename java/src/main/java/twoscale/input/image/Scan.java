package twoscale.input.image;

import org.jspecify.annotations.Nullable;
import twoscale.mesh.Voxels;

/**
 * What a file holds.
 *
 * @param voxels the values, in voxels of size 1
 * @param spacing the voxel size that the file states, which may be nonsense
 */
record Scan(Voxels voxels, @Nullable Spacing spacing) {
  /**
   * A voxel's edges.
   *
   * @param unit as the file names it, or empty
   */
  record Spacing(double x, double y, double z, String unit) {
    double[] edges() {
      return new double[] {x, y, z};
    }
  }
}
