package twoscale.run;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import twoscale.adapt.Adviser;
import twoscale.mesh.FineMesh;
import twoscale.model.AccuracyGoal;
import twoscale.model.Probe;
import twoscale.post.HotSpot.Trend;
import twoscale.run.memory.Amounts;

/** Says why a step missed its accuracy, what it reached and what more would cost. */
final class Shortfall {
  /** What stopped the refinement. */
  enum Limit {
    UNKNOWNS,
    MEMORY,
    DEPTH,
    SOLVER
  }

  /** The share of the accuracy that a cost is given for, as refinement aims below it. */
  private static final double MARGIN = 0.8;

  /** The power of the unknowns at which the error falls along a jump that cuts through cells. */
  private static final double SLOWEST = 0.25;

  private Shortfall() {}

  /** Some sentences, or nothing if the accuracy was reached. */
  static String of(
      AccuracyGoal goal,
      List<Adaptation.Round> rounds,
      Adviser adviser,
      Limit limit,
      Workspace work) {
    if (limit == Limit.SOLVER) {
      return "The solver did not converge in round " + rounds.size() + ".";
    }
    Adaptation.Round last = rounds.get(rounds.size() - 1);
    List<String> sentences = new ArrayList<>();
    boolean tooCoarse = !(last.estimatedError() <= goal.error());
    if (tooCoarse) {
      sentences.add(
          String.format(
              "The estimated error is %s with %s unknowns, and %s was asked for.",
              percent(last.estimatedError()),
              Amounts.count(last.unknowns()),
              percent(goal.error())));
    }
    for (Probe probe : adviser.probes(Trend.UNRESOLVED)) {
      sentences.add("The stress at probe \"" + probe.name() + "\" has not settled.");
    }
    for (String place : adviser.unsettledRegions()) {
      sentences.add(
          "The faces that the condition at "
              + place
              + " selects miss its area by more than the accuracy; make it a group of the mesh.");
    }
    if (!sentences.isEmpty()) {
      sentences.add(cause(limit, goal, work.space().order()));
    }
    if (tooCoarse && limit != Limit.DEPTH) {
      sentences.add(cost(goal, rounds, work));
    }
    for (Probe probe : adviser.probes(Trend.SINGULAR)) {
      sentences.add(
          "The stress at probe \""
              + probe.name()
              + "\" is singular: it grows with every refinement. Move the probe off the sharp"
              + " corner, the support's edge or the point load.");
    }
    return String.join(" ", sentences);
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.3g%%", 100 * share);
  }

  private static String cause(Limit limit, AccuracyGoal goal, int order) {
    return switch (limit) {
      case UNKNOWNS ->
          "A finer mesh would exceed refinement.maxUnknowns, which is "
              + Amounts.count(goal.maxUnknowns())
              + ".";
      case MEMORY -> "A finer mesh would not fit in memory.";
      default ->
          "The cells that need refining have been split "
              + FineMesh.mostLevels(order)
              + " times, which is the most. Start from a mesh that is finer there, or raise"
              + " mesh.refine.";
    };
  }

  /** Extrapolates at the rate of the last rounds, but no faster than the order allows. */
  private static String cost(AccuracyGoal goal, List<Adaptation.Round> rounds, Workspace work) {
    Adaptation.Round last = rounds.get(rounds.size() - 1);
    Adaptation.Round earlier = rounds.get(Math.max(0, rounds.size() - 3));
    double best = work.space().order() / 3.0;
    double seen =
        Math.log(earlier.estimatedError() / last.estimatedError())
            / Math.log((double) last.unknowns() / (double) earlier.unknowns());
    double rate = Double.isFinite(seen) ? Math.max(SLOWEST, Math.min(best, seen)) : best;
    double growth = Math.pow(last.estimatedError() / (MARGIN * goal.error()), 1 / rate);
    double unknowns = Math.min(1e18, growth * (double) last.unknowns());
    return "Reaching it would take about "
        + Amounts.count(new BigDecimal(unknowns, new MathContext(2)).longValue())
        + " unknowns and "
        + Amounts.bytes(work.estimate(growth).totalBytes())
        + " of memory"
        + (work.space().order() == 1 ? ", and far less with \"order\": 2." : ".");
  }
}
