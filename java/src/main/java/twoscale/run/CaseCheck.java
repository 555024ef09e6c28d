package twoscale.run;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.elasticity.Footprint;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.MeshRecipe;
import twoscale.model.MeshSource;
import twoscale.post.Probes;
import twoscale.run.memory.Admission;
import twoscale.run.memory.MemoryEstimate;
import twoscale.run.memory.ProblemSize;
import twoscale.space.ConstraintMap;
import twoscale.space.Space;

/**
 * What is known of a case without solving it.
 *
 * @param freeUnknowns of the first step; empty if the supports could not be counted
 * @param checkedCells the cells of the mesh on which the case was checked; fewer than {@code
 *     size.fineCells()} if that is too large to build in seconds
 * @param refusal why this job could not solve the case
 * @param selections what the supports and loads of the first step select on the checked mesh
 */
public record CaseCheck(
    ProblemSize size,
    OptionalLong freeUnknowns,
    long checkedCells,
    MemoryEstimate estimate,
    Optional<String> refusal,
    List<Footprint> selections,
    List<String> warnings) {

  /** A fine mesh up to this size is built and checked as it is. */
  private static final long FULL_CHECK_CELLS = 16_000_000;

  /** For a larger one, a coarser mesh of up to this size stands in. */
  private static final long STAND_IN_CELLS = 2_000_000;

  /**
   * Looks for mistakes in every step, and forecasts the solve. Collective.
   *
   * @param ranks the number of ranks to estimate the memory for
   * @throws InputException at the first mistake
   */
  public static CaseCheck of(Case given, int ranks, Environment place) {
    Tally tally = new Tally(place, System.nanoTime(), List.of());
    Environment environment = place.with(tally);
    Solvers.requireCapable(given);
    Case definition = CaseCompletion.of(given, environment);
    MeshRecipe recipe = definition.mesh();
    Admission checking =
        Admission.toAssemble(environment.communicator().size(), environment.memory())
            .on(definition);
    ProblemSize size = SizeForecast.of(recipe, checking, environment);
    OptionalLong free;
    Discretization checked;
    if (size.fineCells() <= FULL_CHECK_CELLS && checking.admits(size)) {
      checked = check(definition, recipe, checking, environment);
      size = checked.size();
      free = OptionalLong.of(size.unknowns() - prescribed(definition, checked.space()));
    } else {
      MeshRecipe standIn = standIn(recipe, checking);
      checked = checkStandIn(definition, standIn, checking, environment);
      free = extrapolateFree(definition, standIn, checked.space(), size, checking, environment);
    }
    Survey.ofBodies(checked.space(), definition.steps(), tally::finding);
    // A stand-in resolves the regions less well than the case's own mesh.
    Consumer<String> warnings = checked.size().equals(size) ? tally::finding : unused -> {};
    List<Footprint> selections = Survey.ofRegions(checked.space(), definition.steps(), warnings);
    if (free.orElse(1) == 0) {
      tally.finding(Survey.NOTHING_FREE);
    }
    Admission solving =
        Admission.toSolve(
                definition.solver(), definition.steps().size(), ranks, environment.memory())
            .on(definition);
    return new CaseCheck(
        size,
        free,
        checked.size().fineCells(),
        solving.estimate(size),
        solving.refusal(size),
        selections,
        tally.warnings());
  }

  private static Discretization check(
      Case definition, MeshRecipe recipe, Admission admission, Environment environment) {
    Discretization discretization = Discretization.build(recipe, admission, environment);
    environment.progress().phase("checking");
    Mistakes.inSteps(discretization.space(), definition.steps(), 0);
    Probes.locate(discretization.space(), definition.probes());
    return discretization;
  }

  private static Discretization checkStandIn(
      Case definition, MeshRecipe standIn, Admission admission, Environment environment) {
    try {
      return check(definition, standIn, admission, environment);
    } catch (InputException e) {
      throw new InputException(
          e.getMessage() + " (found on a coarser mesh, since the case's own is too large to check)",
          e);
    }
  }

  /** The recipe with as many splits as a quick check allows. */
  private static MeshRecipe standIn(MeshRecipe recipe, Admission admission) {
    MeshSource source = recipe.source();
    while (source instanceof MeshSource.Bricks box
        && box.counts().cells() > 6
        && !isQuick(ProblemSize.uniform(box.counts(), 0, recipe.order()), admission)) {
      int[] halved = Arrays.stream(box.cells()).map(bricks -> bricks - bricks / 2).toArray();
      source = new MeshSource.Bricks(box.min(), box.max(), halved);
    }
    int depth = 0;
    while (depth < recipe.depth()
        && isQuick(ProblemSize.uniform(source.counts(), depth + 1, recipe.order()), admission)) {
      depth++;
    }
    return recipe.withSource(source).withDepth(depth);
  }

  private static boolean isQuick(ProblemSize size, Admission admission) {
    return size.fineCells() <= STAND_IN_CELLS && admission.admits(size);
  }

  /**
   * Supports on faces, edges and points of the user's mesh hold a number of values that is a
   * quadratic in the cells along an edge, so three depths of uniform splitting give all others.
   */
  private static OptionalLong extrapolateFree(
      Case definition,
      MeshRecipe standIn,
      Space deepest,
      ProblemSize size,
      Admission admission,
      Environment environment) {
    MeshRecipe recipe = definition.mesh();
    int depth = (int) standIn.depth();
    if (!recipe.isUniform()
        || depth < 2
        || !standIn.source().equals(recipe.source())
        || size.unknowns() == Long.MAX_VALUE) {
      return OptionalLong.empty();
    }
    Environment silent = environment.with(Progress.SILENT);
    long[] held = {0, 0, prescribed(definition, deepest)};
    try {
      for (int i = 0; i < 2; i++) {
        MeshRecipe coarser = standIn.withDepth(depth - 2 + i);
        held[i] = prescribed(definition, Discretization.build(coarser, admission, silent).space());
      }
    } catch (InputException tooCoarseForTheSupports) {
      return OptionalLong.empty();
    }
    for (int next = depth; next < recipe.depth(); next++) {
      // The recurrence of every combination of 1, 2^n and 4^n.
      held = new long[] {held[1], held[2], 7 * held[2] - 14 * held[1] + 8 * held[0]};
    }
    boolean plausible = held[2] >= held[1] && held[2] <= size.unknowns();
    return plausible ? OptionalLong.of(size.unknowns() - held[2]) : OptionalLong.empty();
  }

  private static long prescribed(Case definition, Space space) {
    ElasticProblem problem = definition.steps().get(0).problem();
    return 3 * space.shared().globalCount() - ConstraintMap.of(space, problem).freeUnknowns();
  }
}
