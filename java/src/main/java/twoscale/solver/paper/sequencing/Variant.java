package twoscale.solver.paper.sequencing;

/** How much the sequencing makes of the patches' weights. */
public enum Variant {
  /** Takes patches in the order given. */
  V0,
  /** Takes the heaviest first. */
  V1,
  /** As V1, but fills a gap with a local patch that is lighter than the distributed ones. */
  V2
}
