package twoscale.output.report;

import org.jspecify.annotations.Nullable;
import twoscale.elasticity.Tensors;
import twoscale.post.Stresses;
import twoscale.run.SolvedStep;
import twoscale.space.Space;

/** The von Mises stress that colours the view. */
final class VonMises {
  private static final int CHUNK = 4096;

  private VonMises() {}

  /**
   * The stress at each point, and then perhaps unused room. Collective.
   *
   * @param inCells the stress of each cell, if the caller has it at hand
   */
  static double[] atPoints(SolvedStep step, float @Nullable [] inCells) {
    if (step.space().order() == 1) {
      return averaged(step.space(), inCells == null ? inCells(step) : inCells);
    }
    double[] stress = step.evaluation().pointStresses();
    double[] values = new double[stress.length / 6];
    for (int point = 0; point < values.length; point++) {
      values[point] = Tensors.vonMises(stress, 6 * point);
    }
    return values;
  }

  private static float[] inCells(SolvedStep step) {
    Space space = step.space();
    Stresses stresses = step.stresses();
    float[] all = new float[space.cellCount()];
    space
        .threads()
        .forEach(
            (all.length + CHUNK - 1) / CHUNK,
            chunk -> {
              int from = chunk * CHUNK;
              double[] values = new double[Math.min(CHUNK, all.length - from)];
              stresses.vonMises(from, from + values.length, values);
              for (int k = 0; k < values.length; k++) {
                all[from + k] = (float) values[k];
              }
            });
    return all;
  }

  /** For each fine point the mean of the cells around it, and then unused room. Collective. */
  private static double[] averaged(Space space, float[] inCells) {
    int[] cells = space.cells();
    double[] sumsAndCounts = new double[2 * space.pointCount()];
    for (int from = 0; from < inCells.length; from += CHUNK) {
      spread(cells, inCells, from, Math.min(inCells.length, from + CHUNK), sumsAndCounts);
    }
    space.shared().sum(sumsAndCounts, 2);
    for (int point = 0; point < space.pointCount(); point++) {
      sumsAndCounts[point] = sumsAndCounts[2 * point] / sumsAndCounts[2 * point + 1];
    }
    return sumsAndCounts;
  }

  private static void spread(int[] cells, float[] values, int from, int to, double[] sums) {
    for (int corner = 4 * from; corner < 4 * to; corner++) {
      sums[2 * cells[corner]] += values[corner >> 2];
      sums[2 * cells[corner] + 1]++;
    }
  }
}
