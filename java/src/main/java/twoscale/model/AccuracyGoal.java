package twoscale.model;

/**
 * What adaptive refinement aims at.
 *
 * @param error the relative error in the energy norm, and of each probe's stress
 * @param maxUnknowns where it gives up, unless memory runs out first
 */
public record AccuracyGoal(double error, long maxUnknowns) {
  /** No limit but memory. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  /** The solver's tolerance that leaves an error far below this one. */
  public double tolerance() {
    return 1e-3 * error;
  }
}
