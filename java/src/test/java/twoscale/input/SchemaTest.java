package twoscale.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import twoscale.InputException;
import twoscale.model.Option;
import twoscale.testing.Cli;

/** Holds the schema against the reader, with an independent validator. */
class SchemaTest extends InputFixture {
  /** The refusals that need formulas, files or several values, which a schema cannot express. */
  private static final String BEYOND_SCHEMA =
      ".*(formula \"|must exceed|holds nothing|unknown parameter|cannot depend).*";

  private final ObjectMapper mapper = new ObjectMapper();
  private final JsonNode document = mapper.readTree(CaseFile.schema());
  private final Schema schema =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(document);

  SchemaTest() throws IOException {}

  @Test
  void acceptsTheShippedCases() throws IOException {
    try (Stream<Path> files = Files.list(Cli.ROOT.resolve("cases"))) {
      List<Path> cases = files.filter(file -> file.toString().endsWith(".json")).toList();
      assertThat(cases).isNotEmpty();
      for (Path file : cases) {
        assertThat(schema.validate(mapper.readTree(file.toFile()))).as(file.toString()).isEmpty();
      }
    }
  }

  @Test
  void agreesWithTheReaderOnEveryChangeOfOneValue() throws IOException {
    JsonNode full = mapper.readTree(CaseFileTest.FULL);
    for (Option option : Option.values()) {
      ((ObjectNode) full.get("solver"))
          .set(option.key(), mapper.valueToTree(option.defaultValue()));
    }
    JsonNode replacements =
        mapper.readTree("[null, true, -1, 0, 0.5, 1, 3e9, \"1\", [], [1, 1, 1], {}, {\"zz\": 1}]");
    List<JsonPointer> pointers = new ArrayList<>();
    collect(full, JsonPointer.empty(), pointers);
    int accepted = 0;
    for (JsonPointer pointer : pointers) {
      for (int i = 0; i <= replacements.size(); i++) {
        JsonNode changed = changed(full, pointer, replacements.get(i));
        boolean valid = schema.validate(changed).isEmpty();
        try {
          readCase(changed.toString());
          accepted++;
          assertThat(valid).as("%s = %s", pointer, replacements.get(i)).isTrue();
        } catch (InputException e) {
          assertThat(!valid || e.getMessage().matches(BEYOND_SCHEMA)).as(e.getMessage()).isTrue();
        }
      }
    }
    assertThat(accepted).isBetween(200, 1000);
  }

  @Test
  void describesEveryKeyAsTheManualDoes() throws IOException {
    String manual = Files.readString(Cli.ROOT.resolve("docs/case-file.md"));
    List<JsonPointer> pointers = new ArrayList<>();
    collect(document, JsonPointer.empty(), pointers);
    pointers.removeIf(pointer -> !pointer.head().toString().endsWith("/properties"));
    assertThat(pointers).hasSizeGreaterThan(50);
    for (JsonPointer pointer : pointers) {
      assertThat(document.at(pointer).path("description").asText())
          .as(pointer.toString())
          .endsWith(".");
      if (!pointer.toString().startsWith("/properties/solver/")) {
        assertThat(manual).contains(pointer.last().getMatchingProperty());
      }
    }
  }

  /** A copy with one value replaced, or removed if there is no replacement. */
  private static JsonNode changed(JsonNode original, JsonPointer pointer, JsonNode replacement) {
    JsonNode copy = original.deepCopy();
    JsonPointer last = pointer.last();
    if (copy.at(pointer.head()) instanceof ArrayNode list) {
      list.remove(last.getMatchingIndex());
      if (replacement != null) {
        list.insert(last.getMatchingIndex(), replacement);
      }
    } else if (replacement == null) {
      ((ObjectNode) copy.at(pointer.head())).remove(last.getMatchingProperty());
    } else {
      ((ObjectNode) copy.at(pointer.head())).set(last.getMatchingProperty(), replacement);
    }
    return copy;
  }

  private static void collect(JsonNode node, JsonPointer at, List<JsonPointer> pointers) {
    List<JsonPointer> children = new ArrayList<>();
    node.fieldNames().forEachRemaining(name -> children.add(at.appendProperty(name)));
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      children.add(at.appendIndex(i));
    }
    for (JsonPointer child : children) {
      pointers.add(child);
      collect(node.at(child.last()), child, pointers);
    }
  }
}
