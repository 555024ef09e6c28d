package twoscale.run;

import twoscale.post.Stresses;
import twoscale.space.Space;

/**
 * A solved step with this rank's fields, which are valid only until the next step begins.
 *
 * @param cellErrors each fine cell's part of the estimated error
 */
public record SolvedStep(StepResult result, Stresses stresses, float[] cellErrors) {
  public Space space() {
    return stresses.space();
  }

  /** Three values for each point of the space. */
  public double[] displacement() {
    return stresses.displacement();
  }
}
