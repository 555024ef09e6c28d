package twoscale.solver.paper.patch;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.PatchCholesky;

/** A patch whose whole matrix is on this rank. Different patches may run on different threads. */
final class LocalPatch implements Patch {
  private final PatchCholesky.Precision precision;
  private @Nullable PatchCholesky factor;

  LocalPatch(PatchCholesky.Precision precision) {
    this.precision = precision;
  }

  @Override
  public void factorize(BlockMatrix matrix, int[] nodes) {
    close();
    factor = PatchCholesky.factorize(matrix, nodes, precision);
  }

  @Override
  public void solve(double[] values, int offset) {
    Objects.requireNonNull(factor).solve(values, offset);
  }

  @Override
  public void close() {
    if (factor != null) {
      factor.close();
      factor = null;
    }
  }
}
