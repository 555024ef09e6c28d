package twoscale.run;

import java.util.Arrays;
import java.util.function.Consumer;
import twoscale.Progress;
import twoscale.linalg.Heap;
import twoscale.mesh.Curvature;
import twoscale.mesh.Mesh;
import twoscale.mesh.MeshCounts;
import twoscale.mesh.Partition;
import twoscale.mesh.RefinementPlan;
import twoscale.mesh.RegularCells;
import twoscale.mesh.SharedMesh;
import twoscale.mesh.UniformRefinement;
import twoscale.mesh.Zone;
import twoscale.model.MeshRecipe;
import twoscale.model.MeshSource;
import twoscale.parallel.Communicator;
import twoscale.run.memory.Admission;
import twoscale.run.memory.ProblemSize;
import twoscale.space.RefinementTargets;
import twoscale.space.Space;

/**
 * A distributed fine mesh, and its exact size over all ranks.
 *
 * @param spareLevels by how many splits an adaptive mesh's cells fall short of its smallest, on
 *     average; otherwise zero
 */
public record Discretization(Space space, ProblemSize size, double spareLevels) {
  /** A linear cell stays on every finer scale of the solver, at this share of its memory. */
  private static final double MEMORY_PER_SPARE_LEVEL = 0.4;

  /** The garbage of earlier rounds is still resident when the next one peaks. */
  private static final double LEFT_BY_EARLIER_ROUNDS = 1.5;

  /** The size of an even mesh that needs the memory of this one with so many times the cells. */
  ProblemSize footprint(double growth) {
    double repeated = size.order() == 1 ? MEMORY_PER_SPARE_LEVEL * spareLevels : 0;
    double graded = LEFT_BY_EARLIER_ROUNDS * (1 + repeated);
    double factor = spareLevels > 0 ? growth * graded : growth;
    if (factor == 1) {
      return size;
    }
    return new ProblemSize(
        size.coarse(),
        size.refinedCoarseCells(),
        size.levels(),
        size.order(),
        (long) (factor * (double) size.fineNodes()),
        (long) (factor * (double) size.fineCells()),
        ProblemSize.Certainty.ESTIMATE);
  }

  /**
   * Goes from the user's mesh to the fine one. Collective.
   *
   * @throws twoscale.ResourceException before anything large is allocated, if it will not fit
   */
  static Discretization build(MeshRecipe recipe, Admission admission, Environment environment) {
    Communicator communicator = environment.communicator();
    MeshCounts counts = recipe.source().counts().split(recipe.refine());
    if (!admission.admits(ProblemSize.uniform(counts, recipe.levels(), recipe.order()))) {
      admission.require(SizeForecast.of(recipe, admission, environment));
    }
    if (recipe.source() instanceof MeshSource.Voxelled voxels) {
      environment.progress().phase("meshing the voxels");
      Space space =
          environment.timed(
              "refinement",
              () ->
                  Space.ofVoxels(
                      voxels.grid().split((int) recipe.depth()),
                      recipe.order(),
                      communicator,
                      environment.threads()));
      return new Discretization(
          space, measure(space, ProblemSize.uniform(counts, recipe.levels(), recipe.order())), 0);
    }
    Mesh coarse = environment.timed("refinement", () -> coarseMesh(recipe, environment));
    environment.progress().phase("refining");
    Zone zone = environment.timed("refinement", () -> firstZone(recipe, coarse, environment));
    ProblemSize expected = SizeForecast.of(coarse, counts, zone, recipe.order());
    admission.require(expected);
    int[] cellRanks =
        environment.timed(
            "partition", () -> Partition.of(coarse, zone, communicator, communicator.size()));
    if (communicator.size() > 1) {
      Heap.reuseDropped();
    }
    return of(coarse, zone, cellRanks, expected, environment);
  }

