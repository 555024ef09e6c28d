package twoscale.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import twoscale.elasticity.Footprint;
import twoscale.run.RunResult;
import twoscale.run.StepResult;
import twoscale.run.memory.Amounts;

/** The summary of a run that ends up on standard output. */
final class ClosingTable {
  private static final List<String> PHASES =
      List.of(
          "input", "refinement", "partition", "assembly", "checks", "solve", "results", "output");

  private static final int MOST_SELECTIONS = 40;

  private final RunResult run;
  private final StringBuilder text = new StringBuilder();

  private ClosingTable(RunResult run) {
    this.run = run;
  }

  static String of(RunResult run, Path directory) {
    ClosingTable table = new ClosingTable(run);
    table.sizes();
    table.text.append(selections(run.selections(), run.plannedSteps()));
    table.steps();
    table.answers(run.steps().get(run.steps().size() - 1));
    table.costs();
    table.text.append(warnings(run.warnings()));
    table.line("%nResults are in %s", directory);
    return Terminal.plain(table.text.toString());
  }

  private void sizes() {
    RunResult.Sizes sizes = run.sizes();
    line(
        "%s: %s with %s, on %s of %s%s%n",
        run.name(),
        run.converged() ? "converged" : "NOT CONVERGED",
        run.method().label(),
        counted(run.ranks(), "rank"),
        counted(run.threads(), "thread"),
        run.warnings().isEmpty()
            ? ""
            : "; "
                + counted(run.warnings().size(), "warning").toUpperCase(Locale.ROOT)
                + ", see below");
    String row = "  %-8s %15s %15s";
    line(row, "", "unknowns", run.order() == 1 ? "cells" : "quadratic cells");
    line(row, "fine", Amounts.count(sizes.fineUnknowns()), Amounts.count(sizes.fineCells()));
    line(row, "coarse", Amounts.count(sizes.coarseUnknowns()), Amounts.count(sizes.coarseCells()));
    if (sizes.patches() > 0) {
      line("  %-8s %15s", "patches", Amounts.count(sizes.patches()));
    }
  }

  private void steps() {
    boolean exact = run.steps().get(0).response().energyError().isPresent();
    line(
        "%n  step  iterations  residual  patches factorized  strain energy  max displacement"
            + "  max von Mises  estimated error%s",
        exact ? "  true error" : "");
    for (StepResult step : run.steps()) {
      line(
          "  %4d  %10d  %8.2e  %18s  %13.6e  %16.6e  %13.6e  %15s%s",
          step.index() + 1,
          step.report().iterations(),
          step.report().residual(),
          Amounts.count(step.report().patchesFactorized()),
          step.response().strainEnergy(),
          step.response().maxDisplacement(),
          step.response().maxVonMises(),
          percent(step.response().estimatedError()),
          exact ? format("  %10s", percent(step.response().energyError().orElse(Double.NaN))) : "");
    }
  }

  private void answers(StepResult last) {
    line("%s", run.steps().size() > 1 ? "\n  In step " + (last.index() + 1) + ":" : "");
    last.response().reactions().forEach((name, force) -> vector("reaction of " + name, force));
    vector("total load", last.response().totalLoad());
    last.response()
        .probes()
        .forEach(
            (name, reading) -> {
              vector("displacement at " + name, reading.displacement());
              vector("stress at " + name, reading.stress());
            });
  }

  private void vector(String label, double[] values) {
    StringJoiner numbers = new StringJoiner(" ");
    for (double value : values) {
      numbers.add(format("%12.5e", value));
    }
    line("  %-26s %s", label, numbers);
  }

  private void costs() {
    line("%n  %-12s %10s", "time", "seconds");
    for (String phase : PHASES) {
      line("  %-12s %10.2f", phase, run.timings().getOrDefault(phase, 0.0));
    }
    line("  %-12s %10.2f", "total", run.timings().getOrDefault("total", 0.0));
    line(
        "%n  peak memory %s (estimated %s)",
        Amounts.bytes(run.peakMemoryBytes()), Amounts.bytes(run.estimatedMemoryBytes()));
  }

  /** The rows that say what the supports and loads select, after a blank one. */
  static String selections(List<Footprint> all, int steps) {
    StringBuilder rows = new StringBuilder("\n  Selected" + (steps > 1 ? " in step 1:\n" : ":\n"));
    for (Footprint one : all.subList(0, Math.min(all.size(), MOST_SELECTIONS))) {
      rows.append(format("  %-26s %s", one.label(), one.describe())).append('\n');
    }
    if (all.size() > MOST_SELECTIONS) {
      rows.append("  and ").append(all.size() - MOST_SELECTIONS).append(" more\n");
    }
    return rows.toString();
  }

  /** A paragraph for each warning. */
  static String warnings(List<String> warnings) {
    StringBuilder paragraphs = new StringBuilder();
    for (String warning : warnings) {
      paragraphs.append("\n  Warning: ").append(warning).append(".\n");
    }
    return paragraphs.toString();
  }

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static String percent(double share) {
    return format("%.3g%%", 100 * share);
  }

  private void line(String pattern, Object... values) {
    text.append(format(pattern, values)).append('\n');
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
