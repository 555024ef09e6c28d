package twoscale.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import twoscale.InputException;
import twoscale.bench.jobs.JobBenchmark;
import twoscale.bench.jobs.JobReport;
import twoscale.bench.jobs.Workpiece;
import twoscale.bench.run.Installation;
import twoscale.bench.run.LocalRunner;

/** {@code twoscale bench parts}. */
@Command(
    name = "parts",
    description = "Time twoscale, CalculiX and DOLFINx from mesh file to written results.")
final class PartsCommand implements Callable<Integer> {
  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      defaultValue = "rod,housing,sheet",
      description = "Part files, or names in benchmarks/parts/. Default: ${DEFAULT-VALUE}.")
  List<String> parts = new ArrayList<>();

  @Option(
      names = "--sizes",
      split = ",",
      paramLabel = "SIZE",
      description = "Default: all of each part's, which are 20k,250k,1m for those that ship.")
  List<String> sizes = new ArrayList<>();

  @Option(
      names = "--programs",
      split = ",",
      paramLabel = "PROGRAM",
      defaultValue = "twoscale,calculix,dolfinx",
      description = "Default: ${DEFAULT-VALUE}.")
  List<String> programs = new ArrayList<>();

  @Option(names = "--all-settings", description = "Also try the settings that were found slower.")
  boolean everySetting;

  @Option(names = "--repeats", paramLabel = "N", description = "The fastest counts. Default: 1.")
  int repeats = 1;

  @Option(names = "--cores", paramLabel = "N", description = "Default: 2.")
  @Nullable Integer cores;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a key for twoscale.")
  List<String> overrides = new ArrayList<>();

  @Option(names = "--again", description = "Forget the chosen programs' earlier runs.")
  boolean again;

  @Option(names = "--prepare", description = "Only write the meshes and each program's input.")
  boolean prepare;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Default: results/bench/parts.")
  Path output = Path.of("results", "bench", "parts");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this.")
  boolean help;

  @Mixin BenchOptions options = new BenchOptions();

  @Override
  public Integer call() {
    LocalRunner runner = options.runner();
    JobBenchmark benchmark = new JobBenchmark(lineup(runner.machine().cores()), output);
    if (!options.collect) {
      benchmark.prepare();
      if (prepare) {
        System.out.println("Meshes and inputs: " + output.resolve("inputs"));
        return 0;
      }
      benchmark.run(runner, again);
    }
    JobReport report = benchmark.report();
    System.out.print(report.write(output));
    System.out.println("\nTables: " + output);
    return runner.failures() == 0 && !report.disagrees() ? 0 : 1;
  }

  private JobBenchmark.Lineup lineup(int available) {
    int count = cores == null ? Math.min(2, available) : cores;
    options.requireCores(count, available);
    if (repeats < 1) {
      throw new InputException("--repeats must be at least 1, but is " + repeats);
    }
    for (String program : programs) {
      if (!JobBenchmark.PROGRAMS.contains(program)) {
        throw new InputException(
            "--programs: unknown program \""
                + program
                + "\"; the programs are "
                + String.join(", ", JobBenchmark.PROGRAMS));
      }
    }
    List<Workpiece> chosen =
        parts.stream()
            .map(name -> Installation.fileOrShipped(Path.of(name), "benchmarks/parts"))
            .flatMap(file -> Workpiece.read(file, sizes).stream())
            .distinct()
            .toList();
    return new JobBenchmark.Lineup(chosen, programs, everySetting, count, repeats, overrides);
  }
}
