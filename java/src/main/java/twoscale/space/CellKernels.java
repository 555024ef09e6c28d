package twoscale.space;

import java.util.Objects;
import twoscale.bindings.Kernels;

/** The native passes over a space's cells that need no field. */
public final class CellKernels {
  private static final int CELLS_AT_ONCE = 4096;

  private CellKernels() {}

  /** The cells, ascending, that have a point whose flag is not zero. */
  public static int[] withFlag(Space space, byte[] flags) {
    return space
        .threads()
        .list(
            space.cellCount(),
            (from, to, cells) -> {
              int[] found = new int[CELLS_AT_ONCE];
              for (int first = from; first < to; first += CELLS_AT_ONCE) {
                int end = Math.min(to, first + CELLS_AT_ONCE);
                cells.addAll(
                    found,
                    0,
                    Kernels.cellsWithFlag(
                        space.element().size(), space.cellPoints(), first, end, flags, found));
              }
            });
  }

  /** Puts the mean of the corners of each cell in a range into a batch. */
  public static void centroids(Space space, int from, int to, PointBatch points) {
    Objects.checkFromToIndex(0, to - from, points.x.length);
    Kernels.cellsCentroids(
        space.cells(), from, to, space.coordinates(), points.x, points.y, points.z);
  }
}
