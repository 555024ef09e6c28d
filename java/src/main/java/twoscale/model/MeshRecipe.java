package twoscale.model;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * All that decides the finite element space.
 *
 * @param refine how many uniform splits turn the user's mesh into the coarse mesh
 * @param levels the jump from there to the fine mesh
 * @param regions where to refine; the zone covers them all
 * @param chosenOrder the {@link #order}, if the user chose one
 * @param accuracy what to refine on toward; the rest then describes the first mesh
 */
public record MeshRecipe(
    MeshSource source,
    int refine,
    int levels,
    List<Region> regions,
    OptionalInt chosenOrder,
    Optional<AccuracyGoal> accuracy) {
  /** Linear cells on the mesh as it is. */
  public static MeshRecipe of(MeshSource source) {
    return new MeshRecipe(
        source, 0, 0, List.of(new Region.Everywhere()), OptionalInt.empty(), Optional.empty());
  }

  /** 1 for linear cells, 2 for quadratic ones. */
  public int order() {
    return chosenOrder.orElse(accuracy.isPresent() ? 2 : 1);
  }

  public boolean isUniform() {
    return levels == 0 || regions.stream().anyMatch(Region.Everywhere.class::isInstance);
  }

  /** How often the smallest cells are split from the user's. */
  public long depth() {
    return (long) refine + levels;
  }

  public MeshRecipe withSource(MeshSource other) {
    return new MeshRecipe(other, refine, levels, regions, chosenOrder, accuracy);
  }

  public MeshRecipe withSplits(int coarseSplits, int jump) {
    return new MeshRecipe(source, coarseSplits, jump, regions, chosenOrder, accuracy);
  }

  /** The same with so many splits in all, taken from the coarse mesh first. */
  public MeshRecipe withDepth(int depth) {
    int jump = Math.min(levels, depth);
    return withSplits(depth - jump, jump);
  }

  public MeshRecipe withRegions(List<Region> others) {
    return new MeshRecipe(source, refine, levels, others, chosenOrder, accuracy);
  }

  public MeshRecipe withOrder(int other) {
    return new MeshRecipe(source, refine, levels, regions, OptionalInt.of(other), accuracy);
  }

  public MeshRecipe withAccuracy(AccuracyGoal other) {
    return new MeshRecipe(source, refine, levels, regions, chosenOrder, Optional.of(other));
  }
}
