package twoscale.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import twoscale.adapt.Adviser;
import twoscale.adapt.Concentrations;
import twoscale.elasticity.FineSystem;
import twoscale.elasticity.Strainless;
import twoscale.mesh.Vectors;
import twoscale.model.AccuracyGoal;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.SolverOptions;
import twoscale.post.Evaluation;
import twoscale.post.Response;
import twoscale.run.memory.Amounts;

/**
 * The solves of one step: one, or with an accuracy one on each of ever finer meshes. Every method
 * is collective.
 *
 * <p>A round that may be the last is solved only to the case's tolerance. One whose errors choose
 * the next mesh is solved further, since what a solver leaves over depends on the partition.
 */
final class Rounds {
  /** The more cells, the nearer one of them is to the threshold; see {@link #steering}. */
  private static final double STEERING_PER_CELL = 1e-2;

  private static final double TIGHTEST = 1e-9;

  /** A first mesh with more cells is worth the bet that it is good enough. */
  private static final long LARGE_START = 20_000;

  /** A last mesh that the limit on size allows to grow by less is not worth its solve. */
  private static final double WORTHWHILE = 1.15;

  private final Case definition;
  private final int step;
  private final Workspace work;
  private final Environment environment;
  private final boolean freesFactors;
  private final @Nullable AccuracyGoal accuracy;
  private final Adviser adviser;
  private final List<Adaptation.Round> rounds = new ArrayList<>();
  private Workspace.@Nullable Solved solved;
  private @Nullable Evaluation evaluation;
  private @Nullable Concentrations concentrations;
  private SolverOptions options;
  private Shortfall.Limit limit = Shortfall.Limit.DEPTH;

  /** Where nothing is strained, every mesh is exact and the estimate compares only rounding. */
  private boolean strainless;

  private double solveSeconds;
  private long roundStart = System.nanoTime();

  /**
   * Prepares a step.
   *
   * @param freesFactors whether no later step needs the factors
   */
  Rounds(Case definition, int step, Workspace work, Environment environment, boolean freesFactors) {
    this.definition = definition;
    this.step = step;
    this.work = work;
    this.environment = environment;
    this.freesFactors = freesFactors;
    accuracy = definition.mesh().accuracy().orElse(null);
    adviser =
        new Adviser(accuracy == null ? 1 : accuracy.error(), definition.probes(), work.singular());
    boolean mayBeLast = step > 0 || work.size().fineCells() > LARGE_START;
    options = mayBeLast ? definition.solver() : steering();
  }

  boolean isFirst() {
    return solved == null;
  }

  /** Solves and evaluates the system of the present mesh. */
  void solve(FineSystem system) {
    take(work.solve(system, options, freesFactors));
    if (accuracy == null) {
      return;
    }
    if (rounds.isEmpty() && adviser.wantsMore()) {
      double[] load = evaluation().response().totalLoad();
      strainless = Vectors.length(load) == 0 && Strainless.test(work.space(), problem());
    }
    if (wantsMore() && !options.equals(steering())) {
      adviser.forgetLastRound();
      options = steering();
      take(work.solveAgain(definition, step, options));
    }
    Response response = evaluation().response();
    long unknowns = work.sizes(solved().report()).fineUnknowns();
    double seconds = environment.communicator().max(1e-9 * (System.nanoTime() - roundStart));
    rounds.add(
        new Adaptation.Round(
            unknowns, response.estimatedError(), response.energyError(), seconds, List.of()));
    environment
        .progress()
        .phase(
            String.format(
                Locale.ROOT,
                "round %d: %s unknowns, estimated error %s",
                rounds.size(),
                Amounts.count(unknowns),
                Shortfall.percent(response.estimatedError())));
  }

