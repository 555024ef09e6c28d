package twoscale.mesh;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers and points for messages, without the noise of their last digits. */
public final class Numbers {
  private static final int DIGITS = 9;

  private Numbers() {}

  public static String text(double value) {
    return text(value, DIGITS);
  }

  public static String text(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    return size >= 1e-4 && size < 1e9
        ? rounded.toPlainString()
        : rounded.toString().replace('E', 'e');
  }

  public static char axis(int axis) {
    return "xyz".charAt(axis);
  }

  public static String point(double x, double y, double z) {
    return "(" + text(x) + ", " + text(y) + ", " + text(z) + ")";
  }

  /** One of the points in an array of interleaved coordinates. */
  public static String point(double[] xyz, int point) {
    return point(xyz[3 * point], xyz[3 * point + 1], xyz[3 * point + 2]);
  }
}
