package twoscale.output.vtk;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import twoscale.output.file.PendingFile;

/** Where each array lies in a piece's file with appended data. */
final class PieceLayout {
  private static final String FOOTER = "\n  </AppendedData>\n</VTKFile>\n";

  private final PieceShape shape;
  private final IdentityHashMap<DataArray, Long> offsets = new IdentityHashMap<>();

  private final byte[] header;
  private final long dataBytes;

  /** For arrays that take so many bytes in the file, with their own heads. */
  PieceLayout(PieceShape shape, boolean compressed, ToLongFunction<DataArray> bytes) {
    this.shape = shape;
    List<DataArray> arrays = shape.arrays();
    // The data lie in the reverse order of their tags. meshio looks each tag up by its offset and
    // then overwrites that offset; in the same order it could find a tag that it has overwritten.
    long offset = 0;
    for (int k = arrays.size() - 1; k >= 0; k--) {
      offsets.put(arrays.get(k), offset);
      offset += bytes.applyAsLong(arrays.get(k));
    }
    dataBytes = offset;
    header = header(compressed).getBytes(US_ASCII);
  }

  /** Where an array starts in the file. */
  long position(DataArray array) {
    return header.length + offset(array);
  }

  /** Writes everything but the arrays. */
  void writeFrame(PendingFile file) {
    file.write(0, ByteBuffer.wrap(header));

    file.write(header.length + dataBytes, ByteBuffer.wrap(FOOTER.getBytes(US_ASCII)));
  }

  private long offset(DataArray array) {
    return Objects.requireNonNull(offsets.get(array), array.name());
  }

  private String header(boolean compressed) {
    StringBuilder xml = IndexFiles.begin(shape.type(), "", compressed);
    ImageExtent extent = shape.extent();
    xml.append("  <").append(shape.type());
    if (extent == null) {
      xml.append(">\n    <Piece NumberOfPoints=\"").append(shape.points());
      xml.append("\" NumberOfCells=\"").append(shape.cells()).append("\">\n");
    } else {
      xml.append(extent.ofFile()).append(">\n    <Piece").append(extent.ofPiece()).append(">\n");
    }
    for (DataArray.Tag section : shape.sections()) {
      xml.append("      <").append(section.tag).append(section.attributes).append(">\n");
      for (DataArray array : shape.arrays()) {
        if (array.section() == section) {
          xml.append("        <DataArray ").append(array.attributes());
          xml.append(" format=\"appended\" offset=\"").append(offset(array)).append("\"/>\n");
        }
      }
      xml.append("      </").append(section.tag).append(">\n");
    }
    xml.append("    </Piece>\n  </").append(shape.type());
    xml.append(">\n  <AppendedData encoding=\"raw\">\n_");
    return xml.toString();
  }
}
