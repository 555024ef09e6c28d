package twoscale.solver.paper.patch;

import twoscale.linalg.BlockMatrices;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.DistributedFactorization;
import twoscale.parallel.Communicator;
import twoscale.parallel.SharedNodes;
import twoscale.space.Space;

/**
 * A patch that spans ranks, solved by MUMPS on just those ranks. Every method is collective over
 * them.
 */
final class DistributedPatch implements Patch {
  private final DistributedFactorization factorization;
  private final double[] own;

  DistributedPatch(Communicator ranks, Space space, int[] nodes) {
    long[] keys = new long[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      keys[i] = space.keys()[nodes[i]];
    }
    SharedNodes shared =
        SharedNodes.of(ranks, keys, nodes.length, i -> space.shared().isShared(nodes[i]));
    factorization = new DistributedFactorization(shared, DistributedFactorization.Settings.EXACT);
    own = new double[3 * nodes.length];
  }

  @Override
  public void factorize(BlockMatrix matrix, int[] nodes) {
    factorization.factorize(BlockMatrices.principal(matrix, nodes));
  }

  @Override
  public void solve(double[] values, int offset) {
    System.arraycopy(values, offset, own, 0, own.length);
    factorization.solve(own, own);
    System.arraycopy(own, 0, values, offset, own.length);
  }

  @Override
  public void close() {
    factorization.close();
  }
}
