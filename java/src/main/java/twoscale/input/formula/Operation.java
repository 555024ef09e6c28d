package twoscale.input.formula;

/** Everything that a formula can do, with its meaning on single numbers. */
enum Operation {
  CONSTANT(0),
  X(0),
  Y(0),
  Z(0),
  /** The value of an image's voxel. */
  VOXEL(0),
  NEGATE(1),
  NOT(1),
  SQUARE(1),
  ABS(1),
  SQRT(1),
  EXP(1),
  LOG(1),
  SIN(1),
  COS(1),
  TAN(1),
  FLOOR(1),
  /** In a {@link Program}, each of the two terms has a constant weight. */
  ADD(2),
  MULTIPLY(2),
  DIVIDE(2),
  POWER(2),
  MOD(2),
  ATAN2(2),
  HYPOT(2),
  MIN(2),
  MAX(2),
  LESS(2),
  AT_MOST(2),
  GREATER(2),
  AT_LEAST(2),
  EQUAL(2),
  UNEQUAL(2),
  AND(2),
  OR(2),
  IF(3);

  private final int arity;

  Operation(int arity) {
    this.arity = arity;
  }

  int arity() {
    return arity;
  }

  /** Whether the result is often the same over a whole neighbourhood. */
  boolean isStepwise() {
    return switch (this) {
      case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL, FLOOR -> true;
      default -> false;
    };
  }

  /** The result for these operands; those beyond the arity are ignored. */
  double apply(double a, double b, double c) {
    return switch (this) {
      case CONSTANT, X, Y, Z, VOXEL -> throw new IllegalStateException(this + " has no operands");
      case NEGATE -> -a;
      case NOT -> a == 0 ? 1 : 0;
      case SQUARE -> a * a;
      case ABS -> Math.abs(a);
      case SQRT -> Math.sqrt(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case FLOOR -> Math.floor(a);
      case ADD -> a + b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case MOD -> mod(a, b);
      case ATAN2 -> Math.atan2(a, b);
      case HYPOT -> Math.sqrt(a * a + b * b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case LESS -> a < b ? 1 : 0;
      case AT_MOST -> a <= b ? 1 : 0;
      case GREATER -> a > b ? 1 : 0;
      case AT_LEAST -> a >= b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case UNEQUAL -> a != b ? 1 : 0;
      case AND -> a != 0 && b != 0 ? 1 : 0;
      case OR -> a != 0 || b != 0 ? 1 : 0;
      case IF -> a != 0 ? b : c;
    };
  }

  /** The remainder with the sign of the divisor, so that a pattern repeats across zero. */
  private static double mod(double a, double b) {
    double remainder = a % b;
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder + 0.0;
  }
}
