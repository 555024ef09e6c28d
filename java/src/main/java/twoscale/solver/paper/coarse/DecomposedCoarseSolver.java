package twoscale.solver.paper.coarse;

import java.util.LinkedHashMap;
import java.util.Map;
import twoscale.linalg.DistributedMatrix;
import twoscale.model.Option;
import twoscale.model.SolverOptions;
import twoscale.solver.paper.dd.DomainDecomposition;

/** The coarse solve of tsdd: domain decomposition, with the domains condensed anew each time. */
final class DecomposedCoarseSolver implements CoarseSolver {
  /** The scale loop goes on from wherever the interface solve has got to by then. */
  private static final int MAX_CG_ITERATIONS = 2000;

  private final DistributedMatrix matrix;
  private final DomainDecomposition decomposition;
  private final double reduction;
  private int factorizations;
  private int cgIterations;

  DecomposedCoarseSolver(DistributedMatrix matrix, SolverOptions options) {
    this.matrix = matrix;
    decomposition = new DomainDecomposition(matrix);
    reduction = options.number(Option.COARSE_TOLERANCE);
  }

  @Override
  public double[] solve(double[] rhs, int iterations, double fineResidual) {
    decomposition.condense();
    factorizations++;
    double[] solution = new double[rhs.length];
    cgIterations +=
        decomposition.improve(
            solution, rhs, reduction * matrix.norm(rhs), MAX_CG_ITERATIONS, norm -> {});
    return solution;
  }

  @Override
  public Map<String, Number> takeStatistics() {
    Map<String, Number> statistics = new LinkedHashMap<>();
    statistics.put("coarseFactorizations", factorizations);
    statistics.put("coarseIterations", cgIterations);
    statistics.put("coarseInterfaceUnknowns", decomposition.interfaceUnknowns());
    factorizations = 0;
    cgIterations = 0;
    return statistics;
  }

  @Override
  public void close() {
    decomposition.close();
  }
}
