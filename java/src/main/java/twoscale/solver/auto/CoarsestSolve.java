package twoscale.solver.auto;

import twoscale.linalg.DistributedFactorization;
import twoscale.linalg.PatchCholesky;
import twoscale.linalg.Smoother;
import twoscale.linalg.ThreadedCholesky;
import twoscale.parallel.SharedNodes;
import twoscale.parallel.Threads;

/** What ends a {@link Cycle} on its ranks: a direct solve, or the cycle of {@link FewerRanks}. */
interface CoarsestSolve extends AutoCloseable {
  /** Factorizes the scale's matrix. Collective. */
  static CoarsestSolve direct(Level level, boolean enriched, Smoother smoother, Threads threads) {
    return level.nodes.shared.communicator().size() == 1
        ? new OnOneRank(level, smoother, threads)
        : new Distributed(level, enriched, smoother);
  }

  /** Sets the level's correction to the solution for its right-hand side. Collective. */
  void solve();

  @Override
  void close();

  /** Our own factorization, on a rank's threads. */
  final class OnOneRank implements CoarsestSolve {
    private final Smoother smoother;
    private final ThreadedCholesky factor;
    private final double[] vector;

    OnOneRank(Level level, Smoother smoother, Threads threads) {
      this.smoother = smoother;
      factor =
          new ThreadedCholesky(
              level.matrix(),
              smoother.isSingle() ? PatchCholesky.Precision.MIXED : PatchCholesky.Precision.DOUBLE,
              threads);
      vector = new double[3 * smoother.size()];
    }

    @Override
    public void solve() {
      smoother.getRhs(vector);
      factor.solve(vector);
      smoother.setCorrection(vector);
    }

    @Override
    public void close() {
      factor.close();
    }
  }

  /** MUMPS on the level's ranks. */
  final class Distributed implements CoarsestSolve {
    /** Enriched nodes can be dependent. */
    private static final double SHIFT = 1e-13;

    private final Smoother smoother;
    private final SharedNodes shared;
    private final DistributedFactorization factors;
    private final double[] vector;

    Distributed(Level level, boolean enriched, Smoother smoother) {
      this.smoother = smoother;
      shared = level.nodes.shared;
      double shift = enriched ? SHIFT : 0;
      factors =
          new DistributedFactorization(
              shared, DistributedFactorization.Settings.EXACT.withShift(shift));
      factors.factorize(level.matrix());
      vector = new double[3 * smoother.size()];
    }

    @Override
    public void solve() {
      smoother.getRhs(vector);
      shared.sum(vector, 3);
      factors.solve(vector, vector);
      smoother.setCorrection(vector);
    }

    @Override
    public void close() {
      factors.close();
    }
  }
}
