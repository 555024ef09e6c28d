package twoscale.solver.direct;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.ConjugateGradient;
import twoscale.linalg.DistributedFactorization;
import twoscale.linalg.DistributedMatrix;
import twoscale.model.Method;
import twoscale.model.SolverOptions;
import twoscale.solver.Convergence;
import twoscale.solver.SolveReport;
import twoscale.solver.Solver;

/**
 * MUMPS on the whole fine system: fr in full rank, blr in block low-rank form with the tolerance as
 * its dropping parameter. If the solution is not accepted, fr refines it iteratively, and blr runs
 * CG from it with the factorization as the preconditioner.
 */
public final class DirectSolver implements Solver {
  /** Rounding has the last word once this many rounds in a row bring nothing. */
  private static final int PATIENCE = 3;

  private final FineSystem system;
  private final SolverOptions options;
  private final Progress progress;
  private final Timings timings;
  private final boolean lowRank;
  private final DistributedFactorization factorization;
  private boolean factorized;

  /** Collective. */
  public DirectSolver(
      FineSystem system, SolverOptions options, Progress progress, Timings timings) {
    this.system = system;
    this.options = options;
    this.progress = progress;
    this.timings = timings;
    lowRank = options.method() == Method.BLR;
    factorization =
        new DistributedFactorization(
            system.matrix().shared(),
            DistributedFactorization.Settings.EXACT.withDropping(
                lowRank ? options.tolerance() : 0));
  }

  @Override
  public SolveReport solve(double[] solution) {
    boolean analyse = !factorization.isAnalysed();
    boolean factorize = !factorized || system.matrixChanged();
    if (factorize) {
      progress.phase("factorization");
      factorized = false;
      timings.time("factorization", () -> factorization.factorize(system.matrix().local().rows()));
      factorized = true;
    }
    Convergence convergence = new Convergence(system, options, PATIENCE, progress, timings);
    Arrays.fill(solution, 0);
    convergence.start(solution);
    while (!convergence.isOver()) {
      if (lowRank && convergence.iterations() > 0) {
        iterate(solution, convergence);
      } else {
        refine(solution, convergence);
      }
    }

    Map<String, Number> statistics = new LinkedHashMap<>();
    statistics.put("analyses", analyse ? 1 : 0);
    statistics.put("factorizations", factorize ? 1 : 0);
    statistics.put("factorEntries", factorization.entries());
    statistics.put("fullRankEntries", factorization.fullRankEntries());
    return convergence.finish(solution, 0, 0, statistics);
  }

  private void refine(double[] solution, Convergence convergence) {
    double[] correction = convergence.residual();
    substitute(correction, correction);
    for (int i = 0; i < solution.length; i++) {
      solution[i] += correction[i];
    }
    convergence.check(solution);
  }

  private void iterate(double[] solution, Convergence convergence) {
    DistributedMatrix matrix = system.matrix();
    // Small steps are summed apart, or each would add the rounding of the whole solution.
    double[] correction = new double[solution.length];
    new ConjugateGradient(matrix::multiply, this::substitute, matrix::dot)
        .improve(
            correction,
            convergence.residual(),
            convergence.target(),
            convergence.remainingIterations(),
            convergence::noteInner);
    matrix.combine(1, correction, 1, solution);
    convergence.check(solution);
  }

  private void substitute(double[] rhs, double[] solution) {
    timings.time("substitutions", () -> factorization.solve(rhs, solution));
  }

  @Override
  public void close() {
    factorization.close();
  }
}
