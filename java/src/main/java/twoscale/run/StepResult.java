package twoscale.run;

import java.util.Map;
import java.util.Optional;
import twoscale.post.Response;
import twoscale.solver.SolveReport;

/**
 * The figures of one solved step. The same on every rank.
 *
 * @param index counted from zero
 * @param solveSeconds this step's share of the time {@code solve}
 * @param adaptation its rounds of refinement, if the case asks for an accuracy
 */
public record StepResult(
    int index,
    Map<String, Double> parameters,
    SolveReport report,
    Response response,
    double solveSeconds,
    Optional<Adaptation> adaptation) {
  /** Why the step missed its accuracy, if it did. */
  public Optional<String> shortfall() {
    return adaptation.filter(rounds -> !rounds.reached()).map(Adaptation::shortfall);
  }

  public boolean converged() {
    return report.converged();
  }
}
