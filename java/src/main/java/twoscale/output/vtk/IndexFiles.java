package twoscale.output.vtk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import twoscale.output.file.Signature;
import twoscale.run.StepResult;

/** The small files that list others: an index its pieces, the {@code .pvd} the steps. */
public final class IndexFiles {
  private static final String PIECE_START = "    <Piece Source=\"";

  private IndexFiles() {}

  /** The text of a {@code .pvd} that lists these steps' grids, with a step's index as its time. */
  public static String collection(SortedMap<Integer, Grid> steps) {
    StringBuilder xml = begin("Collection", "", false).append("  <Collection>\n");
    for (Map.Entry<Integer, Grid> listed : steps.entrySet()) {
      int step = listed.getKey();
      xml.append("    <DataSet timestep=\"").append(step).append("\" part=\"0\" file=\"");
      xml.append(listed.getValue().indexName(step)).append("\"/>\n");
    }
    return xml.append("  </Collection>\n</VTKFile>\n").toString();
  }

  /** Whether the file is the index of this very solution, and not of another run's. */
  public static boolean isOf(StepResult step, Path index) {
    String head = Signature.head(index);
    // The first release wrote no forces.
    return head.contains(stamp(step) + forces(step)) || head.contains(stamp(step) + " -->");
  }

  /** The names of the pieces that one of our indexes lists. */
  public static List<String> pieces(Path index) throws IOException {
    List<String> names = new ArrayList<>();
    for (String line : Files.readAllLines(index)) {
      if (line.startsWith(PIECE_START) && line.endsWith("\"/>")) {
        names.add(line.substring(PIECE_START.length(), line.indexOf('"', PIECE_START.length())));
      }
    }
    return names;
  }

  /** An index's line for a piece. */
  static String entry(String name, PieceShape shape) {
    ImageExtent extent = shape.extent();
    return PIECE_START + name + '"' + (extent == null ? "" : extent.ofPiece()) + "/>\n";
  }

  /** The text of a {@code .pvtu} or a {@code .pvti}, from any piece's shape and all entries. */
  static String index(StepResult step, PieceShape shape, String entries) {
    String type = "P" + shape.type();
    ImageExtent extent = shape.extent();
    StringBuilder xml = begin(type, stamp(step) + forces(step), false);
    xml.append("  <").append(type).append(extent == null ? "" : extent.ofIndex());
    xml.append(" GhostLevel=\"0\">\n");
    for (DataArray.Tag section : shape.sections()) {
      if (section != DataArray.Tag.CELLS) {
        declare(xml, section, shape.arrays());
      }
    }
    return xml.append(entries).append("  </").append(type).append(">\n</VTKFile>\n").toString();
  }

  /** The first lines of any of our VTK files. */
  static StringBuilder begin(String type, String remark, boolean compressed) {
    return new StringBuilder("<?xml version=\"1.0\"?>\n<!-- ")
        .append(Signature.TEXT)
        .append(remark)
        .append(" -->\n<VTKFile type=\"")
        .append(type)
        .append("\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\"")
        .append(compressed ? " compressor=\"vtkZLibDataCompressor\">\n" : ">\n");
  }

  private static void declare(StringBuilder xml, DataArray.Tag section, List<DataArray> all) {
    xml.append("    <P").append(section.tag).append(section.attributes).append(">\n");
    for (DataArray array : all) {
      if (array.section() == section) {
        xml.append("      <PDataArray ").append(array.attributes()).append("/>\n");
      }
    }
    xml.append("    </P").append(section.tag).append(">\n");
  }

  /** Tells apart cases of one energy, such as a load and its opposite. */
  private static String forces(StepResult step) {
    StringBuilder all = new StringBuilder(Arrays.toString(step.response().totalLoad()));
    step.response().reactions().values().forEach(force -> all.append(Arrays.toString(force)));
    return " Forces " + Integer.toHexString(all.toString().hashCode()) + ".";
  }

  private static String stamp(StepResult step) {
    return ": strain energy "
        + step.response().strainEnergy()
        + ", largest displacement "
        + step.response().maxDisplacement()
        + ".";
  }
}
