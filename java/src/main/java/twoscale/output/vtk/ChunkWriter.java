package twoscale.output.vtk;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** One thread's buffers, through which it writes a range of points or cells at a time. */
final class ChunkWriter {

  private static final int WIDEST = 6;

  private final PieceSink sink;
  private final int width;
  private final ByteBuffer bytes;
  private final double[] doubles;
  private final float[] floats;
  private final int[] ints;
  private final byte[] flags;
  private int from;
  private int count;

  ChunkWriter(PieceSink sink, int width, int capacity) {
    this.sink = sink;
    this.width = width;
    bytes = ByteBuffer.allocateDirect(Math.max(WIDEST, width) * Float.BYTES * capacity);
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    doubles = new double[WIDEST * capacity];
    floats = new float[WIDEST * capacity];
    ints = new int[width == 4 ? capacity : width * capacity];
    flags = new byte[capacity];
  }

  /** Chooses the points or cells that the next calls write. */
  void select(int first, int end) {
    from = first;
    count = end - first;
  }

  int from() {
    return from;
  }

  int to() {
    return from + count;
  }

  /** Room for six computed values for each selected cell. */
  double[] scratch() {
    return doubles;
  }

  /** Writes the selected part of an array that covers the whole piece. */
  void copy(DataArray array, double[] values) {
    put(array, values, from * array.components());
  }

  void copy(DataArray array, float[] values) {
    bytes.clear().asFloatBuffer().put(values, from, count);
    flush(array);
  }

  void copy(DataArray array, int[] values) {
    bytes.clear().asIntBuffer().put(values, from * array.components(), count * array.components());
    flush(array);
  }

  /** Writes the values at the start of {@link #scratch}. */
  void putScratch(DataArray array) {
    put(array, doubles, 0);
  }

  /** Writes a number for each selected point or cell. */
  void putEach(DataArray array, IntToDoubleFunction value) {
    for (int k = 0; k < count; k++) {
      doubles[k] = value.applyAsDouble(from + k);
    }
    putScratch(array);
  }

  /** Writes a byte for each selected point or cell. */
  void putBytes(DataArray array, IntUnaryOperator value) {
    for (int k = 0; k < count; k++) {
      flags[k] = (byte) value.applyAsInt(from + k);
    }
    putFlags(array);
  }

  void putConstant(DataArray array, int value) {
    Arrays.fill(ints, 0, count, value);
    putInts(array);
  }

  /** Writes the selected cells' points, offsets and types. */
  void putCells(CellKind kind, int[] cells) {
    if (width == 4) {
      copy(kind.connectivity, cells);
    } else {
      for (int k = 0; k < count; k++) {
        reorder(kind, cells, width * (from + k), width * k);
      }
      putInts(kind.connectivity);
    }
    for (int k = 0; k < count; k++) {
      ints[k] = width * (from + k + 1);
    }
    putInts(DataArray.OFFSETS);
    Arrays.fill(flags, 0, count, kind.code);
    putFlags(DataArray.TYPES);
  }

  private void putFlags(DataArray array) {
    bytes.clear().put(flags, 0, count);
    flush(array);
  }

  private void reorder(CellKind kind, int[] cells, int start, int to) {
    for (int i = 0; i < width; i++) {
      ints[to + i] = cells[start + kind.order[i]];
    }
  }

  private void putInts(DataArray array) {
    bytes.clear().asIntBuffer().put(ints, 0, count * array.components());
    flush(array);
  }

  private void put(DataArray array, double[] values, int start) {
    int length = count * array.components();
    if (array.type() == DataArray.Type.FLOAT64) {
      bytes.clear().asDoubleBuffer().put(values, start, length);
    } else {
      narrow(values, start, floats, length);
      bytes.clear().asFloatBuffer().put(floats, 0, length);
    }
    flush(array);
  }

  private static void narrow(double[] values, int start, float[] narrowed, int length) {
    for (int k = 0; k < length; k++) {
      narrowed[k] = (float) values[start + k];
    }
  }

  private void flush(DataArray array) {
    sink.put(array, from, bytes.position(0).limit(count * array.stride()));
  }
}
