package twoscale.input.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.input.text.TextFiles;
import twoscale.input.text.Wording;

/**
 * Reads JSON as people write it, with comments and trailing commas. It uses only Jackson's
 * streaming parser: loading the data binding would take longer than a small solve.
 */
public final class JsonReader {
  /** The largest file. */
  public static final int MAX_BYTES = 16_000_000;

  /** The deepest nesting of objects and lists. */
  public static final int MAX_DEPTH = 32;

  /** The most values in a file. */
  public static final int MAX_VALUES = 500_000;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();

  private final JsonParser parser;
  private final String name;
  private final boolean withLines;
  private int values;

  private JsonReader(JsonParser parser, String name, boolean withLines) {
    this.parser = parser;
    this.name = name;
    this.withLines = withLines;
  }

  /**
   * Reads a file in UTF-8, UTF-16 or UTF-32, or else, with a notice, in Windows-1252.
   *
   * @param kind what the file is to the user, such as "case file"
   */
  public static JsonValue read(Path file, String kind, Progress progress) {
    String name = Wording.printable(file.toString());
    byte[] bytes = TextFiles.load(file, kind, MAX_BYTES);
    int bad = TextFiles.firstNotUtf8(bytes, 0, bytes.length);
    String text = new String(bytes, bad < 0 ? UTF_8 : TextFiles.codePage());
    if (bad >= 0) {
      String line = text.lines().skip(TextFiles.lineAt(bytes, bad) - 1L).findFirst().orElse("");
      progress.notice(TextFiles.codePageNotice(name + ":" + TextFiles.lineAt(bytes, bad), line));
    }
    try {
      return parse(text, name, true);
    } catch (JsonProcessingException e) {
      throw SyntaxErrors.explain(e, name, text);
    }
  }

  /** Reads text from the command line: JSON if it is that, and otherwise a string. */
  static JsonValue valueOrString(String text, String origin) {
    try {
      return text.isBlank()
          ? new JsonValue(JsonType.STRING, text, origin)
          : parse(text, origin, false);
    } catch (JsonProcessingException e) {
      return new JsonValue(JsonType.STRING, text, origin);
    }
  }

  private static JsonValue parse(String text, String name, boolean withLines)
      throws JsonProcessingException {
    try (JsonParser parser = FACTORY.createParser(text.toCharArray())) {
      if (parser.nextToken() == null) {
        throw SyntaxErrors.at(parser, "the file is empty");
      }
      JsonReader reader = new JsonReader(parser, name, withLines);
      JsonValue value = reader.readValue(reader.origin(), 0);
      if (parser.nextToken() != null) {
        throw SyntaxErrors.at(parser, "more text follows the closing bracket");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private JsonValue readValue(String origin, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw new InputException(
          origin + ": nested too deeply; the limit is " + MAX_DEPTH + " levels");
    }
    if (++values > MAX_VALUES) {
      throw new InputException(origin + ": too many values; the limit is " + MAX_VALUES);
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> readObject(origin, depth);
      case START_ARRAY -> readList(origin, depth);
      case VALUE_STRING -> new JsonValue(JsonType.STRING, parser.getText(), origin);
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT ->
          new JsonValue(JsonType.NUMBER, parser.getText(), origin);
      case VALUE_TRUE, VALUE_FALSE -> new JsonValue(JsonType.BOOLEAN, parser.getText(), origin);
      case VALUE_NULL -> new JsonValue(JsonType.NULL, "null", origin);
      default -> throw SyntaxErrors.at(parser, "expected a value");
    };
  }

  /** A member's place is that of its key. */
  private JsonValue readObject(String origin, int depth) throws IOException {
    JsonValue object = new JsonValue(JsonType.OBJECT, "", origin);
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String key = parser.currentName();
      String keyOrigin = origin();
      if (object.has(key)) {
        throw new InputException(
            keyOrigin
                + ": duplicate key "
                + Wording.quote(key)
                + "; it is also at "
                + object.get(key).origin());
      }
      parser.nextToken();
      object.put(key, readValue(keyOrigin, depth + 1));
    }
    return object;
  }

  private JsonValue readList(String origin, int depth) throws IOException {
    JsonValue list = new JsonValue(JsonType.LIST, "", origin);
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      list.put(list.items().size(), readValue(origin(), depth + 1));
    }
    return list;
  }

  private String origin() {
    JsonLocation location = parser.currentTokenLocation();
    return withLines ? name + ":" + location.getLineNr() + ":" + location.getColumnNr() : name;
  }
}
