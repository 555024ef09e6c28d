package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.Progress;
import twoscale.analysis.Analysis;
import twoscale.analysis.Problem;
import twoscale.io.ProblemFiles;
import twoscale.parallel.Communicator;
import twoscale.testing.Cli;
import twoscale.testing.Outcome;
import twoscale.testing.Ranks;

/** What the commands say that a case selects, and when they warn that it is not to be trusted. */
class SelectionsAndWarningsTest {
  private static final Path FAULTS = Cli.ROOT.resolve("java/src/test/resources/twoscale/faults");
  private static final String RUBBER = "rubber-locks/case.json";
  private static final String PLAIN = "materials=[{\"young\": 3, \"poisson\": 0}]";
  private static final String ONE_LEVEL = "refinement.levels=1";

  @TempDir Path folder;
  private Outcome last;

  @Test
  void aConditionOnACylinderActsAsItsGroup() throws IOException {
    JsonNode held = solve("where-on-curved-face/case.json");
    assertThat(displacement(held)).isCloseTo(0.002486, within(5e-7));
    JsonNode loaded = solve("where-on-curved-face/load.json");
    assertThat(loaded.at("/steps/0/totalLoad/2").asDouble()).isCloseTo(1252, within(0.5));
    JsonNode traction = loaded.at("/selections/1");
    assertThat(traction.get("kind").asText()).isEqualTo("traction");
    assertThat(traction.get("area").asDouble()).isCloseTo(1252, within(0.5));
    assertThat(last.out()).containsPattern("loads\\[0], traction +[0-9,]+ faces, area 1252.24\n");
    assertThat(last.err()).doesNotContain("changes much");
  }

  @Test
  void aMidsideNodeOfASetTakesItsShareOfAForce() throws IOException {
    String set = "midside-node-in-set/case.json";
    assertThat(displacement(solve(set))).isCloseTo(0.001376, within(5e-7));
    assertThat(last.out()).containsPattern("force +2 nodes\n");
    for (String[] mesh :
        new String[][] {
          {"refinement.levels=0", "order=2"}, {"refinement.levels=0", "mesh.refine=1"}
        }) {
      assertThat(displacement(solve(set, mesh)))
          .isCloseTo(
              displacement(solve("midside-node-in-set/by-points.json", mesh)),
              withinPercentage(1e-4));
    }
    String halves =
        "loads=[{\"region\": {\"point\": [4, 0, 1]}, \"force\": [0, 0, -1]},"
            + " {\"region\": {\"point\": [1, 0, 1]}, \"force\": [0, 0, -0.5]},"
            + " {\"region\": {\"point\": [2, 0, 1]}, \"force\": [0, 0, -0.5]}]";
    assertThat(displacement(solve(set, "refinement.levels=0")))
        .isCloseTo(displacement(solve(set, "refinement.levels=0", halves)), withinPercentage(1e-4));
    JsonNode alone = solve("midside-node-in-set/only-midside.json");
    assertThat(alone.at("/steps/0/totalLoad/2").asDouble()).isCloseTo(-2, within(1e-12));
  }

  @Test
  void aMidsideNodeOfASetIsHeldOrMissed() throws IOException {
    String set = "midside-node-in-set/case.json";
    String prop =
        "supports=[{\"region\": \"L\", \"displacement\": [0, 0, 0]},"
            + " {\"region\": \"PTS\", \"displacement\": [0, 0, 0]}]";
    assertThat(displacement(solve(set, prop))).isZero();
    assertThat(warnings(solve(set, prop, "refinement.levels=0")))
        .anyMatch(text -> text.contains("midside nodes") && text.contains("not held"));
  }

  @Test
  void aSetSpansNoEdgeWhoseMidsideNodeItLeavesOut() throws IOException {
    for (String mesh : List.of(ONE_LEVEL, "mesh.refine=1", "order=2")) {
      JsonNode held = solve("tet10-set-spans-sides/held.json", ONE_LEVEL, mesh);
      assertThat(displacement(held)).isCloseTo(0.005, within(1e-7));
      assertThat(held.at("/selections/0/area").asDouble()).isCloseTo(800, within(1e-9));
      assertThat(held.at("/selections/1/volume").asDouble()).isCloseTo(800, within(1e-9));
    }
    JsonNode pressed = solve("tet10-set-spans-sides/case.json");
    assertThat(pressed.at("/steps/0/probes/p/stress/2").asDouble()).isCloseTo(-1, within(1e-5));
    assertThat(warnings(pressed)).isEmpty();
    assertThat(Files.readString(folder.resolve("report.html"))).contains("good\">Converged<");
  }

  @Test
  void aCaseWithNoUnknownIsWarnedOf() throws IOException {
    String file = "tet10-set-spans-sides/held.json";
    String all = "supports=[{\"region\": \"NALL\", \"displacement\": [0, 0, 0]}]";
    JsonNode summary = solve(file, ONE_LEVEL, all);
    assertThat(summary.at("/selections/0/cells")).isEqualTo(summary.at("/cells/fine"));
    assertThat(warnings(summary)).singleElement().asString().contains("no unknown");
    Outcome check = Console.run("check", FAULTS.resolve(file), "--set", all).expect(0);
    assertThat(check.out()).contains("but 1 warning", "no unknown", "cells, volume 800");
  }

  @Test
  void aSelectionThatRefinementChangesIsWarnedOf() throws IOException {
    String strip = "loads=[{\"region\": {\"where\": \"y < 1e-9 && x < %s\"}, \"pressure\": 1}]";
    assertThat(warnings(solve(RUBBER, PLAIN, ONE_LEVEL, strip.formatted(2.2))))
        .anyMatch(text -> text.matches(".*an area of 12.5 on the fine mesh, but about 2[12].*"));
    solve(RUBBER, PLAIN, ONE_LEVEL, strip.formatted(1.2501));
    assertThat(last.err()).doesNotContain("changes much");
    String comb = strip.formatted("11 && abs(sin(x*pi/2.5)) < 0.7072");
    solve(RUBBER, PLAIN, "refinement.levels=2", comb);
    assertThat(last.err()).contains("changes much", "but 100 on the mesh as given");
  }

