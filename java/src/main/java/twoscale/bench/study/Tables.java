package twoscale.bench.study;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import twoscale.bench.run.RunFolder;
import twoscale.bench.table.Row;
import twoscale.bench.table.Table;

/** A study's results: a row for each run, each step, each iteration and each partition. */
final class Tables {
  static final List<String> NAMES = List.of("runs", "steps", "iterations", "partitions");

  /** A column of times, and those that are derived from it. */
  private record TimeColumns(String seconds, String speedUp, String strong, String weak) {
    static final TimeColumns MEASURED =
        new TimeColumns("solveSeconds", "speedUp", "strongEfficiency", "weakEfficiency");
    static final TimeColumns PROJECTED =
        new TimeColumns(
            "projectedSeconds",
            "projectedSpeedUp",
            "projectedStrongEfficiency",
            "projectedWeakEfficiency");

    double coreSeconds(Row run) {
      return run.number("cores") * run.number(seconds);
    }
  }

  private final List<Row> runs = new ArrayList<>();
  private final List<Row> steps = new ArrayList<>();
  private final List<Row> iterations = new ArrayList<>();
  private final List<Row> partitions = new ArrayList<>();
  private final Set<String> describing = new LinkedHashSet<>();

  /** A run that shared cores gets no times, so nothing can show it as a speed-up. */
  void addRun(Row description, RunFolder folder) {
    describing.addAll(description.columns());
    JsonNode summary = folder.summary();
    boolean timed = !folder.sharedCores();
    Row run = description.copy().put("status", folder.status()).put("sharedCores", !timed);
    runs.add(run);
    if (summary.isMissingNode()) {
      return;
    }
    run.put("unknowns", summary.at("/dofs/fine").asLong());
    run.put("coarseUnknowns", summary.at("/dofs/coarse").asLong());
    copyNumbers(summary, run, "");
    if (timed) {
      copyNumbers(summary.path("timings"), run, "Seconds");
    }
    // Threads that share a core do not share a loop evenly.
    if (timed || run.number("threads") == 1) {
      copyNumbers(summary.at("/effort/solve/slowest"), run, "");
      run.put("meanBusySeconds", summary.at("/effort/solve/mean/busySeconds").asDouble(Double.NaN));
    }
    long total = 0;
    int number = 0;
    for (JsonNode step : summary.path("steps")) {
      Row which = description.copy().put("step", ++number);
      addStep(which, step, timed);
      total += step.path("iterations").asLong();
      run.put("iterations", total).put("residual", step.path("residual").asDouble(Double.NaN));
      run.put("energyError", step.path("energyError").asDouble(Double.NaN));
    }
  }

  private void addStep(Row which, JsonNode step, boolean timed) {
    Row row = which.copy();
    copyNumbers(step, row, "");
    copyNumbers(step.path("statistics"), row, "");
    for (String column : List.copyOf(row.columns())) {
      if (!timed && column.matches(".*[sS]econds")) {
        row.put(column, Double.NaN);
      }
    }
    steps.add(row);
    int iteration = 0;
    for (JsonNode residual : step.path("residualHistory")) {
      iterations.add(
          which
              .copy()
              .put("iteration", ++iteration)
              .put("residual", residual.asDouble(Double.NaN)));
    }
  }

  void addPartition(Row description, JsonNode figures) {
    Row row = description.copy().put("variant", figures.path("variant").asText());
    copyNumbers(figures, row, "");
    partitions.add(row);
  }

  private static void copyNumbers(JsonNode object, Row row, String suffix) {
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      if (member.getValue().isNumber() && !member.getKey().equals("version")) {
        row.put(member.getKey() + suffix, member.getValue().numberValue());
      }
    }
  }

  /** Adds the time that each run would take on a core for each thread, and this network. */
  void project(Network network) {
    for (Row run : runs) {
      run.put("projectedSeconds", network.seconds(run));
      run.put("projectedOverMeasured", network.seconds(run) / run.number("solveSeconds"));
    }
  }

  /** The tables by name, with the columns that compare runs with each other. */
  Map<String, Table> finish() {
    Table all = new Table(runs);
    Table timed = compare(TimeColumns.MEASURED);
    compare(TimeColumns.PROJECTED);
    timed
        .groups(List.of("case", "fineLevel", "unknowns", "cores"))
        .forEach(Tables::compareWithBest);
    all.groups(List.of("case", "fineLevel", "unknowns")).forEach(Tables::splitErrors);
    Map<String, Table> tables = new LinkedHashMap<>();
    List<List<Row>> contents = List.of(runs, steps, iterations, partitions);
    for (int k = 0; k < NAMES.size(); k++) {
      tables.put(NAMES.get(k), new Table(contents.get(k)));
    }
    return tables;
  }

  /** Adds the efficiencies by one kind of time, and returns the runs that have its time. */
  private Table compare(TimeColumns columns) {
    Table timed =
        new Table(runs)
            .where(
                run -> run.text("status").equals("converged") && run.number(columns.seconds) > 0);
    timed
        .groups(sameExcept("ranks", "threads", "cores"))
        .forEach(same -> compareStrongly(same, columns));
    timed
        .groups(List.of("label", "case", "method", "tolerance"))
        .forEach(same -> compareWeakly(same, columns));
    return timed;
  }

  private List<String> sameExcept(String... varying) {
    return describing.stream().filter(column -> !List.of(varying).contains(column)).toList();
  }

  /** As in the paper, the run on the fewest cores counts as 100%. */
  private static void compareStrongly(List<Row> runs, TimeColumns columns) {
    Row base = least(runs, "cores");
    for (Row run : runs) {
      run.put(columns.speedUp, base.number(columns.seconds) / run.number(columns.seconds));
      run.put(columns.strong, 100 * columns.coreSeconds(base) / columns.coreSeconds(run));
    }
  }

  /** Unknowns for each core and second, which forgives a size that is not an exact multiple. */
  private static void compareWeakly(List<Row> runs, TimeColumns columns) {
    Row base = least(runs, "cores");
    for (Row run : runs) {
      double size = run.number("unknowns") / base.number("unknowns");
      run.put(columns.weak, 100 * size * columns.coreSeconds(base) / columns.coreSeconds(run));
    }
  }

  private static void compareWithBest(List<Row> runs) {
    double best = least(runs, "solveSeconds").number("solveSeconds");
    runs.forEach(run -> run.put("ratioToBest", run.number("solveSeconds") / best));
  }

  /**
   * The squares of the algebraic error and of the discretization error add up to the square of the
   * error against the exact solution. The run with the least residual gives the second.
   */
  private static void splitErrors(List<Row> runs) {
    Row reference = least(runs, "residual");
    double floor = reference.number("energyError");
    for (Row run : runs) {
      double excess = Math.pow(run.number("energyError"), 2) - floor * floor;
      // Below this the difference is rounding.
      if (excess > 1e-10 * floor * floor) {
        run.put("algebraicError", Math.sqrt(excess));
      }
    }
  }

  private static Row least(List<Row> runs, String column) {
    return runs.stream().min(Comparator.comparingDouble(run -> run.number(column))).orElseThrow();
  }
}
