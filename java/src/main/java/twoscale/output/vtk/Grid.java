package twoscale.output.vtk;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two meshes that get field files, and the names of those files. */
public enum Grid {
  FINE("fine"),
  COARSE("coarse");

  private static final Pattern FIELD_NAME =
      Pattern.compile("(?:fine|coarse)-(\\d{4,9})(?:\\.pvtu|_(\\d{1,9})\\.vtu)");

  private final String prefix;

  Grid(String prefix) {
    this.prefix = prefix;
  }

  /** The file that lists a step's pieces. */
  public String indexName(int step) {
    return stem(step) + ".pvtu";
  }

  String pieceName(int step, int rank) {
    return stem(step) + "_" + rank + ".vtu";
  }

  /** Whether some run could have written an index or a piece of this name. */
  public static boolean isFieldName(String name) {
    return FIELD_NAME.matcher(name).matches();
  }

  /** Whether a run of so many steps and ranks may write an index or a piece of this name. */
  public static boolean isFieldName(String name, int steps, int ranks) {
    Matcher parts = FIELD_NAME.matcher(name);
    return parts.matches()
        && Integer.parseInt(parts.group(1)) < steps
        && (parts.group(2) == null || Integer.parseInt(parts.group(2)) < ranks);
  }

  private String stem(int step) {
    String digits = Integer.toString(step);
    return prefix + "-" + "0".repeat(Math.max(0, 4 - digits.length())) + digits;
  }
}
