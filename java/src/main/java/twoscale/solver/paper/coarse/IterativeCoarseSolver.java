package twoscale.solver.paper.coarse;

import java.util.Map;
import twoscale.linalg.ConjugateGradient;
import twoscale.linalg.DistributedMatrix;
import twoscale.model.Option;
import twoscale.model.SolverOptions;

/**
 * The coarse solve of tsi: once the enrichment has settled, CG on all ranks, preconditioned by an
 * earlier factorization.
 */
final class IterativeCoarseSolver implements CoarseSolver {
  private static final int FIRST_DIRECT_PASSES = 2;

  private final DirectCoarseSolver direct;
  private final double switchResidual;
  private final int refreshIterations;
  private boolean stale = true;

  IterativeCoarseSolver(DistributedMatrix matrix, SolverOptions options) {
    direct = new DirectCoarseSolver(matrix, options);
    switchResidual = options.tolerance() * options.number(Option.SWITCH_FACTOR);
    refreshIterations = options.integer(Option.REFRESH_ITERATIONS);
  }

  @Override
  public double[] solve(double[] rhs, int iterations, double fineResidual) {
    if (!stale && iterations >= FIRST_DIRECT_PASSES && fineResidual < switchResidual) {
      double[] solution = new double[rhs.length];
      ConjugateGradient.Outcome outcome = direct.iterate(rhs, solution);
      if (outcome.converged()) {
        stale = outcome.iterations() > refreshIterations;
        return solution;
      }
    }
    stale = false;
    return direct.solve(rhs, iterations, fineResidual);
  }

  @Override
  public Map<String, Number> takeStatistics() {
    return direct.takeStatistics();
  }

  @Override
  public void close() {
    direct.close();
  }
}
