package twoscale.output.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.mesh.Mesh;
import twoscale.mesh.Zone;
import twoscale.model.Case;
import twoscale.output.SampleRun;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;
import twoscale.space.Space;
import twoscale.testing.Child;
import twoscale.testing.Cli;

/** Opens a report in headless Chromium, where {@code drive.js} works its controls. */
class BrowserTest {
  @TempDir static Path folder;
  private static JsonNode seen;

  @BeforeAll
  static void openTheReport() throws IOException {
    Mesh box = SampleRun.box(1);
    Space space =
        SampleRun.scattered(box, Zone.everywhere(box, 1), 0, Communicator.self(), new Threads(1));
    // The first step has diverged.
    new SampleRun(SampleRun.gradedSystem(space), 3)
        .writeAll(folder, Case.Output.DEFAULT, Double.NaN, 1e-3, 2e-3);
    Path driver = Cli.ROOT.resolve("java/src/test/resources/twoscale/output/report/drive.js");
    String page = Files.readString(folder.resolve("report.html"));
    Path driven = folder.resolve("driven.html");
    Files.writeString(driven, page + "<script>" + Files.readString(driver) + "</script>");

    Matcher findings = Pattern.compile("data-findings=\"([^\"]*)\"").matcher(dumpDom(driven));
    assertThat(findings.find()).as("the driver finished").isTrue();
    seen =
        new ObjectMapper().readTree(URLDecoder.decode(findings.group(1), StandardCharsets.UTF_8));
  }

  private static String dumpDom(Path page) {
    List<String> command = new ArrayList<>();
    command.add(System.getenv().getOrDefault("CHROMIUM", "chromium"));
    command.addAll(List.of("--headless", "--disable-gpu", "--enable-unsafe-swiftshader"));
    command.addAll(List.of("--no-first-run", "--disable-background-networking", "--disable-quic"));
    command.addAll(List.of("--disable-component-update", "--disable-sync"));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--no-sandbox");
    }
    command.add("--user-data-dir=" + folder.resolve("profile"));
    command.addAll(List.of("--window-size=1000,800", "--virtual-time-budget=20000", "--dump-dom"));
    command.add(page.toUri().toString());
    return Child.run(new ProcessBuilder(command)).expect(0).out();
  }

  @Test
  void drawsAColouredBodyWithoutErrorsOrRequests() {
    assertThat(seen.get("state").asText()).isEqualTo("ready");
    assertThat(seen.get("errors")).isEmpty();
    assertThat(seen.get("requests")).isEmpty();
    assertThat(seen.at("/first/covered").asDouble()).isBetween(0.1, 0.8);
    assertThat(seen.at("/first/colours").asInt()).isGreaterThan(20);
  }

  @Test
  void eachControlChangesThePicture() {
    assertThat(seen.get("unchangedBy")).isEmpty();
  }

  @Test
  void theLegendEndsAtTheLargestDisplacement() {
    // At the corner (2, 1, 1) the last step moves by 0.002 (2, 3, 1).
    assertThat(seen.get("legendTop").asDouble()).isCloseTo(0.002 * Math.sqrt(14), within(1e-5));
  }

  @Test
  void aCutIsClosedByItsFace() {
    assertThat(seen.get("cutArea").asDouble()).isCloseTo(2, within(1e-4));
    assertThat(seen.get("cutError").asDouble()).isLessThan(1e-6);
    assertThat(seen.at("/cut/covered").asDouble()).isLessThan(seen.at("/first/covered").asDouble());
  }

  @Test
  void theTablesFollowTheStep() {
    assertThat(seen.get("divergedText").asText()).contains("not finite");
    assertThat(seen.get("text").asText()).doesNotContain("Strain energy\nnot finite");
  }

  @Test
  void aClickReadsTheValueAndThePlace() {
    String[] words = seen.get("reading").asText().split("[:(,)]| at ");
    assertThat(words[0]).isEqualTo("Displacement x");
    double exact = 0.002 * Double.parseDouble(words[3]) * Double.parseDouble(words[4]);
    // A cell a quarter wide interpolates x y to within a sixty-fourth.
    assertThat(Double.parseDouble(words[1])).isCloseTo(exact, within(0.002 / 60));
  }

  @Test
  void offersEveryFieldAndFindsPrincipalStresses() {
    assertThat(seen.get("fields")).hasSize(17);
    double[] exact = {3, 1, -5};
    for (int k = 0; k < 3; k++) {
      assertThat(seen.get("principal").get(k).asDouble()).isCloseTo(exact[k], within(1e-12));
    }
  }

  @Test
  void statesTheModelAndFoldsTheTimesAway() {
    assertThat(seen.get("labels").asText()).contains("support wall");
    assertThat(seen.get("text").asText())
        .contains("No accuracy was asked for", "Unresolved", "wall\txmin\t0\t0\t0", "Moment x")
        .doesNotContain("The whole run");
    assertThat(seen.get("unfoldedText").asText()).contains("The whole run");
  }

  @Test
  void namesStayText() {
    assertThat(seen.get("injected").asBoolean()).isFalse();
    assertThat(seen.get("heading").asText()).isEqualTo(SampleRun.AWKWARD_NAME);
    assertThat(seen.get("text").asText()).contains(SampleRun.AWKWARD_NAME + "\t0.002");
  }
}
