package twoscale.output.matrix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** A file format for matrices, and one thread's buffer of entries in that format. */
public abstract class Encoder implements SparseRows.Sink {
  /** More than any one entry takes. */
  private static final int ENTRY_BYTES = 64;

  private ByteBuffer buffer = allocate(1 << 12);

  /** The end of a file's name, with its dot. */
  public abstract String extension();

  /** Whether a file of this extension is a sparse matrix that we wrote. */
  public abstract boolean wroteSparse(Path file);

  /** Whether a file of this extension is a table that we wrote together with that matrix. */
  public abstract boolean wroteTable(Path file, Path matrix);

  abstract byte[] sparseHeader(SparseRows matrix, long entries);

  /** The header of a table whose values follow column by column. */
  abstract byte[] denseHeader(int rows, int columns);

  /** Appends a value of a table. */
  abstract void value(double value);

  /** The buffer, with room for one more entry. */
  final ByteBuffer room() {
    if (buffer.remaining() < ENTRY_BYTES) {
      buffer = allocate(2 * buffer.capacity()).put(buffer.flip());
    }
    return buffer;
  }

  /** The bytes since the last call. They stay valid until more are appended. */
  final ByteBuffer drain() {
    ByteBuffer bytes = buffer.duplicate().flip();
    buffer.clear();
    return bytes;
  }

  private static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
