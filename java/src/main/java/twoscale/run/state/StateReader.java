package twoscale.run.state;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.LongStream;
import twoscale.parallel.Communicator;

/**
 * Goes through a state file from its start, with every rank reading a share of the blocks. All
 * methods are collective but {@link #close}, and throw the same error on all ranks.
 */
final class StateReader implements AutoCloseable {
  private final BlockInput input;
  private final Communicator communicator;
  private long position;

  StateReader(Path file, Communicator communicator) {
    input = new BlockInput(file);
    this.communicator = communicator;
  }

  byte[] header() {
    byte[] header =
        communicator.broadcast(
            communicator.collectively(
                () -> communicator.rank() == 0 ? input.header() : new byte[0]),
            0);
    if (header.length < MeshIdentity.BYTES) {
      throw damaged("its header is too short");
    }
    input.setVersion((int) communicator.max((long) input.version()));
    position = (long) StateFormat.OPENING_BYTES + StateFormat.FRAME_BYTES + header.length;
    return header;
  }

  /** Known after the header. */
  int version() {
    return input.version();
  }

  boolean hasMore() {
    return communicator.any(communicator.rank() == 0 && position < input.size());
  }

  /** The words of this rank's share of the next so many records. */
  long[] read(long records, int width) {
    long[] blocks = pass(records, width);
    return communicator.collectively(
        () -> {
          long bytes = Arrays.stream(blocks).map(input::lengthAt).sum();
          LongBuffer words = LongBuffer.allocate(Math.toIntExact(bytes / Long.BYTES));
          for (long block : blocks) {
            words.put(ByteBuffer.wrap(input.block(block)).asLongBuffer());
          }
          return words.array();
        });
  }

  /** Moves past so many records, and returns where this rank's share of their blocks lie. */
  long[] pass(long records, int width) {
    if (records < 0) {
      throw damaged("a count is negative");
    }
    if (records == 0) {
      return new long[0];
    }
    int perBlock =
        (int)
            communicator.max(
                communicator.collectively(
                    () -> communicator.rank() == 0 ? recordsAt(position, width) : 0L));
    BlockSeries series = new BlockSeries(position, records, width, perBlock);
    boolean regular =
        communicator.collectively(
            () ->
                share(series.count())
                    .allMatch(
                        block -> input.hasBlock(series.position(block), series.length(block))));
    if (!communicator.any(!regular)) {
      position = series.end();
      return share(series.count()).map(series::position).toArray();
    }
    // The first release ended a block after each rank's nodes.
    long[] all =
        communicator.broadcast(
            communicator.collectively(
                () -> communicator.rank() == 0 ? follow(records, width) : new long[0]),
            0);
    position = all[all.length - 1];
    return share(all.length - 1L).map(block -> all[(int) block]).toArray();
  }

  private LongStream share(long blocks) {
    int rank = communicator.rank();
    int ranks = communicator.size();
    return LongStream.range(
        BlockSeries.firstOf(rank, ranks, blocks), BlockSeries.firstOf(rank + 1, ranks, blocks));
  }

  /** The position of each block, and then the end of the last. */
  private long[] follow(long records, int width) {
    LongStream.Builder positions = LongStream.builder().add(position);
    for (long at = position, left = records; left > 0; ) {
      long count = recordsAt(at, width);
      left -= count;
      at += StateFormat.FRAME_BYTES + count * width * Long.BYTES;
      positions.add(at);
    }
    return positions.build().toArray();
  }

  private long recordsAt(long block, int width) {
    int length = input.lengthAt(block);
    if (length % (width * Long.BYTES) != 0) {
      throw damaged("a block has an impossible length");
    }
    if (!input.hasBlock(block, length)) {
      throw damaged("it ends too soon");
    }
    return length / (width * Long.BYTES);
  }

  RuntimeException damaged(String how) {
    return input.damaged(how);
  }

  @Override
  public void close() {
    input.close();
  }
}
