package twoscale.input.image;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import twoscale.input.image.Scan.Spacing;

/** Reads NIfTI-1, NIfTI-2 and Analyze 7.5, as one file or as a pair, with or without gzip. */
final class NiftiReader {
  private static final int FIRST_HEADER = 348;
  private static final int SECOND_HEADER = 540;
  private static final List<String> UNITS = List.of("", "m", "mm", "um", "", "", "", "");

  private final ImageSource source;
  private final ByteBuffer header;
  private final boolean second;

  private NiftiReader(ImageSource source, ByteBuffer header) {
    this.source = source;
    this.header = header;
    second = header.capacity() == SECOND_HEADER;
  }

  /** Whether a file that starts so, or is compressed and then starts so, is of this format. */
  static boolean recognizes(ImageSource source) throws IOException {
    try (InputStream in = open(source)) {
      byte[] start = in.readNBytes(4);
      return start.length == 4
          && (isLength(ByteBuffer.wrap(start).getInt()) || isLength(Samples.bits(start, 0, 4)));
    }
  }

  /** Reads from the file that has the header. */
  static Scan read(ImageSource source) throws IOException {
    ByteBuffer header;
    try (InputStream in = open(source)) {
      ByteBuffer start = ByteBuffer.wrap(source.header(in, 4));
      start.order(isLength(start.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      header = ByteBuffer.allocate(start.getInt(0)).order(start.order());
      header.put(start).put(source.header(in, header.remaining()));
    }
    return new NiftiReader(source, header).read();
  }

  private Scan read() throws IOException {
    long dimensions = dimension(0);
    boolean solid = dimensions >= 3 && dimensions <= 7;
    for (int axis = 4; solid && axis <= dimensions; axis++) {
      solid = dimension(axis) == 1;
    }
    if (!solid) {
      long[] shape = new long[(int) Math.max(0, Math.min(7, dimensions))];
      Arrays.setAll(shape, axis -> dimension(axis + 1));
      throw source.notThreeDimensional(
          "header gives " + dimensions + ": " + Arrays.toString(shape));
    }
    VoxelStore store = new VoxelStore(source, dimension(1), dimension(2), dimension(3), type());
    int magic = second ? 4 : 344;
    boolean single = header.get(magic) == 'n' && header.get(magic + 1) == '+';
    long offset = second ? header.getLong(168) : (long) header.getFloat(108);
    if (offset < 0) {
      throw source.error("the header's vox_offset is " + offset);
    }
    if (single) {
      fill(store, source, Math.max(offset, header.capacity() + 4));
    } else {
      ImageSource data = source.other(partner(source.file(), "img"));
      data.run(() -> fill(store, data, offset));
    }
    double slope = second ? header.getDouble(176) : header.getFloat(112);
    double intercept = second ? header.getDouble(184) : header.getFloat(116);
    if (slope == 0 || !Double.isFinite(slope) || (slope == 1 && intercept == 0)) {
      return new Scan(store.finish(), spacing());
    }
    if (!Double.isFinite(intercept)) {
      throw source.error("the header's scl_inter is " + intercept);
    }
    source.notice(
        "the stored values were multiplied by " + slope + ", and " + intercept + " added");
    return new Scan(store.finish(slope, intercept), spacing());
  }

  /** The other file of a pair, which has this extension and may be compressed. */
  static Path partner(Path file, String extension) {
    String name = String.valueOf(file.getFileName());
    String stem = name.replaceFirst("(?i)\\.(hdr|img)(\\.gz)?$", "") + ".";
    List<String> endings =
        List.of(extension, extension + ".gz", extension.toUpperCase(Locale.ROOT));
    return endings.stream()
        .map(ending -> file.resolveSibling(stem + ending))
        .filter(Files::exists)
        .findFirst()
        .orElse(file.resolveSibling(stem + extension));
  }

  private void fill(VoxelStore store, ImageSource data, long offset) throws IOException {
    store.requireRoom(data, data.length() * (zipped(data) ? ImageSource.BEST_DEFLATE : 1) - offset);
    try (InputStream in = open(data)) {
      in.skipNBytes(offset);
      store.read(data, in, header.order(), store.count());
      // Gzip checks its sum at the end.
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  private long dimension(int index) {
    return second ? header.getLong(16 + 8 * index) : header.getShort(40 + 2 * index);
  }

  private SampleType type() {
    int code = header.getShort(second ? 12 : 70);
    return switch (code) {
      case 2 -> SampleType.UINT8;
      case 4 -> SampleType.INT16;
      case 8 -> SampleType.INT32;
      case 16 -> SampleType.FLOAT32;
      case 64 -> SampleType.FLOAT64;
      case 256 -> SampleType.INT8;
      case 512 -> SampleType.UINT16;
      case 768 -> SampleType.UINT32;
      case 1024 -> SampleType.INT64;
      case 1280 -> SampleType.UINT64;
      case 128, 2304 -> throw source.colour();
      default -> throw source.unreadType("the header's datatype is " + code);
    };
  }

  private Spacing spacing() {
    int units = second ? header.getInt(500) : header.get(123);
    return new Spacing(edge(1), edge(2), edge(3), UNITS.get(units & 7));
  }

  private double edge(int axis) {
    return Math.abs(
        second ? header.getDouble(104 + 8 * axis) : Spacing.typed(header.getFloat(76 + 4 * axis)));
  }

  private static boolean isLength(long bytes) {
    return bytes == FIRST_HEADER || bytes == SECOND_HEADER;
  }

  /** The voxels of a plain .img file might start as gzip does, so there the name decides. */
  private static boolean zipped(ImageSource source) throws IOException {
    return !source.hasExtension("img") && source.head().startsWith("\u001f\u008b");
  }

  private static InputStream open(ImageSource source) throws IOException {
    boolean zipped = zipped(source);
    InputStream in = Files.newInputStream(source.file());
    try {
      return zipped ? new GZIPInputStream(in, 1 << 16) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }
}
