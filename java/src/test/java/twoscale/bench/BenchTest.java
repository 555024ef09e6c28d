package twoscale.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.bench.run.Machine;
import twoscale.testing.Child;
import twoscale.testing.Cli;
import twoscale.testing.Outcome;

/** The commands bench and cost, as a user runs them. */
class BenchTest {
  /** A name that a shell would act on if it were not quoted. */
  private static final String CASE = "it's a $(cube).json";

  @TempDir Path folder;
  private Path results;

  @BeforeEach
  void writeCase() throws IOException {
    results = folder.resolve("results");
    Files.writeString(
        folder.resolve(CASE),
        """
        {"mesh": {"box": {"min": [0, 0, 0], "max": [1, 1, 1], "cells": [2, 2, 2]}},
         "refinement": {"levels": 1},
         "materials": [{"young": 1, "poisson": 0.3}],
         "supports": [{"region": "xmin", "displacement": [0, null, null]},
                      {"region": "zmin", "displacement": [0, 0, 0]}],
         "loads": [{"region": "zmax", "traction": [1, 0, 0]}]}
        """);
  }

  @Test
  void aStudyResumesAndNeverTimesRanksThatShareACore() throws IOException {
    Path study = study("\"methods\": \"ts\", \"ranks\": [1, 2], \"label\": \"=1<b>\"");
    onOneCore("bench", study, "-o", results).expect(0);
    List<Map<String, String>> runs = csv("runs.csv");
    assertThat(runs).extracting(run -> run.get("status")).containsExactly("converged", "converged");
    assertThat(runs).extracting(run -> run.get("speedUp")).containsExactly("1", "");
    assertThat(runs.get(1)).containsEntry("sharedCores", "true").containsEntry("solveSeconds", "");
    assertThat(runs.get(0)).containsEntry("label", "'=1<b>");
    assertThat(results.resolve("time.svg")).content().contains("=1&lt;b&gt; ts L1 from L0");

    Files.delete(find("-1x1-").resolve("summary.json"));
    assertThat(onOneCore("bench", study, "-o", results).expect(0).err())
        .contains("-1x1-")
        .doesNotContain("-2x1-");
  }

  @Test
  void slurmJobsGiveResultsThatAreCollectedLater() throws IOException {
    Path study = study("\"methods\": [\"fr\", \"ts\"]");
    assertThat(Cli.run("bench", study, "-o", results, "--slurm").expect(0).out())
        .contains("Jobs written: 2");
    assertThat(find("-fr-").resolve("job.sh"))
        .content()
        .contains("#SBATCH --ntasks=1", "#SBATCH --mem=0");

    // Stand-ins for Slurm, on which only the job of fr gets its turn.
    Path bin = Files.createDirectory(folder.resolve("bin"));
    Files.writeString(bin.resolve("sbatch"), "#!/bin/sh\ncase $1 in *-fr-*) sh \"$1\";; esac\n");
    Files.writeString(
        bin.resolve("srun"),
        "#!/bin/sh\n[ \"$1\" = --mpi=pmix ] || exit 1\nshift 2\nexec \"$@\"\n");
    assertThat(bin.toFile().listFiles()).allMatch(file -> file.setExecutable(true));
    ProcessBuilder submit = Cli.command().command("sh", results.resolve("submit.sh").toString());
    submit.environment().merge("PATH", bin + ":", (path, first) -> first + path);
    submit.environment().remove("SLURM_MPI_TYPE");
    Child.run(submit).expect(0);

    Cli.run("bench", study, "-o", results, "--collect").expect(0);
    assertThat(csv("runs.csv"))
        .extracting(run -> run.get("status"))
        .containsExactly("converged", "pending");
  }

  @Test
  void aRunOverTheTimeLimitIsReportedAsSuch() throws IOException {
    Cli.run("bench", study("\"levels\": 3"), "-o", results, "--time-limit", 0.01).expect(0);
    assertThat(csv("runs.csv").get(0).get("status")).startsWith("over ");
  }

