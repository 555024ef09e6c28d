package twoscale.input.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import twoscale.InputException;
import twoscale.input.text.TextFiles;
import twoscale.input.text.Wording;

/** The lines "key = value" of a MetaImage file, of which the last is always ElementDataFile. */
final class MetaImageHeader {
  static final String DATA_FILE = "ElementDataFile";

  private static final int LONGEST = 1 << 20;

  private record HeaderLine(int number, String value) {}

  private final ImageSource source;
  private final byte[] bytes;
  private final Map<String, HeaderLine> lines = new HashMap<>();
  private int position;

  MetaImageHeader(ImageSource source) throws IOException {
    this.source = source;
    try (InputStream in = Files.newInputStream(source.file())) {
      byte[] start = in.readNBytes(LONGEST);
      boolean utf16 = start.length > 0 && (start[0] & 0xFE) == 0xFE;
      bytes = utf16 ? TextFiles.load(source.file(), "header", LONGEST) : start;
    }
    for (int number = 1; !has(DATA_FILE); number++) {
      if (position == bytes.length) {
        throw source.truncated("before the line " + DATA_FILE);
      }
      String[] parts = nextLine().split("=", 2);
      if (parts.length == 2) {
        lines.put(lower(parts[0].strip()), new HeaderLine(number, parts[1].strip()));
      }
    }
  }

  /** The bytes up to the end of the last key's line. */
  int length() {
    return position;
  }

  /** Takes the lines that follow the keys, without the empty ones. */
  List<String> rest() {
    List<String> rest = new ArrayList<>();
    while (position < bytes.length) {
      rest.add(nextLine());
    }
    rest.removeIf(String::isEmpty);
    return rest;
  }

  boolean has(String key) {
    return lines.containsKey(lower(key));
  }

  String text(String key) {
    return line(key).value();
  }

  boolean flag(String key, boolean otherwise) {
    if (!has(key)) {
      return otherwise;
    }
    return switch (lower(text(key))) {
      case "true", "t", "1" -> true;
      case "false", "f", "0" -> false;
      default -> throw expected(key, "True or False");
    };
  }

  long integer(String key, long otherwise) {
    return has(key) ? integers(key, 1)[0] : otherwise;
  }

  long[] integers(String key, int count) {
    String what = Wording.count(count, "whole number");
    return words(key, count, "[-+]?\\d{1,18}", what).stream().mapToLong(Long::parseLong).toArray();
  }

  double[] numbers(String key, int count) {
    String what = Wording.count(count, "number") + " with decimal points";
    return words(key, count, "[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?", what).stream()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** The line of a key, for messages. */
  ImageSource at(String key) {
    return new ImageSource(
        source.file(), source.place() + ":" + line(key).number(), source.progress());
  }

  InputException expected(String key, String what) {
    return at(key).error(key + " must be " + what + ", not " + Wording.quote(text(key)));
  }

  private List<String> words(String key, int count, String pattern, String what) {
    List<String> words = List.of(text(key).split("\\s+"));
    if (words.size() != count || !words.stream().allMatch(word -> word.matches(pattern))) {
      throw expected(key, what);
    }
    return words;
  }

  private HeaderLine line(String key) {
    HeaderLine line = lines.get(lower(key));
    if (line == null) {
      throw source.error("the header has no " + key + " before its " + DATA_FILE);
    }
    return line;
  }

  private String nextLine() {
    int start = position;
    while (position < bytes.length && bytes[position] != '\n') {
      position++;
    }
    boolean utf8 = TextFiles.firstNotUtf8(bytes, start, position) < 0;
    String line = new String(bytes, start, position - start, utf8 ? UTF_8 : TextFiles.codePage());
    position = Math.min(bytes.length, position + 1);
    return line.replace("\uFEFF", "").strip();
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
