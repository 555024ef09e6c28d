package twoscale.bench.peers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import twoscale.bench.run.CaseInputs;
import twoscale.bench.run.LocalRunner;
import twoscale.bench.run.RunFolder;
import twoscale.bench.run.Solve;
import twoscale.linalg.MemoryBandwidth;
import twoscale.model.MeshRecipe;
import twoscale.model.MeshSource;
import twoscale.output.file.PendingFile;

/** Runs the contenders on the same fine systems, to the same true residual, on the same cores. */
public final class PeerBenchmark {
  public static final List<String> FILES =
      List.of("peers.md", "peers.csv", "peers.svg", "kernels.csv", "bandwidth.json");

  /**
   * What to run.
   *
   * @param extraRefine how much is added to each case's {@code mesh.refine}, unless it has an image
   */
  public record Selection(
      List<Path> cases,
      int extraRefine,
      List<String> settings,
      List<Contender> contenders,
      List<Integer> cores) {}

  private record Instance(Path file, List<String> settings, CaseInputs inputs) {
    Solve solve(Contender contender, int cores) {
      int ranks = contender.kind == Contender.Family.THREADS ? 1 : cores;
      return new Solve(file, contender.method, ranks, cores / ranks, settings, inputs.digest());
    }
  }

  private final Selection selection;
  private final Path results;
  private final List<Instance> problems;

  public PeerBenchmark(Selection selection, Path results) {
    this.selection = selection;
    this.results = results;
    problems = selection.cases().stream().map(this::problem).toList();
  }

  private Instance problem(Path file) {
    CaseInputs inputs = CaseInputs.read(file, selection.settings());
    List<String> settings = new ArrayList<>(selection.settings());
    MeshRecipe mesh = inputs.definition().mesh();
    if (!(mesh.source() instanceof MeshSource.Voxelled)) {
      settings.add("mesh.refine=" + (mesh.refine() + selection.extraRefine()));
    }
    return new Instance(file, settings, inputs);
  }

  /**
   * Runs what the results do not hold yet.
   *
   * @param again run even that
   */
  public void run(LocalRunner runner, boolean again) {
    RunFolder.createFolder(results);
    measureBandwidth(again);
    Petsc petsc = new Petsc(results, runner);
    for (Instance problem : problems) {
      for (int cores : selection.cores()) {
        for (Contender contender : contendersOn(cores, selection.contenders())) {
          if (!contender.takes(problem.inputs().definition())) {
            continue;
          }
          Solve solve = problem.solve(contender, cores);
          RunFolder folder = RunFolder.in(results, solve.key());
          if (again) {
            folder.forget();
          }
          if (contender.kind != Contender.Family.PETSC) {
            runner.solve(solve, folder);
          } else {
            petsc.solve(solve, problem.inputs().definition().solver().tolerance(), folder);
          }
        }
      }
      petsc.discardSystem(problem.solve(Contender.GMG, 1));
    }
  }

  /** On one core, ranks and threads are the same run. */
  private static List<Contender> contendersOn(int cores, List<Contender> contenders) {
    return contenders.stream().filter(each -> cores > 1 || each != Contender.AUTO_RANKS).toList();
  }

  private void measureBandwidth(boolean again) {
    ObjectNode known =
        bandwidth() instanceof ObjectNode object ? object : JsonNodeFactory.instance.objectNode();
    List<Integer> missing =
        selection.cores().stream().filter(cores -> again || !known.has("" + cores)).toList();
    if (!missing.isEmpty()) {
      MemoryBandwidth triad = new MemoryBandwidth();
      missing.forEach(cores -> known.put("" + cores, triad.bytesPerSecond(cores)));
      PendingFile.writeText(results.resolve("bandwidth.json"), known + "\n");
    }
  }

  private JsonNode bandwidth() {
    return RunFolder.read(results.resolve("bandwidth.json"));
  }

  /** Reports on every contender that has run on the selected cases and cores, now or earlier. */
  public String report() {
    PeerReport report = new PeerReport(bandwidth());
    for (Instance problem : problems) {
      for (int cores : selection.cores()) {
        for (Contender contender : contendersOn(cores, List.of(Contender.values()))) {
          RunFolder folder = RunFolder.in(results, problem.solve(contender, cores).key());
          if (!folder.status().equals("pending")) {
            report.add(problem.inputs().definition().name(), cores, contender, folder);
          }
        }
      }
    }
    RunFolder.createFolder(results);
    return report.write(results);
  }
}
