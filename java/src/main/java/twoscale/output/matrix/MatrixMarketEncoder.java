package twoscale.output.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import twoscale.output.file.Signature;

/** Matrix Market text, with the shortest digits that read back as the same double. */
public final class MatrixMarketEncoder extends Encoder {
  @Override
  public String extension() {
    return ".mtx";
  }

  @Override
  public boolean wroteSparse(Path file) {
    return Signature.isOn(file);
  }

  @Override
  public boolean wroteTable(Path file, Path matrix) {
    return Signature.isOn(file);
  }

  @Override
  byte[] sparseHeader(SparseRows matrix, long entries) {
    return header(
        matrix.isSymmetric() ? "coordinate real symmetric" : "coordinate real general",
        matrix.rowCount() + " " + matrix.columnCount() + " " + entries);
  }

  @Override
  byte[] denseHeader(int rows, int columns) {
    return header("array real general", rows + " " + columns);
  }

  @Override
  public void entry(int row, int column, double value) {
    index(row);
    index(column);
    value(value);
  }

  @Override
  void value(double value) {
    // Jackson's conversion is several times as fast as that of Java 17.
    room().put(NumberOutput.toString(value, true).getBytes(ISO_8859_1)).put((byte) '\n');
  }

  private void index(int fromZero) {
    ByteBuffer buffer = room();
    int base = buffer.arrayOffset();
    int end = NumberOutput.outputInt(fromZero + 1, buffer.array(), base + buffer.position());
    buffer.position(end - base).put((byte) ' ');
  }

  private static byte[] header(String kind, String sizes) {
    String text = "%%MatrixMarket matrix " + kind + "\n% " + Signature.TEXT + "\n" + sizes + "\n";
    return text.getBytes(ISO_8859_1);
  }
}
