package twoscale.input.formula;

import java.util.List;
import java.util.Objects;
import twoscale.bindings.Kernels;
import twoscale.linalg.NativeMemory;

/**
 * A program as the native interpreter takes it. That knows the operations whose results are fixed
 * by IEEE 754. It hands the others back, so that a batch gives the same bits as a single point.
 */
final class FormulaKernels {
  /** How many points the registers hold. */
  static final int BATCH = Kernels.formulaBatch();

  /** The states of an instruction. */
  static final byte SKIPPED = 0;

  static final byte RUN = 1;
  static final byte UNIFORM = 2;

  private static final List<Operation> KNOWN =
      List.of(
          Operation.X,
          Operation.Y,
          Operation.Z,
          Operation.ADD,
          Operation.MULTIPLY,
          Operation.SQUARE,
          Operation.DIVIDE,
          Operation.HYPOT,
          Operation.SQRT,
          Operation.ABS,
          Operation.MIN,
          Operation.MAX,
          Operation.LESS,
          Operation.AT_MOST,
          Operation.GREATER,
          Operation.AT_LEAST,
          Operation.EQUAL,
          Operation.UNEQUAL,
          Operation.NOT,
          Operation.AND,
          Operation.OR,
          Operation.IF);

  private static final int WORDS = 5;

  private final int length;
  private final int[] code;
  private final double[] weights;
  private final int registerCount;
  private final boolean knowsAll;

  /** The states and the scalars where nothing but the constants is known to be uniform. */
  final byte[] plainStates;

  final double[] constants;

  FormulaKernels(Instruction[] instructions) {
    length = instructions.length;
    code = new int[WORDS * length];
    weights = new double[2 * length];
    plainStates = new byte[length];
    constants = new double[length];
    boolean all = true;
    for (int i = 0; i < length; i++) {
      Instruction instruction = instructions[i];
      Operation operation = instruction.operation();
      code[WORDS * i] = KNOWN.indexOf(operation);
      for (int k = 0; k < 3; k++) {
        // An operand beyond the arity is read too, so it names one that has values.
        code[WORDS * i + 1 + k] =
            operation.arity() == 0 ? i : instruction.operand(k < operation.arity() ? k : 0);
      }
      weights[2 * i] = instruction.firstWeight();
      weights[2 * i + 1] = instruction.secondWeight();
      constants[i] = instruction.firstWeight();
      plainStates[i] = operation == Operation.CONSTANT ? UNIFORM : RUN;
      all &= operation == Operation.CONSTANT || code[WORDS * i] >= 0;
    }
    knowsAll = all;
    registerCount = assignRegisters(instructions);
  }

  /** Writes the corners of a box around a range of at least eight points. */
  static void enclose(
      double[] x, double[] y, double[] z, int from, int to, double[] min, double[] max) {
    Kernels.formulaEnclose(x, y, z, from, to, min, max);
  }

  int registerCount() {
    return registerCount;
  }

  /** Whether no instruction is ever handed back, so that one call can take many batches. */
  boolean knowsAll() {
    return knowsAll;
  }

  /** Given which instructions are uniform, runs those of the others that the result needs. */
  void markNeeded(byte[] states) {
    if (states[length - 1] == SKIPPED) {
      states[length - 1] = RUN;
    }
    for (int i = length - 1; i >= 0; i--) {
      for (int at = WORDS * i + 1; states[i] == RUN && at < WORDS * i + 4; at++) {
        if (states[code[at]] == SKIPPED) {
          states[code[at]] = RUN;
        }
      }
    }
  }

  /** Runs on a range of points, as {@code formula.h} describes. */
  int run(
      byte[] states,
      double[] scalars,
      int resumed,
      double[] exchange,
      double[] x,
      double[] y,
      double[] z,
      int from,
      int to,
      double[] values) {
    Objects.checkFromToIndex(
        from, to, Math.min(Math.min(x.length, y.length), Math.min(z.length, values.length)));
    int reached =
        Kernels.formulaRun(
            code,
            weights,
            length,
            registerCount,
            states,
            scalars,
            resumed,
            exchange,
            x,
            y,
            z,
            from,
            to,
            values);
    NativeMemory.require(reached >= 0);
    return reached;
  }

  /** Reuses a register after its last reader, so that a long formula stays in the cache. */
  private int assignRegisters(Instruction[] instructions) {
    int[] lastReader = new int[length];
    for (int i = 0; i < length; i++) {
      for (int k = 0; k < instructions[i].operation().arity(); k++) {
        lastReader[instructions[i].operand(k)] = i;
      }
    }
    int[] free = new int[length];
    int freeCount = 0;
    int count = 0;
    for (int i = 0; i < length; i++) {
      if (plainStates[i] == UNIFORM) {
        continue;
      }
      code[WORDS * i + 4] = freeCount > 0 ? free[--freeCount] : count++;
      for (int k = 0; k < instructions[i].operation().arity(); k++) {
        int operand = instructions[i].operand(k);
        if (lastReader[operand] == i && plainStates[operand] != UNIFORM) {
          lastReader[operand] = -1;
          free[freeCount++] = code[WORDS * operand + 4];
        }
      }
    }
    return count;
  }
}
