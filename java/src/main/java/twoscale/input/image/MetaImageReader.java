package twoscale.input.image;

import static twoscale.input.image.MetaImageHeader.DATA_FILE;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;
import twoscale.input.image.Scan.Spacing;
import twoscale.input.text.TextFiles;
import twoscale.input.text.Wording;

/** Reads ITK's MetaImage: a header of text, with the voxels after it or in other files. */
final class MetaImageReader {
  private static final Pattern KEY = Pattern.compile("(?im)^\\W*(ObjectType|NDims|DimSize)\\s*=");

  /** Such as "slice%03d.raw 1 50 1": a name, the first and the last number, and the step. */
  private static final Pattern SERIES =
      Pattern.compile(
          "([^%]*)(%(?:0[1-9])?d)([^%]*?)\\s+(\\d{1,9})\\s+(\\d{1,9})(?:\\s+([1-9]\\d{0,8}))?");

  private static final int MOST_FILES = 1 << 20;

  private final ImageSource source;
  private final MetaImageHeader header;
  private final boolean compressed;
  private final ByteOrder order;

  MetaImageReader(ImageSource source) throws IOException {
    this.source = source;
    header = new MetaImageHeader(source);
    compressed = header.flag("CompressedData", false);
    boolean big = header.flag("BinaryDataByteOrderMSB", header.flag("ElementByteOrderMSB", false));
    order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  static boolean recognizes(String head) {
    return KEY.matcher(head.replace("\0", "")).find();
  }

  Scan read() throws IOException {
    long dimensions = header.integers("NDims", 1)[0];
    if (dimensions < 3 || dimensions > 10) {
      throw header.at("NDims").notThreeDimensional("has " + dimensions);
    }
    long[] size = header.integers("DimSize", (int) dimensions);
    if (Arrays.stream(size).skip(3).anyMatch(length -> length != 1)) {
      throw header.at("DimSize").notThreeDimensional("has " + Arrays.toString(size));
    }
    if (header.integer("ElementNumberOfChannels", 1) != 1) {
      throw header.at("ElementNumberOfChannels").colour();
    }
    if (!header.flag("BinaryData", true)) {
      throw header.at("BinaryData").error("the voxels are written as text; save them in binary");
    }
    Spacing spacing = spacing(size.length);
    VoxelStore store = new VoxelStore(header.at("DimSize"), size[0], size[1], size[2], type());
    if (header.text(DATA_FILE).equalsIgnoreCase("LOCAL")) {
      fill(store, source, header.length(), 1);
    } else {
      List<String> names = dataFiles(size[2]);
      for (String name : names) {
        ImageSource data =
            source.other(TextFiles.sibling(source.file(), name, header.at(DATA_FILE).place()));
        data.run(() -> fill(store, data, 0, names.size()));
      }
    }
    return new Scan(store.finish(), spacing);
  }

  /** One name, or one for each slice. */
  private List<String> dataFiles(long slices) {
    String written = header.text(DATA_FILE);
    Matcher series = SERIES.matcher(written);
    List<String> names;
    if (written.matches("(?i)LIST(\\s+\\dD?)?")) {
      names = header.rest();
    } else if (series.matches()) {
      long last = Long.parseLong(series.group(5));
      long step = series.group(6) == null ? 1 : Long.parseLong(series.group(6));
      names =
          LongStream.iterate(Long.parseLong(series.group(4)), n -> n <= last, n -> n + step)
              .limit(Math.min(slices + 1, MOST_FILES))
              .mapToObj(n -> String.format(Locale.ROOT, series.group(2), n))
              .map(number -> series.group(1) + number + series.group(3))
              .toList();
    } else {
      return List.of(written);
    }
    if (names.size() != slices) {
      throw header.expected(DATA_FILE, "one file, or one for each of the " + slices + " slices");
    }
    return names;
  }

  /** Reads one of so many equal parts, which lies after {@code start} in its file. */
  private void fill(VoxelStore store, ImageSource data, long start, int parts) throws IOException {
    long needed = store.bytes() / parts;
    long skipped = header.integer("HeaderSize", 0);
    if (skipped < (compressed ? 0 : -1)) {
      throw header.expected("HeaderSize", "a number of bytes, or -1 for uncompressed voxels");
    }
    long offset = Math.max(start, skipped == -1 ? data.length() - needed : skipped);
    long room = (data.length() - offset) * (compressed ? ImageSource.BEST_DEFLATE : 1);
    store.requireRoom(data, room * parts);
    try (InputStream file = new BufferedInputStream(Files.newInputStream(data.file()), 1 << 16)) {
      file.skipNBytes(offset);
      try (InputStream in = compressed ? inflating(file) : file) {
        store.read(data, in, order, store.count() / parts);
        // A wrong type or size in a header that was typed by hand would give a scrambled image.
        byte[] rest = in.readNBytes(3);
        if (!List.of("", "\n", "\r\n").contains(new String(rest, TextFiles.codePage()))) {
          throw data.error(
              "the file has more data than its header says: "
                  + store.describe()
                  + "; check DimSize, ElementType and HeaderSize");
        }
      }
    }
  }

  private static InputStream inflating(InputStream in) throws IOException {
    in.mark(1);
    boolean gzip = in.read() == 0x1F;
    in.reset();
    return gzip ? new GZIPInputStream(in) : new InflaterInputStream(in);
  }

  private SampleType type() {
    String name = header.text("ElementType");
    return switch (name.toUpperCase(Locale.ROOT)) {
      case "MET_UCHAR" -> SampleType.UINT8;
      case "MET_CHAR" -> SampleType.INT8;
      case "MET_USHORT" -> SampleType.UINT16;
      case "MET_SHORT" -> SampleType.INT16;
      case "MET_UINT", "MET_ULONG" -> SampleType.UINT32;
      case "MET_INT", "MET_LONG" -> SampleType.INT32;
      case "MET_ULONG_LONG" -> SampleType.UINT64;
      case "MET_LONG_LONG" -> SampleType.INT64;
      case "MET_FLOAT" -> SampleType.FLOAT32;
      case "MET_DOUBLE" -> SampleType.FLOAT64;
      default -> throw header.at("ElementType").unreadType("ElementType is " + Wording.quote(name));
    };
  }

  private @Nullable Spacing spacing(int dimensions) {
    String key = header.has("ElementSpacing") ? "ElementSpacing" : "ElementSize";
    if (!header.has(key)) {
      return null;
    }
    double[] edges = Arrays.stream(header.numbers(key, dimensions)).map(Spacing::typed).toArray();
    return new Spacing(edges[0], edges[1], edges[2], "");
  }
}
