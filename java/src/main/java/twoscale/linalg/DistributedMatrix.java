package twoscale.linalg;

import java.util.Arrays;
import twoscale.bindings.Kernels;
import twoscale.parallel.Communicator;
import twoscale.parallel.SharedNodes;
import twoscale.parallel.Threads;

/**
 * The sum of every rank's {@link Operator}. Its vectors have three values for each local node and
 * are <em>consistent</em>: all ranks that share a node hold the same values for it.
 */
public final class DistributedMatrix {
  private final Operator local;
  private final SharedNodes shared;
  private final Threads threads;

  public DistributedMatrix(Operator local, SharedNodes shared, Threads threads) {
    this.local = local;
    this.shared = shared;
    this.threads = threads;
  }

  /** This rank's part. */
  public Operator local() {
    return local;
  }

  public SharedNodes shared() {
    return shared;
  }

  public Threads threads() {
    return threads;
  }

  public Communicator communicator() {
    return shared.communicator();
  }

  /** Sets y to A·x. Collective. */
  public void multiply(double[] x, double[] y) {
    local.multiply(x, y);
    shared.sum(y, 3);
  }

  /** Sets r to b − A·x and returns its norm. Collective. */
  public double residual(double[] b, double[] x, double[] r) {
    multiply(x, r);
    combine(1, b, -1, r);
    return norm(r);
  }

  /** The diagonal at the nodes that this rank owns, and zero at the others. Collective. */
  public double[] ownedDiagonal() {
    double[] diagonal = local.diagonal();
    shared.sum(diagonal, 3);
    for (int node : shared.foreignNodes()) {
      Arrays.fill(diagonal, 3 * node, 3 * node + 3, 0);
    }
    return diagonal;
  }

  /** Sets y to a·x + b·y. */
  public void combine(double a, double[] x, double b, double[] y) {
    VectorKernels.combine(a, x, b, y, 3 * local.size(), threads);
  }

  /** The scalar product, with each shared node counted once. Collective. */
  public double dot(double[] a, double[] b) {
    double sum = threads.sum(3 * local.size(), (from, to) -> Kernels.vectorDot(a, b, from, to));
    for (int node : shared.foreignNodes()) {
      int at = 3 * node;
      sum -= a[at] * b[at] + a[at + 1] * b[at + 1] + a[at + 2] * b[at + 2];
    }
    return communicator().sum(sum);
  }

  /** The Euclidean norm. Collective. */
  public double norm(double[] a) {
    return Math.sqrt(Math.max(0, dot(a, a)));
  }
}
