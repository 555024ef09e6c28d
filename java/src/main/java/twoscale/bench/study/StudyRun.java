package twoscale.bench.study;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import twoscale.bench.run.LocalRunner;
import twoscale.bench.run.RunFolder;
import twoscale.bench.run.SlurmJobs;
import twoscale.bench.table.Row;
import twoscale.bench.table.Table;
import twoscale.output.file.PendingFile;

/** A study and its folder of results. Whatever the folder holds already is not run again. */
public final class StudyRun {
  private static final List<String> SHOWN_FOR_RUNS =
      List.of(
          "label",
          "problem",
          "method",
          "tolerance",
          "cores",
          "unknowns",
          "iterations",
          "solveSeconds",
          "status");
  private static final List<String> SHOWN_FOR_PROJECTION =
      List.of(
          "label",
          "method",
          "cores",
          "busySeconds",
          "messages",
          "collectives",
          "projectedSeconds",
          "projectedOverMeasured",
          "projectedStrongEfficiency",
          "projectedWeakEfficiency");
  private static final List<String> SHOWN_FOR_PARTITIONS =
      List.of(
          "case",
          "problem",
          "parts",
          "variant",
          "imbalance",
          "patchesPerRankMean",
          "distributedPatchesPerRankMean",
          "sequences",
          "modelledCostMean");

  private record PlannedPartition(PartitionSurvey survey, int parts, Row description) {}

  private final Study study;
  private final Path results;
  private final PrintWriter progress;
  private final List<RunGroup.Planned> solves = new ArrayList<>();
  private final List<PlannedPartition> partitions = new ArrayList<>();

  /** Reads every case, so that a mistake shows before anything runs. */
  public StudyRun(Study study, Path results, PrintWriter progress) {
    this.study = study;
    this.results = results;
    this.progress = progress;
    for (RunGroup group : study.groups()) {
      if (group.parts().isEmpty()) {
        solves.addAll(group.solves());
        continue;
      }
      for (RunGroup.Variation problem : group.problems()) {
        PartitionSurvey survey = new PartitionSurvey(problem, results);
        for (int parts : group.parts()) {
          partitions.add(new PlannedPartition(survey, parts, problem.description()));
        }
      }
    }
  }

  public void runHere(LocalRunner runner) {
    solves.forEach(planned -> runner.solve(planned.solve(), folder(planned)));
    partition();
  }

  /** Writes jobs for the solves. Partitions need no cluster, and are made here. */
  public void writeJobs(SlurmJobs jobs) {
    solves.forEach(planned -> jobs.add(planned.solve(), folder(planned)));
    partition();
  }

  private void partition() {
    for (PlannedPartition planned : partitions) {
      if (planned.survey().figures(planned.parts()).isEmpty()) {
        progress.println(planned.survey().file(planned.parts()).getFileName());
        planned.survey().compute(planned.parts());
      }
    }
  }

  /** The files that it may write beside the runs. */
  public List<String> fileNames() {
    List<String> names = new ArrayList<>(List.of("submit.sh"));
    Tables.NAMES.forEach(table -> names.add(table + ".csv"));
    study.plots().forEach(plot -> names.add(plot.name() + ".svg"));
    return names;
  }

  /** Writes the CSV files and plots of the results so far, and returns a table of the main ones. */
  public String collect() {
    Tables gathered = new Tables();
    solves.forEach(planned -> gathered.addRun(planned.description(), folder(planned)));
    for (PlannedPartition planned : partitions) {
      for (JsonNode figures : planned.survey().figures(planned.parts())) {
        gathered.addPartition(planned.description(), figures);
      }
    }
    study.network().ifPresent(gathered::project);
    Map<String, Table> tables = gathered.finish();
    RunFolder.createFolder(results);
    tables.forEach(
        (name, table) -> {
          if (!table.rows().isEmpty()) {
            PendingFile.writeText(results.resolve(name + ".csv"), table.csv());
          }
        });
    for (PlotRequest plot : study.plots()) {
      plot.draw(Objects.requireNonNull(tables.get(plot.table())), results, progress::println);
    }
    long shared = solves.stream().filter(planned -> folder(planned).sharedCores()).count();
    return show(tables, "runs", SHOWN_FOR_RUNS)
        + (shared == 0 ? "" : "Runs that had to share cores show no times: " + shared + ".\n")
        + study.network().map(network -> showProjection(tables, network)).orElse("")
        + show(tables, "partitions", SHOWN_FOR_PARTITIONS);
  }

  private static String showProjection(Map<String, Table> tables, Network network) {
    return "Projected, not measured, for %s s a message and %s bytes a second:\n\n%s"
        .formatted(
            Row.format(network.latency(), 3),
            Row.format(network.bandwidth(), 3),
            show(tables, "runs", SHOWN_FOR_PROJECTION));
  }

  private static String show(Map<String, Table> tables, String name, List<String> columns) {
    Table table = Objects.requireNonNull(tables.get(name));
    return table.rows().isEmpty() ? "" : table.markdown(columns) + "\n";
  }

  private RunFolder folder(RunGroup.Planned planned) {
    return RunFolder.in(results, planned.solve().key());
  }
}