  /**
   * Another fine mesh on the same coarse one. Collective.
   *
   * @param admit sees the expected size before anything large is allocated
   */
  Discretization planned(
      RefinementPlan plan, Consumer<ProblemSize> admit, Environment environment) {
    Communicator communicator = environment.communicator();
    Mesh coarse = space.coarse();
    Zone zone = environment.timed("refinement", () -> Zone.planned(coarse, plan, communicator));
    ProblemSize expected = SizeForecast.of(coarse, size.coarse(), zone, size.order());
    admit.accept(expected);
    int[] cellRanks =
        environment.timed(
            "partition",
            () ->
                Partition.renewed(
                    coarse,
                    zone,
                    zone::estimatedFineCells,
                    space.cellRanks(),
                    communicator,
                    communicator.size()));
    return of(coarse, zone, cellRanks, expected, environment);
  }

  private static Discretization of(
      Mesh coarse, Zone zone, int[] cellRanks, ProblemSize expected, Environment environment) {
    Space space = refine(coarse, zone, cellRanks, expected.order(), environment);
    Communicator communicator = environment.communicator();
    if (!zone.isUniform() && communicator.size() > 1) {
      // How many cells grading and closing add is known only now.
      long[] fineCells = space.fineCellsOfCoarse();
      int[] better =
          environment.timed(
              "partition",
              () ->
                  Partition.renewed(
                      coarse,
                      zone,
                      cell -> fineCells[cell],
                      cellRanks,
                      communicator,
                      communicator.size()));
      if (!Arrays.equals(better, cellRanks)) {
        space = refine(coarse, zone, better, expected.order(), environment);
      }
    }
    return new Discretization(space, measure(space, expected), spareLevels(space));
  }

  private static Space refine(
      Mesh coarse, Zone zone, int[] cellRanks, int order, Environment environment) {
    return environment.timed(
        "refinement",
        () ->
            new Space(
                coarse, zone, cellRanks, order, environment.communicator(), environment.threads()));
  }

  private static double spareLevels(Space space) {
    if (!space.zone().isAdaptive()) {
      return 0;
    }
    RegularCells regular = space.regularCells();
    long[] sums = {0, regular.leafCount()};
    for (int leaf = 0; leaf < regular.leafCount(); leaf++) {
      sums[0] += space.zone().levels() - regular.depth(leaf);
    }
    space.communicator().sum(sums);
    return (double) sums[0] / (double) sums[1];
  }

  private static Zone firstZone(MeshRecipe recipe, Mesh coarse, Environment environment) {
    Zone zone = zone(recipe, coarse, recipe.levels(), environment);
    return recipe.accuracy().isPresent() ? zone.adaptive(coarse) : zone;
  }

  /** The cells of a mesh to refine around the recipe's regions. Collective. */
  static Zone zone(MeshRecipe recipe, Mesh mesh, int jump, Environment environment) {
    return RefinementTargets.zone(
        mesh, jump, recipe.regions(), environment.communicator(), environment.threads());
  }

  /** Collective. */
  private static Mesh coarseMesh(MeshRecipe recipe, Environment environment) {
    Communicator ranks = environment.communicator();
    Progress progress = environment.progress();
    MeshSource source = recipe.source();
    long cells = source.counts().cells();
    Mesh given =
        source instanceof MeshSource.Bricks
            ? SharedMesh.derived(ranks, null, cells, news -> source.mesh(), progress)
            : ranks.collectively(source::mesh);
    int splits = recipe.accuracy().isPresent() ? Zone.MAX_LEVELS : (int) recipe.depth();
    Mesh valid =
        SharedMesh.derived(
            ranks,
            given,
            cells,
            news -> Curvature.admissible(given, splits, recipe.order(), news),
            progress);
    return SharedMesh.derived(
        ranks,
        valid,
        source.counts().split(recipe.refine()).cells(),
        news -> UniformRefinement.refine(valid, recipe.refine()),
        progress);
  }

  private static ProblemSize measure(Space space, ProblemSize expected) {

    return new ProblemSize(
        expected.coarse(),
        expected.refinedCoarseCells(),
        expected.levels(),
        expected.order(),
        space.shared().globalCount(),
        space.communicator().sum((long) space.cellCount()),
        ProblemSize.Certainty.EXACT);
  }
}
