package twoscale.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.FineSystem;
import twoscale.model.Case;
import twoscale.model.MeanStrain;
import twoscale.post.Effective;
import twoscale.run.memory.Admission;
import twoscale.run.memory.Amounts;
import twoscale.run.state.StateWriter;

/**
 * Takes a case from its mesh to its results. The command line and the Java API both solve through
 * {@link #run}. Every method is collective but {@link #restartClock}.
 */
public final class Driver implements AutoCloseable {
  private final Tally tally;
  private final Environment environment;
  private final boolean keepsFactors;
  private final List<StepResult> finished = new ArrayList<>();
  private final Map<Integer, StepOrigin> origins = new HashMap<>();
  private @Nullable IntFunction<StepOrigin> originOf;
  private RunResult.Sizes sizes = History.EMPTY.sizes();
  private @Nullable Case current;
  private @Nullable Workspace workspace;
  private @Nullable Review review;
  private Optional<Effective> effective = Optional.empty();

  /** They hold for every case that is solved in the same workspace. */
  private List<String> meshWarnings = List.of();

  private Driver(Environment place, long start, List<String> notices, boolean keepsFactors) {
    tally = new Tally(place, start, notices);
    environment = place.with(tally);
    this.keepsFactors = keepsFactors;
  }

  /**
   * A driver that frees the factors after the last solve, so that the results can use their memory.
   *
   * @param start the reading of {@link System#nanoTime} at which the run began
   * @param notices what the user was told while the case was read
   */
  public static Driver forOneCase(Environment place, long start, List<String> notices) {
    return new Driver(place, start, notices, false);
  }

  /** A driver that keeps the space, the factors and the solutions for the next case. */
  public static Driver forManyCases(Environment place) {
    return new Driver(place, System.nanoTime(), List.of(), true);
  }

  /** Solves step after step, and hands each to the listener, until one does not converge. */
  public void run(Case given, Start start, Consumer<SolvedStep> listener) {
    Solvers.requireCapable(given);
    Case definition = CaseCompletion.of(withDefaultTolerance(given), environment);
    Workspace work = admitAndRefine(definition);
    restore(definition, start, work).ifPresent(listener);
    int first = finished.size();
    int steps = definition.steps().size();
    for (int step = first; step < steps && allConverged(); step++) {
      announce(step, steps);
      Rounds rounds =
          new Rounds(definition, step, work, environment, step == steps - 1 && !keepsFactors);
      do {
        FineSystem system = work.assemble(definition, step);
        if (step == first && rounds.isFirst()) {
          checkAhead(definition, step, system);
        }
        rounds.solve(system);
      } while (rounds.refine());
      listener.accept(record(rounds.finish()));
    }
    if (definition.homogenizes() && finished.size() == MeanStrain.NAMES.size() && allConverged()) {
      effective = Optional.of(work.effective(finished));
    }
  }

  /**
   * Assembles one step of a case, for export. With an accuracy, it solves up to that step first.
   */
  public static FineSystem assemble(Case given, int step, Environment environment) {
    Case definition = CaseCompletion.of(given, environment);
    if (definition.mesh().accuracy().isPresent()) {
      Driver driver = forOneCase(environment, System.nanoTime(), List.of());
      driver.run(given.withSteps(given.steps().subList(0, step + 1)), Start.COLD, solved -> {});
      driver
          .finished
          .get(driver.finished.size() - 1)
          .shortfall()
          .ifPresent(
              text -> environment.progress().notice("The accuracy was not reached. " + text));
      return driver.workspace().assemble(definition, step);
    }
    Admission admission =
        Admission.toAssemble(environment.communicator().size(), environment.memory())
            .on(definition);
    return new Workspace(definition.mesh(), admission, environment).assemble(definition, step);
  }

  /** Forgets the times and the notices so far. */
  public void restartClock() {
    tally.restart();
  }

