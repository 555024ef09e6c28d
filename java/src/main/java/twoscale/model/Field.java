package twoscale.model;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A scalar function of position. Several threads may call it at once. */
@FunctionalInterface
public interface Field {
  double at(double x, double y, double z);

  /** Evaluates the first {@code count} points. Hot loops call this, with a few hundred points. */
  default void evaluate(double[] x, double[] y, double[] z, int count, double[] values) {
    for (int i = 0; i < count; i++) {
      values[i] = at(x[i], y[i], z[i]);
    }
  }

  /** Whether the value is known to be the same everywhere. */
  default boolean isConstant() {
    return false;
  }

  /** Where in an axis-aligned box the field, read as a condition, can hold (be other than zero). */
  default Extent extentIn(double[] min, double[] max) {
    return Extent.UNKNOWN;
  }

  /** The value, if it is proved to be the same all over an axis-aligned box; otherwise NaN. */
  default double valueIn(double[] min, double[] max) {
    return isConstant() ? at(0, 0, 0) : Double.NaN;
  }

  /**
   * A condition that holds where this or another does, and computes once what they have in common.
   * Null if there is none.
   */
  default @Nullable Field or(Field other) {
    return null;
  }

  /** A hash of what the field computes. Only a formula's is the same in another process. */
  default long fingerprint() {
    return System.identityHashCode(this);
  }

  /** The field as a condition, taken apart; null if it only compares linear functions. */
  default @Nullable Comparisons comparisons() {
    return isConstant() ? null : Comparisons.opaque(this);
  }

  /** Whether it depends on an image, and so has no one value on the faces between voxels. */
  default boolean readsVoxels() {
    return false;
  }

  /** How the user wrote the field. */
  default Written written() {
    return new Written("a function of position", Map.of());
  }

  /** The text of a formula, and that of each parameter that it uses, however indirectly. */
  record Written(String text, Map<String, String> parameters) {}

  /** What is proved about a condition over a box. */
  enum Extent {
    NOWHERE,
    EVERYWHERE,
    /** Neither could be proved for this box; a smaller one may tell. */
    UNDECIDED,
    /** The field can only be sampled. */
    UNKNOWN
  }

  static Field constant(double value) {
    return new Constant(value);
  }

  /** The same value everywhere. */
  record Constant(double value) implements Field {
    @Override
    public double at(double x, double y, double z) {
      return value;
    }

    @Override
    public boolean isConstant() {
      return true;
    }

    @Override
    public void evaluate(double[] x, double[] y, double[] z, int count, double[] values) {
      Arrays.fill(values, 0, count, value);
    }

    @Override
    public Extent extentIn(double[] min, double[] max) {
      return value == 0 ? Extent.NOWHERE : Extent.EVERYWHERE;
    }
  }
}
