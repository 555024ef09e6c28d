package twoscale.linalg;

import twoscale.bindings.Kernels;
import twoscale.parallel.Communicator;
import twoscale.parallel.SharedNodes;
import twoscale.parallel.Threads;

/**
 * The sum of every rank's {@link Operator}. Its vectors have three values for each local node and
 * are <em>consistent</em>: all ranks that share a node hold the same values for it.
 */
public final class DistributedMatrix {
  private static final double NOTICEABLE = 1e-11;
  private static final double MARGIN = 3;
  private static final int SAMPLES = 2048;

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
    double norm = subtractFrom(b, r);
    // A residual far below any tolerance needs no second look, however rough it is.
    if (norm > NOTICEABLE * norm(b) && norm < MARGIN * roundingOfProduct(x)) {
      local.multiplyCompensated(x, r);
      shared.sum(r, 3);
      return subtractFrom(b, r);
    }
    return norm;
  }

  /** About the norm of the rounding errors in A·x, from a sample of rows. Collective. */
  private double roundingOfProduct(double[] x) {
    int stride = 1 + local.size() / SAMPLES;
    double squares = 0;
    for (int node = 0; node < local.size(); node += stride) {
      for (int c = 0; c < 3; c++) {
        double term = local.diagonal(node, c) * x[3 * node + c];
        squares += stride * term * term;
      }
    }
    return Math.ulp(1.0) * Math.sqrt(communicator().sum(squares));
  }

  private double subtractFrom(double[] b, double[] r) {
    combine(1, b, -1, r);
    return norm(r);
  }

  /** Sets y to a·x + b·y. */
  public void combine(double a, double[] x, double b, double[] y) {
    threads.forRanges(3 * local.size(), (from, to) -> Kernels.vectorCombine(a, x, b, y, from, to));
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