  /** The figures so far of the case that was run last. */
  public RunResult result() {
    return tally.result(
        Objects.requireNonNull(current), workspace().estimate(), history(), review(), effective);
  }

  /** Saves the state after the step that was solved last. */
  public void save(Path file, SolvedStep last) {
    if (originOf == null) {
      originOf = StepOrigin.in(Objects.requireNonNull(current), last.space().coarse());
    }
    for (int step = origins.size(); step < finished.size(); step++) {
      origins.put(step, originOf.apply(step));
    }
    StateWriter.write(file, last.space(), history().encode(), last.displacement());
  }

  /** Frees the factors, if a run that stopped early has left any. */
  public void releaseSolver() {
    workspace().releaseSolver();
  }

  @Override
  public void close() {
    if (workspace != null) {
      workspace.close();
      workspace = null;
    }
  }

  private static Case withDefaultTolerance(Case definition) {
    return definition
        .mesh()
        .accuracy()
        .map(goal -> definition.withSolver(definition.solver().unlessGiven(goal.tolerance())))
        .orElse(definition);
  }

  private Workspace admitAndRefine(Case definition) {
    effective = Optional.empty();
    current = definition;
    Admission admission =
        Admission.toSolve(
                definition.solver(),
                definition.steps().size(),
                environment.communicator().size(),
                environment.memory())
            .on(definition);
    if (workspace != null && workspace.recipe().equals(definition.mesh())) {
      workspace.readmit(admission);
      meshWarnings.forEach(tally::finding);
    } else {
      close();
      workspace = new Workspace(definition.mesh(), admission, environment);
      meshWarnings = tally.warnings();
    }
    environment.time(
        "checks", () -> Survey.ofBodies(workspace().space(), definition.steps(), tally::finding));
    return workspace();
  }

  /** Takes over the steps that are done already; returns the last again if none is left. */
  private Optional<SolvedStep> restore(Case definition, Start start, Workspace work) {
    review = null;
    if (definition.mesh().accuracy().isEmpty()) {
      environment.timed("checks", this::review);
    }
    Restart restart = new Restart(definition, work, environment);
    History history = restart.from(start);
    sizes = history.sizes();
    originOf = null;
    origins.clear();
    finished.clear();
    finished.addAll(history.steps());
    finished.forEach(this::judge);
    return finished.size() < definition.steps().size()
        ? Optional.empty()
        : Optional.of(restart.lastStepAgain(finished.get(finished.size() - 1)));
  }

  private History history() {
    return new History(sizes, finished, origins);
  }

  private boolean allConverged() {
    return finished.isEmpty() || finished.get(finished.size() - 1).converged();
  }

  private void announce(int step, int steps) {
    if (steps > 1) {
      tally.phase("step " + (step + 1) + " of " + steps);
    }
  }

  /** Looks for mistakes in all that is still to come, before any time goes into a solve. */
  private void checkAhead(Case definition, int step, FineSystem system) {
    environment.time(
        "checks",
        () -> {
          Mistakes.inExactSolution(system.space(), definition.steps().get(step).exact());
          if (!definition.homogenizes()) {
            Mistakes.inSteps(system.space(), definition.steps(), step + 1);
          }
        });
    tally.phase(
        Amounts.count(system.freeUnknowns())
            + " unknowns, expected to need "
            + Amounts.bytes(workspace().estimate().totalBytes()));
  }

  private SolvedStep record(SolvedStep step) {
    sizes = workspace().sizes(step.result().report());
    finished.add(step.result());
    judge(step.result());
    return step;
  }

  private void judge(StepResult step) {
    environment.time("checks", () -> review().add(step, sizes));
  }

  /** What the regions select is known only once the mesh is final, for the first step at least. */
  private Review review() {
    if (review == null) {
      review = tally.review(Objects.requireNonNull(current), workspace().space());
    }
    return review;
  }

  private Workspace workspace() {
    return Objects.requireNonNull(workspace);
  }
}
