package twoscale.model;

/**
 * A condition taken apart into those of its comparisons that are not linear in the position. Only
 * they can come out differently on a facet and on the curved surface that it stands for.
 */
public interface Comparisons {
  /** For each comparison, by how much it holds at a position. It fails unless that is positive. */
  double[] margins(double[] position);

  /** Whether the condition holds at a position, if its comparisons had these margins there. */
  boolean holds(double[] position, double[] margins);

  /** Whether the margins' sizes mean anything, and not only their signs. */
  boolean isGraded();

  /** A condition that cannot be taken apart, as a single comparison. */
  static Comparisons opaque(Field condition) {
    return new Comparisons() {
      @Override
      public double[] margins(double[] position) {
        return new double[] {condition.at(position[0], position[1], position[2]) != 0 ? 1 : -1};
      }

      @Override
      public boolean holds(double[] position, double[] margins) {
        return margins[0] > 0;
      }

      @Override
      public boolean isGraded() {
        return false;
      }
    };
  }
}
