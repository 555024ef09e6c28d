package twoscale.post;

import java.util.BitSet;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.MaterialLaw;
import twoscale.mesh.Tetrahedron;
import twoscale.model.ElasticProblem;
import twoscale.space.Space;

/**
 * The error of giving a whole cell the material at its centroid, where a formula's jump runs
 * through it. Recovery cannot see that error, since it keeps to one side of each jump.
 */
final class MixedCells {
  /** Beyond this contrast the softer side is as good as void, and more makes little difference. */
  private static final double MOST_CONTRAST = 10;

  private MixedCells() {}

  /**
   * Adds it to the errors of the cells that count, and returns the sum of the squares that it added
   * over all ranks. Collective.
   */
  static double addTo(
      float[] cellErrors, Stresses stresses, ElasticProblem problem, BitSet leftOut) {
    Space space = stresses.space();
    if (!CellMaterials.varyInsideCells(problem)) {
      return 0;
    }
    MaterialLaw own = stresses.materials().law();
    double[] shares = new double[space.cellCount()];
    for (int corner = 0; corner < 4; corner++) {
      MaterialLaw near = CellMaterials.nearCorner(space, problem, corner).law();
      for (int cell = 0; cell < shares.length; cell++) {
        shares[cell] +=
            share(MaterialSides.modulus(own, cell) / MaterialSides.modulus(near, cell)) / 4;
      }
    }
    double sum = 0;
    double[] strain = new double[6];
    for (int cell = 0; cell < shares.length; cell++) {
      if (shares[cell] > 0 && !leftOut.get(cell)) {
        stresses.strain(cell, cell + 1, strain);
        own.select(cell);
        double volume = Math.abs(Tetrahedron.volume(space.coordinates(), space.cells(), cell));
        double squared = shares[cell] * volume * own.work(strain, 0);
        cellErrors[cell] = (float) Math.hypot(cellErrors[cell], Math.sqrt(squared));
        sum += squared;
      }
    }
    return space.communicator().sum(sum);
  }

  /**
   * The squared error in a part with the wrong modulus, as a share of its work. It is the square of
   * a small difference, and grows more slowly for a large one, which only some components feel. A
   * cell that is too stiff does little work, so its share is the larger.
   *
   * @param ratio of the cell's modulus to the part's
   */
  private static double share(double ratio) {
    double contrast = Math.min(MOST_CONTRAST, Math.max(ratio, 1 / ratio));
    double squared = contrast <= MaterialSides.ALIKE ? 0 : (contrast - 1) * (contrast - 1);
    return squared / (ratio > 1 ? contrast : contrast * Math.sqrt(contrast));
  }
}
