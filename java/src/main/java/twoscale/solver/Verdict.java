package twoscale.solver;

/**
 * What {@link Acceptance} makes of one solution.
 *
 * @param residual ‖A·u − B‖/‖B‖
 * @param excess by what factor the worst test is missed; at most 1 if all are met
 * @param imbalance that of the {@link ActingForces}, or NaN if it was too early to ask
 * @param remark why the solution is refused, or what to know about an accepted one; may be empty
 */
record Verdict(Ruling kind, double residual, double excess, double imbalance, String remark) {
  enum Ruling {
    /** Every test is met. */
    MET,
    /** Only rounding is left, and it does no harm. */
    AT_FLOOR,
    /** Only rounding is left in the residual, but the solution is not known to be good. */
    BLURRED,
    /** More iterations can help. */
    UNFINISHED
  }

  boolean isAccepted() {
    return kind == Ruling.MET || kind == Ruling.AT_FLOOR;
  }
}
