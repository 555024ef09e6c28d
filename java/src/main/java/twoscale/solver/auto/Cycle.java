package twoscale.solver.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import twoscale.Timings;
import twoscale.linalg.Smoother;
import twoscale.parallel.Threads;

/**
 * One two-scale iteration in correction form: local problems, the enriched coarse problem, and the
 * local problems again. A large coarse problem is solved by the same iteration, one scale down.
 */
final class Cycle implements AutoCloseable {
  private final Traffic traffic;
  private final int firstDepth;
  private final List<Smoother> smoothers = new ArrayList<>();
  private final List<LocalProblems> localProblems = new ArrayList<>();
  private final List<Integer> repeats = new ArrayList<>();
  private final CoarsestSolve coarsest;

  /**
   * Readies the levels of a {@link CyclePlan}, or the last of them. Collective over their ranks.
   */
  Cycle(
      List<PlannedLevel> levels,
      Configuration configuration,
      Factors factors,
      Threads threads,
      Timings timings,
      Traffic traffic) {
    this.traffic = traffic;
    firstDepth = levels.get(0).level().depth;
    int smoothed = 0;
    while (smoothed < levels.size() - 1
        && FewerRanks.groupSize(levels.subList(smoothed, levels.size())) == 1) {
      smoothed++;
    }
    List<PlannedLevel> rest = levels.subList(smoothed, levels.size());
    Level last = rest.get(0).level();
    CoarsestSolve built = null;
    // From the coarsest up, so that the finer levels can use the direct solve's work space.
    try {
      Smoother smoother = addSmoother(last, configuration, timings);
      long start = System.nanoTime();
      boolean enriched = last.depth > 0 && configuration.threshold() > 0;
      built =
          FewerRanks.groupSize(rest) == 1
              ? CoarsestSolve.direct(last, enriched, smoother, threads)
              : new FewerRanks(
                  rest,
                  smoother,
                  merged ->
                      new Cycle(merged, configuration, factors, threads, new Timings(), traffic));
      timings.addSince("coarseFactorization", start);
      for (int k = smoothed - 1; k >= 0; k--) {
        PlannedLevel planned = levels.get(k);
        smoother = addSmoother(planned.level(), configuration, timings);
        start = System.nanoTime();
        smoother.loadProlongation(Objects.requireNonNull(levels.get(k + 1).level().toFiner));
        timings.addSince("compactCopies", start);
        start = System.nanoTime();
        Factors.OfLevel kept = factors.of(planned.level().depth, planned.jump());
        localProblems.add(
            0, new LocalProblems(planned, smoother, configuration.hasThreeSweeps(), kept, threads));
        repeats.add(0, planned.repeats());
        timings.addSince("patchFactorization", start);
      }
    } catch (RuntimeException | Error e) {
      // Closing it is collective, and other ranks may not have failed.
      if (built != null && last.nodes.shared.communicator().size() == 1) {
        built.close();
      }
      closeLevels();
      throw e;
    }
    coarsest = built;
  }

  private Smoother addSmoother(Level level, Configuration configuration, Timings timings) {
    long start = System.nanoTime();
    boolean single = configuration.isSingle(level.depth, level.matrix().blocks() != null);
    smoothers.add(0, level.operator.smoother(single));
    timings.addSince("compactCopies", start);
    return smoothers.get(0);
  }

  /** The fine scale, which takes the residual and gives the correction. */
  Smoother finest() {
    return smoothers.get(0);
  }

  /** Turns the fine scale's right-hand side into a correction. Collective. */
  void apply() {
    apply(0);
  }

  private void apply(int depth) {
    if (depth == localProblems.size()) {
      coarsest.solve();
      return;
    }
    Smoother smoother = smoothers.get(depth);
    Smoother coarser = smoothers.get(depth + 1);
    for (int repeat = 0; repeat < repeats.get(depth); repeat++) {
      long start = System.nanoTime();
      localProblems.get(depth).ascend(repeat == 0);
      traffic.sweep(firstDepth + depth, smoother, start);
      smoother.restrict(coarser);
      apply(depth + 1);
      smoother.prolong(coarser);
      start = System.nanoTime();
      localProblems.get(depth).descend();
      traffic.sweep(firstDepth + depth, smoother, start);
    }
  }

  private void closeLevels() {
    localProblems.forEach(LocalProblems::close);
    smoothers.forEach(Smoother::close);
  }

  /** Collective. */
  @Override
  public void close() {
    coarsest.close();
    closeLevels();
  }
}
