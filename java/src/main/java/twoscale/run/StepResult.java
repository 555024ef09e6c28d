package twoscale.run;

import java.util.Map;
import twoscale.post.Response;
import twoscale.solver.SolveReport;

/**
 * The figures of one solved step. The same on every rank.
 *
 * @param index counted from zero
 * @param solveSeconds this step's share of the time {@code solve}
 */
public record StepResult(
    int index,
    Map<String, Double> parameters,
    SolveReport report,
    Response response,
    double solveSeconds) {
  public boolean converged() {
    return report.converged();
  }
}
