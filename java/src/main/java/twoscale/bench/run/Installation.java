package twoscale.bench.run;

import java.nio.file.Files;
import java.nio.file.Path;
import twoscale.InputException;

/** Where this program is, in a checkout or an unpacked archive. */
public final class Installation {
  private Installation() {}

  public static Path launcher() {
    String launcher = System.getProperty("twoscale.launcher");
    if (launcher == null) {
      throw new InputException("bench starts other runs, so it must be started by bin/twoscale");
    }
    return Path.of(launcher).toAbsolutePath();
  }

  /**
   * Debian's Python packages are built for Debian's Python, which need not be first on the path.
   */
  public static String python() {
    return System.getenv().getOrDefault("TWOSCALE_PYTHON", "/usr/bin/python3");
  }

  /** The user's file if there is one, or else the JSON file of that name in a shipped folder. */
  public static Path fileOrShipped(Path name, String folder) {
    Path shipped = shipped(folder).resolve(name + ".json");
    return !Files.isRegularFile(name) && Files.isRegularFile(shipped) ? shipped : name;
  }

  /** A file or folder that is shipped, such as {@code cases}. */
  public static Path shipped(String name) {
    return launcher().resolve("../..").resolve(name).normalize();
  }
}
