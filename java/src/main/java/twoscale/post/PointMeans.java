package twoscale.post;

import twoscale.space.Scatter;
import twoscale.space.Space;

/** For each point, the mean of the values that the cells around it give, on all ranks. */
public final class PointMeans {
  private PointMeans() {}

  /**
   * The means, {@code width} for each point. Collective.
   *
   * @param task gives the values of some cells to their points, by {@link #addToPoints} or {@link
   *     #add}
   */
  public static double[] of(Space space, int width, Scatter.CellTask task) {
    double[] sums = new double[Math.multiplyExact(width + 1, space.pointCount())];
    Scatter.add(space.threads(), space.cellCount(), sums, task);
    space.shared().sum(sums, width + 1);
    double[] means = new double[width * space.pointCount()];
    space
        .threads()
        .forRanges(space.pointCount(), (from, to) -> divide(sums, width, means, from, to));
    return means;
  }

  /** Gives all points of each cell of a range that cell's values. */
  public static void addToPoints(
      Space space, int from, int to, double[] values, int width, double[] sums) {
    int size = space.element().size();
    int[] points = space.cellPoints();
    for (int cell = from; cell < to; cell++) {
      for (int at = size * cell; at < size * (cell + 1); at++) {
        add(values, width * (cell - from), width, points[at], sums);
      }
    }
  }

  /** Gives a point the {@code width} values that start at an index. */
  static void add(double[] values, int at, int width, int point, double[] sums) {
    int first = (width + 1) * point;
    for (int c = 0; c < width; c++) {
      sums[first + c] += values[at + c];
    }
    sums[first + width]++;
  }

  private static void divide(double[] sums, int width, double[] means, int from, int to) {
    for (int point = from; point < to; point++) {
      // A node that only periodic copies follow is in no cell.
      double scale = 1 / Math.max(1, sums[(width + 1) * point + width]);
      for (int c = 0; c < width; c++) {
        means[width * point + c] = scale * sums[(width + 1) * point + c];
      }
    }
  }
}
