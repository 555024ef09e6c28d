package twoscale.elasticity;

import twoscale.bindings.Kernels;
import twoscale.mesh.Quadrature;
import twoscale.space.PointBatch;
import twoscale.space.Space;

/**
 * The samples by which a density is integrated over a batch of cells. The four in a linear cell are
 * exact for a linear density, and the fourteen in a straight quadratic one for a cubic. For one
 * thread.
 */
final class LoadKernels {
  private final Space space;
  private final double[] volumes = new double[PointBatch.LARGE];

  LoadKernels(Space space) {
    this.space = space;
  }

  /** How many samples each cell has. */
  int perCell() {
    return space.order() == 1 ? 4 : Quadrature.TETRAHEDRON.size();
  }

  /** Puts the samples of the first listed cells into a batch, and returns their volume. */
  double place(int[] cells, int count, PointBatch batch) {
    return Kernels.loadsPlaceSamples(
        space.element().size(),
        space.cellPoints(),
        cells,
        count,
        space.coordinates(),
        batch.x,
        batch.y,
        batch.z,
        volumes);
  }

  /**
   * Adds a density at the samples placed last, times a factor, to one component of the forces.
   *
   * @param reduced whether a cell shares a linear density among its points as the rule of its
   *     stiffness would. The cell's total is the same
   */
  void spread(
      int[] cells,
      int count,
      double[] density,
      double factor,
      int axis,
      boolean reduced,
      double[] forces) {
    Kernels.loadsSpread(
        space.element().size(),
        space.cellPoints(),
        cells,
        count,
        volumes,
        density,
        factor,
        axis,
        reduced,
        forces);
  }
}