  @Test
  void petscSolvesTheSameSystemAsWeDo() throws IOException {
    assumeTrue(Files.isDirectory(Path.of("/usr/lib/petscdir")), "PETSc is not installed");
    int cores = Math.min(2, Machine.here().cores());
    Cli.run(
            "bench",
            "peers",
            "--cases",
            folder.resolve(CASE),
            "--cores",
            cores,
            "--methods",
            "auto,gmg,gamg,boomeramg",
            "-o",
            results)
        .expect(0);
    List<Map<String, String>> runs = csv("peers.csv");
    assertThat(runs).hasSize(4);
    for (Map<String, String> run : runs) {
      assertThat(run).containsEntry("unknowns", runs.get(0).get("unknowns"));
      assertThat(Double.parseDouble(run.get("residual"))).isLessThanOrEqualTo(1e-7);
      assertThat(Double.parseDouble(run.get("strainEnergy")))
          .isCloseTo(Double.parseDouble(runs.get(0).get("strainEnergy")), withinPercentage(1e-4));
    }
    assertThat(results.resolve("peers.md")).content().contains("Triad on", "| gmg | gamg |");
    assertThat(results.resolve("peers.svg")).isNotEmptyFile();
  }

  @Test
  void petscSolvesTheFirstLoadCaseOfAPeriodicFoam() throws IOException {
    assumeTrue(Files.isDirectory(Path.of("/usr/lib/petscdir")), "PETSc is not installed");
    Path image = folder.resolve("foam.npz");
    Cli.run("generate", "foam", "--size", 15, "--count", 2, "--fraction", 0.3, "-o", image)
        .expect(0);
    int cores = Math.min(2, Machine.here().cores());
    Cli.run(
            "bench",
            "peers",
            "--cases",
            "foam",
            "--set",
            "mesh.image.file=" + image,
            "--cores",
            cores,
            "--methods",
            "auto,gmg,ts",
            "-o",
            results)
        .expect(0);
    List<Map<String, String>> runs = csv("peers.csv");
    assertThat(runs).extracting(run -> run.get("method")).containsExactly("auto", "gmg");
    assertThat(runs.get(1).get("unknowns")).isEqualTo(runs.get(0).get("unknowns"));
    assertThat(Integer.parseInt(runs.get(0).get("unknowns"))).isLessThan(3 * 15 * 15 * 15);
    assertThat(Double.parseDouble(runs.get(1).get("strainEnergy")))
        .isCloseTo(Double.parseDouble(runs.get(0).get("strainEnergy")), withinPercentage(1e-3));
  }

  @Test
  void wholeJobsAgreeAndALaterCallAddsToTheTable() throws IOException {
    Files.writeString(
        folder.resolve("a peg.geo"),
        "SetFactory(\"OpenCASCADE\"); Cylinder(1) = {0, 0, 0, 12, 0, 0, 2}; Mesh.MeshSizeMax = 2;\n");
    Path part =
        Files.writeString(
            folder.resolve("peg.json"),
            """
            {"geometry": "a peg.geo", "clampedBelowX": 1e-6, "scales": {"tiny": 1}}
            """);
    assertThat(Cli.run("bench", "parts", "--parts", part, "--sizes", "1m").expect(2).err())
        .contains("peg.json", "1m", "tiny");
    Cli.run("bench", "parts", "--parts", part, "--programs", "twoscale,calculix", "-o", results)
        .expect(0);
    assertThat(Cli.run("bench", "parts", "--parts", part, "-o", results).expect(0).err())
        .contains("dolfinx")
        .doesNotContain("calculix");

    List<Map<String, String>> runs = csv("parts.csv");
    assertThat(runs).extracting(run -> run.get("program")).contains("twoscale", "dolfinx");
    for (Map<String, String> run : runs) {
      assertThat(run).containsEntry("status", "converged").containsEntry("edges", "curved");
      assertThat(Double.parseDouble(run.get("strainEnergy")))
          .isCloseTo(Double.parseDouble(runs.get(0).get("strainEnergy")), withinPercentage(0.1));
      assertThat(Double.parseDouble(run.get("peakMB"))).isPositive();
    }
    assertThat(results.resolve("parts.md")).content().contains("calculix / twoscale");

    Path summary = find("-calculix-").resolve("summary.json");
    Files.writeString(
        summary, Files.readString(summary).replace("\"strainEnergy\": ", "\"strainEnergy\": 1"));
    assertThat(
            Cli.run("bench", "parts", "--parts", part, "--collect", "-o", results).expect(1).out())
        .contains("energy differs");
  }

