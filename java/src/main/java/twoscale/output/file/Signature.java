package twoscale.output.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** The words near the start of a file that tell it from a user's file of the same name. */
public final class Signature {
  public static final String TEXT = "Written by twoscale";

  private static final int HEAD_BYTES = 256;
  private static final int LONG_HEAD_BYTES = 4096;

  private Signature() {}

  /** Whether the file is ours to delete. */
  public static boolean isOn(Path file) {
    return headContains(file, TEXT);
  }

  /** Whether the file's first bytes hold the text; false if they cannot be read. */
  public static boolean headContains(Path file, String text) {
    return head(file, HEAD_BYTES).contains(text);
  }

  /** The file's first lines, a character for each byte; empty if they cannot be read. */
  public static String head(Path file) {
    return head(file, LONG_HEAD_BYTES);
  }

  private static String head(Path file, int bytes) {
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(bytes), ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }
}
