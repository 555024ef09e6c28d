package twoscale.solver.paper.cost;

import java.util.Locale;

/**
 * How to share a case's uniform splits between {@code mesh.refine} and {@code refinement.levels}.
 * The fine mesh is the same for any share, as long as the whole body is refined.
 *
 * @param saving the flops of the case as it is, over those of the advised share
 */
public record SplitAdvice(int refine, int levels, double saving) {
  /**
   * The model counts a patch as dense, yet it would go on to larger ones on large meshes. The paper
   * measured a jump of 3 to be best at every size.
   */
  private static final int LARGEST_JUMP = 3;

  private static final double TETRAHEDRA_IN_A_CUBE = 6;

  /** The advice for a mesh that has this many cells before {@code mesh.refine} is applied. */
  public static SplitAdvice of(long meshCells, int refine, int levels) {
    int splits = refine + levels;
    if (splits == 0) {
      return new SplitAdvice(0, 0, 1);
    }
    FlopModel model = FlopModel.PAPER;
    double meshLevel = Math.max(0, Math.log(meshCells / TETRAHEDRA_IN_A_CUBE) / Math.log(8));
    int jump = model.bestJump(meshLevel + splits, Math.min(splits, LARGEST_JUMP));
    if (jump == levels) {
      return new SplitAdvice(refine, levels, 1);
    }
    double advised = model.twoScaleFlops(meshLevel + splits - jump, jump);
    return new SplitAdvice(
        splits - jump, jump, model.twoScaleFlops(meshLevel + refine, levels) / advised);
  }

  /** One sentence for the user. */
  public String message() {
    if (saving == 1) {
      return "For ts, tsi and tsdd, the flop model agrees with this split between mesh.refine and"
          + " refinement.levels.";
    }
    String advice =
        "For ts, tsi and tsdd, mesh.refine="
            + refine
            + " with refinement.levels="
            + levels
            + " gives the same fine mesh";
    return saving > 1
        ? advice + String.format(Locale.ROOT, " for %.1f times fewer flops (modelled).", saving)
        : advice + " with smaller patches; the paper measured no gain from a jump above 3.";
  }
}
