package twoscale.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.Tensors;
import twoscale.run.SolvedStep;
import twoscale.space.Space;

/** The fields that colour the view, at the fine points. */
final class PointFields {
  private static final int CHUNK = 4096;

  /** Beyond so many linear cells, averaging the stress and the error would slow the output. */
  private static final long MOST_DETAILED_CELLS = 500_000;

  /** A field with {@code width} values for each point, and then perhaps unused room. */
  @SuppressWarnings("ArrayRecordComponent")
  record Colouring(String name, int width, double[] values) {}

  private PointFields() {}

  /** The most values that a step has for each point. Collective. */
  static int mostValues(Space space) {
    return isDetailed(space) ? 13 : 6;
  }

  private static boolean isDetailed(Space space) {
    return space.order() > 1
        || space.communicator().sum((long) space.cellCount()) <= MOST_DETAILED_CELLS;
  }

  /**
   * The fields of a step. Materials are left out where they are uniform. Collective.
   *
   * @param vonMises the stress of each cell, if the caller has it at hand
   */
  static List<Colouring> of(SolvedStep step, float @Nullable [] vonMises) {
    Space space = step.space();
    List<Colouring> fields = new ArrayList<>();
    fields.add(new Colouring("displacement", 3, step.displacement()));
    if (isDetailed(space)) {
      double[] stress =
          space.order() > 1 ? step.evaluation().pointStresses() : averagedStress(step);
      fields.add(new Colouring("stress", 6, stress));
      float[] errors = step.evaluation().cellErrors();
      fields.add(averaged("error", space, cell -> errors[cell]));
      if (space.order() > 1) {
        double[] values = new double[space.pointCount()];
        for (int point = 0; point < values.length; point++) {
          values[point] = Tensors.vonMises(stress, 6 * point);
        }
        fields.add(new Colouring("vonMises", 1, values));
      }
    }
    if (space.order() == 1) {
      float[] inCells = vonMises == null ? inCells(step) : vonMises;
      fields.add(averaged("vonMises", space, cell -> inCells[cell]));
    }
    addIfVaried(fields, "young", space, step.stresses().materials().young());
    addIfVaried(fields, "damage", space, step.stresses().materials().damage());
    return fields;
  }

  private static void addIfVaried(
      List<Colouring> fields, String name, Space space, double[] inCells) {
    double some = space.communicator().max(inCells.length == 0 ? 0 : inCells[0]);
    int same = 0;
    while (same < inCells.length && inCells[same] == some) {
      same++;
    }
    if (space.communicator().any(same < inCells.length)) {
      fields.add(averaged(name, space, cell -> inCells[cell]));
    }
  }

  private static float[] inCells(SolvedStep step) {
    float[] all = new float[step.space().cellCount()];
    step.space()
        .threads()
        .forEach(
            (all.length + CHUNK - 1) / CHUNK,
            chunk -> {
              int from = chunk * CHUNK;
              double[] values = new double[Math.min(CHUNK, all.length - from)];
              step.stresses().vonMises(from, from + values.length, values);
              for (int k = 0; k < values.length; k++) {
                all[from + k] = (float) values[k];
              }
            });
    return all;
  }

  private static double[] averagedStress(SolvedStep step) {
    Space space = step.space();
    double[] sums = new double[7 * space.pointCount()];
    double[] stress = new double[6 * CHUNK];
    for (int from = 0; from < space.cellCount(); from += CHUNK) {
      int to = Math.min(space.cellCount(), from + CHUNK);
      step.stresses().stress(from, to, stress);
      for (int cell = from; cell < to; cell++) {
        spreadTensor(space.cells(), cell, stress, 6 * (cell - from), sums);
      }
    }
    return means(space, sums, 6);
  }

  private static void spreadTensor(int[] cells, int cell, double[] tensors, int at, double[] sums) {
    for (int corner = 4 * cell; corner < 4 * cell + 4; corner++) {
      for (int c = 0; c < 6; c++) {
        sums[7 * cells[corner] + c] += tensors[at + c];
      }
      sums[7 * cells[corner] + 6]++;
    }
  }

  /** For each point the mean of the cells around it. Collective. */
  private static Colouring averaged(String name, Space space, IntToDoubleFunction inCells) {
    double[] sums = new double[2 * space.pointCount()];
    int width = space.element().size();
    int[] points = space.cellPoints();
    for (int cell = 0; cell < space.cellCount(); cell++) {
      spread(points, width * cell, width * (cell + 1), inCells.applyAsDouble(cell), sums);
    }
    return new Colouring(name, 1, means(space, sums, 1));
  }

  private static void spread(int[] points, int from, int to, double value, double[] sums) {
    for (int at = from; at < to; at++) {
      sums[2 * points[at]] += value;
      sums[2 * points[at] + 1]++;
    }
  }

  /** Turns each point's sums, which their count follows, into means, in place. Collective. */
  private static double[] means(Space space, double[] sums, int width) {
    space.shared().sum(sums, width + 1);
    for (int point = 0; point < space.pointCount(); point++) {
      double count = sums[(width + 1) * point + width];
      for (int c = 0; c < width; c++) {
        sums[width * point + c] = sums[(width + 1) * point + c] / count;
      }
    }
    return sums;
  }
}
