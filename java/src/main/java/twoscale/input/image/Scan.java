package twoscale.input.image;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import twoscale.input.text.Wording;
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
    /** Writers keep sizes in single precision; this gives the short decimal that was typed. */
    static double typed(double edge) {
      return (float) edge == edge ? Double.parseDouble(Float.toString((float) edge)) : edge;
    }

    double[] edges() {
      return new double[] {x, y, z};
    }

    /** Whether this differs from a size, and is not the 1 that writers put for an unknown one. */
    boolean contradicts(double[] size) {
      double[] edges = edges();
      return (x != 1 || y != 1 || z != 1)
          && IntStream.range(0, 3).anyMatch(axis -> Math.abs(edges[axis] / size[axis] - 1) > 1e-6);
    }

    String describe() {
      return (ImageDescription.triple(axis -> edges()[axis]) + " " + Wording.shortened(unit))
          .strip();
    }
  }
}
