package twoscale.solver.paper.coarse;

import java.util.LinkedHashMap;
import java.util.Map;
import twoscale.linalg.ConjugateGradient;
import twoscale.linalg.DistributedFactorization;
import twoscale.linalg.DistributedMatrix;
import twoscale.model.Option;
import twoscale.model.SolverOptions;

/**
 * The coarse solve of ts: a new MUMPS factorization each time, on at most {@code nbp_max} ranks,
 * with the analysis done once.
 */
final class DirectCoarseSolver implements CoarseSolver {
  /** CG with a factorization as its preconditioner is given up after this many iterations. */
  private static final int MAX_CG_ITERATIONS = 100;

  private final DistributedMatrix matrix;
  private final DistributedFactorization factorization;
  private final boolean lowRank;
  private final double reduction;
  private int factorizations;
  private int cgIterations;

  DirectCoarseSolver(DistributedMatrix matrix, SolverOptions options) {
    this.matrix = matrix;
    lowRank = options.flag(Option.COARSE_BLR);
    reduction = options.number(Option.COARSE_TOLERANCE);
    DistributedFactorization.Settings settings =
        DistributedFactorization.Settings.EXACT
            .withShift(0)
            .withMaxRanks(options.integer(Option.COARSE_RANKS))
            .withDropping(lowRank ? options.tolerance() : 0);
    factorization = new DistributedFactorization(matrix.shared(), settings);
  }

  @Override
  public double[] solve(double[] rhs, int iterations, double fineResidual) {
    factorization.factorize(matrix.local().rows());
    factorizations++;
    double[] solution = new double[rhs.length];
    if (lowRank) {
      iterate(rhs, solution);
    } else {
      factorization.solve(rhs, solution);
    }
    return solution;
  }

  /** Runs CG from a zero solution, preconditioned by the last factorization. Collective. */
  ConjugateGradient.Outcome iterate(double[] rhs, double[] solution) {
    ConjugateGradient.Outcome outcome =
        new ConjugateGradient(matrix::multiply, factorization::solve, matrix::dot)
            .improve(
                solution, rhs.clone(), reduction * matrix.norm(rhs), MAX_CG_ITERATIONS, norm -> {});
    cgIterations += outcome.iterations();
    return outcome;
  }

  @Override
  public Map<String, Number> takeStatistics() {
    Map<String, Number> statistics = new LinkedHashMap<>();
    statistics.put("coarseFactorizations", factorizations);
    statistics.put("coarseIterations", cgIterations);
    statistics.put("coarseRanks", factorization.ranks());
    statistics.put("coarseFactorEntries", factorization.entries());
    statistics.put("coarseFullRankEntries", factorization.fullRankEntries());
    factorizations = 0;
    cgIterations = 0;
    return statistics;
  }

  @Override
  public void close() {
    factorization.close();
  }
}
