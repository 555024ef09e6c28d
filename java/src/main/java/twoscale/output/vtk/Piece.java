package twoscale.output.vtk;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import twoscale.output.file.PendingFile;
import twoscale.parallel.Threads;

/** One rank's cells and their fields, streamed to a file a chunk at a time. */
abstract class Piece {
  /** Small enough for the buffers to stay in cache, large enough for few system calls. */
  static final int CHUNK = 16384;

  /** The arrays of the file, geometry included, and what they lie on. */
  abstract PieceShape shape();

  /** The most indices that a cell lists. */
  int cellWidth() {
    return 1;
  }

  /** Writes the selected points' places, unless they go without saying. */
  void writePoints(ChunkWriter writer) {}

  /** Writes the selected cells' points, unless they go without saying. */
  void writeCells(ChunkWriter writer) {}

  /** The point fields, then the cell fields. */
  abstract List<DataArray> fields();

  /** Writes every point field for the writer's selection. Called by several threads. */
  abstract void writePointFields(ChunkWriter writer);

  /** Writes every cell field for the writer's selection. Called by several threads. */
  abstract void writeCellFields(ChunkWriter writer);

  static int chunks(int items) {
    return (items + CHUNK - 1) / CHUNK;
  }

  final void write(PendingFile file, boolean compress, Threads threads) {
    PieceShape shape = shape();
    try (PieceSink sink = compress ? new CompressedSink(file, shape) : new PlainSink(file, shape)) {
      fill(sink, shape.points(), shape.cells(), threads);
      sink.finish();
    }
  }

  private void fill(PieceSink sink, int points, int cells, Threads threads) {
    int cellChunks = chunks(cells);
    int chunks = cellChunks + chunks(points);
    int capacity = Math.min(CHUNK, Math.max(points, cells));
    AtomicInteger next = new AtomicInteger();
    threads.forEach(
        Math.min(threads.count(), cellChunks),
        thread -> {
          ChunkWriter writer = new ChunkWriter(sink, cellWidth(), capacity);
          for (int chunk = next.getAndIncrement(); chunk < chunks; chunk = next.getAndIncrement()) {
            if (chunk < cellChunks) {
              select(writer, chunk, cells);
              writeCells(writer);
              writeCellFields(writer);
            } else {
              select(writer, chunk - cellChunks, points);
              writePoints(writer);
              writePointFields(writer);
            }
          }
        });
  }

  private static void select(ChunkWriter writer, int chunk, int size) {
    writer.select(chunk * CHUNK, Math.min(size, (chunk + 1) * CHUNK));
  }
}
