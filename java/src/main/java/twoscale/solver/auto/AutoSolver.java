package twoscale.solver.auto;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.DistributedMatrix;
import twoscale.linalg.FlexibleDirections;
import twoscale.linalg.Heap;
import twoscale.model.Option;
import twoscale.model.SolverOptions;
import twoscale.parallel.Communicator;
import twoscale.solver.Convergence;
import twoscale.solver.SolveReport;
import twoscale.solver.Solver;

/**
 * The method {@code auto}: flexible conjugate gradients on the steps that a {@link Cycle} proposes.
 * When they stagnate, it builds a stronger cycle and carries on from the solution so far.
 */
public final class AutoSolver implements Solver {
  /** The last step's share of the solution, in energy, may be this many times the tolerance. */
  private static final double ENERGY_SLACK = 10;

  /** Beside soft material, the same for its share in length. */
  private static final double LENGTH_SLACK = 100;

  /** Once the recurrence has drifted from the true residual, it aims this far below the target. */
  private static final double DRIFT_MARGIN = 0.3;

  private final FineSystem system;
  private final SolverOptions options;
  private final Progress progress;
  private final Timings timings;
  private final IntPredicate fitsInMemory;
  private final Communicator communicator;
  private final Meshes meshes;
  private final Factors factors;

  private final Traffic traffic = new Traffic();

  private Configuration configuration;
  private @Nullable Cycle cycle;
  private CyclePlan.CycleShape shape = new CyclePlan.CycleShape(0, 0, 0);
  private boolean canStrengthen = true;
  private boolean hasSolved;

  /**
   * Collective.
   *
   * @param fitsInMemory whether the run can afford a strength; the same on every rank
   */
  public AutoSolver(
      FineSystem system,
      SolverOptions options,
      IntPredicate fitsInMemory,
      Progress progress,
      Timings timings) {
    this.fitsInMemory = fitsInMemory;
    this.system = system;
    this.options = options;
    this.progress = progress;
    this.timings = timings;
    communicator = system.space().communicator();

    factors = new Factors(system.space().threads());

    configuration = Configuration.first(options.integer(Option.STRENGTH), Hardness.of(system));
    meshes = new Meshes(system.constraints().hierarchy(), configuration.degree());
  }

  @Override
  public SolveReport solve(double[] solution) {
    if (hasSolved && system.matrixChanged()) {
      configuration = Configuration.first(configuration.strength(), Hardness.of(system));
    }
    if (cycle == null || system.matrixChanged()) {
      rebuild();
    }
    hasSolved = true;
    FlexibleDirections directions = new FlexibleDirections(system.matrix());
    Convergence convergence =
        Convergence.ofDescent(system, options, progress, timings, directions.residual());
    convergence.start(solution);
    boolean drifted = false;
    // Only a step can show that a start is right in soft material too.
    boolean unproven = convergence.hidesErrors() && convergence.residualNorm() > 0;
    while (!convergence.isOver() || (unproven && convergence.isMet())) {
      unproven = false;
      boolean stagnated = descend(solution, directions, convergence, drifted ? DRIFT_MARGIN : 1);
      convergence.check(solution);
      drifted |= !stagnated;
      if (stagnated
          && !convergence.isMet()
          && convergence.remainingIterations() > 0
          && strengthen(convergence.relativeResidual())) {
        convergence.renewPatience();
      }
    }
    return report(solution, convergence);
  }

  /** Improves the solution from its true residual on, and tells whether the cycle gave up. */
  private boolean descend(
      double[] solution, FlexibleDirections directions, Convergence convergence, double margin) {
    DistributedMatrix matrix = system.matrix();
    double energy = matrix.dot(solution, system.rhs());
    // Small steps are summed apart, or each would add the rounding of the whole solution.
    boolean apart = energy != 0;
    double[] steps = apart ? new double[solution.length] : solution;
    directions.restart(convergence.residualNorm());
    boolean stagnated =
        iterate(solution, steps, directions, convergence, margin * convergence.target(), energy);
    if (apart) {
      matrix.combine(1, steps, 1, solution);
    }
    directions.pause();
    return stagnated;
  }

