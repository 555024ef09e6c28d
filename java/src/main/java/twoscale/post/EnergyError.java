package twoscale.post;

import twoscale.elasticity.MaterialLaw;
import twoscale.mesh.Quadrature;
import twoscale.space.PointBatch;
import twoscale.space.Space;

/**
 * Sums the squared energy norms of an exact solution and of linear cells' error against it. For one
 * thread.
 *
 * <p>A large cell gets a rule of degree 5 on central differences, which takes 84 evaluations. A
 * small one gets the solution's quadratic interpolant, which takes six, and whose own error is of
 * higher order than the one measured.
 */
final class EnergyError {
  private static final int BATCH = PointBatch.LARGE / 6;

  private final ExactSolution exact;
  private final Stresses stresses;
  private final LinearStrainKernels kernels;
  private final MaterialLaw law;
  private final ExactStrains exactStrains;
  private final double[] places = new double[3 * Quadrature.TETRAHEDRON.size()];
  private final double[] strains = new double[6 * Quadrature.TETRAHEDRON.size()];
  private final double[] own = new double[6];

  EnergyError(ExactSolution exact, Stresses stresses, LinearStrainKernels kernels) {
    this.exact = exact;
    this.stresses = stresses;
    this.kernels = kernels;
    exactStrains = new ExactStrains(exact);
    law = stresses.materials().law();
  }

  /** Adds a range of cells to the totals. */
  void add(int from, int to, CellTotals totals) {
    PointBatch middles = new PointBatch(PointBatch.LARGE);
    double[][] values = new double[3][PointBatch.LARGE + LinearStrainKernels.OVERREAD];
    double[] volumes = new double[BATCH];
    double[] sums = new double[2];
    for (int first = from; first < to; first += BATCH) {
      int count = Math.min(BATCH, to - first);
      kernels.middles(first, first + count, middles);
      exact.evaluate(middles, 6 * count, values);
      int large = kernels.exactErrors(first, first + count, exact, values, volumes, sums);
      for (int i = 0; large > 0 && i < count; i++) {
        if (volumes[i] > exact.largeVolume()) {
          addByQuadrature(first + i, volumes[i], totals);
        }
      }
    }
    totals.exactErrorSquared += sums[0];
    totals.exactNormSquared += sums[1];
  }

  private void addByQuadrature(int cell, double volume, CellTotals totals) {
    Quadrature rule = Quadrature.TETRAHEDRON;
    Space space = stresses.space();
    law.select(cell);
    stresses.strain(cell, cell + 1, own);
    for (int sample = 0; sample < rule.size(); sample++) {
      double[] weights = rule.place(sample);
      for (int axis = 0; axis < 3; axis++) {
        places[3 * sample + axis] =
            space
                .element()
                .interpolate(space.coordinates(), space.cells(), 4 * cell, weights, axis);
      }
    }
    exactStrains.at(places, 0, rule.size(), volume, strains);
    for (int sample = 0; sample < rule.size(); sample++) {
      double weight = volume * rule.weight(sample);
      totals.exactNormSquared += weight * law.work(strains, 6 * sample);
      for (int c = 0; c < 6; c++) {
        strains[6 * sample + c] -= own[c];
      }
      totals.exactErrorSquared += weight * law.work(strains, 6 * sample);
    }
  }
}
