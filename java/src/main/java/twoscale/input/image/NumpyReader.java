package twoscale.input.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import twoscale.input.text.Wording;

/** Reads NumPy's .npy files, and the .npz archives of them. Nothing is ever unpickled. */
final class NumpyReader {
  static final String MAGIC = "\u0093NUMPY";

  /** Which of an archive's three-dimensional arrays is the image, if it has several. */
  private static final List<String> PREFERRED = List.of("image", "labels");

  private static final int LONGEST_HEADER = 1 << 16;
  private static final Pattern TYPE = Pattern.compile("([<>|=]?)([buif])(\\d)");

  /** An array's header, and the bytes that it takes. */
  private record ArrayHeader(String type, boolean fortran, List<Long> shape, int length) {}

  private NumpyReader() {}

  static Scan readArray(ImageSource source) throws IOException {
    try (InputStream in = Files.newInputStream(source.file())) {
      return read(source, in, source.length());
    }
  }

  static Scan readArchive(ImageSource source) throws IOException {
    try (ZipFile zip = new ZipFile(source.file().toFile())) {
      ZipEntry entry = choose(source, zip);
      ImageSource array = part(source, entry);
      long room = Math.min(entry.getSize(), source.length() * ImageSource.BEST_DEFLATE);
      try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
        Scan scan = array.read(() -> read(array, in, room));
        in.transferTo(OutputStream.nullOutputStream());
        if (in.getChecksum().getValue() != entry.getCrc()) {
          throw array.error("the file is damaged: its checksum is wrong");
        }
        return scan;
      }
    }
  }

  private static ZipEntry choose(ImageSource source, ZipFile zip) throws IOException {
    List<ZipEntry> solid = new ArrayList<>();
    List<String> all = new ArrayList<>();
    for (ZipEntry entry : Collections.list(zip.entries())) {
      if (entry.getName().endsWith(".npy") && !entry.getName().startsWith("__MACOSX/")) {
        try (InputStream in = zip.getInputStream(entry)) {
          List<Long> shape = header(part(source, entry), in).shape();
          all.add(name(entry) + " " + tuple(shape));
          if (shape.size() == 3) {
            solid.add(entry);
          }
        }
      }
    }
    if (all.isEmpty()) {
      throw source.error("this archive has no NumPy array; if it holds slices, unpack it first");
    }
    if (solid.isEmpty()) {
      throw source.notThreeDimensional("file has only " + Wording.list(all));
    }
    if (solid.size() > 1) {
      solid.removeIf(entry -> !PREFERRED.contains(name(entry)));
    }
    if (solid.size() != 1) {
      throw source.error(
          "several arrays could be the image: "
              + Wording.list(all)
              + "; save it alone, or name just one of them \"image\" or \"labels\"");
    }
    if (all.size() > 1) {
      String chosen = Wording.quote(name(solid.get(0)));
      source.notice("the image is the array " + chosen + ", of " + Wording.list(all));
    }
    return solid.get(0);
  }

  private static Scan read(ImageSource source, InputStream in, long room) throws IOException {
    ArrayHeader header = header(source, in);
    List<Long> shape = header.shape();
    if (shape.size() != 3) {
      boolean channels = shape.size() == 4 && (shape.get(3) == 3 || shape.get(3) == 4);
      throw source.notThreeDimensional(
          "array has the shape "
              + tuple(shape)
              + (channels ? "; if it is in colour, save it in grey values" : "")
              + (shape.size() > 3 && shape.contains(1L) ? "; numpy.squeeze drops axes of 1" : ""));
    }
    Matcher parts = TYPE.matcher(header.type());
    SampleType type =
        parts.matches()
            ? SampleType.of(
                    parts.group(2).replace('b', 'u').charAt(0), Integer.parseInt(parts.group(3)))
                .orElse(null)
            : null;
    if (type == null) {
      throw source.unreadType("the array's type is " + Wording.quote(header.type()));
    }
    VoxelStore store = new VoxelStore(source, shape.get(2), shape.get(1), shape.get(0), type);
    store.requireRoom(source, room - header.length());
    if (header.fortran()) {
      store.expectZFastest();
    }
    ByteOrder order = parts.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    store.read(source, in, order, store.count());
    if (in.read() >= 0) {
      source.warning("what follows the first array in the file was ignored");
    }
    return new Scan(store.finish(), null);
  }

  private static ArrayHeader header(ImageSource source, InputStream in) throws IOException {
    String start = new String(source.header(in, MAGIC.length() + 2), ISO_8859_1);
    if (!start.startsWith(MAGIC)) {
      throw source.error("this is not in NumPy's format");
    }
    int version = start.charAt(MAGIC.length());
    if (version < 1 || version > 3) {
      throw source.error("the .npy format's version is " + version + "; 1 to 3 are read");
    }
    int width = version == 1 ? 2 : 4;
    long length = Samples.bits(source.header(in, width), 0, width);
    if (length > LONGEST_HEADER) {
      throw source.error("the header claims " + length + " bytes; the limit is " + LONGEST_HEADER);
    }
    String text = new String(source.header(in, (int) length), UTF_8);
    String type = entry(source, text, "descr", "['\"]?([^'\"]*)");
    String order = entry(source, text, "fortran_order", "(True|False)");
    String shape =
        entry(source, text, "shape", "\\(((?:\\s*+\\d{1,18}+L?\\s*+(?:,|(?=\\))))*+)\\s*\\)");
    return new ArrayHeader(
        type.startsWith("[") ? "a record" : type,
        order.equals("True"),
        Arrays.stream(shape.split("\\D+")).filter(n -> !n.isEmpty()).map(Long::valueOf).toList(),
        MAGIC.length() + 2 + width + (int) length);
  }

  private static String entry(ImageSource source, String header, String key, String value) {
    Matcher found = Pattern.compile("['\"]" + key + "['\"]\\s*:\\s*" + value).matcher(header);
    if (!found.find()) {
      throw source.error(
          "the header has no readable \"" + key + "\": " + Wording.shortened(header.strip()));
    }
    return found.group(1);
  }

  private static ImageSource part(ImageSource source, ZipEntry entry) {
    return source.at("array " + Wording.quote(name(entry)));
  }

  private static String name(ZipEntry entry) {
    return entry.getName().substring(0, entry.getName().length() - ".npy".length());
  }

  private static String tuple(List<Long> shape) {
    return shape.toString().replace('[', '(').replace(']', ')');
  }
}
