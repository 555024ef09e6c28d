package twoscale.run.memory;

import java.util.Locale;

/** Counts and bytes, as messages show them. */
public final class Amounts {
  private static final String[] UNITS = {"kB", "MB", "GB", "TB", "PB", "EB"};

  private Amounts() {}

  /** Such as {@code 118,317}. */
  public static String count(long count) {
    if (count == Long.MAX_VALUE) {
      return "more than 9e18";
    }
    StringBuilder digits = new StringBuilder(Long.toString(count));
    for (int at = digits.length() - 3; at > 0; at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  public static String bytes(long bytes) {
    return bytes((double) bytes);
  }

  /** Such as {@code 1.25 GB}, in powers of 1000. */
  public static String bytes(double bytes) {
    double value = bytes / 1000;
    int unit = 0;
    for (; value >= 999.5; unit++, value /= 1000) {
      if (unit == UNITS.length - 1) {
        return "more than 1000 " + UNITS[unit];
      }
    }
    return String.format(Locale.ROOT, "%.3g %s", value, UNITS[unit]);
  }
}
