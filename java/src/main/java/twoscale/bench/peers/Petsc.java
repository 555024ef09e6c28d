package twoscale.bench.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import twoscale.InputException;
import twoscale.bench.run.Installation;
import twoscale.bench.run.LocalRunner;
import twoscale.bench.run.RunFolder;
import twoscale.bench.run.Solve;
import twoscale.output.file.PendingFile;
import twoscale.output.file.WriteErrors;

/** Runs PETSc, through {@code benchmarks/peers/petsc_peer.py}, on the system that we export. */
final class Petsc {
  /** One thread for each rank, and nothing written beside the scripts. */
  private static final Map<String, String> ENVIRONMENT =
      Map.of("OMP_NUM_THREADS", "1", "OPENBLAS_NUM_THREADS", "1", "PYTHONDONTWRITEBYTECODE", "1");

  private final Path results;
  private final LocalRunner runner;

  Petsc(Path results, LocalRunner runner) {
    this.results = results;
    this.runner = runner;
  }

  void solve(Solve solve, double tolerance, RunFolder folder) {
    if (!runner.needs(folder)) {
      return;
    }
    String python = Installation.python();
    List<String> command = new ArrayList<>(List.of("mpirun", "--allow-run-as-root"));
    command.addAll(List.of("--oversubscribe", "--bind-to", "none", "-n", "" + solve.ranks()));
    command.addAll(
        List.of(python, Installation.shipped("benchmarks/peers/petsc_peer.py").toString()));
    command.addAll(List.of(export(solve).toString(), solve.method(), Double.toString(tolerance)));
    command.add(folder.summaryFile().toAbsolutePath().toString());
    runner.run(command, ENVIRONMENT, solve.cores(), folder);
  }

  private Path systemFolder(Solve solve) {
    String key =
        new Solve(solve.caseFile(), "system", 1, 1, solve.settings(), solve.inputs()).key();
    return results.resolve("systems").resolve(key).toAbsolutePath();
  }

  private Path export(Solve solve) {
    Path folder = systemFolder(solve);
    Path done = folder.resolve("complete");
    if (Files.exists(done)) {
      return folder;
    }
    RunFolder.createFolder(folder);
    List<String> command = new ArrayList<>(List.of(Installation.launcher().toString(), "export"));
    command.addAll(
        List.of(solve.caseFile().toAbsolutePath().toString(), "--binary", "-o", folder.toString()));
    solve.settings().forEach(setting -> command.addAll(List.of("--set", setting)));
    Path log = folder.resolve("log.txt");
    if (LocalRunner.execute(command, Map.of(), log, Double.POSITIVE_INFINITY).orElse(1) != 0) {
      throw new InputException(solve.caseFile() + ": the export for PETSc failed; see " + log);
    }
    PendingFile.writeText(done, "");
    return folder;
  }

  /** Deletes a case's exported system, which takes gigabytes. */
  void discardSystem(Solve solve) {
    Path folder = systemFolder(solve);
    if (!Files.exists(folder)) {
      return;
    }
    try (Stream<Path> files = Files.walk(folder)) {
      Files.deleteIfExists(folder.resolve("complete"));
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw WriteErrors.failed(folder, e);
    }
  }
}
