package twoscale.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import twoscale.InputException;
import twoscale.bench.peers.Contender;
import twoscale.bench.peers.PeerBenchmark;
import twoscale.bench.run.Installation;
import twoscale.bench.run.LocalRunner;
import twoscale.bench.run.OwnNames;

/** {@code twoscale bench peers}. */
@Command(
    name = "peers",
    description = "Time auto, PETSc's multigrid and our other methods on the same systems.")
final class PeersCommand implements Callable<Integer> {
  private static final List<String> METHODS =
      Arrays.stream(Contender.values()).map(Contender::label).toList();

  @Option(
      names = "--cases",
      split = ",",
      paramLabel = "CASE",
      defaultValue = "plate,plate-clamped,contrast,crack,spheres,foam",
      description = "Case files, or names of those in cases/. Default: ${DEFAULT-VALUE}.")
  List<String> cases = new ArrayList<>();

  @Option(
      names = "--methods",
      split = ",",
      paramLabel = "METHOD",
      defaultValue = "auto,auto-ranks,gmg,gamg,boomeramg,tsi,ts,blr,fr",
      description = "Default: ${DEFAULT-VALUE}.")
  List<String> methods = new ArrayList<>();

  @Option(names = "--cores", split = ",", paramLabel = "N", description = "Default: 1,2.")
  List<Integer> cores = new ArrayList<>();

  @Option(
      names = "--refine",
      paramLabel = "N",
      description = "Added to each case's mesh.refine, but not to an image's. Default: 1.")
  int refine = 1;

  @Mixin ComparisonOptions options = new ComparisonOptions();

  @Override
  public Integer call() {
    LocalRunner runner = options.bench.runner();
    Path output = options.folder("peers");
    if (refine < 0) {
      throw new InputException("--refine must be at least 0, but is " + refine);
    }
    PeerBenchmark benchmark =
        new PeerBenchmark(
            new PeerBenchmark.Selection(
                cases.stream()
                    .map(name -> Installation.fileOrShipped(Path.of(name), "cases"))
                    .toList(),
                refine,
                options.overrides,
                methods.stream().map(PeersCommand::contender).toList(),
                coreCounts(runner.machine().cores())),
            output);
    OwnNames.claim(output, PeerBenchmark.FILES);
    if (!options.bench.collect) {
      benchmark.run(runner, options.again);
    }
    System.out.print(benchmark.report());
    System.out.println("\nTables and plot: " + output);
    return runner.failures() == 0 ? 0 : 1;
  }

  private List<Integer> coreCounts(int available) {
    cores.forEach(count -> options.requireCores(count, available));
    return cores.isEmpty() ? List.of(1, 2).subList(0, Math.min(2, available)) : cores;
  }

  private static Contender contender(String label) {
    ComparisonOptions.requireKnown("method", label, METHODS);
    return Contender.valueOf(label.toUpperCase(Locale.ROOT).replace('-', '_'));
  }
}
