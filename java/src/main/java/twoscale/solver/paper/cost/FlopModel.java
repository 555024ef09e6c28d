package twoscale.solver.paper.cost;

/**
 * The paper's count of flops on a cube of hexahedra, refined as an octree: level L has 2^L cells
 * along each edge. Levels need not be whole, so that any mesh can be placed among them.
 *
 * <p>A sparse solve with n unknowns is counted as a dense one with n times the root of the sparse
 * ratio. That is crude, and serves to place the minimum rather than to predict a time.
 *
 * @param iterations the turns of the scale loop
 * @param coarseRatio the sparse ratio of the coarse problem, and of a direct fine solve
 * @param patchRatio the sparse ratio of a patch problem
 */
public record FlopModel(int iterations, double coarseRatio, double patchRatio) {
  /** The values behind the paper's figures. */
  public static final FlopModel PAPER = new FlopModel(30, 0.017, 0.017);

  /** The classical unknowns at a level. */
  public static double unknowns(double level) {
    return 3 * Math.pow(Math.pow(2, level) + 1, 3);
  }

  /** The enriched coarse problem has twice the unknowns, and is factorized at each iteration. */
  public double coarseFlops(double coarseLevel) {
    return iterations * flops(2 * unknowns(coarseLevel), coarseRatio, 1);
  }

  /** Each patch is factorized once, and solved at each iteration. */
  public double patchFlops(double coarseLevel, int jump) {
    double innerVertices = Math.pow(2, coarseLevel) - 1;
    double nodesAcrossOneCell = Math.pow(2, jump) + 1;
    double nodesAcrossTwoCells = 2 * nodesAcrossOneCell - 1;
    // The cube's corners, edges, faces and inside; their patches span two cells along 0 to 3 axes.
    int[] places = {8, 12, 6, 1};
    double total = 0;
    for (int axes = 0; axes <= 3; axes++) {
      double unknowns =
          3 * Math.pow(nodesAcrossTwoCells, axes) * Math.pow(nodesAcrossOneCell, 3 - axes);
      total +=
          places[axes] * Math.pow(innerVertices, axes) * flops(unknowns, patchRatio, iterations);
    }
    return total;
  }

  public double twoScaleFlops(double coarseLevel, int jump) {
    return coarseFlops(coarseLevel) + patchFlops(coarseLevel, jump);
  }

  /** One direct solve of the fine problem. */
  public double directFlops(double fineLevel) {
    return flops(unknowns(fineLevel), coarseRatio, 1);
  }

  /** The cheapest jump to a fine level, from 1 to the largest allowed. */
  public int bestJump(double fineLevel, int largestJump) {
    int best = 1;
    for (int jump = 2; jump <= largestJump; jump++) {
      if (twoScaleFlops(fineLevel - jump, jump) < twoScaleFlops(fineLevel - best, best)) {
        best = jump;
      }
    }
    return best;
  }

  private static double flops(double unknowns, double sparseRatio, int solves) {
    double dense = Math.sqrt(sparseRatio) * unknowns;
    return dense * dense * (dense + 2.0 * solves);
  }
}
