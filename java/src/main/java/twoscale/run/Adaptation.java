package twoscale.run;

import java.util.List;
import java.util.OptionalDouble;

/**
 * How one step was refined toward its accuracy. The same on every rank.
 *
 * @param accuracy the relative error that was asked for
 * @param rounds one for each mesh, the last being that of the step's results
 * @param shortfall if the accuracy was missed: why, what was reached and what more would cost. It
 *     is empty otherwise
 */
public record Adaptation(double accuracy, List<Round> rounds, String shortfall) {
  /**
   * One solve on one mesh.
   *
   * @param energyError the true error, if the case gives an exact solution
   * @param seconds for building the mesh, assembling, solving and estimating
   * @param hotSpotStresses this round's von Mises stress at each of the step's final hot spots, in
   *     their order; NaN where it was too low to be kept
   */
  public record Round(
      long unknowns,
      double estimatedError,
      OptionalDouble energyError,
      double seconds,
      List<Double> hotSpotStresses) {}

  public boolean reached() {
    return shortfall.isEmpty();
  }
}
