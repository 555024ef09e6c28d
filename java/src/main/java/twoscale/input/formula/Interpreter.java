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
  private static final int BATCH = 256;

  /** Below this many points, bounding costs more than it saves. */
  private static final int FEW_POINTS = 16;

  /** Beyond this, the registers would take megabytes on each thread. */
  private static final int MAX_REGISTERS = 2048;

  private final Bounds bounds = new Bounds();
  private final double[] min = new double[3];
  private final double[] max = new double[3];
  private final double[][] spread = new double[3][BATCH];
  private double[][] registers = new double[0][];

  /** The result of each instruction at a single point, or where it is uniform over a batch. */
  private double[] scalars = new double[0];

  private boolean[] uniform = new boolean[0];
  private boolean[] needed = new boolean[0];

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
    if (program.registerCount() > MAX_REGISTERS) {
      for (int i = 0; i < count; i++) {
        values[i] = at(program, x[i], y[i], z[i]);
      }
      return;
    }
    Instruction[] code = program.instructions();
    reserveScalars(code.length);
    if (registers.length < program.registerCount()) {
      registers = new double[program.registerCount()][BATCH];
    }
    for (int from = 0; from < count; from += BATCH) {
      int size = Math.min(BATCH, count - from);
      if (program.isStepwise() && size >= FEW_POINTS) {
        enclose(x, from, size, 0);
        enclose(y, from, size, 1);
        enclose(z, from, size, 2);
        markUniformInBox(code);
      } else {
        markConstants(code);
      }
      markNeeded(code);
      run(program, x, y, z, from, size);
      System.arraycopy(batch(program, code.length - 1, 0, size), 0, values, from, size);
    }
  }

  private void enclose(double[] coordinates, int from, int size, int axis) {
    double least = coordinates[from];
    double most = least;
    for (int i = from + 1; i < from + size; i++) {
      least = Math.min(least, coordinates[i]);
      most = Math.max(most, coordinates[i]);
    }
    min[axis] = least;
    max[axis] = most;
  }

  private void markUniformInBox(Instruction[] code) {
    bounds.compute(code, min, max);
    for (int i = 0; i < code.length; i++) {
      uniform[i] = code[i].operation() == Operation.CONSTANT || bounds.isPoint(i);
      scalars[i] = bounds.low(i);
    }
  }

  private void markConstants(Instruction[] code) {
    for (int i = 0; i < code.length; i++) {
      uniform[i] = code[i].operation() == Operation.CONSTANT;
      scalars[i] = code[i].firstWeight();
    }
  }

  private void markNeeded(Instruction[] code) {
    Arrays.fill(needed, 0, code.length, false);
    needed[code.length - 1] = true;
    for (int i = code.length - 1; i >= 0; i--) {
      needed[i] &= !uniform[i];
      for (int k = 0; needed[i] && k < code[i].operation().arity(); k++) {
        needed[code[i].operand(k)] = true;
      }
    }
  }

  private void run(Program program, double[] x, double[] y, double[] z, int from, int size) {
    Instruction[] code = program.instructions();
    for (int i = 0; i < code.length; i++) {
      if (needed[i]) {
        double[] result = registers[program.register(i)];
        switch (code[i].operation()) {
          case X -> System.arraycopy(x, from, result, 0, size);
          case Y -> System.arraycopy(y, from, result, 0, size);
          case Z -> System.arraycopy(z, from, result, 0, size);
          case VOXEL -> {
            System.arraycopy(x, from, spread[0], 0, size);
            System.arraycopy(y, from, spread[1], 0, size);
            System.arraycopy(z, from, spread[2], 0, size);
            program.voxels().evaluate(spread[0], spread[1], spread[2], size, result);
          }
          case ADD -> add(program, code[i], result, size);
          default -> apply(program, code[i], result, size);
        }
      }
    }
  }

  private void add(Program program, Instruction sum, double[] result, int size) {
    double[] a = batch(program, sum.first(), 0, size);
    if (uniform[sum.second()]) {
      Batches.affine(
          sum.firstWeight(), a, sum.secondWeight() * scalars[sum.second()], result, size);
    } else {
      double[] b = batch(program, sum.second(), 1, size);
      Batches.weightedSum(sum.firstWeight(), a, sum.secondWeight(), b, result, size);
    }
  }

  private void apply(Program program, Instruction instruction, double[] result, int size) {
    int arity = instruction.operation().arity();
    double[] a = batch(program, instruction.first(), 0, size);
    double[] b = arity > 1 ? batch(program, instruction.second(), 1, size) : a;
    double[] c = arity > 2 ? batch(program, instruction.third(), 2, size) : a;
    Batches.apply(instruction.operation(), a, b, c, result, size);
  }

  /** An instruction's results; a uniform one is spread over the spare batch of this operand. */
  private double[] batch(Program program, int instruction, int operand, int size) {
    if (!uniform[instruction]) {
      return registers[program.register(instruction)];
    }
    Arrays.fill(spread[operand], 0, size, scalars[instruction]);
    return spread[operand];
  }

  private void reserveScalars(int count) {
    if (scalars.length < count) {
      scalars = new double[count];
      uniform = new boolean[count];
      needed = new boolean[count];
    }
  }
}
