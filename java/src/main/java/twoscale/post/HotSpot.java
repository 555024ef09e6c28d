package twoscale.post;

import java.util.Locale;

/** A separate peak of the von Mises stress. */
public record HotSpot(double x, double y, double z, double vonMises, Trend status) {
  /** What refinement does to a stress. */
  public enum Trend {
    /** It has settled. */
    CONVERGED,
    /** It grows without bound, so its value means nothing. */
    SINGULAR,
    /** The mesh is too coarse to tell. */
    UNRESOLVED;

    /** The word in the summary. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public double[] position() {
    return new double[] {x, y, z};
  }

  public HotSpot withStatus(Trend other) {
    return new HotSpot(x, y, z, vonMises, other);
  }
}
