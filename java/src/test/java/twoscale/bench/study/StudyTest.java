package twoscale.bench.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.InputException;
import twoscale.bench.run.RunFolder;
import twoscale.bench.table.Row;
import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.mesh.Zone;
import twoscale.solver.paper.sequencing.Variant;
import twoscale.testing.Cli;

class StudyTest {
  @TempDir Path folder;

  @Test
  void everyShippedStudyHasBothSizesAndValidCases() throws IOException {
    try (Stream<Path> files = Files.list(Cli.ROOT.resolve("benchmarks/studies"))) {
      for (Path file : files.toList()) {
        for (RunGroup group : Study.read(file, "paper").groups()) {
          assertThat(group.problems()).isNotEmpty();
        }
        for (RunGroup group : Study.read(file, "two-core").groups()) {
          assertThat(group.solves()).isNotEmpty().allMatch(run -> run.solve().cores() <= 2);
        }
      }
    }
  }

  @Test
  void aGroupIsEveryCombinationAndEachHasItsOwnResults() throws IOException {
    Study study =
        read(
            """
            "methods": ["ts", "fr"], "levels": [1, 2], "tolerances": 1e-3,
            "runs": [{"ranks": [1, 2, 4]}, {"methods": "dd", "set": {"parameters.nu": [0.1, 0.3]}}]
            """);
    assertThat(study.groups()).extracting(group -> group.solves().size()).containsExactly(12, 4);
    assertThat(study.groups().stream().flatMap(group -> group.solves().stream()))
        .extracting(run -> run.solve().key())
        .doesNotHaveDuplicates();
  }

  @Test
  void mistakesAreRefusedWithTheirPlace() {
    Map.of(
            "\"method\": \"ts\"", "methods",
            "\"ranks\": [1, 0]", "ranks[1]",
            "\"network\": {\"latency\": 1e-6, \"bandwidth\": 0}", "network.bandwidth",
            "\"methods\": \"gmres\"", "gmres",
            "\"runs\": [{\"size\": \"huge\"}]", "the sizes are huge",
            "\"plots\": [{\"name\": \"../up\", \"x\": \"a\", \"y\": \"b\"}]", "plots[0].name")
        .forEach(
            (keys, message) ->
                assertThatThrownBy(() -> read(keys))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("study.json", message));
  }

  @Test
  void efficienciesFollowThePapersDefinitions() throws IOException {
    Tables tables = new Tables();
    addRun(tables, 1, 1000, 8);
    addRun(tables, 4, 1000, 4);
    addRun(tables, 8, 8000, 10);
    List<Row> runs = tables.finish().get("runs").rows();
    assertThat(runs.get(1).number("speedUp")).isEqualTo(2);
    assertThat(runs.get(1).number("strongEfficiency")).isEqualTo(50);
    assertThat(runs.get(2).number("weakEfficiency")).isEqualTo(80);
  }

  @Test
  void runsOnSharedCoresAreProjectedFromTheirEffort() throws IOException {
    Tables tables = new Tables();
    for (int ranks : new int[] {1, 6}) {
      RunFolder run = new RunFolder(Files.createDirectory(folder.resolve("on" + ranks)));
      Files.writeString(run.path().resolve("run.json"), "{\"sharedCores\": " + (ranks > 1) + "}");
      Files.writeString(
          run.summaryFile(),
          """
          {"converged": true, "dofs": {"fine": 1000}, "timings": {"solve": 15}, "effort": {"solve":
            {"slowest": {"busySeconds": %d, "messages": %d, "bytes": %d, "collectives": %d}}}}
          """
              .formatted(12 / ranks, 140 * (ranks - 1), 200 * (ranks - 1), 20 * (ranks - 1)));
      tables.addRun(new Row().put("ranks", ranks).put("threads", 1).put("cores", ranks), run);
    }
    tables.project(new Network(1e-3, 1000));
    List<Row> runs = tables.finish().get("runs").rows();

    assertThat(runs.get(0).number("projectedOverMeasured")).isEqualTo(0.8);
    // Two seconds of work, 700 messages and 100 collectives of three rounds, and 1,000 bytes.
    assertThat(runs.get(1).number("projectedSeconds")).isEqualTo(2 + 1 + 1);
    assertThat(runs.get(1).number("projectedStrongEfficiency")).isEqualTo(50);
    assertThat(runs.get(1).columns()).doesNotContain("strongEfficiency", "projectedOverMeasured");
  }

  private void addRun(Tables tables, int cores, int unknowns, int seconds) throws IOException {
    RunFolder run = new RunFolder(Files.createDirectory(folder.resolve("on" + cores)));
    Files.writeString(
        run.summaryFile(),
        "{\"converged\": true, \"dofs\": {\"fine\": %d}, \"timings\": {\"solve\": %d}}"
            .formatted(unknowns, seconds));
    tables.addRun(new Row().put("cores", cores).put("problem", "of " + unknowns), run);
  }

  @Test
  void figuresOfABoxCutInHalfMatchACountByHand() {
    Mesh box = Box.mesh(new double[] {0, 0, 0}, new double[] {4, 3, 2}, new int[] {4, 3, 2});
    int[] cellRanks = new int[box.cellCount()];
    for (int corner = 0; corner < box.cells().length; corner++) {
      cellRanks[corner / 4] |= box.coordinates()[3 * box.cells()[corner]] > 2.5 ? 1 : 0;
    }
    assertThat(new PartitionFigures(box, Zone.everywhere(box, 2), cellRanks, 2).with(Variant.V2))
        .containsEntry("imbalance", 1.0)
        .containsEntry("patches", 5L * 4 * 3)
        .containsEntry("distributedPatches", 4L * 3)
        .containsEntry("sequences", 4 * 3)
        .containsEntry("exchangeBytesPerRankMax", 13L * 9 * 24)
        // The cut's patches hold a quarter of the work, and hold up both ranks.
        .containsEntry("modelledPatchEfficiency", 80.0);
  }

  private Study read(String keys) throws IOException {
    String plate = Cli.ROOT.resolve("cases/plate.json").toString();
    Path file = folder.resolve("study.json");
    return Study.read(
        Files.writeString(file, "{\"case\": \"" + plate + "\", " + keys + "}"), "two-core");
  }
}