  @Test
  void bodiesThatTouchAreWarnedOfEverywhere() throws IOException {
    // The body that is pushed moves rigidly, so its estimated error means nothing.
    List<String> warnings = warnings(solve("touching-bodies/case.json"));
    assertThat(warnings).singleElement().asString().contains("touch near (1, ", "share no node");
    assertThat(last.err()).contains("warning: " + warnings.get(0));
    assertThat(last.out()).contains("1 WARNING", warnings.get(0));
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("Converged, with 1 warning", "share no node")
        .doesNotContain("badge good");
  }

  @Test
  void lockedLinearCellsAreWarnedOf() throws IOException {
    for (String name : List.of("slender-exit-3", "tet10-sheet-locks", "rubber-locks")) {
      assertThat(warnings(solve(name + "/case.json", ONE_LEVEL)))
          .singleElement()
          .asString()
          .contains("too stiff", "\"order\": 2");
    }
    assertThat(last.err()).contains("Poisson");
    assertThat(warnings(solve("slender-exit-3/case.json", "refinement.levels=0", "order=2")))
        .isEmpty();
  }

  @Test
  void curvatureThatWasGivenUpIsAWarningAndStillANotice() throws IOException {
    JsonNode summary = solve("straightened-pipe/case.json", ONE_LEVEL);
    assertThat(warnings(summary)).anyMatch(text -> text.contains("stay straight"));
    assertThat(summary.get("notices").toString()).contains("stay straight");
  }

  @Test
  void aBodyThatOnlyMovesIsNotWarnedOf() throws IOException {
    for (String motion : List.of("0, 0, 0", "\"1 - 0.01*y\", \"0.01*x\", 2")) {
      String moved = "supports=[{\"region\": \"zmin\", \"displacement\": [" + motion + "]}]";
      assertThat(warnings(solve(RUBBER, ONE_LEVEL, moved))).isEmpty();
    }
  }

  @Test
  void manyStepsGiveOneWarningThatAResumedRunRepeats() throws IOException {
    Path file = folder.resolve("steps.json");
    Files.writeString(
        file,
        """
        {"mesh": {"box": {"min": [0, 0, 0], "max": [8, 1, 1], "cells": [4, 1, 1]}},
         "parameters": {"f": 1}, "steps": [{"f": 1}, {"f": 2}, {"f": 3}, {"f": 0}],
         "materials": [{"young": 1, "poisson": 0.3}],
         "supports": [{"region": "xmin", "displacement": [0, 0, 0]}],
         "loads": [{"region": "xmax", "force": [0, 0, "f"]}],
         "output": {"state": true, "fields": false}}
        """);
    Outcome first = Console.run("solve", file, "-o", folder).expect(0);
    assertThat(first.err()).containsOnlyOnce("warning:");
    JsonNode before = Console.summary(folder);
    assertThat(warnings(before)).singleElement().asString().contains("the worst of 3 steps");
    Outcome resumed = Console.run("solve", file, "-o", folder, "--resume").expect(0);
    assertThat(resumed.err()).contains("4 of 4 steps done").containsOnlyOnce("warning:");
    assertThat(Console.summary(folder).get("warnings")).isEqualTo(before.get("warnings"));
    assertThat(Console.summary(folder).get("selections")).isEqualTo(before.get("selections"));
  }

  @Test
  void aProgramThatListensForNoticesHearsTheWarningsOfEverySolve() {
    List<String> heard = new ArrayList<>();
    Progress notices =
        new Progress() {
          @Override
          public void notice(String message) {
            heard.add(message);
          }
        };
    Problem problem = ProblemFiles.readCase(FAULTS.resolve("touching-bodies/case.json")).get(0);
    try (Analysis analysis = new Analysis(1, notices)) {
      for (int solve = 0; solve < 2; solve++) {
        heard.clear();
        assertThat(analysis.solve(problem).warnings()).hasSize(1).isSubsetOf(heard);
      }
    }
  }

  @Test
  void threeRanksSelectAndWarnAlike() {
    Ranks.run(3, SelectionsAndWarningsTest.class, "onRanks", folder.toString());
  }

  static void onRanks(String[] arguments) throws IOException {
    SelectionsAndWarningsTest test = new SelectionsAndWarningsTest();
    test.folder = Path.of(arguments[0]);
    assertThat(displacement(test.solve("midside-node-in-set/case.json")))
        .isCloseTo(0.001376, within(5e-7));
    test.aMidsideNodeOfASetIsHeldOrMissed();
    test.aBodyThatOnlyMovesIsNotWarnedOf();
    assertThat(warnings(test.solve("touching-bodies/case.json"))).hasSize(1);
  }

  private JsonNode solve(String file, String... overrides) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("solve", FAULTS.resolve(file), "-o", folder));
    for (String override : overrides) {
      arguments.addAll(List.of("--set", override));
    }
    last = Console.run(arguments.toArray()).expect(0);
    Communicator.world().barrier();
    JsonNode summary = Console.summary(folder);
    Communicator.world().barrier();
    return summary;
  }

  private static double displacement(JsonNode summary) {
    return summary.at("/steps/0/maxDisplacement").asDouble();
  }

  private static List<String> warnings(JsonNode summary) {
    List<String> warnings = new ArrayList<>();
    summary.get("warnings").forEach(warning -> warnings.add(warning.asText()));
    return warnings;
  }
}
