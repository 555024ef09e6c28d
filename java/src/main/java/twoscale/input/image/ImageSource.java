package twoscale.input.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.input.text.Wording;

/**
 * A file or a part of one that holds an image.
 *
 * @param place what starts each message about it
 */
record ImageSource(Path file, String place, Progress progress) {
  /** Deflate cannot make data smaller than by this factor. */
  static final int BEST_DEFLATE = 1032;

  private static final int HEAD_BYTES = 1024;

  /** Something that reads. */
  interface ImageReading<T> {
    T get() throws IOException;
  }

  /** The same with no result. */
  interface ImageTransfer {
    void run() throws IOException;
  }

  ImageSource(Path file, Progress progress) {
    this(file, Wording.printable(file.toString()), progress);
  }

  /** A part of the file, such as "page 3". */
  ImageSource at(String part) {
    return new ImageSource(file, place + ": " + part, progress);
  }

  /** The file of voxels that this header belongs to. */
  ImageSource other(Path data) {
    return new ImageSource(data, place + ": " + Wording.printable(data.toString()), progress);
  }

  /** Whether the name ends in a dot and this pattern, in any case. */
  boolean hasExtension(String pattern) {
    return file.toString().matches("(?is).*\\.(" + pattern + ")");
  }

  /** The file's first bytes, a character for each. */
  String head() throws IOException {
    int count = (int) Math.min(length(), HEAD_BYTES);
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(count), ISO_8859_1);
    }
  }

  /** The file's length in bytes. A pipe or a device, which might never end, is refused. */
  long length() throws IOException {
    long length = Files.size(file);
    if (!Files.isRegularFile(file)) {
      throw error("this is not a regular file");
    }
    return length;
  }

  /** The next bytes of a header. */
  byte[] header(InputStream in, int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw truncated("in its header");
    }
    return bytes;
  }

  /** Reads, and words the failures of the file system and of decompression. */
  <T> T read(ImageReading<T> reading) {
    try {
      return reading.get();
    } catch (NoSuchFileException e) {
      throw new InputException(place + ": the file does not exist", e);
    } catch (AccessDeniedException e) {
      throw new InputException(place + ": no permission to read the image", e);
    } catch (EOFException e) {
      throw truncated("too early");
    } catch (ZipException e) {
      throw new InputException(place + ": the file is damaged or truncated: " + cause(e), e);
    } catch (IOException e) {
      throw new InputException(place + ": cannot read the image: " + cause(e), e);
    }
  }

  void run(ImageTransfer transfer) {
    read(
        () -> {
          transfer.run();
          return true;
        });
  }

  InputException error(String cause) {
    return new InputException(place + ": " + cause);
  }

  InputException truncated(String where) {
    return error("the file is truncated: it ends " + where);
  }

  InputException colour() {
    return error("this is a colour image; save it in grey values, one number for each voxel");
  }

  InputException notThreeDimensional(String found) {
    return error("an image must have three dimensions, but this " + found);
  }

  InputException oneSlice() {
    return notThreeDimensional("is one slice; if each slice has a file, name their folder");
  }

  InputException unreadType(String found) {
    return error(found + "; save the image as integers or floats of 8 to 64 bits");
  }

  void notice(String message) {
    progress.notice(place + ": " + message);
  }

  void warning(String message) {
    progress.warning(place + ": " + message);
  }

  private static String cause(Exception failure) {
    return Wording.printable(String.valueOf(failure.getMessage()));
  }
}
