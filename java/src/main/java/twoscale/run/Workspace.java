package twoscale.run;

import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.FineSystem;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.MeshRecipe;
import twoscale.model.SolverOptions;
import twoscale.post.Evaluation;
import twoscale.post.Probes;
import twoscale.run.memory.Admission;
import twoscale.run.memory.MemoryEstimate;
import twoscale.solver.SolveReport;
import twoscale.solver.Solver;
import twoscale.solver.WarmStart;
import twoscale.space.Space;

/** One space, and what its solves keep for the next: the system, the factors and the solutions. */
public final class Workspace implements AutoCloseable {
  private final MeshRecipe recipe;
  private final Discretization discretization;
  private final Environment environment;
  private final WarmStart warmStart = new WarmStart();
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
    return admission.estimate(discretization.size());
  }

  /** Lets the next solve start from a displacement. */
  void startFrom(double[] displacement) {
    warmStart.remember(displacement);
  }

  /** Assembles a step, or only what has changed if the solver can use that. Collective. */
  FineSystem assemble(Case definition, int step) {
    if (system == null || solver == null || !definition.solver().equals(solverOptions)) {
      releaseSolver();
      system = null;
    }
    FineSystem previous = system;
    // An update that is refused half way leaves nothing to build on.
    system = null;
    ElasticProblem problem = definition.steps().get(step).problem();
    environment.progress().phase("assembling");
    FineSystem next =
        Mistakes.namingStep(
            definition.steps(),
            step,
            () -> environment.timed("assembly", () -> updated(previous, problem)));
    system = next;
    return next;
  }

  private FineSystem updated(@Nullable FineSystem previous, ElasticProblem problem) {
    if (previous == null) {
      return FineSystem.assemble(space(), problem, environment.timings());
    }
    previous.update(problem);
    return previous;
  }

  /** Solves the system that was assembled last. Collective. */
  Solved solve(FineSystem assembled, SolverOptions options) {
    environment.progress().phase("solving with " + options.method().label());
    double before = environment.timings().get("solve");
    double[] solution =
        environment.timed("solve", () -> warmStart.startFor(assembled, options.tolerance()));
    SolveReport report =
        environment.timed("solve", () -> solver(assembled, options).solve(solution));
    double seconds = environment.communicator().max(environment.timings().get("solve") - before);
    double[] displacement = assembled.constraints().displacement(solution);
    warmStart.remember(displacement);
    return new Solved(displacement, report, seconds);
  }

  private Solver solver(FineSystem assembled, SolverOptions options) {
    if (solver == null) {
      IntPredicate fits = strength -> admission.admitsStrength(discretization.size(), strength);
      solver =
          Solvers.create(assembled, options, fits, environment.progress(), environment.timings());
      solverOptions = options;
    }
    return solver;
  }

  /** Derives the stresses, reactions and errors of a step's displacement. Collective. */
  Evaluation evaluate(Case definition, int step, double[] displacement, Probes probes) {
    environment.progress().phase("computing stresses");
    FineSystem solved = Objects.requireNonNull(system);
    ElasticProblem.Vector exact = definition.steps().get(step).exact();
    return Mistakes.namingStep(
        definition.steps(),
        step,
        () ->
            environment.timed("results", () -> Evaluation.of(solved, displacement, probes, exact)));
  }

  RunResult.Sizes sizes(SolveReport report) {
    return new RunResult.Sizes(
        Objects.requireNonNull(system).freeUnknowns(),
        report.coarseUnknowns(),
        discretization.size().fineCells(),
        discretization.size().coarse().cells(),
        report.patches());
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
