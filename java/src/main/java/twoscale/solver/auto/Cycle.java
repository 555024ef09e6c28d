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
    try {
      List<PlannedLevel> rest = levels;
      Smoother smoother = addSmoother(rest.get(0).level(), configuration, timings);
      while (rest.size() > 1 && FewerRanks.groupSize(rest) == 1) {
        long start = System.nanoTime();
        PlannedLevel planned = rest.get(0);
        Factors.OfLevel kept = factors.of(planned.level().depth, planned.jump());
        localProblems.add(
            new LocalProblems(planned, smoother, configuration.hasThreeSweeps(), kept, threads));
        repeats.add(planned.repeats());
        timings.addSince("patchFactorization", start);
        rest = rest.subList(1, rest.size());
        smoother = addSmoother(rest.get(0).level(), configuration, timings);
      }
      long start = System.nanoTime();
      Level last = rest.get(0).level();
      boolean enriched = last.depth > 0 && configuration.threshold() > 0;
      coarsest =
          FewerRanks.groupSize(rest) == 1
              ? CoarsestSolve.direct(last, enriched, smoother, threads)
              : new FewerRanks(
                  rest,
                  smoother,
                  merged ->
                      new Cycle(merged, configuration, factors, threads, new Timings(), traffic));
      timings.addSince("coarseFactorization", start);
    } catch (RuntimeException | Error e) {
      closeLevels();
      throw e;
    }
  }

  private Smoother addSmoother(Level level, Configuration configuration, Timings timings) {
    long start = System.nanoTime();
    boolean single = configuration.isSingle(level.depth, level.matrix().blocks() != null);
    Smoother smoother = level.operator.smoother(single);
    smoothers.add(smoother);
    if (smoothers.size() > 1) {
      smoothers.get(smoothers.size() - 2).loadProlongation(Objects.requireNonNull(level.toFiner));
    }
    timings.addSince("compactCopies", start);
    return smoother;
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
