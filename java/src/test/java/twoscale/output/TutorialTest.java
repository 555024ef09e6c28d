package twoscale.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.testing.Child;
import twoscale.testing.Cli;

/** Runs the commands of the tutorials as they are printed there. */
class TutorialTest {
  @Test
  void leadsFromTheGeometryToTheReport(@TempDir Path checkout) throws IOException {
    String tutorial = Files.readString(Cli.ROOT.resolve("docs/tutorial.md"));
    Path cases = Files.createDirectory(checkout.resolve("cases"));
    for (String name : List.of("bracket.step", "bracket-step.json")) {
      Files.copy(Cli.ROOT.resolve("cases").resolve(name), cases.resolve(name));
    }
    assertThat(blocks(tutorial, "json"))
        .containsExactly(Files.readString(cases.resolve("bracket-step.json")));
    follow(tutorial, checkout);

    JsonNode first = step(checkout.resolve("results/bracket-step"));
    JsonNode finer = step(checkout.resolve("results/bracket-finer"));
    assertThat(finer.at("/reactions/bolts/2").asDouble()).isCloseTo(500, within(0.01));
    assertThat(finer.get("estimatedError").asDouble())
        .isLessThan(0.7 * first.get("estimatedError").asDouble());
    // Beam theory at the probe on the upright, as the tutorial works it out.
    double beam = 500.0 * 50 / (40 * 8 * 8 / 6.0) + 500.0 / (40 * 8);
    assertThat(finer.at("/probes/upright/stress/2").asDouble())
        .isCloseTo(beam, withinPercentage(1));
    assertThat(first.findValuesAsText("status"))
        .startsWith("singular", "singular", "singular", "singular", "converged");
    assertThat(first.at("/hotSpots/4/vonMises").asDouble())
        .isCloseTo(finer.at("/hotSpots/4/vonMises").asDouble(), withinPercentage(5));
    assertThat(checkout.resolve("results/bracket-finer/report.html")).isNotEmptyFile();
    assertThat(checkout.resolve("results/bracket-faces.html")).isNotEmptyFile();
  }

  @Test
  void leadsFromAnImageToItsStiffness(@TempDir Path checkout) throws IOException {
    String tutorial = Files.readString(Cli.ROOT.resolve("docs/image-tutorial.md"));
    follow(tutorial, checkout);
    for (String cells : List.of("linear", "quadratic")) {
      Path results = checkout.resolve("results/sample").resolve(cells);
      JsonNode young = summary(results).at("/engineeringConstants/young");
      String row = tutorial.lines().filter(line -> line.startsWith("| " + cells)).findAny().get();
      for (int axis = 0; axis < 3; axis++) {
        assertThat(young.get(axis).asDouble())
            .isCloseTo(Double.parseDouble(row.split("\\|", -1)[2 + axis]), within(1.0));
      }
      assertThat(results.resolve("report.html"))
          .content()
          .contains("Young&#39;s modulus by direction");
      assertThat(results.resolve("solution.pvd")).content().contains("voxels-0005.pvti");
    }
  }

  private static void follow(String tutorial, Path checkout) throws IOException {
    ProcessBuilder shell = Cli.command().directory(checkout.toFile());
    Files.createSymbolicLink(checkout.resolve("twoscale"), Path.of(shell.command().get(0)));
    Child.run(shell.command("sh", "-ec", String.join("", blocks(tutorial, "sh")))).expect(0);
    Files.delete(checkout.resolve("twoscale"));
  }

  private static List<String> blocks(String markdown, String language) {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(markdown)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static JsonNode step(Path results) throws IOException {
    return summary(results).at("/steps/0");
  }

  private static JsonNode summary(Path results) throws IOException {
    return new ObjectMapper().readTree(results.resolve("summary.json").toFile());
  }
}
