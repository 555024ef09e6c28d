package twoscale.run;

import twoscale.post.Evaluation;
import twoscale.post.Stresses;
import twoscale.space.Space;

/** A solved step with this rank's fields, which are valid only until the next step begins. */
public record SolvedStep(StepResult result, Evaluation evaluation) {
  public Stresses stresses() {
    return evaluation.stresses();
  }

  public Space space() {
    return stresses().space();
  }

  /** Three values for each point of the space. */
  public double[] displacement() {
    return stresses().displacement();
  }
}
