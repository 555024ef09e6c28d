package twoscale.solver.paper.patch;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.PatchCholesky;

/** A patch whose whole matrix is on this rank. Different patches may run on different threads. */
final class LocalPatch implements Patch {
  private @Nullable PatchCholesky factor;

  @Override
  public void factorize(BlockMatrix matrix, int[] nodes) {
    close();
    factor = PatchCholesky.factorize(matrix, nodes, PatchCholesky.Precision.DOUBLE);
  }

  @Override
  public void solve(double[] values) {
    Objects.requireNonNull(factor).solve(values);
  }

  @Override
  public void close() {
    if (factor != null) {
      factor.close();
      factor = null;
    }
  }
}
