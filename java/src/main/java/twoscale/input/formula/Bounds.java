package twoscale.input.formula;

/**
 * Interval arithmetic: bounds on the result of each instruction over a box.
 *
 * <p>The bounds hold for the rounded results, which are the ones that matter. They need no outward
 * rounding, because rounding is monotonic and so are the functions of {@link Math}. Bounds of NaN
 * mean that nothing is known, not even that the result is a number.
 */
final class Bounds {
  /** Beyond this, the turning points of a sine cannot be located well enough. */
  private static final double MAX_ANGLE = 1e6;

  private double[] low = new double[0];
  private double[] high = new double[0];

  void compute(Instruction[] code, double[] min, double[] max) {
    if (low.length < code.length) {
      low = new double[code.length];
      high = new double[code.length];
    }
    for (int i = 0; i < code.length; i++) {
      Instruction instruction = code[i];
      switch (instruction.operation()) {
        case CONSTANT -> {
          low[i] = instruction.firstWeight();
          high[i] = low[i];
        }
        case X -> set(i, min[0], max[0]);
        case Y -> set(i, min[1], max[1]);
        case Z -> set(i, min[2], max[2]);
        case VOXEL -> unknown(i);
        case ADD -> sum(i, instruction);
        case MIN, MAX, ABS, HYPOT -> cheap(i, instruction);
        case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL, NOT, AND, OR, IF ->
            logic(i, instruction);
        default -> function(i, instruction);
      }
    }
  }

  double low(int i) {
    return low[i];
  }

  /** Whether the result is one number all over the box, down to the sign of a zero. */
  boolean isPoint(int i) {
    return low[i] == high[i] && Double.compare(low[i], high[i]) == 0;
  }

  boolean isTrue(int i) {
    return low[i] > 0 || high[i] < 0;
  }

  boolean isFalse(int i) {
    return low[i] == 0 && high[i] == 0;
  }

  private void sum(int i, Instruction sum) {
    double p = sum.firstWeight();
    double q = sum.secondWeight();
    int a = sum.first();
    int b = sum.second();
    // The sign bit decides, so that a weight of zero keeps the signs of its products in order.
    boolean firstRises = Double.doubleToRawLongBits(p) >= 0;
    boolean secondRises = Double.doubleToRawLongBits(q) >= 0;
    set(
        i,
        p * (firstRises ? low[a] : high[a]) + q * (secondRises ? low[b] : high[b]),
        p * (firstRises ? high[a] : low[a]) + q * (secondRises ? high[b] : low[b]));
  }

  private void logic(int i, Instruction instruction) {
    int a = instruction.first();
    int b = instruction.second();
    switch (instruction.operation()) {
      case LESS -> truth(i, high[a] < low[b], low[a] >= high[b]);
      case AT_MOST -> truth(i, high[a] <= low[b], low[a] > high[b]);
      case GREATER -> truth(i, low[a] > high[b], high[a] <= low[b]);
      case AT_LEAST -> truth(i, low[a] >= high[b], high[a] < low[b]);
      case EQUAL -> truth(i, coincide(a, b), apart(a, b));
      case UNEQUAL -> truth(i, apart(a, b), coincide(a, b));
      case NOT -> truth(i, isFalse(a), isTrue(a));
      case AND -> truth(i, isTrue(a) && isTrue(b), isFalse(a) || isFalse(b));
      case OR -> truth(i, isTrue(a) || isTrue(b), isFalse(a) && isFalse(b));
      default -> {
        int one = isFalse(a) ? instruction.third() : b;
        int other = isTrue(a) ? b : instruction.third();
        corners(i, low[one], high[one], low[other], high[other]);
      }
    }
  }

  /** What most regions are made of. */
  private void cheap(int i, Instruction instruction) {
    Operation operation = instruction.operation();
    int a = instruction.first();
    int b = instruction.second();
    if (operation == Operation.MIN) {
      set(i, Math.min(low[a], low[b]), Math.min(high[a], high[b]));
    } else if (operation == Operation.MAX) {
      set(i, Math.max(low[a], low[b]), Math.max(high[a], high[b]));
    } else if (operation == Operation.ABS) {
      set(i, nearest(a), farthest(a));
    } else {
      even(i, operation, a, b);
    }
  }

