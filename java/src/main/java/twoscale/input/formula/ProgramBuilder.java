package twoscale.input.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import twoscale.model.Field;

/**
 * Collects instructions: it folds constants, shares repeated subexpressions and fuses constant
 * factors into sums. It never reorders arithmetic, so {@code x - 0.6 == 0} means what it says.
 */
final class ProgramBuilder {
  private final List<Instruction> instructions = new ArrayList<>();
  private final Map<Instruction, Integer> indices = new HashMap<>();

  int size() {
    return instructions.size();
  }

  int constant(double value) {
    return intern(new Instruction(Operation.CONSTANT, 0, 0, 0, value, 0));
  }

  /** Adds an operation on earlier results and returns the index of its own. */
  int apply(Operation operation, int a, int b, int c) {
    int arity = operation.arity();
    if (arity > 0
        && isConstant(a)
        && (arity < 2 || isConstant(b))
        && (arity < 3 || isConstant(c))) {
      return constant(operation.apply(value(a), value(b), value(c)));
    }
    return switch (operation) {
      case ADD -> sum(a, b);
      case NEGATE -> negation(a);
      case MULTIPLY -> product(a, b);
      case POWER -> power(a, b);
      case IF -> isConstant(a) ? (value(a) != 0 ? b : c) : plain(operation, a, b, c);
      case AND -> is(a, 0) || is(b, 0) ? constant(0) : plain(operation, a, b, 0);
      case OR -> isTrue(a) || isTrue(b) ? constant(1) : plain(operation, a, b, 0);
      default -> plain(operation, a, b, c);
    };
  }

  /** Adds a finished program's instructions, and returns the index of its result. */
  int include(Instruction[] program) {
    int[] moved = new int[program.length];
    for (int i = 0; i < program.length; i++) {
      moved[i] = intern(program[i].renumbered(moved));
    }
    return moved[program.length - 1];
  }

  /** The field of one result, without the instructions that it does not need. */
  Field field(int result, Field.Written written, @Nullable Field voxels) {
    if (isConstant(result)) {
      return Field.constant(value(result));
    }
    // Depth first from the result, so that the order does not depend on what was folded away.
    int[] moved = new int[instructions.size()];
    Arrays.fill(moved, -1);
    List<Instruction> kept = new ArrayList<>();
    Deque<Integer> pending = new ArrayDeque<>(List.of(result));
    while (!pending.isEmpty()) {
      Instruction instruction = instructions.get(pending.getFirst());
      int ready = 0;
      while (ready < instruction.operation().arity() && moved[instruction.operand(ready)] >= 0) {
        ready++;
      }
      if (ready < instruction.operation().arity()) {
        pending.push(instruction.operand(ready));
      } else {
        moved[pending.pop()] = kept.size();
        kept.add(instruction.renumbered(moved));
      }
    }
    return new Program(kept.toArray(new Instruction[0]), written, voxels);
  }

  private int sum(int a, int b) {
    return intern(
        new Instruction(Operation.ADD, unscaled(a), unscaled(b), 0, factor(a), factor(b)));
  }

  private int negation(int a) {
    return product(constant(-factor(a)), unscaled(a));
  }

  /** A constant factor goes first, where {@link #isScaled} looks for it. */
  private int product(int a, int b) {
    if (a == b) {
      return plain(Operation.SQUARE, a, 0, 0);
    }
    return isConstant(b) ? plain(Operation.MULTIPLY, b, a, 0) : plain(Operation.MULTIPLY, a, b, 0);
  }

  private int power(int base, int exponent) {
    if (is(exponent, 2)) {
      return product(base, base);
    }
    if (is(exponent, 3)) {
      return product(product(base, base), base);
    }
    return plain(Operation.POWER, base, exponent, 0);
  }

  private boolean isScaled(int index) {
    Instruction instruction = instructions.get(index);
    return instruction.operation() == Operation.MULTIPLY && isConstant(instruction.first());
  }

  private double factor(int index) {
    return isScaled(index) ? value(instructions.get(index).first()) : 1;
  }

  private int unscaled(int index) {
    return isScaled(index) ? instructions.get(index).second() : index;
  }

  private boolean isConstant(int index) {
    return instructions.get(index).operation() == Operation.CONSTANT;
  }

  private boolean is(int index, double constant) {
    return isConstant(index) && value(index) == constant;
  }

  private boolean isTrue(int index) {
    return isConstant(index) && value(index) != 0;
  }

  private double value(int index) {
    return instructions.get(index).firstWeight();
  }

  private int plain(Operation operation, int a, int b, int c) {
    return intern(new Instruction(operation, a, b, c, 0, 0));
  }

  private int intern(Instruction instruction) {
    Integer known = indices.putIfAbsent(instruction, instructions.size());
    if (known != null) {
      return known;
    }
    instructions.add(instruction);
    return instructions.size() - 1;
  }
}
