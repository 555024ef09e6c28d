package twoscale.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import twoscale.elasticity.Footprint;
import twoscale.mesh.Numbers;
import twoscale.mesh.Vectors;
import twoscale.model.MeanStrain;
import twoscale.post.Connections;
import twoscale.post.Effective;
import twoscale.post.HotSpot;
import twoscale.post.Response;
import twoscale.run.Adaptation;
import twoscale.run.RunResult;
import twoscale.run.StepResult;
import twoscale.run.memory.Amounts;

/** The summary of a run that ends up on standard output. */
final class ClosingTable {
  private static final List<String> PHASES =
      List.of(
          "input", "refinement", "partition", "assembly", "checks", "solve", "results", "output");

  private static final int MOST_SELECTIONS = 40;
  private static final int MOST_HOT_SPOTS = 6;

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
    run.effective()
        .ifPresentOrElse(
            table::effective, () -> table.answers(run.steps().get(run.steps().size() - 1)));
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
        verdict(),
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

  private void rounds(Adaptation adaptation) {
    line("%n  round      unknowns  estimated error  seconds");
    for (int k = 0; k < adaptation.rounds().size(); k++) {
      Adaptation.Round round = adaptation.rounds().get(k);
      line(
          "  %5d  %12s  %15s  %7.2f",
          k + 1, Amounts.count(round.unknowns()), percent(round.estimatedError()), round.seconds());
    }
  }

  private void answers(StepResult last) {
    Response response = last.response();
    if (run.steps().size() > 1) {
      line("%n  In step %d:", last.index() + 1);
    }
    last.adaptation().ifPresent(this::rounds);
    heading("x", "y", "z");
    response.reactions().forEach((name, force) -> vector("reaction of " + name, force));
    vector("total load", response.totalLoad());
    response.reactionMoments().forEach((name, moment) -> vector("moment of " + name, moment));
    response.probes().forEach((name, at) -> vector("displacement at " + name, at.displacement()));
    connections(response.connections());
    if (!response.probes().isEmpty()) {
      heading("xx", "yy", "zz", "xy", "yz", "xz", "von Mises");
    }
    response
        .probes()
        .forEach((name, at) -> vector("stress at " + name, append(at.stress(), at.vonMises())));
    if (!response.hotSpots().isEmpty()) {
      heading("x", "y", "z", "von Mises");
    }
    for (int k = 0; k < Math.min(MOST_HOT_SPOTS, response.hotSpots().size()); k++) {
      HotSpot spot = response.hotSpots().get(k);
      vector(
          "hot spot " + (k + 1) + ", " + spot.status().label(),
          append(spot.position(), spot.vonMises()));
    }
  }

  private void effective(Effective effective) {
    heading(MeanStrain.NAMES.toArray(String[]::new));
    for (int row = 0; row < 6; row++) {
      vector(
          "effective stiffness, " + MeanStrain.NAMES.get(row),
          Arrays.copyOfRange(effective.stiffness(), 6 * row, 6 * row + 6));
    }
    double[] expansion = effective.expansion();
    if (expansion != null) {
      vector("effective expansion", expansion);
    }
    line("");
    vector("Young's moduli, x y z", effective.young());
    vector("Poisson's ratios, xy xz yz", effective.poisson());
    vector("shear moduli, xy xz yz", effective.shear());
    vector("bulk modulus", new double[] {effective.bulk()});
    line("");
    double[] fractions = effective.mixture().fractions();
    for (int k = 0; k < Math.min(fractions.length, MOST_SELECTIONS); k++) {
      line("  %-26s %12s", "volume of materials[" + k + "]", percent(fractions[k]));
    }
    line("  %-26s %12s", "void", percent(effective.mixture().voidFraction()));
  }

  private void connections(Connections connections) {
    connections
        .rigidMotions()
        .forEach(
            (name, motion) -> {
              vector("displacement of " + name, Vectors.at(motion, 0));
              vector("rotation of " + name, Vectors.at(motion, 1));
            });
    List<Connections.Passage> ties = connections.ties();
    if (!ties.isEmpty()) {
      heading("force x", "force y", "force z", "area", "largest gap");
    }
    for (Connections.Passage tie : ties.subList(0, Math.min(ties.size(), MOST_SELECTIONS))) {
      vector("tie " + tie.name(), append(append(tie.force(), tie.area()), tie.largestGap()));
    }
    if (ties.size() > MOST_SELECTIONS) {
      line("  and %d more", ties.size() - MOST_SELECTIONS);
    }
  }

  private static double[] append(double[] values, double last) {
    double[] all = Arrays.copyOf(values, values.length + 1);
    all[values.length] = last;
    return all;
  }

  private void heading(String... components) {
    StringJoiner labels = new StringJoiner(" ");
    for (String component : components) {
      labels.add(format("%12s", component));
    }
    line("%n  %-26s %s", "", labels);
  }

  private String verdict() {
    if (!run.converged()) {
      return "NOT CONVERGED";
    }
    String reached = run.firstInaccurate().isEmpty() ? " reached" : " NOT REACHED";
    return run.steps()
        .get(0)
        .adaptation()
        .map(rounds -> "accuracy of " + Numbers.text(100 * rounds.accuracy()) + "%" + reached)
        .orElse("converged");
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
