package twoscale.output;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.output.file.WriteErrors;
import twoscale.parallel.Communicator;

/** A folder that every rank can write to, and that no other run is writing to. */
public final class OutputFolder implements AutoCloseable {
  private static final String LOCK = ".twoscale-lock";

  private final Path path;
  private final Deque<Path> created = new ArrayDeque<>();
  private @Nullable FileChannel lock;

  private OutputFolder(Path path) {
    this.path = path;
  }

  /** Creates the folder if need be, and holds it until closed. Collective. */
  static OutputFolder claim(Path path, Communicator communicator) {
    OutputFolder folder = new OutputFolder(path);
    try {
      communicator.collectively(
          () -> {
            if (communicator.rank() == 0) {
              folder.createAndLock();
            }
          });
      communicator.collectively(() -> folder.requireVisible(communicator.rank()));
      return folder;
    } catch (RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  /**
   * Refuses a folder in which writing would replace something that we did not write. An empty file
   * holds nothing to lose, and is what a crash can leave of ours.
   *
   * @return whether a file of ours would be replaced
   */
  static boolean requireReplaceable(Path folder, Predicate<String> written, Predicate<Path> ours) {
    List<String> taken = taken(folder, written);
    requireOurs(folder, taken, ours);
    return !taken.isEmpty();
  }

  /** The names in a folder that a run would write to, in order. */
  static List<String> taken(Path folder, Predicate<String> written) {
    try {
      return names(folder).stream().filter(written).sorted().toList();
    } catch (IOException e) {
      throw WriteErrors.unusable(folder, e);
    }
  }

  /** Refuses a folder in which one of these names, if it is in use, is not for us to replace. */
  static void requireOurs(Path folder, List<String> names, Predicate<Path> ours) {
    try {
      for (String name : names) {
        Path file = folder.resolve(name);
        if (Files.notExists(file, LinkOption.NOFOLLOW_LINKS)) {
          continue;
        }
        BasicFileAttributes kind =
            Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        if (!kind.isRegularFile() || (kind.size() > 0 && !ours.test(file))) {
          throw new InputException(
              file
                  + (kind.isDirectory()
                      ? " is a folder"
                      : " was not written by twoscale, and would be replaced")
                  + ". Move it, or choose another output folder with -o");
        }
      }
    } catch (IOException e) {
      throw WriteErrors.unusable(folder, e);
    }
  }

  /** The names in a folder; none if it does not exist. */
  static List<String> names(Path folder) throws IOException {
    List<String> names = new ArrayList<>();
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
        for (Path file : files) {
          names.add(String.valueOf(file.getFileName()));
        }
      }
    }
    return names;
  }

  static void deleteIfEmpty(Path folder) throws IOException {
    try {
      if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
        Files.delete(folder);
      }
    } catch (DirectoryNotEmptyException e) {
      // It holds results or the user's files.
    }
  }

  private void createAndLock() {
    try {
      Path missing = path.toAbsolutePath();
      while (missing != null && Files.notExists(missing, LinkOption.NOFOLLOW_LINKS)) {
        created.addLast(missing);
        missing = missing.getParent();
      }
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      FileChannel channel = FileChannel.open(path.resolve(LOCK), CREATE, WRITE);
      if (isHeldByAnother(channel)) {
        channel.close();
        throw new InputException(
            "another run is writing to "
                + path
                + ". Wait for it, or choose another folder with -o");
      }
      lock = channel;
      // An empty file fits on a full disk, so write a byte.
      channel.write(ByteBuffer.allocate(1));
    } catch (IOException e) {
      throw WriteErrors.unusable(path, e);
    }
  }

  private static boolean isHeldByAnother(FileChannel channel) {
    try {
      return channel.tryLock() == null;
    } catch (OverlappingFileLockException e) {
      return true;
    } catch (IOException e) {
      // Some parallel file systems are mounted without locks; they are still fine to write to.
      return false;
    }
  }

  private void requireVisible(int rank) {
    if (!Files.isWritable(path)) {
      throw new InputException(
          "rank "
              + rank
              + " cannot write to the output folder "
              + path
              + ". Choose one on a file system that all hosts share, with -o");
    }
  }

  /** Releases the folder, and deletes it if this run made it and left it empty. */
  @Override
  public void close() {
    try (FileChannel held = lock) {
      lock = null;
      if (held != null) {
        Files.deleteIfExists(path.resolve(LOCK));
      }
      while (!created.isEmpty()) {
        deleteIfEmpty(created.removeFirst());
      }
    } catch (IOException e) {
      // What is left is harmless: a lock ends with its process.
    }
  }
}
