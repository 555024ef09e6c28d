package twoscale.parallel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import twoscale.ResourceException;

/**
 * Carries a {@link HostCopy} from the first rank to one rank of each host, a chunk at a time. A
 * chunk that is not full is the last.
 */
final class HostCopyStream extends OutputStream {
  private static final int CHUNK = 4 << 20;

  private final Communicator all;
  private byte[] chunk = new byte[0];
  private int filled;
  private long length;

  /** The ranks that write a file, or else the others. Null before the first full chunk. */
  private @Nullable Communicator team;

  private boolean writes;
  private @Nullable FileChannel file;

  /** Kept until the end, since the chunks must be passed on regardless. */
  private @Nullable IOException diskFailure;

  HostCopyStream(Communicator all) {
    this.all = all;
  }

  /** Collective. */
  HostCopy deliver(HostCopy.Filler content) {
    Throwable failure = null;
    if (all.rank() == 0) {
      try {
        content.writeTo(this);
      } catch (IOException | RuntimeException | Error e) {
        failure = e;
      }
      chunk = Arrays.copyOf(chunk, filled);
    }
    boolean more = true;
    while (more) {
      more = passChunk();
    }
    if (team != null) {
      team.close();
    }
    try {
      Throwable thrown = failure;
      all.collectively(() -> rethrow(thrown));
      return team == null ? new HostCopy(ByteBuffer.wrap(chunk)) : all.collectively(this::map);
    } finally {
      close();
    }
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int count) {
    for (int done = 0; done < count; ) {
      int part = Math.min(count - done, CHUNK - filled);
      if (filled + part > chunk.length) {
        chunk = Arrays.copyOf(chunk, Math.min(CHUNK, 2 * (filled + part)));
      }
      System.arraycopy(bytes, from + done, chunk, filled, part);
      done += part;
      filled += part;
      if (filled == CHUNK) {
        passChunk();
      }
    }
  }

  /** Tells whether more follow. Collective. */
  private boolean passChunk() {
    long count = all.max((long) filled);
    filled = 0;
    length += count;
    if (length < CHUNK) {
      chunk = all.broadcast(chunk, 0);
      return false;
    }
    Communicator writers = team == null ? openFiles() : team;
    if (writes) {
      ByteBuffer bytes = ByteBuffer.wrap(writers.broadcast(chunk, 0));
      try {
        while (file != null && diskFailure == null && bytes.hasRemaining()) {
          file.write(bytes);
        }
      } catch (IOException e) {
        diskFailure = e;
      }
    }
    return count == CHUNK;
  }

  /** Collective. */
  private Communicator openFiles() {
    try (Communicator host = all.splitByHost()) {
      writes = host.rank() == 0;
      String created = writes ? create() : "";
      String name = new String(host.broadcast(created.getBytes(UTF_8), 0), UTF_8);
      boolean hidden = !writes && !join(name);
      host.barrier();
      if (hidden) {
        // Containers may give each rank a temporary folder of its own.
        writes = true;
        created = create();
      }
      if (!created.isEmpty()) {
        Files.delete(Path.of(created));
      }
    } catch (IOException e) {
      diskFailure = e;
    }
    team = all.split(writes ? 0 : 1, all.rank());
    return team;
  }

  /** The file's name; empty if there is none. */
  private String create() {
    try {
      Path created = Files.createTempFile(folder(), "twoscale-", ".shared");
      file = FileChannel.open(created, READ, WRITE);
      return created.toString();
    } catch (IOException e) {
      diskFailure = e;
      return "";
    }
  }

  private boolean join(String name) {
    try {
      file = name.isEmpty() ? null : FileChannel.open(Path.of(name), READ);
      return file != null;
    } catch (IOException e) {
      return false;
    }
  }

  private static Path folder() {
    Path usual = Path.of(System.getProperty("java.io.tmpdir"));
    return Stream.of(System.getenv("TMPDIR"), usual.toString(), "/dev/shm")
        .filter(name -> name != null && !name.isEmpty())
        .map(name -> Path.of(name).toAbsolutePath())
        .filter(path -> Files.isDirectory(path) && Files.isWritable(path))
        .findFirst()
        .orElse(usual);
  }

  private void rethrow(@Nullable Throwable failure) {
    if (failure instanceof IOException e) {
      throw new UncheckedIOException(e);
    } else if (failure instanceof RuntimeException e) {
      throw e;
    } else if (failure instanceof Error e) {
      throw e;
    } else if (diskFailure != null) {
      throw noRoom(diskFailure);
    }
  }

  private HostCopy map() {
    ByteBuffer[] pieces = new ByteBuffer[1 + (int) ((length - 1) >>> HostCopy.PIECE_BITS)];
    try {
      for (int k = 0; k < pieces.length; k++) {
        long start = (long) k << HostCopy.PIECE_BITS;
        long size = Math.min(length - start, 1L << HostCopy.PIECE_BITS);
        pieces[k] = Objects.requireNonNull(file).map(FileChannel.MapMode.READ_ONLY, start, size);
      }
    } catch (IOException e) {
      throw noRoom(e);
    }
    return new HostCopy(pieces);
  }

  private ResourceException noRoom(IOException cause) {
    return new ResourceException(
        "cannot keep the "
            + (1 + length / 1_000_000)
            + " MB of the mesh that a host's ranks share in "
            + folder()
            + ": "
            + cause.getMessage()
            + ". Set TMPDIR to a local folder with room for it",
        cause);
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      // A mapping outlives its channel.
    }
  }
}
