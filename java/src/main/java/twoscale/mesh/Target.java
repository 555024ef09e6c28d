package twoscale.mesh;

/** What local refinement must resolve. Several threads may ask at once. */
@FunctionalInterface
public interface Target {
  /**
   * Whether it touches a coarse cell, or a piece of one.
   *
   * @param corners the twelve coordinates of the piece
   * @param supports for each corner of the piece, the coarse cell's corners whose hat function is
   *     positive there, as four bits; the first corner's are the lowest
   * @param splitsLeft how many splits lie between this piece and the finest cells
   */
  boolean touches(int coarseCell, double[] corners, int supports, int splitsLeft);

  /** Frees what it keeps to answer faster. Its answers stay the same. */
  default void forget() {}
}
