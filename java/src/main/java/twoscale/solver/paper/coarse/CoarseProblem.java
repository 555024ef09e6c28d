package twoscale.solver.paper.coarse;

import twoscale.elasticity.FineSystem;
import twoscale.linalg.BlockMatrices;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.DistributedMatrix;
import twoscale.linalg.RowSchedule;
import twoscale.linalg.StoredOperator;
import twoscale.parallel.Threads;

/**
 * The coarse system T<sup>t</sup> A T, scaled to a unit diagonal, for the correction of a fine
 * solution.
 *
 * <p>Enriched columns can vanish (a component that is constant on a patch) or be dependent (a
 * linear solution). One that vanishes is no unknown, and a small shift of the enriched diagonal
 * copes with the rest. The shift cannot bias the answer, since a zero residual gives a zero
 * correction.
 */
public final class CoarseProblem {
  /** Just above the rounding errors of the assembly. Classical columns need none. */
  private static final double SHIFT = 1e-12;

  private final CoarseBasis basis;
  private final GalerkinProduct product;
  private final DistributedMatrix matrix;
  private final double[] scale;

  public CoarseProblem(FineSystem system, CoarseBasis basis) {
    this.basis = basis;
    product = new GalerkinProduct(system, basis);
    Threads threads = system.space().threads();
    matrix =
        new DistributedMatrix(
            new StoredOperator(
                product.matrix(), RowSchedule.serial(product.matrix().size()), threads),
            basis.shared(),
            threads);
    scale = new double[3 * basis.shared().nodeCount()];
  }

  /** The scaled matrix. {@link #assemble} changes its values in place. */
  public DistributedMatrix matrix() {
    return matrix;
  }

  /** Takes note that the fine matrix has new values. */
  public void fineMatrixChanged() {
    product.assembleUnrefined();
  }

  /** Assembles the matrix for the basis as it now stands. Collective. */
  public void assemble() {
    product.assemble();
    BlockMatrix local = matrix.local().rows();
    double[] diagonal = BlockMatrices.diagonal(local);
    basis.shared().sum(diagonal, 3);
    for (int i = 0; i < scale.length; i++) {
      scale[i] = diagonal[i] >= Double.MIN_NORMAL ? 1 / Math.sqrt(diagonal[i]) : 0;
    }
    for (int hat = 0; hat < basis.hats().count(); hat++) {
      int enriched = basis.enrichedNode(hat);
      for (int c = 0; c < 3; c++) {
        if (basis.isPrescribed(hat, c)) {
          scale[3 * basis.classicalNode(hat) + c] = 0;
        }
        if (enriched >= 0) {
          local.values()[9 * (local.rowStart()[enriched + 1] - 1) + 4 * c] *= 1 + SHIFT;
        }
      }
    }
    matrix.threads().forRanges(local.size(), (from, to) -> scaleRows(local, from, to));
  }

  private void scaleRows(BlockMatrix local, int from, int to) {
    double[] values = local.values();
    for (int row = from; row < to; row++) {
      for (int block = local.rowStart()[row]; block < local.rowStart()[row + 1]; block++) {
        int column = local.columns()[block];
        for (int k = 0; k < 9; k++) {
          values[9 * block + k] *= scale[3 * row + k / 3] * scale[3 * column + k % 3];
        }
      }
    }
  }

  /** The right-hand side for a fine residual. Collective. */
  public double[] restrict(double[] residual) {
    return scaled(basis.restrict(residual));
  }

  /** Adds the fine field of a coarse solution, which it overwrites, to the fine solution. */
  public void correct(double[] coarse, double[] solution) {
    basis.addInterpolated(scaled(coarse), solution);
  }

  private double[] scaled(double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] *= scale[i];
    }
    return vector;
  }
}
