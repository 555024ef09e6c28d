package twoscale.linalg;

import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/**
 * The Cholesky factor of a whole matrix, made and used by all of a rank's threads. Each takes a
 * share of the subtrees of the nested dissection, and one takes the separators above them.
 */
public final class ThreadedCholesky implements AutoCloseable {
  /** A smaller share is done before a thread has woken. */
  private static final int NODES_PER_SHARE = 500;

  /** Beyond this the separators take most of the time, and each share needs its own work space. */
  private static final int MOST_SHARES = 8;

  private final Threads threads;
  private final int shares;
  private final PatchCholesky factor;
  private final double[] work;

  public ThreadedCholesky(BlockMatrix matrix, PatchCholesky.Precision precision, Threads threads) {
    this.threads = threads;
    int wanted = Math.min(Math.min(threads.count(), MOST_SHARES), matrix.size() / NODES_PER_SHARE);
    shares = wanted > 1 ? wanted : 0;
    work = new double[Math.multiplyExact(4 * shares, matrix.size())];
    factor = PatchCholesky.factorize(matrix, matrix.allNodes(), precision, shares);
  }

  /** Solves in place. */
  public void solve(double[] vector) {
    if (shares == 0) {
      factor.solve(vector);
      return;
    }
    factor.requireRoom(vector.length);
    long handle = factor.handle();
    threads.forEach(shares, share -> Kernels.choleskyForwardShare(handle, share, vector, work));
    Kernels.choleskySolveTrunk(handle, vector, work);
    threads.forEach(shares, share -> Kernels.choleskyBackwardShare(handle, share, vector, work));
  }

  @Override
  public void close() {
    factor.close();
  }
}
