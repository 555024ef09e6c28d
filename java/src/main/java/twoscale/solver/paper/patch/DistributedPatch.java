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

  DistributedPatch(Communicator ranks, Space space, int[] nodes) {
    long[] keys = new long[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      keys[i] = space.keys()[nodes[i]];
    }
    SharedNodes shared =
        SharedNodes.of(ranks, keys, nodes.length, i -> space.shared().isShared(nodes[i]));
    factorization = new DistributedFactorization(shared, DistributedFactorization.Settings.EXACT);
  }

  @Override
  public void factorize(BlockMatrix matrix, int[] nodes) {
    factorization.factorize(BlockMatrices.principal(matrix, nodes));
  }

  @Override
  public void solve(double[] values) {
    factorization.solve(values, values);
  }

  @Override
  public void close() {
    factorization.close();
  }
}
