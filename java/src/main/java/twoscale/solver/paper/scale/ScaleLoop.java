package twoscale.solver.paper.scale;

import java.util.LinkedHashMap;
import java.util.Map;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.model.SolverOptions;
import twoscale.solver.Convergence;
import twoscale.solver.SolveReport;
import twoscale.solver.Solver;
import twoscale.solver.paper.coarse.CoarseBasis;
import twoscale.solver.paper.coarse.CoarseProblem;
import twoscale.solver.paper.coarse.CoarseSolver;
import twoscale.solver.paper.patch.HatFunctions;
import twoscale.solver.paper.patch.PatchProblems;

/**
 * The paper's two-scale solver, unaccelerated: ts, tsi or tsdd, as the options say.
 *
 * <p>Patch problems give the enrichment of a coarse problem, whose solution gives the patches their
 * boundary values. Both scales solve for corrections. In exact arithmetic the iterates are the
 * paper's; in floating point, an inexact coarse solve can slow the loop but not move its limit.
 */
public final class ScaleLoop implements Solver {
  /** Sees the solution after each pass. */
  @FunctionalInterface
  public interface Observer {
    /** Called on every rank, so it may be collective. It must not change the solution. */
    void passEnded(int iteration, double residual, double[] solution);
  }

  /** The residual is not monotone: it can hover for dozens of passes and then fall again. */
  private static final int PATIENCE = 200;

  private final FineSystem system;
  private final SolverOptions options;
  private final Progress progress;
  private final Timings timings;
  private final PatchProblems patches;
  private final CoarseBasis basis;
  private final CoarseProblem coarse;
  private final CoarseSolver coarseSolver;
  private final double[] responses;
  private Observer observer = (iteration, residual, solution) -> {};

  /** Sets up everything that depends only on the mesh. Collective. */
  public ScaleLoop(FineSystem system, SolverOptions options, Progress progress, Timings timings) {
    this.system = system;
    this.options = options;
    this.progress = progress;
    this.timings = timings;
    long start = System.nanoTime();
    HatFunctions hats = new HatFunctions(system.space());
    patches = new PatchProblems(system, hats, options, progress);
    basis = new CoarseBasis(system, hats);
    coarse = new CoarseProblem(system, basis);
    coarseSolver = CoarseSolver.of(coarse.matrix(), options);
    responses = new double[3 * hats.entryCount()];
    timings.addSince("solverSetup", start);
  }

  /** Shows each pass of later solves to the observer. */
  public void observe(Observer observer) {
    this.observer = observer;
  }

  @Override
  public SolveReport solve(double[] solution) {
    Convergence convergence = new Convergence(system, options, PATIENCE, progress, timings);
    long factorized = initialize();
    if (system.matrix().norm(solution) == 0) {
      solveUnenriched(solution, convergence);
    }
    convergence.start(solution);
    while (!convergence.isOver()) {
      solveFineScale(convergence.residual());
      updateCoarseProblem(solution);
      solveCoarseScale(solution, convergence);
      convergence.check(solution);
      observer.passEnded(convergence.iterations(), convergence.relativeResidual(), solution);
    }
    return convergence.finish(solution, patches.count(), factorized, statistics());
  }

  private long initialize() {
    progress.phase("patch factorization");
    long factorized = timings.timed("patchFactorization", patches::factorizeChanged);
    timings.time("coarseAssembly", coarse::fineMatrixChanged);
    progress.phase("scale loop");
    return factorized;
  }

  private void solveUnenriched(double[] solution, Convergence convergence) {
    basis.clearEnrichment();
    basis.addPrescribedVertices(solution);
    timings.time("coarseAssembly", coarse::assemble);
    solveCoarseScale(solution, convergence);
  }

  private void solveFineScale(double[] residual) {
    timings.time("patchSolves", () -> patches.solve(residual, responses));
  }

  /** Also moves the solution into the new coarse space, which does not hold the old solution. */
  private void updateCoarseProblem(double[] solution) {
    long start = System.nanoTime();
    basis.enrich(solution, responses);
    basis.blend(responses, solution);
    coarse.assemble();
    timings.addSince("coarseAssembly", start);
  }

  private void solveCoarseScale(double[] solution, Convergence convergence) {
    double[] residual = convergence.residual();
    convergence.updateResidual(solution);
    double[] rhs = timings.timed("transfers", () -> coarse.restrict(residual));
    double[] correction =
        timings.timed(
            "coarseSolves",
            () ->
                coarseSolver.solve(rhs, convergence.iterations(), convergence.relativeResidual()));
    timings.time("transfers", () -> coarse.correct(correction, solution));
  }

  private Map<String, Number> statistics() {
    Map<String, Number> statistics = new LinkedHashMap<>(coarseSolver.takeStatistics());
    statistics.putAll(patches.statistics());
    return statistics;
  }

  @Override
  public void close() {
    coarseSolver.close();
    patches.close();
  }
}
