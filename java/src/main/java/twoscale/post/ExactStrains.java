package twoscale.post;

import java.util.Arrays;
import twoscale.elasticity.Tensors;
import twoscale.space.PointBatch;

/** The strain of an exact solution at a cell's samples, by central differences. For one thread. */
final class ExactStrains {
  /** The step of the differences, as a share of the cell's size. */
  private static final double STEP = 1e-4;

  private static final double[] AXES = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  private final ExactSolution exact;
  private final PointBatch points = new PointBatch();
  private final double[][] values = new double[3][PointBatch.CAPACITY];

  ExactStrains(ExactSolution exact) {
    this.exact = exact;
  }

  /** Writes six values for each of so many places, whose coordinates start at an index. */
  void at(double[] places, int start, int count, double cellVolume, double[] strains) {
    double step = STEP * Math.cbrt(cellVolume);
    for (int i = 0; i < count; i++) {
      int at = start + 3 * i;
      placeStencil(6 * i, step, places[at], places[at + 1], places[at + 2]);
    }
    exact.evaluate(points, 6 * count, values);
    Arrays.fill(strains, 0, 6 * count, 0);
    double scale = 0.5 / step;
    for (int i = 0; i < 3 * count; i++) {
      Tensors.addStrain(
          scale * (values[0][2 * i] - values[0][2 * i + 1]),
          scale * (values[1][2 * i] - values[1][2 * i + 1]),
          scale * (values[2][2 * i] - values[2][2 * i + 1]),
          AXES,
          3 * (i % 3),
          strains,
          6 * (i / 3));
    }
  }

  private void placeStencil(int slot, double step, double x, double y, double z) {
    points.set(slot, x + step, y, z);
    points.set(slot + 1, x - step, y, z);
    points.set(slot + 2, x, y + step, z);
    points.set(slot + 3, x, y - step, z);
    points.set(slot + 4, x, y, z + step);
    points.set(slot + 5, x, y, z - step);
  }
}
