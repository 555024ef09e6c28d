package twoscale.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import twoscale.InputException;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.DistributedMatrix;
import twoscale.model.Case;
import twoscale.post.Evaluation;
import twoscale.post.Probes;
import twoscale.run.state.SavedState;

/** Brings a saved state into a workspace, and decides which of its steps still stand. */
final class Restart {
  /** Another partition rounds differently; a changed case is off by far more than this factor. */
  private static final double RESIDUAL_DRIFT = 10;

  private static final double ROUNDING = 1e-9;

  private final Case definition;
  private final Workspace workspace;
  private final Environment environment;
  private double[] displacement = new double[0];

  Restart(Case definition, Workspace workspace, Environment environment) {
    this.definition = definition;
    this.workspace = workspace;
    this.environment = environment;
  }

  /** The steps that need not be solved again. Collective. */
  History from(Start start) {
    if (start.state().isEmpty()) {
      return History.EMPTY;
    }
    Path file = start.state().get();
    environment.progress().phase("reading the saved state");
    SavedState state = environment.timed("input", () -> SavedState.read(file, workspace.space()));
    History history = start.resumes() ? resume(file, state) : History.EMPTY;
    workspace.startFrom(state.displacement());
    return history;
  }

  /** The fields of the last step of a run that was resumed with nothing left to do. Collective. */
  SolvedStep lastStepAgain(StepResult last, Probes probes) {
    Evaluation evaluation = workspace.evaluate(definition, last.index(), displacement, probes);
    return new SolvedStep(last, evaluation);
  }

  private History resume(Path file, SavedState state) {
    History history = decode(file, state);
    List<StepResult> saved = history.steps();
    requireSameParameters(file, saved);
    StepResult last = saved.get(saved.size() - 1);
    FineSystem system = workspace.assemble(definition, last.index());
    if (relativeResidual(system, state.displacement())
        > RESIDUAL_DRIFT * last.report().residual() + ROUNDING) {
      throw changedCase(file, "the materials, supports or loads of step " + saved.size());
    }
    displacement = system.constraints().displacement(state.displacement());
    // The tolerance may have been tightened since.
    double tolerance = definition.solver().tolerance();
    List<StepResult> done =
        saved.stream()
            .takeWhile(step -> step.converged() && step.report().residual() <= tolerance)
            .toList();
    environment
        .progress()
        .notice(
            "Resumed from "
                + file
                + ", with "
                + done.size()
                + " of "
                + definition.steps().size()
                + " steps done.");
    return new History(history.sizes(), done);
  }

  /** ‖A·u − B‖/‖B‖ over the free rows. Collective. */
  private static double relativeResidual(FineSystem system, double[] solution) {
    DistributedMatrix matrix = system.matrix();
    double norm = matrix.residual(system.rhs(), solution, new double[solution.length]);
    return norm == 0 ? 0 : norm / matrix.norm(system.rhs());
  }

  private static History decode(Path file, SavedState state) {
    try {
      return History.decode(state.history());
    } catch (IOException e) {
      throw new InputException(file + ": the saved state is damaged: unreadable steps", e);
    }
  }

  private void requireSameParameters(Path file, List<StepResult> saved) {
    if (saved.size() > definition.steps().size()) {
      throw changedCase(file, "the number of steps");
    }
    for (StepResult step : saved) {
      if (!step.parameters().equals(definition.steps().get(step.index()).parameters())) {
        throw changedCase(file, "the parameters of step " + (step.index() + 1));
      }
    }
  }

  private static InputException changedCase(Path file, String what) {
    return new InputException(
        file
            + ": cannot resume, since the case differs from the saved one in "
            + what
            + ". Use --start-from to solve a changed case from a saved state");
  }
}
