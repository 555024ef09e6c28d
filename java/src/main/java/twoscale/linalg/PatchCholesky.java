package twoscale.linalg;

import twoscale.ResourceException;
import twoscale.bindings.Kernels;

/**
 * A sparse Cholesky factor of a principal submatrix, in native memory. Unlike MUMPS it takes
 * microseconds on a small patch, and any number of threads may factorize and solve at once.
 *
 * <p>A component whose diagonal is zero is not an unknown, and its solution is zero. So is one
 * whose pivot vanishes: on a semi-definite matrix, a consistent system gets one of its solutions.
 */
public final class PatchCholesky implements AutoCloseable {
  /** How the factor is stored. */
  public enum Precision {
    /** For preconditioners. Becomes {@link #DOUBLE} on a matrix too ill-conditioned for floats. */
    SINGLE(0),
    /**
     * Computed in doubles and stored in floats. That spoils the softest mode by the root of the
     * condition number only, so it suits slender bodies. Becomes {@link #DOUBLE} where even that is
     * too much.
     */
    MIXED(1),
    /**
     * As {@link #MIXED}, for solves that stand in for exact ones. Becomes {@link #DOUBLE} at a high
     * contrast, or unless the softest modes keep five digits.
     */
    ACCURATE(3),
    DOUBLE(2);

    private final int code;

    Precision(int code) {
      this.code = code;
    }
  }

  private final int unknowns;
  private long handle;

  private PatchCholesky(long handle, int unknowns) {
    this.handle = handle;
    this.unknowns = unknowns;
  }

  /** Factorizes the rows and columns of the given nodes, which must ascend. */
  public static PatchCholesky factorize(BlockMatrix matrix, int[] nodes, Precision precision) {
    return factorize(matrix, nodes, precision, 0);
  }

  /** On so many threads of its own, or with 0 on the caller; see {@link ThreadedCholesky}. */
  static PatchCholesky factorize(BlockMatrix matrix, int[] nodes, Precision precision, int shares) {
    int previous = -1;
    for (int node : nodes) {
      if (node <= previous || node >= matrix.size()) {
        throw new IllegalArgumentException(
            "Patch nodes must ascend from 0 to below "
                + matrix.size()
                + ", but "
                + node
                + " follows "
                + previous);
      }
      previous = node;
    }
    long handle =
        Kernels.choleskyFactorize(
            matrix.rowStart(),
            matrix.columns(),
            matrix.blocks(),
            matrix.values(),
            nodes,
            nodes.length,
            precision.code,
            shares);
    if (handle == 0) {
      throw new ResourceException(
          "Out of memory while factorizing a patch of "
              + nodes.length
              + " nodes. For smaller patches, lower refinement.levels and raise mesh.refine.");
    }
    return new PatchCholesky(handle, 3 * nodes.length);
  }

  /** Solves in place on the first 3 values for each patch node, in the order of the nodes. */
  public void solve(double[] rhsThenSolution) {
    solve(rhsThenSolution, 0);
  }

  /** The same on the values from an offset. */
  public void solve(double[] values, int offset) {
    requireRoom(offset < 0 ? 0 : values.length - offset);
    Kernels.choleskySolve(handle(), values, offset);
  }

  /** As {@link #solve(double[])}. */
  public void solve(float[] rhsThenSolution) {
    requireRoom(rhsThenSolution.length);
    Kernels.choleskySolveFloats(handle(), rhsThenSolution);
  }

  void requireRoom(int length) {
    if (length < unknowns) {
      throw new IllegalArgumentException(
          "The patch has " + unknowns + " unknowns, but the vector has " + length + " values");
    }
  }

  /** For kernels that solve through {@code cholesky/patch_factor.h}. Valid until closed. */
  public long handle() {
    if (handle == 0) {
      throw new IllegalStateException("The factor is closed");
    }
    return handle;
  }

  /** The native memory held, all of which a solve reads. */
  public long bytes() {
    return Kernels.choleskyBytes(handle());
  }

  public boolean isSingle() {
    return Kernels.choleskyIsSingle(handle());
  }

  @Override
  public void close() {
    if (handle != 0) {
      Kernels.choleskyFree(handle);
      handle = 0;
    }
  }
}
