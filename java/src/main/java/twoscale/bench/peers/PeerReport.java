package twoscale.bench.peers;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import twoscale.bench.run.RunFolder;
import twoscale.bench.table.Figure;
import twoscale.bench.table.Row;
import twoscale.bench.table.Table;
import twoscale.output.file.PendingFile;

/** The tables and the plot of the peer benchmark. */
final class PeerReport {
  private static final Pattern KERNEL_BYTES = Pattern.compile("kernel\\.(.+)\\.bytes");
  private static final List<String> CELL = List.of("case", "cores");

  private final JsonNode bandwidth;
  private final List<Row> runs = new ArrayList<>();
  private final List<Row> kernels = new ArrayList<>();
  private final Set<String> processors = new LinkedHashSet<>();

  /** Takes the bytes per second that were measured, by number of cores. */
  PeerReport(JsonNode bandwidth) {
    this.bandwidth = bandwidth;
  }

  void add(String name, int cores, Contender contender, RunFolder folder) {
    Row which = new Row().put("case", name).put("cores", cores).put("method", contender.label());
    Row run = which.copy().put("status", folder.status());
    runs.add(run);
    processors.add(folder.processor());
    JsonNode summary = folder.summary();
    if (!summary.path("converged").asBoolean()) {
      return;
    }
    long unknowns = summary.at("/dofs/fine").asLong();
    run.put("unknowns", unknowns).put("seconds", summary.at("/timings/solve").asDouble());
    long iterations = 0;
    for (JsonNode step : summary.path("steps")) {
      iterations += step.path("iterations").asLong();
      run.put("iterations", iterations).put("residual", step.path("residual").asDouble());
      run.put("strainEnergy", step.path("strainEnergy").asDouble());
    }
    if (summary.has("voigtStiffness")) {
      putFirstLoadCase(run, summary);
    }
    run.put("bytesPerUnknown", summary.path("peakMemoryBytes").asDouble(Double.NaN) / unknowns);
    run.put("configuration", summary.path("configuration").asText());
    if (contender == Contender.AUTO) {
      addKernels(which, summary.at("/steps/0/statistics"), bandwidth.path("" + cores).asDouble());
    }
  }

  /**
   * A homogenization's peers solve its first load case, for what the displacement has beyond the
   * mean strain's own. The energy of that is what it saves from the energy of the mean strain.
   */
  private static void putFirstLoadCase(Row run, JsonNode summary) {
    JsonNode first = summary.at("/steps/0");
    double uniform =
        0.5
            * summary.path("sampleVolume").asDouble()
            * summary.at("/voigtStiffness/0/0").asDouble();
    run.put("seconds", first.path("solveSeconds").asDouble());
    run.put("iterations", first.path("iterations").asLong());
    run.put("residual", first.path("residual").asDouble());
    run.put("strainEnergy", uniform - first.path("strainEnergy").asDouble());
  }

  private void addKernels(Row which, JsonNode statistics, double triad) {
    for (Map.Entry<String, JsonNode> statistic : statistics.properties()) {
      Matcher kernel = KERNEL_BYTES.matcher(statistic.getKey());
      if (kernel.matches()) {
        double seconds = statistics.path("kernel." + kernel.group(1) + ".seconds").asDouble();
        double speed = statistic.getValue().asDouble() / seconds;
        Row row = which.copy().put("kernel", kernel.group(1)).put("seconds", seconds);
        kernels.add(row.put("GB/s", speed / 1e9).put("% of triad", 100 * speed / triad));
      }
    }
  }

  /** Writes the files, and returns the Markdown. */
  String write(Path results) {
    Table table = new Table(runs);
    table.groups(CELL).forEach(PeerReport::compareWithAuto);
    StringBuilder text = new StringBuilder("Processor: " + String.join("; ", processors) + ".");
    for (Map.Entry<String, JsonNode> triad : bandwidth.properties()) {
      text.append(" Triad on ").append(cores(triad.getKey())).append(": ");
      text.append(Row.format(triad.getValue().asDouble() / 1e9, 3)).append(" GB/s.");
    }
    text.append("\n\nSeconds of set-up and solve (iterations):\n\n").append(overview(table, false));
    text.append("\nTime over that of auto:\n\n").append(overview(table, true));
    if (!kernels.isEmpty()) {
      List<String> columns = List.of("case", "cores", "kernel", "seconds", "GB/s", "% of triad");
      text.append("\nThe kernels of auto:\n\n").append(new Table(kernels).markdown(columns));
      PendingFile.writeText(results.resolve("kernels.csv"), new Table(kernels).csv());
    }
    PendingFile.writeText(results.resolve("peers.csv"), table.csv());
    PendingFile.writeText(results.resolve("peers.md"), text.toString());
    Figure figure = new Figure();
    for (List<Row> rows : table.groups(List.of("cores"))) {
      String title = "Set-up and solve on " + cores(rows.get(0).text("cores"));
      figure.bars(title, rows, "case", "method", "seconds");
    }
    if (!figure.isEmpty()) {
      figure.write(results.resolve("peers.svg"));
    }
    return text.toString();
  }

  private static void compareWithAuto(List<Row> cell) {
    Row first = cell.get(0);
    if (first.text("method").equals(Contender.AUTO.label())) {
      cell.forEach(run -> run.put("ratio", run.number("seconds") / first.number("seconds")));
    }
  }

  /** A row for each case and number of cores, and a column for each method. */
  private static String overview(Table table, boolean ratios) {
    Map<String, Row> lines = new LinkedHashMap<>();
    for (Row run : table.rows()) {
      Row line = lines.computeIfAbsent(run.key(CELL).toString(), unused -> run.copy());
      String time = run.text("seconds", 3) + " (" + run.text("iterations") + ")";
      boolean solved = run.number("seconds") > 0;
      line.put(
          run.text("method"), ratios ? run.text("ratio", 3) : solved ? time : run.text("status"));
      if (solved) {
        line.put("unknowns", run.text("unknowns"));
      }
    }
    Table overview = new Table(List.copyOf(lines.values()));
    List<String> columns = new ArrayList<>(List.of("case", "unknowns", "cores"));
    for (Contender contender : Contender.values()) {
      if (overview.columns().contains(contender.label())
          && !(ratios && contender == Contender.AUTO)) {
        columns.add(contender.label());
      }
    }
    return overview.markdown(columns);
  }

  private static String cores(String count) {
    return count + (count.equals("1") ? " core" : " cores");
  }
}
