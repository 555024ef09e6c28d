package twoscale.output.matrix;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import twoscale.output.file.PendingFile;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;

/**
 * A set of files that all ranks and threads write together, and that take their names together.
 * Nothing is gathered: the ranks only agree on where each one's bytes go.
 */
public final class MatrixFiles implements AutoCloseable {
  /** How many groups of entries a thread encodes between two agreements. */
  private static final int BATCH = 2048;

  /** The value of a table in one column, for one component of a node. */
  public interface Columns {
    double value(int node, int component, int column);
  }

  private final Path folder;
  private final Communicator communicator;
  private final Threads threads;
  private final Encoder[] encoders;
  private final List<PendingFile> files = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private long length;

  public MatrixFiles(
      Path folder, Supplier<Encoder> format, Communicator communicator, Threads threads) {
    this.folder = folder;
    this.communicator = communicator;
    this.threads = threads;
    encoders = new Encoder[threads.count()];
    for (int thread = 0; thread < encoders.length; thread++) {
      encoders[thread] = format.get();
    }
  }

  /** Writes a sparse matrix, its entries in no particular order. Collective. */
  public void addSparse(String stem, SparseRows matrix) {
    double mine = threads.sum(matrix.groupCount(), (from, to) -> countEntries(matrix, from, to));
    PendingFile file = begin(stem, encoders[0].sparseHeader(matrix, communicator.sum((long) mine)));
    int groups = matrix.groupCount();
    int perRound = BATCH * encoders.length;
    long rounds = communicator.max((groups + perRound - 1L) / perRound);
    for (long round = 0; round < rounds; round++) {
      int from = (int) Math.min(groups, round * perRound);
      append(
          file, from, Math.min(groups, from + perRound), (out, group) -> matrix.list(group, out));
    }
    communicator.collectively(file::seal);
  }

  /** Writes a table with a row for each unknown. Collective. */
  public void addTable(String stem, Unknowns unknowns, int columns, Columns table) {
    PendingFile file = begin(stem, encoders[0].denseHeader(unknowns.count(), columns));
    for (int k = 0; k < columns; k++) {
      int column = k;
      // The rows must stay in order, so each rank's whole share goes in one round.
      append(
          file,
          0,
          unknowns.shared().nodeCount(),
          (out, node) -> {
            for (int component = 0; component < 3 && unknowns.shared().owns(node); component++) {
              if (unknowns.number(node, component) != Unknowns.PRESCRIBED) {
                out.value(table.value(node, component, column));
              }
            }
          });
    }
    communicator.collectively(file::seal);
  }

  /**
   * Gives the files their names, and returns those. Collective.
   *
   * @param forced whether they must be on the disk first
   */
  public List<String> commit(boolean forced) {
    if (forced) {
      communicator.collectively(() -> files.forEach(PendingFile::force));
    }
    communicator.collectively(
        () -> {
          if (communicator.rank() == 0) {
            files.forEach(PendingFile::commit);
          }
        });
    return List.copyOf(names);
  }

  @Override
  public void close() {
    files.forEach(PendingFile::close);
  }

  private PendingFile begin(String stem, byte[] header) {
    String name = stem + encoders[0].extension();
    names.add(name);
    communicator.collectively(
        () -> {
          if (communicator.rank() == 0) {
            files.add(PendingFile.create(folder.resolve(name)));
            files.get(files.size() - 1).write(0, ByteBuffer.wrap(header));
          }
        });
    communicator.collectively(
        () -> {
          if (communicator.rank() != 0) {
            files.add(PendingFile.join(folder.resolve(name)));
          }
        });
    length = header.length;
    return files.get(files.size() - 1);
  }

  /** Encodes a range of items on every rank, and appends them in the order of the ranks. */
  private void append(PendingFile file, int from, int to, ObjIntConsumer<Encoder> encode) {
    int shares = encoders.length;
    ByteBuffer[] bytes = new ByteBuffer[shares];
    communicator.collectively(
        () ->
            threads.forEach(
                shares,
                share -> {
                  int end = from + Threads.bound(to - from, share + 1, shares);
                  for (int item = from + Threads.bound(to - from, share, shares);
                      item < end;
                      item++) {
                    encode.accept(encoders[share], item);
                  }
                  bytes[share] = encoders[share].drain();
                }));
    long[] offsets = new long[shares + 1];
    for (int share = 0; share < shares; share++) {
      offsets[share + 1] = offsets[share] + bytes[share].remaining();
    }
    long start = length + communicator.exclusiveSum(offsets[shares]);
    length += communicator.sum(offsets[shares]);
    communicator.collectively(
        () -> threads.forEach(shares, share -> file.write(start + offsets[share], bytes[share])));
  }

  private static double countEntries(SparseRows matrix, int from, int to) {
    long[] count = {0};
    SparseRows.Sink counter = (row, column, value) -> count[0]++;
    for (int group = from; group < to; group++) {
      matrix.list(group, counter);
    }
    return (double) count[0];
  }
}