  /**
   * Iterates until the residual's recurrence meets the target, and tells whether it gave up. Each
   * step lowers the error's energy, so the latest solution is always the best.
   */
  private boolean iterate(
      double[] solution,
      double[] steps,
      FlexibleDirections directions,
      Convergence convergence,
      double target,
      double startEnergy) {
    Cycle cycle = cycle();
    Stagnation stagnation = new Stagnation(target);
    double energy = startEnergy;
    double slack = ENERGY_SLACK * options.tolerance();
    directions.feed(cycle.finest());
    while (convergence.remainingIterations() > 0) {
      cycle.apply();
      long start = System.nanoTime();
      directions.turn(cycle.finest());
      traffic.product(system.matrix().local().productBytes(), start);
      if (!directions.isDescent()) {
        return true;
      }
      double gain = directions.gain();
      energy += gain;
      double norm = directions.advance(steps, cycle.finest());
      convergence.noteInner(norm);
      // A small residual can hide an error in soft material, which the steps' energy reveals.
      if (norm <= target
          && (gain <= slack * slack * energy || norm <= 1e-2 * target)
          && (!convergence.hidesErrors() || norm == 0 || wasShortStep(solution, directions))) {
        return false;
      }
      if (stagnation.after(norm) && canStrengthen) {
        return true;
      }
    }
    return false;
  }

  /** Very soft material has next to no energy either, but it moves as far as any. Collective. */
  private boolean wasShortStep(double[] solution, FlexibleDirections directions) {
    double share = Math.max(LENGTH_SLACK * options.tolerance(), Math.ulp(1.0));
    return directions.stepLength() <= share * system.matrix().norm(solution);
  }

  /** Moves to the next configuration, if there is one that fits in memory. Collective. */
  private boolean strengthen(double residual) {
    Configuration next = configuration.stronger();
    canStrengthen &=
        configuration.strength() < Configuration.STRONGEST && fitsInMemory.test(next.strength());
    if (canStrengthen) {
      progress.notice(
          String.format(
              Locale.ROOT,
              "auto is stagnating at a residual of %.1e, and moves to a stronger configuration"
                  + " (solver.strength %d): %s.",
              residual,
              next.strength(),
              next.description()));
      configuration = next;
      factors.close();
      rebuild();
    }
    return canStrengthen;
  }

  private void rebuild() {
    closeCycle();
    if (hasSolved) {
      Heap.reuseDropped(0);
    }
    factors.beginStep();
    CyclePlan plan = new CyclePlan(system, configuration, meshes, timings);
    shape = plan.shape();
    cycle =
        new Cycle(
            plan.levels(), configuration, factors, system.space().threads(), timings, traffic);
    factors.endStep();
  }

  private Cycle cycle() {
    return Objects.requireNonNull(cycle);
  }

  private SolveReport report(double[] solution, Convergence convergence) {
    long[] counts = {factors.count(), factors.takeFactorized(), factors.bytes()};
    communicator.sum(counts);
    Map<String, Number> statistics = new LinkedHashMap<>();
    statistics.put("strength", configuration.strength());
    statistics.put("scales", shape.scales());
    statistics.put("enrichedNodes", shape.enrichedNodes());
    statistics.put("directNodes", shape.directNodes());
    statistics.put("patchFactorBytes", counts[2]);
    traffic.moveTo(statistics, communicator);
    return convergence.finish(solution, counts[0], counts[1], statistics);
  }

  @Override
  public void expectNewMatrix() {
    closeCycle();
  }

  private void closeCycle() {
    if (cycle != null) {
      cycle.close();
      cycle = null;
    }
  }

  @Override
  public void close() {
    closeCycle();
    factors.close();
  }
}