  private void function(int i, Instruction instruction) {
    Operation operation = instruction.operation();
    int a = instruction.first();
    int b = operation.arity() > 1 ? instruction.second() : a;
    if (isPoint(a) && isPoint(b)) {
      double value = instruction.apply(low);
      set(i, value, value);
      return;
    }
    switch (operation) {
      case MULTIPLY, SQRT, EXP, LOG, FLOOR -> monotonic(i, operation, a, b, true);
      case DIVIDE -> monotonic(i, operation, a, b, isTrue(b));
      case SQUARE -> even(i, operation, a, b);
      case SIN -> wave(i, operation, a, Math.PI / 2);
      case COS -> wave(i, operation, a, 0);
      case TAN -> monotonic(i, operation, a, a, !mayReach(a, Math.PI / 2, Math.PI));
      case POWER -> power(i, a, b);
      case MOD -> mod(i, a, b);
      case ATAN2 -> angle(i, a, b);
      default -> throw new IllegalStateException("no bounds for " + operation);
    }
  }

  /** An operation that, if the condition holds, is monotonic in each operand. */
  private void monotonic(int i, Operation operation, int a, int b, boolean condition) {
    if (condition) {
      corners(
          i,
          operation.apply(low[a], low[b], 0),
          operation.apply(low[a], high[b], 0),
          operation.apply(high[a], low[b], 0),
          operation.apply(high[a], high[b], 0));
    } else {
      unknown(i);
    }
  }

  /** An operation that grows with the magnitude of each operand. */
  private void even(int i, Operation operation, int a, int b) {
    set(
        i,
        operation.apply(nearest(a), nearest(b), 0),
        operation.apply(farthest(a), farthest(b), 0));
  }

  private void power(int i, int base, int exponent) {
    boolean whole = isPoint(exponent) && low[exponent] == Math.rint(low[exponent]);
    if (whole && low[exponent] > 0 && low[exponent] % 2 == 0) {
      even(i, Operation.POWER, base, exponent);
    } else {
      boolean positive = low[base] > 0 || (low[base] == 0 && low[exponent] > 0);
      boolean noPole = whole && (low[exponent] >= 0 || isTrue(base));
      monotonic(i, Operation.POWER, base, exponent, positive || noPole);
    }
  }

  private void mod(int i, int a, int b) {
    if (!isTrue(b) || Double.isNaN(low[a])) {
      unknown(i);
      return;
    }
    if (isPoint(b) && high[a] - low[a] < 0.5 * Math.abs(low[b])) {
      double start = Operation.MOD.apply(low[a], low[b], 0);
      double end = Operation.MOD.apply(high[a], low[b], 0);
      if (start <= end) {
        set(i, start, end);
        return;
      }
    }
    set(i, Math.min(low[b], 0), Math.max(high[b], 0));
  }

  private void angle(int i, int y, int x) {
    boolean offTheCut = isTrue(y) || low[x] > 0;
    if (offTheCut || Double.isNaN(low[y] + low[x])) {
      monotonic(i, Operation.ATAN2, y, x, true);
    } else {
      set(i, -Math.PI, Math.PI);
    }
  }

  private void wave(int i, Operation operation, int a, double crest) {
    double start = operation.apply(low[a], 0, 0);
    double end = operation.apply(high[a], 0, 0);
    if (Double.isNaN(start)) {
      unknown(i);
      return;
    }
    set(
        i,
        mayReach(a, crest + Math.PI, 2 * Math.PI) ? -1 : Math.min(start, end),
        mayReach(a, crest, 2 * Math.PI) ? 1 : Math.max(start, end));
  }

  /** Whether the bounds may hold the phase plus a multiple of the period. */
  private boolean mayReach(int a, double phase, double period) {
    double slack = 1e-9;
    return farthest(a) > MAX_ANGLE
        || Math.floor((high[a] - phase) / period + slack) >= (low[a] - phase) / period - slack;
  }

  private double nearest(int a) {
    return high[a] < 0 ? -high[a] : low[a] <= 0 ? 0 : low[a];
  }

  private double farthest(int a) {
    return Math.abs(-low[a] > high[a] ? low[a] : high[a]);
  }

  private boolean coincide(int a, int b) {
    return low[a] == high[b] && high[a] == low[b];
  }

  private boolean apart(int a, int b) {
    return high[a] < low[b] || high[b] < low[a];
  }

  private void truth(int i, boolean always, boolean never) {
    low[i] = always ? 1 : 0;
    high[i] = never ? 0 : 1;
  }

  private void corners(int i, double p, double q, double r, double s) {
    set(i, Math.min(Math.min(p, q), Math.min(r, s)), Math.max(Math.max(p, q), Math.max(r, s)));
  }

  /** Infinite bounds count as unknown, since infinities beget NaN inside the box. */
  private void set(int i, double least, double most) {
    boolean finite = 0 * least + 0 * most == 0;
    low[i] = finite ? least : Double.NaN;
    high[i] = finite ? most : Double.NaN;
  }

  private void unknown(int i) {
    set(i, Double.NaN, Double.NaN);
  }
}
