package twoscale.run.state;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import twoscale.ResourceException;
import twoscale.parallel.Communicator;
import twoscale.space.Space;

/**
 * Saves a state. The first rank writes one block at a time as the others send them, so no rank
 * holds the whole field. An earlier state is replaced only by a complete one.
 */
public final class StateWriter {
  private final Path file;
  private final Path draft;
  private @Nullable FileChannel channel;

  /** Kept until the end, since the other ranks' blocks must be received regardless. */
  private @Nullable IOException failure;

  private StateWriter(Path file) {
    this.file = file;
    draft = file.resolveSibling("." + file.getFileName() + ".partial");
  }

  /**
   * Saves a displacement. Collective.
   *
   * @param history what the run wants back when it resumes
   * @param displacement three values for each node
   */
  public static void write(Path file, Space space, byte[] history, double[] displacement) {
    Communicator communicator = space.communicator();
    ByteBuffer header = ByteBuffer.allocate(MeshIdentity.BYTES + history.length);
    MeshIdentity.of(space).write(header);
    header.put(history);
    StateWriter writer = new StateWriter(file);
    if (communicator.rank() == 0) {
      writer.begin();
      writer.append(
          header.array(), StateFormat.headerChecksum(header.array(), StateFormat.VERSION));
    }
    writer.collect(new NodeBlocks(space, displacement)::next, communicator);
    if (space.zone().isAdaptive()) {
      LongBuffer keys = LongBuffer.wrap(space.regularCells().splitKeys());
      LongBuffer count = LongBuffer.wrap(new long[] {communicator.sum((long) keys.limit())});
      writer.collect(() -> communicator.rank() == 0 ? nextBlock(count) : new byte[0], communicator);
      writer.collect(() -> nextBlock(keys), communicator);
    }
    communicator.collectively(
        () -> {
          if (communicator.rank() == 0) {
            writer.commit();
          }
        });
  }

  /** Appends each rank's blocks, up to its first empty one. Collective. */
  private void collect(Supplier<byte[]> blocks, Communicator communicator) {
    if (communicator.rank() > 0) {
      send(blocks, communicator);
      return;
    }
    for (int rank = 0; rank < communicator.size(); rank++) {
      appendBlocksOf(rank, blocks, communicator);
    }
  }

  private static byte[] nextBlock(LongBuffer words) {
    ByteBuffer block =
        ByteBuffer.allocate(Long.BYTES * Math.min(StateFormat.NODES_PER_BLOCK, words.remaining()));
    while (block.hasRemaining()) {
      block.putLong(words.get());
    }
    return block.array();
  }

  private static void send(Supplier<byte[]> blocks, Communicator communicator) {
    // Waiting to be asked keeps the first rank from buffering everybody's blocks at once.
    communicator.receiveBytes(0);
    byte[] block;
    do {
      block = blocks.get();
      communicator.send(block, 0);
    } while (block.length > 0);
  }

  private void appendBlocksOf(int rank, Supplier<byte[]> own, Communicator communicator) {
    if (rank > 0) {
      communicator.send(new byte[1], rank);
    }
    while (true) {
      byte[] block = rank == 0 ? own.get() : communicator.receiveBytes(rank);
      if (block.length == 0) {
        return;
      }
      append(block, StateFormat.checksum(block));
    }
  }

  private void begin() {
    try {
      channel = FileChannel.open(draft, CREATE, TRUNCATE_EXISTING, WRITE);
    } catch (IOException e) {
      failure = e;
    }
    put(ByteBuffer.wrap(StateFormat.MAGIC));
    putInt(StateFormat.VERSION);
  }

  private void append(byte[] block, int checksum) {
    putInt(block.length);
    put(ByteBuffer.wrap(block));
    putInt(checksum);
  }

  private void putInt(int value) {
    put(ByteBuffer.allocate(Integer.BYTES).putInt(value).flip());
  }

  private void put(ByteBuffer bytes) {
    try {
      while (channel != null && failure == null && bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  private void commit() {
    try {
      try (FileChannel open = channel) {
        if (failure != null) {
          throw failure;
        }
        if (open != null) {
          open.force(true);
        }
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      try {
        Files.deleteIfExists(draft);
      } catch (IOException again) {
        e.addSuppressed(again);
      }
      throw new ResourceException(
          "cannot save the state in "
              + file
              + ": "
              + e.getMessage()
              + ". An earlier state there is untouched; free some space or choose another"
              + " directory",
          e);
    }
  }

  /** The nodes that this rank owns, a block at a time, and then an empty block. */
  private static final class NodeBlocks {
    private final Space space;
    private final double[] displacement;
    private int node;

    NodeBlocks(Space space, double[] displacement) {
      this.space = space;
      this.displacement = displacement;
    }

    byte[] next() {
      long[] keys = space.keys();
      int most = Math.min(StateFormat.NODES_PER_BLOCK, space.nodeCount() - node);
      ByteBuffer block = ByteBuffer.allocate(most * StateFormat.BYTES_PER_NODE);
      for (; node < space.nodeCount() && block.hasRemaining(); node++) {
        if (space.shared().owns(node)) {
          block.putLong(keys[node]);
          for (int axis = 0; axis < 3; axis++) {
            block.putDouble(displacement[3 * node + axis]);
          }
        }
      }
      return Arrays.copyOf(block.array(), block.position());
    }
  }
}
