package twoscale.output.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import twoscale.output.file.Signature;

/** NumPy's {@code .npy} format, version 1.0. A sparse matrix is an array of records. */
public final class NumpyEncoder extends Encoder {
  private static final String RECORD = "[('row', '<i4'), ('column', '<i4'), ('value', '<f8')]";
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};
  private static final int ALIGNMENT = 64;

  @Override
  public String extension() {
    return ".npy";
  }

  /** The format has no place for a signature, so the type of the records stands for one. */
  @Override
  public boolean wroteSparse(Path file) {
    return Signature.headContains(file, RECORD);
  }

  /** NumPy itself would store a column, or any array that it made, by rows. */
  @Override
  public boolean wroteTable(Path file, Path matrix) {
    return wroteSparse(matrix) && Signature.headContains(file, "'<f8', 'fortran_order': True");
  }

  @Override
  byte[] sparseHeader(SparseRows matrix, long entries) {
    return header(RECORD, "False", entries + ",");
  }

  @Override
  byte[] denseHeader(int rows, int columns) {
    return header("'<f8'", "True", rows + ", " + columns);
  }

  @Override
  public void entry(int row, int column, double value) {
    room().putInt(row).putInt(column).putDouble(value);
  }

  @Override
  void value(double value) {
    room().putDouble(value);
  }

  /** The start of a file, from the Python literals of its type, its order and its lengths. */
  public static byte[] header(String type, String byColumns, String shape) {
    String fields =
        "{'descr': " + type + ", 'fortran_order': " + byColumns + ", 'shape': (" + shape + "), }";
    int prefix = MAGIC.length + Short.BYTES;
    String padded =
        fields + " ".repeat(Math.floorMod(-prefix - fields.length() - 1, ALIGNMENT)) + "\n";
    return ByteBuffer.allocate(prefix + padded.length())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MAGIC)
        .putShort((short) padded.length())
        .put(padded.getBytes(ISO_8859_1))
        .array();
  }
}
