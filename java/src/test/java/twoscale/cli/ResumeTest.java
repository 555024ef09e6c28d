package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import twoscale.testing.Outcome;

/** A resumed run shows what a fresh run of its case would, or is refused. */
class ResumeTest {
  private static final Path FILES = Console.BAR.resolveSibling("resume");

  /** Two steps with a prescribed displacement and a load. */
  private static final Path BEAM = FILES.resolve("beam.json");

  @TempDir Path folder;
  @TempDir Path fresh;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "materials.0.young=70000",
        "materials.0.young=if(s < 2, 70000, 210000)",
        "materials.0.poisson=if(s < 2, 0.3 + 1e-12, 0.3)",
        "materials.0.damage=(s < 2) * (x < 10) / 2",
        "supports.1.displacement.2=if(s < 2, 0.1, -0.1*s)",
        "supports.1.region={\"where\": \"x > if(s < 2, 70, 99)\"}",
        "loads.0.pressure=if(s < 2, y/21, y/20)",
        "loads=[]"
      })
  void aChangedProblemInAnyFinishedStepIsRefused(String change) throws IOException {
    solve(folder, "--save-state").expect(0);
    byte[] saved = Files.readAllBytes(folder.resolve("state.bin"));
    assertThat(solve(folder, "--resume", "--set", change).expect(2).err())
        .contains("step 1", "--start-from");
    assertThat(folder.resolve("state.bin")).hasBinaryContent(saved);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "probes.tip=[50,10,10]",
        "probes.more=[50,0,0]",
        "probes={}",
        "supports.0.name=root",
        "exact=[\"x/1000\",0,0]"
      })
  void changedReadingsAreWorkedOutAgainFromEitherVersion(String change) throws IOException {
    solve(folder, "--save-state").expect(0);
    assertResumesAsFresh(change);
    useVersionOne();
    assertResumesAsFresh(change);
  }

  @ParameterizedTest
  @ValueSource(strings = {"loads.0.pressure=if(s < 2, y/21, y/20)", "materials.0.young=210000.01"})
  void versionOneShowsAChangeInItsFigures(String change) throws IOException {
    useVersionOne();
    assertResumesAsFresh(change);
  }

  @Test
  void anUnchangedCaseIsNotSolvedAgainWhereverItIsWritten() throws IOException {
    useVersionOne();
    assertThat(solve(folder, "--resume").expect(0).err()).contains("2 of 2 steps", "version 1");
    Path moved = Files.writeString(fresh.resolve("moved.json"), "\n\n" + Files.readString(BEAM));
    assertThat(Console.run("solve", moved, "-o", folder, "--resume").expect(0).err())
        .contains("2 of 2 steps")
        .doesNotContain("version 1", "solving");
  }

  @Test
  void aMeshWhoseGroupsChangedIsRefused() throws IOException {
    String deck = "*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n*Element,type=C3D4\n1,1,2,3,4\n";
    Path mesh = Files.writeString(fresh.resolve("cell.inp"), deck + "*Nset,nset=base\n1,2,3\n");
    Path file =
        Files.writeString(
            fresh.resolve("cell.json"),
            """
            {"mesh": {"file": "cell.inp"}, "refinement": {"levels": 1},
             "materials": [{"young": 1, "poisson": 0}], "output": {"fields": false},
             "supports": [{"region": "base", "displacement": [0, 0, 0]}],
             "loads": [{"bodyForce": [0, 0, 1]}]}""");
    Console.run("solve", file, "-o", folder, "--resume").expect(0);
    Files.writeString(mesh, deck + "*Nset,nset=base\n1,2,4\n");
    assertThat(Console.run("solve", file, "-o", folder, "--resume").expect(2).err())
        .contains("mesh groups");
  }

  @Test
  void theFieldsOfTheOppositeLoadAreNotAdopted() throws IOException {
    String fields = "output={\"report\": false}";
    solve(folder, "--save-state", "--set", fields).expect(0);
    String[] opposite = {"supports.1.displacement.2=0.1*s", "loads.0.pressure=-y/20"};
    solve(folder, "--set", fields, "--set", opposite[0], "--set", opposite[1]).expect(0);
    solve(folder, "--resume", "--set", fields).expect(0);
    assertThat(folder.resolve("solution.pvd")).content().contains("0001").doesNotContain("0000");
  }

  @Test
  void theLastOfManyQuickStepsIsSaved() throws IOException {
    String steps = "steps=" + IntStream.range(0, 40).mapToObj(s -> "{\"s\": " + s + "}").toList();
    solve(folder, "--save-state", "--set", steps).expect(0);
    assertThat(solve(folder, "--resume", "--set", steps).expect(0).err()).contains("40 of 40");
    assertThat(Console.summary(folder).get("steps")).hasSize(40);
  }

  @Test
  void checkpointsTakeASmallShareOfAnyNumberOfSteps() {
    long stepNanos = 1_000_000;
    long[] now = {0};
    CheckpointPace pace = new CheckpointPace(() -> now[0]);
    int steps = 1_000_000;
    for (int step = 0; step < steps; step++) {
      now[0] += stepNanos;
      long listing = 50_000L * step;
      if (pace.isDue(step)) {
        pace.run(() -> now[0] += listing);
      }
    }
    assertThat(now[0]).isLessThan((long) (1.15 * steps * stepNanos));
    now[0] += 3600_000_000_000L;
    assertThat(pace.isDue(steps)).isTrue();
  }

  private void useVersionOne() throws IOException {
    Files.copy(
        FILES.resolve("beam-version-1.state"),
        folder.resolve("state.bin"),
        StandardCopyOption.REPLACE_EXISTING);
  }

  private void assertResumesAsFresh(String change) throws IOException {
    solve(fresh, "--set", change).expect(0);
    assertThat(solve(folder, "--resume", "--set", change).expect(0).err()).contains("0 of 2 steps");
    for (int step = 0; step < 2; step++) {
      for (String key : List.of("reactions", "probes", "energyError", "totalLoad")) {
        String path = "/steps/" + step + "/" + key;
        assertClose(Console.summary(folder).at(path), Console.summary(fresh).at(path));
      }
    }
  }

  private static void assertClose(JsonNode found, JsonNode expected) {
    assertThat(found.getNodeType()).isEqualTo(expected.getNodeType());
    assertThat(found.size()).isEqualTo(expected.size());
    assertThat(found.asDouble()).isCloseTo(expected.asDouble(), within(1e-6));
    expected.fieldNames().forEachRemaining(key -> assertClose(found.path(key), expected.get(key)));
    for (int i = 0; expected.isArray() && i < expected.size(); i++) {
      assertClose(found.get(i), expected.get(i));
    }
  }

  private static Outcome solve(Path results, Object... options) {
    List<Object> line = new ArrayList<>(List.of("solve", BEAM, "-o", results, "--threads", 1));
    line.addAll(List.of(options));
    return Console.run(line.toArray());
  }
}
