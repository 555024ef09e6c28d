package twoscale.input.formula;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.model.Comparisons;
import twoscale.model.Field;
import twoscale.parallel.KeyIndex;

/** A formula with its parameters bound: a list of instructions whose last gives the value. */
final class Program implements Field {
  private static final ThreadLocal<Interpreter> INTERPRETER = new ThreadLocal<>();

  private final Instruction[] instructions;
  private final int[] registers;
  private final int registerCount;
  private final boolean stepwise;
  private final Written written;

  private final @Nullable Field voxels;

  /** The voxels are those that {@link Operation#VOXEL} reads. */
  Program(Instruction[] instructions, Written written, @Nullable Field voxels) {
    this.voxels =
        voxels != null
                && Arrays.stream(instructions).anyMatch(one -> one.operation() == Operation.VOXEL)
            ? voxels
            : null;
    this.written = written;
    this.instructions = instructions;
    registers = new int[instructions.length];
    registerCount = assignRegisters();
    boolean anyStep = false;
    for (Instruction instruction : instructions) {
      anyStep |= instruction.operation().isStepwise();
    }
    stepwise = anyStep;
  }

  @Override
  public double at(double x, double y, double z) {
    return interpreter().at(this, x, y, z);
  }

  @Override
  public void evaluate(double[] x, double[] y, double[] z, int count, double[] values) {
    interpreter().evaluate(this, x, y, z, count, values);
  }

  @Override
  public Extent extentIn(double[] min, double[] max) {
    return interpreter().extentIn(this, min, max);
  }

  @Override
  public double valueIn(double[] min, double[] max) {
    return interpreter().valueIn(this, min, max);
  }

  @Override
  public @Nullable Comparisons comparisons() {
    return NonlinearComparisons.of(instructions);
  }

  @Override
  public Written written() {
    return written;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Program that && Arrays.equals(instructions, that.instructions);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(instructions);
  }

  @Override
  public long fingerprint() {
    long hash = voxels == null ? 0 : voxels.fingerprint();
    for (Instruction instruction : instructions) {
      for (long word :
          new long[] {
            instruction.operation().name().hashCode(),
            instruction.first(),
            instruction.second(),
            instruction.third(),
            Double.doubleToLongBits(instruction.firstWeight()),
            Double.doubleToLongBits(instruction.secondWeight())
          }) {
        hash = KeyIndex.mix(KeyIndex.mix(hash + 1) + word);
      }
    }
    return hash;
  }

  @Override
  public boolean readsVoxels() {
    return voxels != null;
  }

  Field voxels() {
    return Objects.requireNonNull(voxels);
  }

  Instruction[] instructions() {
    return instructions;
  }

  /** Which batch of values holds an instruction's results. Constants have none. */
  int register(int instruction) {
    return registers[instruction];
  }

  int registerCount() {
    return registerCount;
  }

  /** Whether parts of the program are likely to be constant over a small box. */
  boolean isStepwise() {
    return stepwise;
  }

  /** Reuses a register after its last reader, so that a long formula stays in the cache. */
  private int assignRegisters() {
    int[] lastReader = new int[instructions.length];
    for (int i = 0; i < instructions.length; i++) {
      for (int k = 0; k < instructions[i].operation().arity(); k++) {
        lastReader[instructions[i].operand(k)] = i;
      }
    }
    int[] free = new int[instructions.length];
    int freeCount = 0;
    int count = 0;
    for (int i = 0; i < instructions.length; i++) {
      if (instructions[i].operation() == Operation.CONSTANT) {
        registers[i] = -1;
        continue;
      }
      registers[i] = freeCount > 0 ? free[--freeCount] : count++;
      for (int k = 0; k < instructions[i].operation().arity(); k++) {
        int operand = instructions[i].operand(k);
        if (lastReader[operand] == i && registers[operand] >= 0) {
          lastReader[operand] = -1;
          free[freeCount++] = registers[operand];
        }
      }
    }
    return count;
  }

  private static Interpreter interpreter() {
    Interpreter interpreter = INTERPRETER.get();
    if (interpreter == null) {
      interpreter = new Interpreter();
      INTERPRETER.set(interpreter);
    }
    return interpreter;
  }
}
