package twoscale.output.vtk;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import twoscale.mesh.Element;
import twoscale.output.file.PendingFile;
import twoscale.parallel.Threads;

/** One rank's tetrahedra and their fields, streamed to a file a chunk at a time. */
abstract class Piece {
  /** Small enough for the buffers to stay in cache, large enough for few system calls. */
  private static final int CHUNK = 16384;

  abstract double[] coordinates();

  /** The points of each cell, in the order of {@link Element}. */
  abstract int[] cells();

  /** How many points a cell has. */
  abstract int width();

  /** The point fields, then the cell fields. */
  abstract List<DataArray> fields();

  /** Writes every point field for the writer's selection. Called by several threads. */
  abstract void writePointFields(ChunkWriter writer);

  /** Writes every cell field for the writer's selection. Called by several threads. */
  abstract void writeCellFields(ChunkWriter writer);

  final void write(PendingFile file, Threads threads) {
    int points = coordinates().length / 3;
    int cells = cells().length / width();
    PieceLayout layout = new PieceLayout(fields(), points, cells, width());
    layout.writeFrame(file);
    int cellChunks = (cells + CHUNK - 1) / CHUNK;
    int chunks = cellChunks + (points + CHUNK - 1) / CHUNK;
    int capacity = Math.min(CHUNK, Math.max(points, cells));
    AtomicInteger next = new AtomicInteger();
    threads.forEach(
        Math.min(threads.count(), cellChunks),
        thread -> {
          ChunkWriter writer = new ChunkWriter(file, layout, width(), capacity);
          for (int chunk = next.getAndIncrement(); chunk < chunks; chunk = next.getAndIncrement()) {
            if (chunk < cellChunks) {
              select(writer, chunk, cells);
              writer.putTetrahedra(cells());
              writeCellFields(writer);
            } else {
              select(writer, chunk - cellChunks, points);
              writer.copy(DataArray.POINTS, coordinates());
              writePointFields(writer);
            }
          }
        });
  }

  private static void select(ChunkWriter writer, int chunk, int size) {
    writer.select(chunk * CHUNK, Math.min(size, (chunk + 1) * CHUNK));
  }
}
