package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import twoscale.testing.Outcome;

/** Cases whose residual, against the right-hand side, says too little or asks too much. */
class StoppingTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"auto,1", "auto,2", "fr,1", "fr,2", "blr,1", "dd,1", "ts,1", "tsi,1", "tsdd,1"})
  void steelOnGelCarriesAUniformStress(String method, int order) throws IOException {
    JsonNode step =
        solve("steel-on-gel", "solver.method=" + method, "order=" + order, "refinement.levels=1");
    assertReaction(step, "zmax", -0.002);
    assertReaction(step, "zmin", 0.002);
    assertThat(step.get("maxVonMises").asDouble()).isCloseTo(2e-5, withinPercentage(0.01));
  }

  @ParameterizedTest
  @CsvSource({"auto,1", "auto,2", "fr,1", "blr,2", "dd,2", "ts,1"})
  void aMovedSupportCarriesTheLoad(String method, int order) throws IOException {
    String[] settings = {"solver.method=" + method, "order=" + order, "refinement.levels=1"};
    assertReaction(solve("moved-support", settings), "xmin", 1);
  }

  @Test
  void aLooseToleranceStillBalances() throws IOException {
    JsonNode step = solve("moved-support", "solver.tolerance=0.01");
    assertThat(step.at("/reactions/xmin/2").asDouble()).isCloseTo(1, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "fr"})
  void aSlenderBarIsAcceptedAtTheFloorAndResumes(String method) throws IOException {
    run("slender", List.of("--save-state"), "solver.method=" + method).expect(0);
    JsonNode summary = Console.summary(folder);
    JsonNode step = summary.at("/steps/0");
    assertThat(step.get("residual").asDouble()).isGreaterThan(1e-7);
    assertThat(step.get("maxDisplacement").asDouble()).isCloseTo(0.182419, within(1e-6));
    assertReaction(step, "xmin", 0.001);
    assertThat(summary.get("notices").toString()).contains("floor that rounding");

    run("slender", List.of("--resume"), "solver.method=" + method).expect(0);
    assertThat(Console.summary(folder).get("notices").toString()).contains("1 of 1 steps done");
  }

  @Test
  void aSlenderBarOfQuadraticCellsBendsAsTheBeamFormulaSays() throws IOException {
    double tip = 0.001 * Math.pow(300, 3) / (3 * 210000 / 12.0);
    assertThat(solve("slender", "order=2", "refinement.levels=0").get("maxDisplacement").asDouble())
        .isCloseTo(tip, withinPercentage(0.5));
  }

  @ParameterizedTest
  @CsvSource({"auto,1", "auto,2", "fr,1", "dd,2", "ts,1"})
  void aRigidMotionConvergesWithNoStress(String method, int order) throws IOException {
    JsonNode step =
        solve(
            "moved-support",
            "solver.method=" + method,
            "order=" + order,
            "refinement.levels=1",
            "loads=[]",
            "supports=[{\"region\": \"xmin\", \"displacement\": [\"1-0.01*y\", \"0.01*x\", 3]}]");
    double farthest = Math.sqrt(1 + 1 + 9);
    assertThat(step.get("maxDisplacement").asDouble()).isCloseTo(farthest, within(1e-9));
    assertThat(step.get("maxVonMises").asDouble()).isLessThan(1e-7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "fr"})
  void aLoadThatDoublePrecisionCannotShowIsNotConverged(String method) {
    String load = "loads=[{\"region\": \"xmax\", \"force\": [0, 0, -1e-9]}]";
    Outcome outcome =
        run("moved-support", List.of(), "solver.method=" + method, "refinement.levels=1", load);
    assertThat(outcome.expect(3).err())
        .contains("rounding leaves the forces uncertain", "rigid motion")
        .doesNotContain("maxIterations");
  }

  @Test
  void aGelTooSoftToResolveIsNotTakenForARigidMotion() {
    String steel = "{\"region\": {\"where\": \"z>5\"}, \"young\": 2e5, \"poisson\": 0}";
    String materials = "materials=[{\"young\": 1e-9, \"poisson\": 0}, " + steel + "]";
    Outcome outcome = run("steel-on-gel", List.of(), materials, "refinement.levels=1");
    assertThat(outcome.expect(3).err()).contains("Lessen the contrast");
  }

  @Test
  void anUnbalancedResultIsNotConvergedAlthoughItsResidualIsSmall() throws IOException {
    int needed = solve("moved-support").get("iterations").asInt();
    Outcome outcome = run("moved-support", List.of(), "solver.maxIterations=" + 3 * needed / 4);
    assertThat(outcome.expect(3).err()).contains("out of balance", "Raise solver.maxIterations");
    assertThat(Console.summary(folder).at("/steps/0/residual").asDouble()).isLessThan(1e-7);
  }

  private JsonNode solve(String name, String... settings) throws IOException {
    run(name, List.of(), settings).expect(0);
    return Console.summary(folder).at("/steps/0");
  }

  private Outcome run(String name, List<String> flags, String... settings) {
    Path file = Console.BAR.resolveSibling(name + ".json");
    List<Object> line = new ArrayList<>(List.of("solve", file, "-o", folder));
    line.addAll(flags);
    line.addAll(List.of("--set", "output.fields=false"));
    for (String setting : settings) {
      line.addAll(List.of("--set", setting));
    }
    return Console.run(line.toArray());
  }

  private static void assertReaction(JsonNode step, String support, double upward) {
    for (int axis = 0; axis < 3; axis++) {
      assertThat(step.at("/reactions/" + support + "/" + axis).asDouble())
          .isCloseTo(axis == 2 ? upward : 0, within(1e-5 * Math.abs(upward)));
    }
  }
}
