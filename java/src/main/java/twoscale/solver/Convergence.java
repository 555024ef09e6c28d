package twoscale.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.DistributedMatrix;
import twoscale.model.Method;
import twoscale.model.Option;
import twoscale.model.SolverOptions;

/**
 * The course of one solve: it ends when {@link Acceptance} accepts a solution, when the iterations
 * run out, or when they no longer help. Keeps the history, and the best solution in case none is
 * accepted.
 */
public final class Convergence {
  /** A descent that does not cut the true residual by a tenth has met the rounding. */
  private static final double DESCENT_GAIN = 0.9;

  private static final int DESCENT_PATIENCE = 3;

  /** At the rounding floor a correction cuts its residual by this, to find the error beneath. */
  private static final double FLOOR_REDUCTION = 1e-3;

  /** Where only a test other than the tolerance's is missed, aim this far below what it asks. */
  private static final double MARGIN = 0.5;

  /** Forces that vanish would ask for any reduction; this is the most between two checks. */
  private static final double DEEPEST_REDUCTION = 1e-9;

  private final FineSystem system;
  private final Acceptance acceptance;
  private final Method method;
  private final DistributedMatrix matrix;
  private final double[] rhs;
  private final double rhsNorm;
  private final double tolerance;
  private final int maxIterations;
  private final int patience;
  private final Progress progress;
  private final Timings timings;
  private final List<Double> history = new ArrayList<>();
  private final double[] residual;

  /** Null for a descent, whose latest solution is its best. */
  private final double @Nullable [] best;

  private Verdict latest;
  private double lowestExcess = Double.POSITIVE_INFINITY;
  private double lowest = Double.POSITIVE_INFINITY;
  private int checksSinceLowest;
  private int measuredIterations;

  /**
   * Starts on the system as it now stands. Collective.
   *
   * @param patience how many checks in a row may fail to lower the residual
   */
  public Convergence(
      FineSystem system, SolverOptions options, int patience, Progress progress, Timings timings) {
    this(
        system,
        options,
        patience,
        progress,
        timings,
        new double[system.rhs().length],
        new double[system.rhs().length]);
  }

  /**
   * The same for a method whose every step lowers the error's energy. Collective.
   *
   * @param residual where each check leaves the true residual
   */
  public static Convergence ofDescent(
      FineSystem system,
      SolverOptions options,
      Progress progress,
      Timings timings,
      double[] residual) {
    return new Convergence(system, options, DESCENT_PATIENCE, progress, timings, residual, null);
  }

  private Convergence(
      FineSystem system,
      SolverOptions options,
      int patience,
      Progress progress,
      Timings timings,
      double[] residual,
      double @Nullable [] best) {
    this.system = system;
    this.residual = residual;
    this.best = best;
    this.patience = patience;
    this.progress = progress;
    this.timings = timings;
    matrix = system.matrix();
    rhs = system.rhs();
    tolerance = options.tolerance();
    method = options.method();
    acceptance = new Acceptance(system, tolerance);
    rhsNorm = acceptance.rhsNorm();
    latest = acceptance.ofZero();
    maxIterations = options.integer(Option.MAX_ITERATIONS);
  }

  /** Takes the starting solution, which becomes zero if there is no load. Collective. */
  public void start(double[] solution) {
    if (rhsNorm == 0) {
      Arrays.fill(solution, 0);
    }
    if (matrix.norm(solution) > 0) {
      measure(solution);
      keepIfBest(solution);
      acceptance.forgetDiagonal();
    } else {
      // Zero has a residual of 1, which early iterates exceed although they are far nearer.
      System.arraycopy(rhs, 0, residual, 0, rhs.length);
    }
  }

  /**
   * Ends an iteration by measuring its solution. After inner iterations it corrects the record of
   * the last one instead. Collective.
   */
  public void check(double[] solution) {
    measure(solution);
    keepIfBest(solution);
    if (history.size() > measuredIterations) {
      history.set(history.size() - 1, latest.residual());
    } else {
      note(latest.residual());
    }
    measuredIterations = history.size();
  }

  /** Ends an inner iteration, whose residual's norm is known only by recurrence. */
  public void noteInner(double residualNorm) {
    note(residualNorm / rhsNorm);
  }

  /** Whether to stop: converged, out of iterations, or getting no better. */
  public boolean isOver() {
    return isMet() || remainingIterations() <= 0 || isStuck();
  }

  /** Whether the last check accepted its solution. */
  public boolean isMet() {
    return latest.isAccepted();
  }

