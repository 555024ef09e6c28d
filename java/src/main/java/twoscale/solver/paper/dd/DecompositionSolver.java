package twoscale.solver.paper.dd;

import java.util.LinkedHashMap;
import java.util.Map;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.model.SolverOptions;
import twoscale.solver.Convergence;
import twoscale.solver.SolveReport;
import twoscale.solver.Solver;

/** The method dd: domain decomposition on the whole fine system, started from the last step. */
public final class DecompositionSolver implements Solver {
  /** Rounding has the last word once this many restarts in a row bring nothing. */
  private static final int PATIENCE = 3;

  private final FineSystem system;
  private final SolverOptions options;
  private final Progress progress;
  private final Timings timings;
  private final DomainDecomposition decomposition;
  private boolean condensed;

  /** Collective. */
  public DecompositionSolver(
      FineSystem system, SolverOptions options, Progress progress, Timings timings) {
    this.system = system;
    this.options = options;
    this.progress = progress;
    this.timings = timings;
    decomposition = timings.timed("solverSetup", () -> new DomainDecomposition(system.matrix()));
  }

  @Override
  public SolveReport solve(double[] solution) {
    boolean condense = !condensed || system.matrixChanged();
    if (condense) {
      progress.phase("condensation");
      condensed = false;
      timings.time("condensation", decomposition::condense);
      condensed = true;
    }
    Convergence convergence = new Convergence(system, options, PATIENCE, progress, timings);
    convergence.start(solution);
    while (!convergence.isOver()) {
      double[] correction = new double[solution.length];
      timings.time(
          "interfaceSolves",
          () ->
              decomposition.improve(
                  correction,
                  convergence.residual(),
                  convergence.target(),
                  convergence.remainingIterations(),
                  convergence::noteInner));
      system.matrix().combine(1, correction, 1, solution);
      convergence.check(solution);
    }

    Map<String, Number> statistics = new LinkedHashMap<>();
    statistics.put("factorizations", condense ? 1 : 0);
    statistics.put("interfaceUnknowns", decomposition.interfaceUnknowns());
    return convergence.finish(solution, 0, 0, statistics);
  }

  @Override
  public void close() {
    decomposition.close();
  }
}
