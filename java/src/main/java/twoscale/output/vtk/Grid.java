package twoscale.output.vtk;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import twoscale.model.Case;

/** The meshes that get field files, and the names of those files. */
public enum Grid {
  FINE("fine", "vtu"),
  COARSE("coarse", "vtu"),
  VOXELS("voxels", "vti");

  private final String prefix;
  private final String extension;
  private final Pattern names;

  Grid(String prefix, String extension) {
    this.prefix = prefix;
    this.extension = extension;
    names = Pattern.compile(prefix + "-(\\d{4,9})(?:\\.p|_(\\d{1,9})\\.)" + extension);
  }

  /**
   * Those that a case writes, if it writes fields. The first is the one that a step is listed by.
   */
  public static List<Grid> of(Case source) {
    if (!source.isOnVoxels()) {
      return List.of(FINE, COARSE);
    }
    return List.of(source.output().voxels() ? VOXELS : FINE);
  }

  /** The file that lists a step's pieces. */
  public String indexName(int step) {
    return stem(step) + ".p" + extension;
  }

  String pieceName(int step, int rank) {
    return stem(step) + "_" + rank + "." + extension;
  }

  /** Whether some run could have written an index or a piece of this name. */
  public static boolean isFieldName(String name) {
    return Arrays.stream(values()).anyMatch(grid -> grid.names.matcher(name).matches());
  }

  /** Whether a field's file is a piece, and not an index. */
  public static boolean isPiece(String name) {
    return Arrays.stream(values()).anyMatch(grid -> name.endsWith("." + grid.extension));
  }

  /** Whether a run of so many steps and ranks may write an index or a piece of this name. */
  public boolean hasName(String name, int steps, int ranks) {
    Matcher parts = names.matcher(name);
    return parts.matches()
        && Integer.parseInt(parts.group(1)) < steps
        && (parts.group(2) == null || Integer.parseInt(parts.group(2)) < ranks);
  }

  private String stem(int step) {
    String digits = Integer.toString(step);
    return prefix + "-" + "0".repeat(Math.max(0, 4 - digits.length())) + digits;
  }
}
