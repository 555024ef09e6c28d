package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.testing.Child;
import twoscale.testing.Cli;
import twoscale.testing.Outcome;

class SavedStateTest {
  /** The three steps of bar.json, saved in version 1. Every later release must open it. */
  private static final Path VERSION_1 = Console.BAR.resolveSibling("bar-version-1.state");

  @TempDir Path folder;

  /** A checkpoint removes the summary for a moment, while it replaces what that lists. */
  private static byte[] readBetweenCheckpoints(Path file) throws IOException {
    for (long end = System.nanoTime() + 10_000_000_000L; System.nanoTime() < end; ) {
      try {
        return Files.readAllBytes(file);
      } catch (NoSuchFileException e) {
        Thread.onSpinWait();
      }
    }
    return Files.readAllBytes(file);
  }

  @Test
  void aKilledJobResumesOnAnotherNumberOfRanks() throws IOException {
    String many = "steps=[" + "{\"d\":0.1},{\"d\":0.9},".repeat(6) + "{\"d\":0.5}]";
    Path results = folder.resolve("killed");
    byte[] summary;
    try (Child job =
        new Child(Cli.command("solve", Console.BAR, "-o", results, "--resume", "--set", many))) {
      job.awaitMessage("step 3 of 13");
      summary = readBetweenCheckpoints(results.resolve("summary.json"));
      job.process().destroyForcibly();
      job.finish();
    }
    JsonNode before = new ObjectMapper().readTree(summary);

    Outcome resumed =
        Cli.run(
            "solve",
            Console.BAR,
            "-o",
            results,
            "--resume",
            "--set",
            many,
            "-n",
            2,
            "--method",
            "fr");
    assertThat(resumed.expect(0).err()).contains("Resumed").doesNotContain("step 2 of 13");
    JsonNode after = Console.summary(results);
    assertThat(after.get("converged").asBoolean()).isTrue();
    assertThat(after.get("steps")).hasSize(13);
    assertThat(after.at("/steps/1")).isEqualTo(before.at("/steps/1"));
    assertThat(Files.readString(results.resolve("solution.pvd")))
        .contains("fine-0000.pvtu", "fine-0012.pvtu");

    // Back from two ranks to one: the field that they saved solves the last step as it is.
    solve("--start-from", results, "--set", "steps=[{\"d\":0.5}]").expect(0);
    assertThat(firstStep("iterations")).isZero();
    assertThat(firstStep("strainEnergy"))
        .isCloseTo(after.at("/steps/12/strainEnergy").asDouble(), withinPercentage(1e-8));
  }

  @Test
  void aVersionOneStateStartsASolveWithChangedMaterials() throws IOException {
    String changed = "steps=[{\"d\":0.901}]";
    solve("--set", changed).expect(0);
    double coldIterations = firstStep("iterations");
    double coldEnergy = firstStep("strainEnergy");
    solve("--set", changed, "--start-from", VERSION_1).expect(0);
    assertThat(firstStep("iterations")).isPositive().isLessThan(coldIterations);
    assertThat(firstStep("strainEnergy")).isCloseTo(coldEnergy, withinPercentage(1e-4));
  }

  @Test
  void aVersionOneStateResumesWithNothingLeftOrWithMoreSteps() throws IOException {
    Files.copy(VERSION_1, folder.resolve("state.bin"));
    assertThat(solve("--resume").expect(0).err()).doesNotContain("iteration");
    assertThat(Console.summary(folder).at("/steps/2/probes/tip/displacement/2").asDouble())
        .isNegative();
    solve("--resume", "--set", "steps=[{\"d\":0},{\"d\":0.5},{\"d\":0.9},{\"d\":0.95}]").expect(0);
    assertThat(Console.summary(folder).get("steps")).hasSize(4);
  }

  @Test
  void aStepThatDidNotConvergeGoesOnFromItsBestSolution() throws IOException {
    solve().expect(0);
    double uninterrupted = firstStep("iterations");
    solve("--save-state", "--set", "solver.maxIterations=" + (int) (uninterrupted - 3)).expect(3);
    solve("--resume").expect(0);
    assertThat(firstStep("iterations")).isLessThan(uninterrupted / 2);
  }

  @Test
  void aChangedCaseIsNotResumed() throws IOException {
    Path state = Files.copy(VERSION_1, folder.resolve("state.bin"));
    for (String change :
        List.of("parameters.E=999", "materials.0.poisson=0.31", "steps=[{\"d\":0}]")) {
      assertThat(solve("--resume", "--set", change).expect(2).err()).contains("--start-from");
    }
    assertThat(state).hasSameBinaryContentAs(VERSION_1);
  }

  @Test
  void aStateFromADifferentMeshIsRefused() {
    for (String change :
        List.of(
            "refinement.levels=1",
            "mesh.refine=1",
            "mesh.box.max=[6,1,1.01]",
            "refinement.region=xmax")) {
      assertThat(solve("--start-from", VERSION_1, "--set", change).expect(2).err())
          .contains("different mesh");
    }
  }

  @Test
  void aDamagedStateIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(VERSION_1);
    Path file = folder.resolve("damaged.bin");
    assertThat(solve("--start-from", file).expect(2).err()).contains("no such saved state");
    Random random = new Random(1);
    for (int trial = 0; trial < 24; trial++) {
      // Half the trials fall in the magic, the version and the first length.
      int at = random.nextInt(trial % 2 == 0 ? 23 : whole.length);
      byte[] damaged = trial % 3 == 0 ? Arrays.copyOf(whole, at) : whole.clone();
      if (at < damaged.length) {
        damaged[at] ^= (byte) (1 << random.nextInt(8));
      }
      Files.write(file, damaged);
      assertThat(solve("--start-from", file).expect(2).err()).contains("damaged.bin: ");
    }
  }

  @Test
  void aFullDiskLeavesTheEarlierState() throws IOException {
    Path state = Files.copy(VERSION_1, folder.resolve("state.bin"));
    Files.createSymbolicLink(folder.resolve(".state.bin.partial"), Path.of("/dev/full"));
    assertThat(solve("--save-state").expect(4).err()).contains("cannot save the state");
    assertThat(state).hasSameBinaryContentAs(VERSION_1);
  }

  private Outcome solve(Object... options) {
    List<Object> line =
        new ArrayList<>(List.of("solve", Console.BAR, "-o", folder, "--threads", 1));
    line.addAll(List.of(options));
    return Console.run(line.toArray());
  }

  private double firstStep(String key) throws IOException {
    return Console.summary(folder).get("steps").get(0).get(key).asDouble();
  }
}
