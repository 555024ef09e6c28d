package twoscale.input.formula;

import java.util.Arrays;
import twoscale.model.Field.Extent;

/**
 * Runs programs on one thread, an instruction at a time over a batch of points.
 *
 * <p>The points of a batch are usually neighbours. Bounds over their box then show that most
 * comparisons have one outcome for the whole batch, and what only those need is never computed.
 */
final class Interpreter {
  /** Below this many points, bounding costs more than it saves. */
  private static final int FEW_POINTS = 16;

  /** Beyond this, the registers would take megabytes on each thread. */
  private static final int MAX_REGISTERS = 2048;

  private final Bounds bounds = new Bounds();
  private final double[] min = new double[3];
  private final double[] max = new double[3];
  private double[] exchange = new double[0];

  /** The result of each instruction at a single point, or where it is uniform over a batch. */
  private double[] scalars = new double[0];

  private byte[] states = new byte[0];

  double at(Program program, double x, double y, double z) {
    Instruction[] code = program.instructions();
    reserveScalars(code.length);
    for (int i = 0; i < code.length; i++) {
      scalars[i] =
          switch (code[i].operation()) {
            case X -> x;
            case Y -> y;
            case Z -> z;
            case VOXEL -> program.voxels().at(x, y, z);
            default -> code[i].apply(scalars);
          };
    }
    return scalars[code.length - 1];
  }

  Extent extentIn(Program program, double[] boxMin, double[] boxMax) {
    bounds.compute(program.instructions(), boxMin, boxMax);
    int last = program.instructions().length - 1;
    if (bounds.isFalse(last)) {
      return Extent.NOWHERE;
    }
    return bounds.isTrue(last) ? Extent.EVERYWHERE : Extent.UNDECIDED;
  }

  double valueIn(Program program, double[] boxMin, double[] boxMax) {
    bounds.compute(program.instructions(), boxMin, boxMax);
    int last = program.instructions().length - 1;
    return bounds.isPoint(last) || bounds.isFalse(last) ? bounds.low(last) + 0.0 : Double.NaN;
  }

  void evaluate(Program program, double[] x, double[] y, double[] z, int count, double[] values) {
    FormulaKernels kernels = program.kernels();
    if (kernels.registerCount() > MAX_REGISTERS) {
      for (int i = 0; i < count; i++) {
        values[i] = at(program, x[i], y[i], z[i]);
      }
      return;
    }
    Instruction[] code = program.instructions();
    reserveScalars(code.length);
    if (exchange.length == 0) {
      exchange = new double[2 * FormulaKernels.BATCH];
    }
    int step = kernels.knowsAll() && !program.isStepwise() ? count : FormulaKernels.BATCH;
    for (int from = 0; from < count; from += step) {
      int to = Math.min(count, from + step);
      boolean bounded = program.isStepwise() && to - from >= FEW_POINTS;
      if (bounded) {
        FormulaKernels.enclose(x, y, z, from, to, min, max);
        markUniformInBox(code);
        kernels.markNeeded(states);
      }
      byte[] wanted = bounded ? states : kernels.plainStates;
      double[] uniform = bounded ? scalars : kernels.constants;
      int reached = kernels.run(wanted, uniform, -1, exchange, x, y, z, from, to, values);
      while (reached < code.length) {
        if (code[reached].operation() == Operation.VOXEL) {
          program
              .voxels()
              .evaluate(
                  range(x, from, to), range(y, from, to), range(z, from, to), to - from, exchange);
        } else {
          oneByOne(code[reached].operation(), to - from);
        }
        reached = kernels.run(wanted, uniform, reached, exchange, x, y, z, from, to, values);
      }
    }
  }

  private static double[] range(double[] values, int from, int to) {
    return from == 0 ? values : Arrays.copyOfRange(values, from, to);
  }

  private void markUniformInBox(Instruction[] code) {
    bounds.compute(code, min, max);
    for (int i = 0; i < code.length; i++) {
      boolean uniform = code[i].operation() == Operation.CONSTANT || bounds.isPoint(i);
      states[i] = uniform ? FormulaKernels.UNIFORM : FormulaKernels.SKIPPED;
      scalars[i] = bounds.low(i);
    }
  }

  /** The costly functions. In a piecewise constant material, neighbours repeat their operands. */
  private void oneByOne(Operation operation, int count) {
    long lastFirst = 0;
    long lastSecond = 0;
    for (int i = 0; i < count; i++) {
      double first = exchange[i];
      double second = exchange[FormulaKernels.BATCH + i];
      long firstBits = Double.doubleToRawLongBits(first);
      long secondBits = Double.doubleToRawLongBits(second);
      boolean repeated = i > 0 && firstBits == lastFirst && secondBits == lastSecond;
      exchange[i] = repeated ? exchange[i - 1] : operation.apply(first, second, 0);
      lastFirst = firstBits;
      lastSecond = secondBits;
    }
  }

  private void reserveScalars(int count) {
    if (scalars.length < count) {
      scalars = new double[count];
      states = new byte[count];
    }
  }
}