  /** Whether some material is so soft that a small residual says little about it. */
  public boolean hidesErrors() {
    return acceptance.hidesErrors();
  }

  /** Counts fruitless checks from zero again, after the method has changed. */
  public void renewPatience() {
    checksSinceLowest = 0;
  }

  /**
   * Leaves the best solution that was seen, and reports the solve. Collective.
   *
   * @param statistics the method's own counts
   */
  public SolveReport finish(
      double[] solution, long patches, long patchesFactorized, Map<String, Number> statistics) {
    boolean stuck = isStuck();
    if (best != null && !isMet() && Double.isFinite(lowest) && !isAsGoodAsAny()) {
      System.arraycopy(best, 0, solution, 0, best.length);
      measure(solution);
    } else if (!Double.isFinite(latest.residual())) {
      acceptance.recover(solution);
      measure(solution);
    }
    Map<String, Number> all = new LinkedHashMap<>(statistics);
    if (!Double.isNaN(latest.imbalance())) {
      all.put("imbalance", latest.imbalance());
    }
    if (latest.kind() == Verdict.Ruling.AT_FLOOR) {
      all.put("roundingFloor", 1);
    }
    if (isMet() && !latest.remark().isEmpty()) {
      progress.notice(latest.remark());
    }
    return new SolveReport(
        isMet(),
        history.size(),
        latest.residual(),
        List.copyOf(history),
        CoarseUnknowns.count(system),
        patches,
        patchesFactorized,
        all,
        isMet() ? "" : failure(stuck));
  }

  /** At the floor, the residual no longer tells better from worse. */
  private boolean isAsGoodAsAny() {
    return latest.residual() <= lowest || latest.kind() == Verdict.Ruling.BLURRED;
  }

  private String failure(boolean stuck) {
    String reason = "after " + history.size() + " iteration(s), " + latest.remark() + ". ";
    if (!stuck) {
      return reason
          + "Raise solver.maxIterations"
          + (method == Method.AUTO ? "." : ", or try --method auto.");
    }
    if (latest.kind() != Verdict.Ruling.BLURRED && method != Method.FR) {
      return reason + "More iterations do not help. Try --method fr.";
    }
    return reason
        + "Some part moves too far for its strain to show in double precision. Lessen the contrast"
        + " between the moduli, take any large rigid motion out of the supports, support thin"
        + " and loosely held parts better, or accept this error with a looser solver.tolerance.";
  }

  /** Sets {@link #residual} to that of a solution between two checks. Collective. */
  public void updateResidual(double[] solution) {
    timings.time("residual", () -> acceptance.residual(solution, residual));
  }

  /** The loads less the matrix times the last solution measured. The caller may overwrite it. */
  public double[] residual() {
    return residual;
  }

  /** The norm of {@link #residual}, relative to the loads'. */
  public double relativeResidual() {
    return latest.residual();
  }

  /** The norm of {@link #residual}. */
  public double residualNorm() {
    return latest.residual() * rhsNorm;
  }

  /** The norm that the residual should reach before the next check. */
  public double target() {
    if (latest.kind() == Verdict.Ruling.BLURRED) {
      return FLOOR_REDUCTION * residualNorm();
    }
    return latest.residual() > tolerance
        ? tolerance * rhsNorm
        : Math.max(DEEPEST_REDUCTION, MARGIN / Math.max(1, latest.excess())) * residualNorm();
  }

  public int iterations() {
    return history.size();
  }

  public int remainingIterations() {
    return maxIterations - history.size();
  }

  private boolean isStuck() {
    return !isMet() && (checksSinceLowest >= patience || !Double.isFinite(latest.residual()));
  }

  private void measure(double[] solution) {
    long start = System.nanoTime();
    latest = acceptance.judge(solution, residual);
    timings.addSince("residual", start);
  }

  private void keepIfBest(double[] solution) {
    // Only the verdicts that applied every test can be compared by their excess.
    boolean complete = !Double.isNaN(latest.imbalance());
    boolean gained =
        latest.residual() < (best == null ? DESCENT_GAIN : 1) * lowest
            || (complete && latest.excess() < DESCENT_GAIN * lowestExcess);
    checksSinceLowest = gained ? 0 : checksSinceLowest + 1;
    if (complete) {
      lowestExcess = Math.min(lowestExcess, latest.excess());
    }
    if (latest.residual() < lowest) {
      lowest = latest.residual();
      if (best != null) {
        System.arraycopy(solution, 0, best, 0, best.length);
      }
    }
  }

  private void note(double relativeResidual) {
    history.add(relativeResidual);
    progress.iteration(history.size(), relativeResidual);
  }
}