  /** Moves the workspace to a finer mesh, if one is needed and can be had. */
  boolean refine() {
    if (accuracy == null || !wantsMore()) {
      return false;
    }
    roundStart = System.nanoTime();
    work.releaseSolver();
    double allowed = (double) accuracy.maxUnknowns() / work.size().unknowns();
    double affordable = work.affordableGrowth();
    double most = Math.min(allowed, affordable);
    for (double room = most; room >= WORTHWHILE; ) {
      Adviser.Advice advice = adviser.advise(room);
      if (advice == null) {
        limit = room < most || adviser.isCramped(room) ? sizeLimit(allowed, affordable) : limit;
        return false;
      }
      Discretization finer = work.discretize(advice.plan());
      double growth = (double) finer.size().unknowns() / work.size().unknowns();
      if (finer.size().unknowns() <= accuracy.maxUnknowns() && work.admits(finer)) {
        evaluation = null;
        work.moveTo(finer, solved().displacement());
        work.locate(definition.probes());
        options = advice.isLast() ? definition.solver() : steering();
        return true;
      }
      room = Math.min(room, advice.growth()) * Math.min(0.9, 0.97 * most / growth);
    }
    limit = sizeLimit(allowed, affordable);
    return false;
  }

  /** The step's results, from its last round. */
  SolvedStep finish() {
    Response response = evaluation().response();
    Optional<Adaptation> adaptation = Optional.empty();
    if (accuracy != null) {
      response = response.with(response.reactionMoments(), adviser.hotSpots());
      work.noteSingular(adviser.hotSpots());
      Objects.requireNonNull(concentrations).notices().forEach(environment.progress()::notice);
      adviser.geometryNotices().forEach(environment.progress()::notice);
      adaptation = Optional.of(adaptation(accuracy));
    }
    StepResult result =
        new StepResult(
            step,
            definition.steps().get(step).parameters(),
            solved().report(),
            response,
            solveSeconds,
            adaptation);
    return new SolvedStep(result, evaluation());
  }

  private Adaptation adaptation(AccuracyGoal goal) {
    List<Adaptation.Round> all = new ArrayList<>();
    for (Adaptation.Round round : rounds) {
      all.add(
          new Adaptation.Round(
              round.unknowns(),
              round.estimatedError(),
              round.energyError(),
              round.seconds(),
              adviser.hotSpotStresses(all.size())));
    }
    Shortfall.Limit cause = solved().report().converged() ? limit : Shortfall.Limit.SOLVER;
    boolean exact = strainless && solved().report().converged();
    return new Adaptation(
        goal.error(), all, exact ? "" : Shortfall.of(goal, all, adviser, cause, work));
  }

  private void take(Workspace.Solved first) {
    solved = first;
    solveSeconds += first.seconds();
    if (!first.report().converged() && !options.equals(definition.solver())) {
      // Only the case's own tolerance decides whether the step has converged.
      solved = work.solveAgain(definition, step, definition.solver());
      solveSeconds += solved.seconds();
    }
    if (freesFactors) {
      work.releaseSolver();
    } else if (materialsChangeNext()) {
      work.expectNewMatrix();
    }
    double[] displacement = solved.displacement();
    concentrations = work.concentrations(displacement);
    Evaluation results = work.evaluate(definition, step, displacement, concentrations);
    evaluation = results;
    Concentrations near = concentrations;
    if (near != null) {
      environment.time("results", () -> adviser.observe(problem(), results, work.probes(), near));
    }
  }

  private boolean materialsChangeNext() {
    return step + 1 < definition.steps().size()
        && !definition.steps().get(step + 1).problem().materials().equals(problem().materials());
  }

  /** The options at which the solver's leftovers are unlikely to move a cell across a threshold. */
  private SolverOptions steering() {
    SolverOptions usual = definition.solver();
    if (accuracy == null) {
      return usual;
    }
    double enough = STEERING_PER_CELL * accuracy.error() / (double) work.size().fineCells();
    return usual.unlessGiven(Math.min(usual.tolerance(), Math.max(TIGHTEST, enough)));
  }

  private boolean wantsMore() {
    return solved().report().converged() && !strainless && adviser.wantsMore();
  }

  private ElasticProblem problem() {
    return definition.steps().get(step).problem();
  }

  private static Shortfall.Limit sizeLimit(double allowed, double affordable) {
    return allowed <= affordable ? Shortfall.Limit.UNKNOWNS : Shortfall.Limit.MEMORY;
  }

  private Workspace.Solved solved() {
    return Objects.requireNonNull(solved);
  }

  private Evaluation evaluation() {
    return Objects.requireNonNull(evaluation);
  }
}
