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

  /** Beyond so many instructions, a search loses more by never stopping early than it gains. */
  private static final int MOST_JOINED = 256;

  private final Instruction[] instructions;
  private final boolean stepwise;
  private final Written written;

  private final @Nullable Field voxels;

  /** Made for the first batch, since most formulas never see one. */
  private volatile @Nullable FormulaKernels kernels;

  /** The voxels are those that {@link Operation#VOXEL} reads. */
  Program(Instruction[] instructions, Written written, @Nullable Field voxels) {
    this.voxels =
        voxels != null
                && Arrays.stream(instructions).anyMatch(one -> one.operation() == Operation.VOXEL)
            ? voxels
            : null;
    this.written = written;
    this.instructions = instructions;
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
  public @Nullable Field or(Field other) {
    if (!(other instanceof Program that)
        || readsVoxels()
        || that.readsVoxels()
        || instructions.length + that.instructions.length > MOST_JOINED) {
      return null;
    }
    // Unlike the operator, the larger magnitude passes on a value that is not finite.
    ProgramBuilder builder = new ProgramBuilder();
    int first = builder.apply(Operation.ABS, builder.include(instructions), 0, 0);
    int second = builder.apply(Operation.ABS, builder.include(that.instructions), 0, 0);
    return builder.field(builder.apply(Operation.MAX, first, second, 0), written, null);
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

  FormulaKernels kernels() {
    FormulaKernels known = kernels;
    if (known == null) {
      known = new FormulaKernels(instructions);
      kernels = known;
    }
    return known;
  }

  /** Whether parts of the program are likely to be constant over a small box. */
  boolean isStepwise() {
    return stepwise;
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
