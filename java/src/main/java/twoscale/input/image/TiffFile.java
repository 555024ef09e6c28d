package twoscale.input.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import twoscale.input.text.TextFiles;

/**
 * The chain of directories in a TIFF or BigTIFF file. ImageIO's readers are not used for it: they
 * end a truncated chain without a word, and change signed bytes and some floats.
 */
final class TiffFile implements Closeable {
  private static final Pattern MAGIC = Pattern.compile("II[*+]\0|MM\0[*+]");
  private static final int LONGEST_FIELD = 1 << 26;

  /** The bytes of a value of each type of field. */
  private static final int[] WIDTHS = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private static final int RATIONAL = 5;

  /** Where a tag's values lie in the file. */
  private record TiffField(int type, long count, long offset) {}

  private final ImageSource source;
  private final FileChannel channel;
  private final long length;
  private final ByteOrder order;

  /** The bytes of an offset. */
  private final int word;

  TiffFile(ImageSource source) throws IOException {
    this.source = source;
    String head = source.head();
    length = source.length();
    order = head.startsWith("II") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    word = head.startsWith("II+") || head.startsWith("MM\0+") ? 8 : 4;
    channel = FileChannel.open(source.file());
  }

  static boolean recognizes(String head) {
    return MAGIC.matcher(head).lookingAt();
  }

  ByteOrder order() {
    return order;
  }

  long length() {
    return length;
  }

  List<TiffTags> directories() throws IOException {
    List<TiffTags> directories = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    int prefix = word == 8 ? 8 : 2;
    int entry = 4 + 2 * word;
    long offset = unsigned(bytes(source, word, word), word);
    while (offset != 0) {
      TiffTags tags = new TiffTags(directories.size());
      if (!seen.add(offset)) {
        throw tags.page.error("the file is damaged: its pages form a loop");
      }
      long count = unsigned(bytes(tags.page, offset, prefix), prefix);
      if (count < 1 || count > 4096) {
        throw tags.page.error("the file is damaged: the page claims " + count + " tags");
      }
      ByteBuffer entries = bytes(tags.page, offset + prefix, (int) count * entry + word);
      for (int i = 0; i < count; i++) {
        int tag = (int) unsigned(entries, 2);
        int type = (int) unsigned(entries, 2);
        long values = unsigned(entries, word);
        long here = offset + prefix + entries.position();
        long there = unsigned(entries, word);
        if (type < WIDTHS.length && WIDTHS[type] > 0 && values > 0) {
          boolean inline = values <= word / WIDTHS[type];
          tags.fields.putIfAbsent(tag, new TiffField(type, values, inline ? here : there));
        }
      }
      directories.add(tags);
      offset = unsigned(entries, word);
    }
    return directories;
  }

  /** Refuses a range of bytes that is not all in the file. */
  void require(ImageSource place, long offset, long count) {
    if (offset < 0 || count < 0 || count > length - offset) {
      throw place.truncated(
          "at byte " + length + ", but " + count + " bytes should start at byte " + offset);
    }
  }

  void read(ImageSource place, long offset, byte[] into, int count) throws IOException {
    for (ByteBuffer rest = ByteBuffer.wrap(into, 0, count); rest.hasRemaining(); ) {
      if (channel.read(rest, offset + rest.position()) < 0) {
        throw place.truncated("too early");
      }
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private ByteBuffer bytes(ImageSource place, long offset, int count) throws IOException {
    require(place, offset, count);
    byte[] bytes = new byte[count];
    read(place, offset, bytes, count);
    return ByteBuffer.wrap(bytes).order(order);
  }

  private static long unsigned(ByteBuffer bytes, int width) {
    return switch (width) {
      case 1 -> bytes.get() & 0xFF;
      case 2 -> bytes.getShort() & 0xFFFF;
      case 4 -> bytes.getInt() & 0xFFFFFFFFL;
      default -> bytes.getLong();
    };
  }

  /** One page's tags, whose values are read when they are asked for. */
  final class TiffTags {
    private final int index;
    private final ImageSource page;
    private final Map<Integer, TiffField> fields = new HashMap<>();

    private TiffTags(int index) {
      this.index = index;
      page = source.at("page " + (index + 1));
    }

    int index() {
      return index;
    }

    ImageSource page() {
      return page;
    }

    boolean has(int tag) {
      return fields.containsKey(tag);
    }

    long integer(int tag, long otherwise) throws IOException {
      return has(tag) ? integers(tag)[0] : otherwise;
    }

    /** At least one value, with numerators and denominators in turn if they are fractions. */
    long[] integers(int tag) throws IOException {
      TiffField field = field(tag);
      int width = field.type() == RATIONAL ? 4 : WIDTHS[field.type()];
      ByteBuffer bytes = values(tag);
      long[] values = new long[bytes.remaining() / width];
      for (int i = 0; i < values.length; i++) {
        values[i] = unsigned(bytes, width);
      }
      return values;
    }

    /** One over a fraction, which is 1 if the tag is missing. */
    double reciprocal(int tag) throws IOException {
      long[] fraction = has(tag) ? integers(tag) : new long[] {1};
      return (fraction.length > 1 ? fraction[1] : 1.0) / fraction[0];
    }

    /** A text, which is empty if the tag is missing. */
    String text(int tag) throws IOException {
      byte[] bytes = has(tag) ? values(tag).array() : new byte[0];
      boolean utf8 = TextFiles.firstNotUtf8(bytes, 0, bytes.length) < 0;
      return new String(bytes, utf8 ? UTF_8 : TextFiles.codePage()).replace('\0', '\n');
    }

    private ByteBuffer values(int tag) throws IOException {
      TiffField field = field(tag);
      if (field.count() > LONGEST_FIELD / WIDTHS[field.type()]) {
        throw page.error(
            "the file is damaged: tag " + tag + " claims " + field.count() + " values");
      }
      return bytes(page, field.offset(), (int) field.count() * WIDTHS[field.type()]);
    }

    private TiffField field(int tag) {
      TiffField field = fields.get(tag);
      if (field == null) {
        throw page.error("the file is damaged: the page has no tag " + tag);
      }
      return field;
    }
  }
}
