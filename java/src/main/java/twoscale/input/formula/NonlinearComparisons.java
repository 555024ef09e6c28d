package twoscale.input.formula;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.model.Comparisons;

/** The inequalities of a {@link Program} whose sides are not linear in the position. */
final class NonlinearComparisons implements Comparisons {
  private final Instruction[] code;

  /** For each instruction, which of the comparisons it is, or -1. */
  private final int[] slots;

  private final int count;

  private NonlinearComparisons(Instruction[] code, int[] slots, int count) {
    this.code = code;
    this.slots = slots;
    this.count = count;
  }

  /** Null if there are none. */
  static @Nullable Comparisons of(Instruction[] code) {
    boolean[] linear = new boolean[code.length];
    int[] slots = new int[code.length];
    Arrays.fill(slots, -1);
    int count = 0;
    for (int i = 0; i < code.length; i++) {
      boolean first = linear[code[i].first()];
      boolean both = first && linear[code[i].second()];
      switch (code[i].operation()) {
        case CONSTANT, X, Y, Z -> linear[i] = true;
        case NEGATE -> linear[i] = first;
        case ADD -> linear[i] = both;
        case MULTIPLY ->
            linear[i] =
                both && (isConstant(code[code[i].first()]) || isConstant(code[code[i].second()]));
        case DIVIDE -> linear[i] = first && isConstant(code[code[i].second()]);
        case LESS, AT_MOST, GREATER, AT_LEAST -> slots[i] = both ? -1 : count++;
        default -> linear[i] = false;
      }
    }
    return count == 0 ? null : new NonlinearComparisons(code, slots, count);
  }

  private static boolean isConstant(Instruction instruction) {
    return instruction.operation() == Operation.CONSTANT;
  }

  @Override
  public double[] margins(double[] position) {
    double[] margins = new double[count];
    double[] results = new double[code.length];
    for (int i = 0; i < code.length; i++) {
      results[i] = result(i, position, results);
      if (slots[i] >= 0) {
        double gap = Math.abs(results[code[i].first()] - results[code[i].second()]);
        margins[slots[i]] = results[i] != 0 ? Math.max(gap, Double.MIN_NORMAL) : -gap;
      }
    }
    return margins;
  }

  @Override
  public boolean holds(double[] position, double[] margins) {
    double[] results = new double[code.length];
    for (int i = 0; i < code.length; i++) {
      results[i] = slots[i] < 0 ? result(i, position, results) : margins[slots[i]] > 0 ? 1 : 0;
    }
    return results[code.length - 1] != 0;
  }

  @Override
  public boolean isGraded() {
    return true;
  }

  private double result(int i, double[] position, double[] earlier) {
    return switch (code[i].operation()) {
      case X -> position[0];
      case Y -> position[1];
      case Z -> position[2];
      default -> code[i].apply(earlier);
    };
  }
}
