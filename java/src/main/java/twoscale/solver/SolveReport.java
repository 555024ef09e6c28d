package twoscale.solver;

import java.util.List;
import java.util.Map;

/**
 * What one solve did. The same on every rank.
 *
 * @param residual ‖A·u − B‖/‖B‖, recomputed in doubles from the solution that is returned
 * @param residualHistory the relative residual after each iteration
 * @param coarseUnknowns the free classical unknowns of the coarse problem
 * @param patches how many patch problems there are, over all ranks
 * @param patchesFactorized how many of them this solve factorized
 * @param statistics the method's own counts, for the summary
 * @param failure why the solve did not converge, and what can help; otherwise empty
 */
public record SolveReport(
    boolean converged,
    int iterations,
    double residual,
    List<Double> residualHistory,
    long coarseUnknowns,
    long patches,
    long patchesFactorized,
    Map<String, Number> statistics,
    String failure) {
  /** A report with no failure to explain. */
  public SolveReport(
      boolean converged,
      int iterations,
      double residual,
      List<Double> residualHistory,
      long coarseUnknowns,
      long patches,
      long patchesFactorized,
      Map<String, Number> statistics) {
    this(
        converged,
        iterations,
        residual,
        residualHistory,
        coarseUnknowns,
        patches,
        patchesFactorized,
        statistics,
        "");
  }
}
