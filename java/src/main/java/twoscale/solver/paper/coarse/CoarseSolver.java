package twoscale.solver.paper.coarse;

import java.util.Map;
import twoscale.linalg.DistributedMatrix;
import twoscale.model.SolverOptions;

/**
 * Solves the coarse problem at each pass of the scale loop, which is all that ts, tsi and tsdd
 * differ in. The unknown is a correction, so zero is the warm start: it stands for everything that
 * earlier iterations and steps have found.
 */
public interface CoarseSolver extends AutoCloseable {
  /** The solver of a method, for a matrix whose values change between solves. Collective. */
  static CoarseSolver of(DistributedMatrix matrix, SolverOptions options) {
    return switch (options.method()) {
      case TS -> new DirectCoarseSolver(matrix, options);
      case TSI -> new IterativeCoarseSolver(matrix, options);
      case TSDD -> new DecomposedCoarseSolver(matrix, options);
      default -> throw new IllegalArgumentException(options.method() + " has no scale loop");
    };
  }

  /**
   * Returns the solution for the matrix as it now stands. Collective.
   *
   * @param iterations how many passes of the scale loop this step has completed
   * @param fineResidual the relative residual after the last of them
   */
  double[] solve(double[] rhs, int iterations, double fineResidual);

  /** The counts since the last call, for the summary. */
  Map<String, Number> takeStatistics();

  /** Frees the factors. Collective. */
  @Override
  void close();
}