  @Test
  void calculixGetsTheCoarsestMeshThatIsAsAccurateAsOurs() throws IOException {
    Files.writeString(
        folder.resolve("peg.geo"),
        """
        SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 8, 0, 0, 2}; Mesh.MeshSizeMax = 1.5;
        Physical Volume("peg") = {1}; Physical Surface("root") = {3}; Physical Surface("tip") = {2};
        """);
    Path part =
        Files.writeString(
            folder.resolve("peg.json"),
            """
            {"geometry": "peg.geo", "clamped": "root", "loaded": "tip", "force": [0, 3, -4],
             "scales": {"fine": 0.4, "coarse": 1.3}}
            """);
    Cli.run("bench", "parts", "--parts", part, "--accuracy", 0.1, "-o", results).expect(0);
    Map<String, String> line = csv("accuracy.csv").get(0);
    double error = Double.parseDouble(line.get("trueError"));
    assertThat(error / Double.parseDouble(line.get("estimatedError"))).isBetween(0.7, 1.3);
    assertThat(Double.parseDouble(line.get("coarserError"))).isGreaterThan(error);
    assertThat(Double.parseDouble(line.get("uniformError"))).isLessThan(error);
    // Timoshenko's beam: half of 5 times the drop by bending and by shear.
    double beam = 12.5 * (512 / (3 * 210000 * 4 * Math.PI) + 8 / (0.89 * 80769 * 4 * Math.PI));
    assertThat(Double.parseDouble(line.get("energyLimit"))).isCloseTo(beam, withinPercentage(4));
    // CalculiX has a time only if its nodal forces gave our energy.
    assertThat(Double.parseDouble(line.get("calculix / twoscale"))).isPositive();
  }

  @Test
  void aUsersFileOfOneOfOurNamesIsNeverReplaced() throws IOException {
    Files.createDirectories(results);
    Path study = study("\"levels\": 1");
    Map<String, List<Object>> commands =
        Map.of(
            "runs.csv", List.of("bench", study),
            "parts.md", List.of("bench", "parts", "--collect"),
            "peers.csv", List.of("bench", "peers", "--cases", folder.resolve(CASE)),
            "cost.svg", List.of("cost"));
    for (String name : commands.keySet()) {
      Files.writeString(results.resolve(name), "mine");
      Object[] line =
          Stream.concat(commands.get(name).stream(), Stream.of("-o", results)).toArray();
      assertThat(Cli.run(line).expect(2).err()).contains(name + ": twoscale did not write");
      assertThat(results.resolve(name)).hasContent("mine");
    }
  }

  @Test
  void costPrintsAndPlotsTheModel() {
    assertThat(Cli.run("cost", "-o", results).expect(0).out()).contains("The best jump is 3");
    assertThat(results.resolve("cost.svg")).content().contains("patches");
    assertThat(Cli.run("cost", "--level", 0).expect(2).err()).contains("--level must be");
  }

  private Path study(String keys) throws IOException {
    return Files.writeString(
        folder.resolve("study.json"), "{\"case\": \"" + CASE + "\", " + keys + "}");
  }

  private static Outcome onOneCore(Object... arguments) {
    ProcessBuilder builder = Cli.command(arguments);
    return Child.run(builder.command(Machine.here().confine(builder.command(), 1)));
  }

  private Path find(String part) throws IOException {
    try (Stream<Path> runs = Files.list(results.resolve("runs"))) {
      return runs.filter(run -> run.getFileName().toString().contains(part))
          .findAny()
          .orElseThrow();
    }
  }

  private List<Map<String, String>> csv(String name) throws IOException {
    List<String> lines = Files.readAllLines(results.resolve(name));
    String[] columns = lines.get(0).split(",", -1);
    List<Map<String, String>> rows = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1);
      Map<String, String> row = new HashMap<>();
      for (int k = 0; k < columns.length; k++) {
        row.put(columns[k], cells[k]);
      }
      rows.add(row);
    }
    return rows;
  }
}
