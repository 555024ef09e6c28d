package twoscale.run;

import twoscale.InputException;
import twoscale.mesh.Mesh;
import twoscale.mesh.MeshCounts;
import twoscale.mesh.Zone;
import twoscale.model.MeshRecipe;
import twoscale.run.memory.Admission;
import twoscale.run.memory.ProblemSize;

/** The size of a fine mesh, found in seconds and without building it, however large it is. */
final class SizeForecast {
  /** A region is followed until it has this many cells; its growth is extrapolated from there. */
  private static final long SAMPLED_CELLS = 1_000_000;

  private SizeForecast() {}

  /** Exact for uniform refinement, and an estimate otherwise. Collective. */
  static ProblemSize of(MeshRecipe recipe, Admission admission, Environment environment) {
    MeshCounts coarse = recipe.source().counts().split(recipe.refine());
    if (recipe.isUniform()) {
      return ProblemSize.uniform(coarse, recipe.levels(), recipe.order());
    }
    ProblemSize least = ProblemSize.atLeast(coarse, recipe.levels(), recipe.order());
    return admission.admits(least) ? sample(recipe, coarse, environment) : least;
  }

  /** The size of the mesh that a zone will give. */
  static ProblemSize of(Mesh coarse, MeshCounts counts, Zone zone, int order) {
    if (zone.isUniform()) {
      return ProblemSize.uniform(counts, zone.levels(), order);
    }
    long refined = 0;
    long fineCells = 0;
    for (int cell = 0; cell < coarse.cellCount(); cell++) {
      refined += zone.isRefined(cell) ? 1 : 0;
      fineCells += zone.estimatedFineCells(cell);
    }
    return ProblemSize.local(counts, refined, zone.levels(), order, fineCells);
  }

  /** Refines the user's own mesh around the region, one level deeper each time. */
  private static ProblemSize sample(MeshRecipe recipe, MeshCounts coarse, Environment environment) {
    Mesh mesh = recipe.source().mesh();
    MeshCounts counts = recipe.source().counts();
    double added = 0;
    double growth = 8;
    double trend = 0;
    double refinedShare = 0;
    int depth = 0;
    long deepest = Math.min(recipe.depth(), Zone.MAX_LEVELS);
    while (depth < deepest && (depth < 2 || added < SAMPLED_CELLS)) {
      depth++;
      Zone zone;
      try {
        zone = Discretization.zone(recipe, mesh, depth, environment);
      } catch (InputException e) {
        if (depth == deepest) {
          throw e;
        }
        // A region that can only be sampled may show on a finer mesh.
        continue;
      }
      ProblemSize size = of(mesh, counts, zone, recipe.order());
      double now = size.fineCells() - counts.cells();
      double latest = added > 0 ? Math.min(8, now / added) : 8;
      trend = Math.max(0, latest - growth);
      growth = latest;
      added = now;
      refinedShare = (double) size.refinedCoarseCells() / counts.cells();
    }
    // A band grows by 4 a level like a surface, and by up to 8 once cells are smaller than it.
    for (; depth < recipe.depth() && added < Long.MAX_VALUE && growth > 1; depth++) {
      growth = Math.min(8, growth + trend);
      added *= growth;
    }
    double cells = coarse.cells() + added;
    long most = coarse.split(recipe.levels()).cells();
    return ProblemSize.local(
        coarse,
        (long) (refinedShare * coarse.cells()),
        recipe.levels(),
        recipe.order(),
        Math.min(most, (long) cells));
  }
}
