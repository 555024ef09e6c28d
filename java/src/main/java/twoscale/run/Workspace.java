package twoscale.run;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import twoscale.Progress;
import twoscale.adapt.Concentrations;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.FineSystem;
import twoscale.elasticity.Mixture;
import twoscale.linalg.Heap;
import twoscale.mesh.RefinementPlan;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.MeshRecipe;
import twoscale.model.Probe;
import twoscale.model.SolverOptions;
import twoscale.post.Effective;
import twoscale.post.Evaluation;
import twoscale.post.HotSpot;
import twoscale.post.Probes;
import twoscale.run.memory.Admission;
import twoscale.run.memory.MemoryEstimate;
import twoscale.run.memory.ProblemSize;
import twoscale.solver.SolveReport;
import twoscale.solver.Solver;
import twoscale.solver.WarmStart;
import twoscale.space.Space;
import twoscale.space.Transfer;

/** One space, and what its solves keep for the next: the system, the factors and the solutions. */
public final class Workspace implements AutoCloseable {
  /** No round asks for more growth than this. */
  private static final double FAR_GROWTH = 64;

  private static final double GROWTH_STEP = 1.05;

  private final MeshRecipe recipe;
  private final Environment environment;
  private final List<HotSpot> singular = new ArrayList<>();
  private Discretization discretization;
  private WarmStart warmStart = new WarmStart();
  private @Nullable Probes probes;

  /** Whether the system is as it was assembled, which a new solver needs. */
  private boolean fresh;

  private Admission admission;
  private @Nullable FineSystem system;
  private @Nullable Solver solver;
  private @Nullable SolverOptions solverOptions;

  /** A displacement of every point, and how it was found. */
  record Solved(double[] displacement, SolveReport report, double seconds) {}

  /** Builds the space, if it is admitted. Collective. */
  Workspace(MeshRecipe recipe, Admission admission, Environment environment) {
    this.recipe = recipe;
    this.admission = admission;
    this.environment = environment;
    discretization = Discretization.build(recipe, admission, environment);
  }

  MeshRecipe recipe() {
    return recipe;
  }

  Space space() {
    return discretization.space();
  }

  /** Admits the same space for another case, whose method may need more. */
  void readmit(Admission other) {
    other.require(discretization.size());
    admission = other;
  }

  MemoryEstimate estimate() {
    return estimate(1);
  }

  /** The estimate for a mesh with so many times the cells. */
  MemoryEstimate estimate(double growth) {
    return admission.estimate(discretization.footprint(growth));
  }

  /** By how much the cells can multiply and still fit in memory. */
  double affordableGrowth() {
    double growth = 1;
    while (growth < FAR_GROWTH
        && admission.admits(discretization.footprint(GROWTH_STEP * growth))) {
      growth *= GROWTH_STEP;
    }
    return growth;
  }

  ProblemSize size() {
    return discretization.size();
  }

  /** The mesh of a plan, which is not yet this workspace's. Collective. */
  Discretization discretize(RefinementPlan plan) {
    return discretization.planned(plan, expected -> {}, environment);
  }

  boolean admits(Discretization other) {
    return admission.admits(other.footprint(1));
  }

  /**
   * Moves to a refinement of the mesh, and starts the next solve from a displacement. Collective.
   */
  void moveTo(Discretization finer, double[] displacement) {
    Space before = space();
    replace(finer);
    startFrom(environment.timed("refinement", () -> Transfer.of(before, displacement, space())));
  }

  /** Moves to the mesh of a saved state, if it is admitted. Collective. */
  void adopt(RefinementPlan plan) {
    replace(discretization.planned(plan, admission::require, environment));
  }

  private void replace(Discretization other) {
    close();
    discretization = other;
    warmStart = new WarmStart();
    probes = null;
  }

  /** The singular hot spots that this mesh has been refined for. */
  List<HotSpot> singular() {
    return List.copyOf(singular);
  }

  void noteSingular(List<HotSpot> spots) {
    for (HotSpot spot : spots) {
      HotSpot place = new HotSpot(spot.x(), spot.y(), spot.z(), 0, spot.status());
      if (spot.status() == HotSpot.Trend.SINGULAR && !singular.contains(place)) {
        singular.add(place);
      }
    }
  }

  /** Finds the probes' cells on the present mesh. Collective. */
  void locate(List<Probe> positions) {
    probes = environment.timed("checks", () -> Probes.locate(space(), positions));
  }

  Probes probes() {
    return Objects.requireNonNull(probes);
  }

  /** Lets the next solve start from a displacement. */
  void startFrom(double[] displacement) {
    warmStart.remember(displacement);
  }

