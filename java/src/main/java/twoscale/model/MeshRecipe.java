package twoscale.model;

import java.util.List;

/**
 * All that decides the finite element space.
 *
 * @param refine how many uniform splits turn the user's mesh into the coarse mesh
 * @param levels the jump from there to the fine mesh
 * @param regions where to refine; the zone covers them all
 * @param order 1 for linear cells, 2 for quadratic ones
 */
public record MeshRecipe(
    MeshSource source, int refine, int levels, List<Region> regions, int order) {
  /** Linear cells on the mesh as it is. */
  public static MeshRecipe of(MeshSource source) {
    return new MeshRecipe(source, 0, 0, List.of(new Region.Everywhere()), 1);
  }

  public boolean isUniform() {
    return levels == 0 || regions.stream().anyMatch(Region.Everywhere.class::isInstance);
  }

  /** How often the smallest cells are split from the user's. */
  public long depth() {
    return (long) refine + levels;
  }

  public MeshRecipe withSource(MeshSource other) {
    return new MeshRecipe(other, refine, levels, regions, order);
  }

  public MeshRecipe withSplits(int coarseSplits, int jump) {
    return new MeshRecipe(source, coarseSplits, jump, regions, order);
  }

  /** The same with so many splits in all, taken from the coarse mesh first. */
  public MeshRecipe withDepth(int depth) {
    int jump = Math.min(levels, depth);
    return withSplits(depth - jump, jump);
  }

  public MeshRecipe withRegions(List<Region> others) {
    return new MeshRecipe(source, refine, levels, others, order);
  }

  public MeshRecipe withOrder(int other) {
    return new MeshRecipe(source, refine, levels, regions, other);
  }
}
