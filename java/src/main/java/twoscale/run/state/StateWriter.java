package twoscale.run.state;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static twoscale.run.state.StateFormat.RECORDS_PER_BLOCK;
import static twoscale.run.state.StateFormat.WORDS_PER_NODE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import twoscale.ResourceException;
import twoscale.parallel.Communicator;
import twoscale.parallel.Router;
import twoscale.space.Space;

/**
 * Saves a state. Every rank writes its share of the blocks into one hidden file, which replaces an
 * earlier state once all of it is on the disk.
 */
public final class StateWriter {
  private final Path file;
  private final Path draft;
  private final Communicator communicator;

  /** What this rank will write. */
  private final List<PlacedBlock> blocks = new ArrayList<>();

  /** The file's length so far. */
  private long end;

  private record PlacedBlock(long position, ByteBuffer bytes) {}

  private interface RecordWords {
    long at(int record, int word);
  }

  private interface DiskWork {
    void run() throws IOException;
  }

  private StateWriter(Path file, Communicator communicator) {
    this.file = file;
    this.communicator = communicator;
    draft = file.resolveSibling("." + file.getFileName() + ".partial");
  }

  /**
   * Saves a displacement. Collective.
   *
   * @param history what the run wants back when it resumes; only the first rank's counts
   * @param displacement three values for each node
   */
  public static void write(Path file, Space space, byte[] history, double[] displacement) {
    Communicator communicator = space.communicator();
    StateWriter writer = new StateWriter(file, communicator);
    writer.addHeader(MeshIdentity.of(space), history);
    int[] owned = IntStream.range(0, space.nodeCount()).filter(space.shared()::owns).toArray();
    writer.addRecords(
        owned.length,
        WORDS_PER_NODE,
        (k, word) ->
            word == 0
                ? space.keys()[owned[k]]
                : Double.doubleToRawLongBits(displacement[3 * owned[k] + word - 1]));
    if (space.zone().isAdaptive()) {
      long[] keys = space.regularCells().splitKeys();
      long count = communicator.sum((long) keys.length);
      writer.addRecords(communicator.rank() == 0 ? 1 : 0, 1, (k, word) -> count);
      writer.addRecords(keys.length, 1, (k, word) -> keys[k]);
    }
    writer.save();
  }

  /** Collective. */
  private void addHeader(MeshIdentity identity, byte[] history) {
    if (communicator.rank() == 0) {
      ByteBuffer header = ByteBuffer.allocate(MeshIdentity.BYTES + history.length);
      identity.write(header);
      byte[] bytes = header.put(history).array();
      ByteBuffer opening = ByteBuffer.allocate(StateFormat.OPENING_BYTES);
      blocks.add(
          new PlacedBlock(0, opening.put(StateFormat.MAGIC).putInt(StateFormat.VERSION).flip()));
      addBlock(
          StateFormat.OPENING_BYTES, bytes, StateFormat.headerChecksum(bytes, StateFormat.VERSION));
      end = (long) StateFormat.OPENING_BYTES + StateFormat.FRAME_BYTES + bytes.length;
    }
    end = communicator.max(end);
  }

  /** Adds the records of all ranks in turn, and brings each to its block's writer. Collective. */
  private void addRecords(int count, int width, RecordWords words) {
    int ranks = communicator.size();
    BlockSeries series =
        new BlockSeries(end, communicator.sum((long) count), width, RECORDS_PER_BLOCK);
    end = series.end();
    long first = communicator.exclusiveSum(count);
    Router router = new Router(communicator, width);
    for (int k = 0; k < count; k++) {
      int writer = series.rankOfRecord(first + k, ranks);
      long before = series.firstRecord(BlockSeries.firstOf(writer, ranks, series.count()));
      router.to(writer, (int) (first + k - before));
      for (int word = 0; word < width; word++) {
        router.add(words.at(k, word));
      }
    }
    addOwnBlocks(series, router.deliver());
  }

  private void addOwnBlocks(BlockSeries series, long[] records) {
    long from = BlockSeries.firstOf(communicator.rank(), communicator.size(), series.count());
    long to = BlockSeries.firstOf(communicator.rank() + 1, communicator.size(), series.count());
    ByteBuffer[] own = new ByteBuffer[(int) (to - from)];
    for (int k = 0; k < own.length; k++) {
      own[k] = ByteBuffer.allocate(series.length(from + k));
    }
    int width = series.width();
    for (int at = 0; at < records.length; at += 1 + width) {
      int place = Router.label(records[at]);
      ByteBuffer block = own[place / RECORDS_PER_BLOCK];
      for (int word = 0; word < width; word++) {
        block.putLong(
            Long.BYTES * (place % RECORDS_PER_BLOCK * width + word), records[at + 1 + word]);
      }
    }
    for (int k = 0; k < own.length; k++) {
      addBlock(series.position(from + k), own[k].array(), StateFormat.checksum(own[k].array()));
    }
  }

  private void addBlock(long position, byte[] bytes, int checksum) {
    ByteBuffer framed = ByteBuffer.allocate(StateFormat.FRAME_BYTES + bytes.length);
    blocks.add(
        new PlacedBlock(position, framed.putInt(bytes.length).put(bytes).putInt(checksum).flip()));
  }

  /** Collective. */
  private void save() {
    boolean leads = communicator.rank() == 0;
    try {
      onDisk(leads, this::create);
      onDisk(!blocks.isEmpty(), this::writeBlocks);
      onDisk(leads, () -> Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE));
    } catch (ResourceException e) {
      try {
        if (leads) {
          Files.deleteIfExists(draft);
        }
      } catch (IOException again) {
        e.addSuppressed(again);
      }
      throw e;
    }
  }

  /**
   * The file gets its length first. An NFS client takes a page beyond the end to be its own, and
   * would fill another rank's part of it with zeros.
   */
  private void create() throws IOException {
    try (FileChannel channel = FileChannel.open(draft, CREATE, TRUNCATE_EXISTING, WRITE)) {
      channel.write(ByteBuffer.allocate(1), end - 1);
    }
  }

  private void writeBlocks() throws IOException {
    try (FileChannel channel = FileChannel.open(draft, WRITE)) {
      for (PlacedBlock block : blocks) {
        while (block.bytes().hasRemaining()) {
          channel.write(block.bytes(), block.position() + block.bytes().position());
        }
      }
      channel.force(true);
    }
  }

  /** Collective. */
  private void onDisk(boolean takesPart, DiskWork work) {
    communicator.collectively(
        () -> {
          try {
            if (takesPart) {
              work.run();
            }
          } catch (IOException e) {
            throw new ResourceException(
                "cannot save the state in "
                    + file
                    + ": "
                    + e.getMessage()
                    + ". An earlier state there is untouched; free some space or choose another"
                    + " directory",
                e);
          }
        });
  }
}
