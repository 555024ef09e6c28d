package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import twoscale.testing.Cli;

/** What release 1.0.0 computed, saved and offered. Its files here are never written again. */
class ReleaseTest {
  private static final Path FILES = Cli.ROOT.resolve("java/src/test/resources/twoscale/release");

  private static final List<String> ANSWERS =
      List.of(
          "strainEnergy",
          "energyError",
          "estimatedError",
          "maxDisplacement",
          "maxVonMises",
          "totalLoad",
          "probes");

  @TempDir Path folder;

  static Stream<Named<JsonNode>> runs() throws IOException {
    List<Named<JsonNode>> runs = new ArrayList<>();
    for (JsonNode run : new ObjectMapper().readTree(FILES.resolve("summaries.json").toFile())) {
      runs.add(Named.of(run.get("case").asText() + " " + run.get("set"), run));
    }
    return runs.stream();
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aCaseGivesTheReleasesAnswersUnderTheReleasesKeys(JsonNode run) throws IOException {
    List<Object> options = new ArrayList<>();
    run.get("set").forEach(each -> options.addAll(List.of("--set", each.asText())));
    JsonNode now = solve(Cli.ROOT.resolve(run.get("case").asText()), options.toArray());
    JsonNode then = run.get("summary");

    assertHasKeys(now, then, "");
    for (String key : List.of("version", "case", "converged", "method", "dofs", "cells")) {
      assertThat(now.get(key)).as(key).isEqualTo(then.get(key));
    }
    assertSameAnswers(now, then);
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniform", "local", "curved"})
  void aSavedStateResumesAndStartsASolve(String name) throws IOException {
    Path file = FILES.resolve(name + ".json");
    Path state = FILES.resolve(name + ".state");
    JsonNode cold = solve(file);

    JsonNode warm = solve(file, "--start-from", state);
    assertThat(warm.at("/steps/0/iterations").asInt())
        .isLessThan(cold.at("/steps/0/iterations").asInt());
    assertSameAnswers(warm, cold);

    Files.copy(state, folder.resolve("state.bin"));
    JsonNode resumed = solve(file, "--resume");
    assertThat(resumed.get("notices").toString()).contains("Resumed");
    assertSameAnswers(resumed, cold);
  }

  @Test
  void everyPublicMemberKeepsItsSignature() throws IOException, ClassNotFoundException {
    List<String> released = Files.readAllLines(FILES.resolve("api.txt"));
    List<String> present = new ArrayList<>();
    for (String line : released) {
      if (!line.contains(" ")) {
        Class<?> type = Class.forName(line);
        present.add(line);
        Stream.concat(Stream.of(type.getConstructors()), Stream.of(type.getMethods()))
            .map(Executable::toString)
            .forEach(present::add);
        Stream.of(type.getFields()).map(Object::toString).forEach(present::add);
      }
    }
    assertThat(present).containsAll(released);
  }

  private JsonNode solve(Path file, Object... options) throws IOException {
    List<Object> line =
        new ArrayList<>(List.of("solve", file, "-o", folder, "--set", "output.fields=false"));
    line.addAll(List.of(options));
    Console.run(line.toArray()).expect(0);
    return Console.summary(folder);
  }

  private static void assertHasKeys(JsonNode now, JsonNode then, String path) {
    assertThat(now.getNodeType()).as(path).isEqualTo(then.getNodeType());
    then.properties()
        .forEach(
            key ->
                assertHasKeys(now.path(key.getKey()), key.getValue(), path + "/" + key.getKey()));
    if (path.equals("/steps")) {
      assertThat(now).hasSameSizeAs(then);
      for (int step = 0; step < then.size(); step++) {
        assertHasKeys(now.get(step), then.get(step), path + "/" + step);
      }
    }
  }

  private static void assertSameAnswers(JsonNode now, JsonNode then) {
    for (int step = 0; step < then.get("steps").size(); step++) {
      JsonNode mine = now.get("steps").get(step);
      JsonNode theirs = then.get("steps").get(step);
      // Forces that cancel are rounding, so they are measured against those that the body carries.
      double force =
          theirs.get("strainEnergy").asDouble() / theirs.get("maxDisplacement").asDouble();
      assertClose(mine.get("reactions"), theirs.get("reactions"), force, "reactions");
      for (String key : ANSWERS) {
        assertClose(mine.path(key), theirs.path(key), key.equals("totalLoad") ? force : 0, key);
      }
    }
  }

  /** Numbers agree to five digits of the largest in their array, or of the least scale. */
  private static void assertClose(JsonNode now, JsonNode then, double leastScale, String path) {
    if (then.isNumber()) {
      double scale = Math.max(leastScale, Math.abs(then.asDouble()));
      assertThat(now.asDouble()).as(path).isCloseTo(then.asDouble(), within(1e-5 * scale));
    } else if (then.isArray()) {
      double scale = leastScale;
      for (JsonNode value : then) {
        scale = Math.max(scale, Math.abs(value.asDouble()));
      }
      for (int i = 0; i < then.size(); i++) {
        assertClose(now.path(i), then.get(i), scale, path + "/" + i);
      }
    } else {
      for (var key : then.properties()) {
        assertClose(now.path(key.getKey()), key.getValue(), leastScale, path + "/" + key.getKey());
      }
    }
  }
}
