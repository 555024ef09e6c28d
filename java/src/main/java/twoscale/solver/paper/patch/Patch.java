package twoscale.solver.paper.patch;

import twoscale.linalg.BlockMatrix;

/** One patch problem, held at zero on the patch's boundary. */
interface Patch extends AutoCloseable {
  /**
   * Factorizes the rows and columns of this rank's matrix that belong to the patch.
   *
   * @param nodes this rank's nodes of the patch, in ascending order
   */
  void factorize(BlockMatrix matrix, int[] nodes);

  /** Replaces the forces on the nodes, from an offset on, by the displacement that they cause. */
  void solve(double[] values, int offset);

  @Override
  void close();
}
