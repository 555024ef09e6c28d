package twoscale.output.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file under a hidden name, which takes its real name only once it is whole. Closing it without a
 * commit deletes it and leaves an earlier file of the real name as it was.
 */
public final class PendingFile implements AutoCloseable {
  private static final String SUFFIX = ".twoscale-part";

  /** Writes a file from its first byte to its last. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path target;
  private final FileChannel channel;
  private boolean mustDelete;

  private PendingFile(Path target, FileChannel channel, boolean creator) {
    this.target = target;
    this.channel = channel;
    this.mustDelete = creator;
  }

  /** Starts an empty file. */
  public static PendingFile create(Path target) {
    try {
      Files.deleteIfExists(hidden(target));
      return new PendingFile(
          target, FileChannel.open(hidden(target), CREATE_NEW, READ, WRITE), true);
    } catch (IOException e) {
      throw WriteErrors.failed(target, e);
    }
  }

  /** Creates the folder in which a file is to lie, unless it is there. */
  public static void createFolder(Path target) {
    try {
      Path folder = target.getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw WriteErrors.failed(target, e);
    }
  }

  /** Opens a file that another rank has created and will commit. */
  public static PendingFile join(Path target) {
    try {
      return new PendingFile(target, FileChannel.open(hidden(target), WRITE), false);
    } catch (IOException e) {
      throw WriteErrors.failed(target, e);
    }
  }

  /** Writes and commits a whole file. */
  public static void write(Path target, Content content) {
    try (PendingFile file = create(target)) {
      OutputStream out = new BufferedOutputStream(Channels.newOutputStream(file.channel), 1 << 16);
      content.writeTo(out);
      out.flush();
      file.commit();
    } catch (IOException e) {
      throw WriteErrors.failed(target, e);
    }
  }

  /** Writes and commits a text file. */
  public static void writeText(Path target, String text) {
    write(target, out -> out.write(text.getBytes(UTF_8)));
  }

  /** Whether this is the name of a file that a killed run never committed. */
  public static boolean isLeftover(String name) {
    return name.startsWith(".") && name.endsWith(SUFFIX);
  }

  /** Writes the remaining bytes at a position. Threads may call this at the same time. */
  public void write(long position, ByteBuffer bytes) {
    try {
      for (long at = position; bytes.hasRemaining(); ) {
        at += channel.write(bytes, at);
      }
    } catch (IOException e) {
      throw WriteErrors.failed(target, e);
    }
  }

  /** Starts a file beside this one for work in progress. It is never committed. */
  public PendingFile scratch() {
    return create(target.resolveSibling(target.getFileName() + ".scratch"));
  }

  /** Fills a buffer with what was written at a position. */
  public void read(long position, ByteBuffer bytes) {
    try {
      for (long at = position; bytes.hasRemaining(); ) {
        int count = channel.read(bytes, at);
        if (count < 0) {
          throw new EOFException("it was cut short while it was written");
        }
        at += count;
      }
    } catch (IOException e) {
      throw WriteErrors.failed(target, e);
    }
  }

  /** Ends the writing. A network file system may report a full disk only now. */
  public void seal() {
    try {
      channel.close();
    } catch (IOException e) {
      throw WriteErrors.failed(target, e);
    }
  }

  /** Waits until what this host wrote is on the disk. */
  public void force() {
    Flusher.force(hidden(target));
  }

  /** Gives the file its real name, in place of any earlier file of that name. */
  public void commit() {
    seal();
    try {
      Files.move(hidden(target), target, ATOMIC_MOVE);
      mustDelete = false;
    } catch (IOException e) {
      throw WriteErrors.failed(target, e);
    }
  }

  @Override
  public void close() {
    try (channel) {
      if (mustDelete) {
        Files.deleteIfExists(hidden(target));
      }
    } catch (IOException e) {
      // Only an abandoned file gets here: the error that abandoned it is the one to report, and
      // the next run into this folder deletes the leftover.
    }
  }

  private static Path hidden(Path target) {
    return target.resolveSibling("." + target.getFileName() + SUFFIX);
  }
}
