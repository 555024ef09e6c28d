package twoscale.output.vtk;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import twoscale.output.file.PendingFile;

/**
 * Where each array lies in a {@code .vtu} file with raw appended data. Nothing is compressed, so
 * every position is known in advance and threads can fill the file in any order.
 */
final class PieceLayout {
  private static final String FOOTER = "\n  </AppendedData>\n</VTKFile>\n";

  private final List<DataArray> arrays = new ArrayList<>();
  private final IdentityHashMap<DataArray, Long> offsets = new IdentityHashMap<>();
  private final int points;
  private final int cells;
  private final byte[] header;
  private final long dataBytes;

  /** The fields must be in the order of their sections. */
  PieceLayout(List<DataArray> fields, int points, int cells, int width) {
    this.points = points;
    this.cells = cells;
    arrays.addAll(fields);
    arrays.addAll(DataArray.mesh(width));
    // The data lie in the reverse order of their tags. meshio looks each tag up by its offset and
    // then overwrites that offset; in the same order it could find a tag that it has overwritten.
    long offset = 0;
    for (int k = arrays.size() - 1; k >= 0; k--) {
      offsets.put(arrays.get(k), offset);
      offset += Long.BYTES + bytes(arrays.get(k));
    }
    dataBytes = offset;
    header = header().getBytes(US_ASCII);
  }

  /** The position in the file of the values of one point or cell. */
  long position(DataArray array, int item) {
    return header.length + offset(array) + Long.BYTES + (long) item * array.stride();
  }

  /** Writes everything but the values. */
  void writeFrame(PendingFile file) {
    file.write(0, ByteBuffer.wrap(header));
    for (DataArray array : arrays) {
      ByteBuffer size = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      file.write(header.length + offset(array), size.putLong(0, bytes(array)));
    }
    file.write(header.length + dataBytes, ByteBuffer.wrap(FOOTER.getBytes(US_ASCII)));
  }

  private long offset(DataArray array) {
    return Objects.requireNonNull(offsets.get(array), array.name());
  }

  private long bytes(DataArray array) {
    return (long) array.stride() * (array.isPerPoint() ? points : cells);
  }

  private String header() {
    StringBuilder xml = IndexFiles.begin("UnstructuredGrid", "");
    xml.append("  <UnstructuredGrid>\n    <Piece NumberOfPoints=\"").append(points);
    xml.append("\" NumberOfCells=\"").append(cells).append("\">\n");
    for (DataArray.Tag section : DataArray.Tag.values()) {
      xml.append("      <").append(section.tag).append(section.attributes).append(">\n");
      for (DataArray array : arrays) {
        if (array.section() == section) {
          xml.append("        <DataArray ").append(array.attributes());
          xml.append(" format=\"appended\" offset=\"").append(offset(array)).append("\"/>\n");
        }
      }
      xml.append("      </").append(section.tag).append(">\n");
    }
    xml.append("    </Piece>\n  </UnstructuredGrid>\n  <AppendedData encoding=\"raw\">\n_");
    return xml.toString();
  }
}