  /** Assembles a step, or only what has changed if the solver can use that. Collective. */
  FineSystem assemble(Case definition, int step) {
    ElasticProblem problem = definition.steps().get(step).problem();
    if (system == null
        || solver == null
        || !definition.solver().equals(solverOptions)
        || !Mistakes.namingStep(
            definition.steps(), step, () -> Objects.requireNonNull(system).suits(problem))) {
      releaseSolver();
      system = null;
    }
    FineSystem previous = system;
    // An update that is refused half way leaves nothing to build on.
    system = null;
    environment.progress().phase("assembling");
    FineSystem next =
        Mistakes.namingStep(
            definition.steps(),
            step,
            () -> environment.timed("assembly", () -> updated(previous, problem)));
    system = next;
    fresh = previous == null;
    return next;
  }

  private FineSystem updated(@Nullable FineSystem previous, ElasticProblem problem) {
    if (previous == null) {
      return FineSystem.assemble(space(), problem, environment.timings());
    }
    // The step before leaves its cells' errors, and the averages of their strains.
    Heap.reuseDropped(2L * Float.BYTES * space().cellCount() + 64L * space().pointCount());
    previous.update(problem);
    return previous;
  }

  /** Solves the system that was assembled last. Collective. */
  Solved solve(FineSystem assembled, SolverOptions options, boolean isLastStep) {
    environment.progress().phase("solving with " + options.method().label());
    double before = environment.timings().get("solve");
    double[] solution =
        environment.solving(() -> warmStart.startFor(assembled, options.tolerance()));
    warmStart.forgetSpent(isLastStep);
    SolveReport report = environment.solving(() -> solver(assembled, options).solve(solution));
    double seconds = environment.communicator().max(environment.timings().get("solve") - before);
    Heap.reuseDropped(Double.BYTES * (long) solution.length);
    double[] displacement = assembled.constraints().displacement(solution);
    // A homogenization's load cases have nothing in common.
    if (assembled.problem().meanStrain() == null) {
      warmStart.remember(displacement);
    }
    return new Solved(displacement, report, seconds);
  }

  /** Solves the same step further, or with other options. Collective. */
  Solved solveAgain(Case definition, int step, SolverOptions options) {
    releaseSolver();
    return solve(
        fresh ? Objects.requireNonNull(system) : assemble(definition, step), options, false);
  }

  /** Where the system's forces act on points and curves, if there is an accuracy. Collective. */
  @Nullable Concentrations concentrations(double[] displacement) {
    FineSystem solved = Objects.requireNonNull(system);
    return recipe
        .accuracy()
        .map(
            goal ->
                environment.timed(
                    "results", () -> new Concentrations(solved, displacement, goal.error())))
        .orElse(null);
  }

  private Solver solver(FineSystem assembled, SolverOptions options) {
    if (solver == null) {
      IntPredicate fits = strength -> admission.admitsStrength(discretization.size(), strength);
      // What a solve says of a tolerance that only steers the refinement is of no use to the user.
      boolean steers =
          !options.toleranceGiven()
              && recipe
                  .accuracy()
                  .filter(goal -> options.tolerance() < goal.tolerance())
                  .isPresent();
      Progress listener = steers ? Progress.SILENT : environment.progress();
      solver = Solvers.create(assembled, options, fits, listener, environment.timings());
      solverOptions = options;
    }
    return solver;
  }

  /** Derives the stresses, reactions and errors of a step's displacement. Collective. */
  Evaluation evaluate(
      Case definition, int step, double[] displacement, @Nullable Concentrations concentrations) {
    environment.progress().phase("computing stresses");
    FineSystem solved = Objects.requireNonNull(system);
    ElasticProblem.Vector exact = definition.steps().get(step).exact();
    BitSet leftOut = concentrations == null ? new BitSet() : concentrations.cells();
    return Mistakes.namingStep(
        definition.steps(),
        step,
        () ->
            environment.timed(
                "results", () -> Evaluation.of(solved, displacement, probes(), exact, leftOut)));
  }

  /** The sample as one material, from its six load cases. Collective. */
  Effective effective(List<StepResult> cases) {
    FineSystem last = Objects.requireNonNull(system);
    return new Effective(
        cases.stream().map(step -> Objects.requireNonNull(step.response().means())).toList(),
        environment.timed("results", () -> Mixture.of(space(), last.problem(), last.materials())),
        CellMaterials.expand(last.problem()));
  }

  RunResult.Sizes sizes(SolveReport report) {
    return new RunResult.Sizes(
        Objects.requireNonNull(system).freeUnknowns(),
        report.coarseUnknowns(),
        discretization.size().fineCells(),
        discretization.size().coarse().cells(),
        report.patches());
  }

  /** Frees what a step with other materials could not use. Collective. */
  void expectNewMatrix() {
    Objects.requireNonNull(solver).expectNewMatrix();
  }

  /** Frees the factors. A later solve is still warm, but factorizes again. Collective. */
  void releaseSolver() {
    if (solver != null) {
      solver.close();
      solver = null;
    }
  }

  /** Collective. */
  @Override
  public void close() {
    releaseSolver();
    system = null;
  }
}
