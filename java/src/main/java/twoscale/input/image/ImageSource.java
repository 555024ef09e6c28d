package twoscale.input.image;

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

  /** Something that reads. */
  interface Reading<T> {
    T get() throws IOException;
  }

  ImageSource(Path file, Progress progress) {
    this(file, Wording.printable(file.toString()), progress);
  }

  /** A part of the file, such as "page 3". */
  ImageSource at(String part) {
    return new ImageSource(file, place + ": " + part, progress);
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
  <T> T read(Reading<T> reading) {
    try {
      return reading.get();
    } catch (NoSuchFileException e) {
      throw new InputException(place + ": the image does not exist", e);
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
