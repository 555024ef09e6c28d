package twoscale.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.DistributedMatrix;
import twoscale.model.Option;
import twoscale.model.SolverOptions;

/**
 * The stopping rule of one solve: the true residual over every free row, against the tolerance.
 * Keeps the history, and the best solution in case the tolerance is never met.
 */
public final class Convergence {
  /** A descent that does not cut the true residual by a tenth has met the rounding. */
  private static final double DESCENT_GAIN = 0.9;

  private static final int DESCENT_PATIENCE = 3;

  private final FineSystem system;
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

  private double latest = Double.POSITIVE_INFINITY;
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
    rhsNorm = matrix.norm(rhs);
    tolerance = options.tolerance();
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
    } else {
      // Zero has a residual of 1, which early iterates exceed although they are far nearer.
      System.arraycopy(rhs, 0, residual, 0, rhs.length);
      latest = rhsNorm == 0 ? 0 : 1;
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
      history.set(history.size() - 1, latest);
    } else {
      note(latest);
    }
    measuredIterations = history.size();
  }

  /** Ends an inner iteration, whose residual's norm is known only by recurrence. */
  public void noteInner(double residualNorm) {
    note(residualNorm / rhsNorm);
  }

  /** Whether to stop: converged, out of iterations, or getting no better. */
  public boolean isOver() {
    return latest <= tolerance || remainingIterations() <= 0 || isStuck();
  }

  /** Whether the last check met the tolerance. */
  public boolean isMet() {
    return latest <= tolerance;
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
    if (isStuck()) {
      String cause =
          best != null
              ? "."
              : ", where rounding in double precision limits this problem. Raise solver.tolerance above that.";
      progress.notice(
          String.format(Locale.ROOT, "The residual has stopped falling at %.1e%s", lowest, cause));
    }
    if (best != null && !(isMet() || latest <= lowest)) {
      System.arraycopy(best, 0, solution, 0, best.length);
      measure(solution);
    }
    return new SolveReport(
        isMet(),
        history.size(),
        latest,
        List.copyOf(history),
        CoarseUnknowns.count(system),
        patches,
        patchesFactorized,
        statistics);
  }

  /** The loads less the matrix times the last solution measured. The caller may overwrite it. */
  public double[] residual() {
    return residual;
  }

  /** The norm of {@link #residual}, relative to the loads'. */
  public double relativeResidual() {
    return latest;
  }

  /** The norm of {@link #residual}. */
  public double residualNorm() {
    return latest * rhsNorm;
  }

  /** The norm that the residual must reach. */
  public double target() {
    return tolerance * rhsNorm;
  }

  public int iterations() {
    return history.size();
  }

  public int remainingIterations() {
    return maxIterations - history.size();
  }

  private boolean isStuck() {
    return !(latest <= tolerance) && (checksSinceLowest >= patience || !Double.isFinite(latest));
  }

  private void measure(double[] solution) {
    long start = System.nanoTime();
    double norm = matrix.residual(rhs, solution, residual);
    latest = norm == 0 ? 0 : norm / rhsNorm;
    timings.addSince("residual", start);
  }

  private void keepIfBest(double[] solution) {
    checksSinceLowest =
        latest < (best == null ? DESCENT_GAIN : 1) * lowest ? 0 : checksSinceLowest + 1;
    if (latest < lowest) {
      lowest = latest;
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
