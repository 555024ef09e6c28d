package twoscale.linalg;

/**
 * One rank's part of a symmetric linear map, with three values for each node. How it keeps its
 * entries is its own business. Nothing here communicates.
 */
public interface Operator {
  /** The number of nodes. */
  int size();

  /** Sets y to A·x. */
  void multiply(double[] x, double[] y);

  /**
   * Sets the direction to the smoother's correction plus beta times itself, and multiplies it in
   * the same pass. Returns this rank's share of its energy.
   */
  double multiplyDirection(Smoother smoother, double beta, double[] direction, double[] product);

  /** The bytes that one product moves. */
  long productBytes();

  /** The three scalars on each node's diagonal. */
  double[] diagonal();

  /** Every entry, for factorizations and exports. Not to be changed. */
  BlockMatrix rows();

  /** Pᵀ·A·P, whose rows have this schedule. */
  Operator coarsen(Prolongation p, RowSchedule schedule);

  /** A smoother for the entries as they now stand, in single or double precision. */
  Smoother smoother(boolean single);
}
