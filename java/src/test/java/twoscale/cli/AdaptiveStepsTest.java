package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.Progress;
import twoscale.analysis.Analysis;
import twoscale.analysis.Geometry;
import twoscale.analysis.Material;
import twoscale.analysis.Part;
import twoscale.analysis.Problem;
import twoscale.analysis.Solution;
import twoscale.analysis.VectorField;
import twoscale.input.CaseFile;
import twoscale.parallel.Communicator;
import twoscale.run.Driver;
import twoscale.run.Environment;
import twoscale.run.Start;
import twoscale.testing.Ranks;

/** An accuracy with several steps, saved states, several ranks and the Java API. */
class AdaptiveStepsTest {
  private static final Path CASE = AccuracyTest.CASES.resolve("turning.json");
  private static final String TWO_STEPS = "steps=[{}, {\"fx\": 0, \"fz\": 1}]";

  @TempDir static Path folder;
  private static JsonNode whole;

  @BeforeAll
  static void solveOnOneRank() throws IOException {
    Console.run("solve", CASE, "-o", folder.resolve("whole"), "--save-state").expect(0);
    whole = Console.summary(folder.resolve("whole"));
  }

  @Test
  void everyStepReachesTheAccuracyOnAMeshOfItsOwn() throws IOException {
    for (JsonNode step : whole.get("steps")) {
      assertThat(step.get("accuracyReached").asBoolean()).isTrue();
      assertThat(step.get("estimatedError").asDouble()).isLessThan(0.08);
    }
    // Beam theory: M·c/I on the top face, 1.6 from the load.
    assertThat(whole.at("/steps/1/probes/top/stress/0").asDouble())
        .isCloseTo(-1.6 * 6 / (0.8 * 0.8), withinPercentage(8));
    assertThat(whole.at("/steps/1/reactionMoments/wall/1").asDouble()).isCloseTo(3, within(3e-3));
    assertThat(Files.readString(folder.resolve("whole/report.html")))
        .contains("id=\"surface-positions\"", "id=\"surface-positions-2\"");
  }

  @Test
  void neitherTheRanksNorAResumptionChangeTheMeshes() throws IOException {
    Ranks.run(3, AdaptiveStepsTest.class, "onRanks,staysBalanced", folder.toString());
    Path parted = folder.resolve("parted");
    assertThat(Console.run("solve", CASE, "-o", parted, "--resume").expect(0).err())
        .contains("2 of 3 steps done");
    JsonNode resumed = Console.summary(parted);
    assertThat(resumed.findValuesAsText("unknowns")).isEqualTo(whole.findValuesAsText("unknowns"));
    assertThat(resumed.findValuesAsText("status")).isEqualTo(whole.findValuesAsText("status"));
    assertThat(resumed.at("/steps/2/strainEnergy").asDouble())
        .isCloseTo(whole.at("/steps/2/strainEnergy").asDouble(), withinPercentage(1e-3));

    JsonNode warm = Console.summary(folder.resolve("warm"));
    assertThat(warm.at("/steps/0/rounds/0/unknowns")).isEqualTo(whole.at("/dofs/fine"));
  }

  static void staysBalanced(Communicator ranks) {
    Environment place = Environment.open(OptionalInt.of(1), OptionalLong.empty(), Progress.SILENT);
    try (Driver driver = Driver.forManyCases(place)) {
      driver.run(
          CaseFile.read(CASE, List.of(TWO_STEPS), Progress.SILENT),
          Start.COLD,
          step -> {
            double cells = step.space().cellCount();
            assertThat(ranks.max(cells)).isLessThan(1.15 * ranks.sum(cells) / ranks.size());
          });
    }
  }

  static void onRanks(Communicator ranks, String[] arguments) {
    Path top = Path.of(arguments[0]);
    Console.run("solve", CASE, "-o", top.resolve("parted"), "--set", TWO_STEPS, "--save-state")
        .expect(0);
    ranks.barrier();
    Console.run(
            "solve",
            CASE,
            "-o",
            top.resolve("warm"),
            "--set",
            "steps=[{}]",
            "--start-from",
            top.resolve("whole"))
        .expect(0);
  }

  @Test
  void aSavedStepIsSolvedAgainForATighterAccuracy() throws IOException {
    Path results = folder.resolve("tighter");
    List<Object> line = List.of("solve", CASE, "-o", results, "--set", "steps=[{}]", "--resume");
    Console.run(line.toArray()).expect(0);
    assertThat(Console.run(line.toArray()).expect(0).err()).contains("1 of 1 steps done");
    long unknowns = Console.summary(results).at("/dofs/fine").asLong();
    Console.run(
            "solve",
            CASE,
            "-o",
            results,
            "--set",
            "steps=[{}]",
            "--resume",
            "--set",
            "accuracy=0.02")
        .expect(0);
    JsonNode step = Console.summary(results).at("/steps/0");
    assertThat(step.at("/rounds/0/unknowns").asLong()).isEqualTo(unknowns);
    assertThat(step.get("estimatedError").asDouble()).isLessThan(0.02);
  }

  @Test
  void theJavaApiTakesTheSameRounds() {
    Problem bar =
        Problem.on(Geometry.box(new double[3], new double[] {3, 1, 0.8}, new int[] {4, 2, 1}))
            .withMaterial("body", Part.everywhere(), Material.of(1000, 0.3))
            .withClamp("wall", Part.group("xmin"))
            .withForce("pull", Part.group("xmax"), VectorField.constant(1, 0, 0))
            .withProbe("top", 1.4, 0.4, 0.8);
    try (Analysis analysis = new Analysis(1, Progress.SILENT)) {
      Solution solution = analysis.solve(bar.withAccuracy(0.08));
      assertThat(solution.order()).isEqualTo(2);
      assertThat(solution.accuracyReached()).isTrue();
      assertThat(solution.rounds().stream().map(round -> "" + round.unknowns()).toList())
          .isEqualTo(whole.at("/steps/0/rounds").findValuesAsText("unknowns"));
      assertThat(solution.hotSpots().get(0).status()).isEqualTo("singular");
      assertThat(solution.vonMisesAt("top")).isCloseTo(1 / 0.8, withinPercentage(1));
      assertThat(solution.reactionMoment("wall")).containsExactly(new double[3], within(1e-3));

      Solution cramped = analysis.solve(bar.withOrder(1).withAccuracy(0.001, 2000));
      assertThat(cramped.order()).isEqualTo(1);
      assertThat(cramped.shortfall()).get().asString().contains("would take about");
    }
  }
}
