package twoscale.solver.auto;

import java.util.Arrays;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.DistributedFactorization;
import twoscale.linalg.GatheredMatrix;
import twoscale.linalg.Parcels;
import twoscale.linalg.PatchCholesky;
import twoscale.linalg.Smoother;
import twoscale.linalg.ThreadedCholesky;
import twoscale.parallel.Communicator;
import twoscale.parallel.SharedNodes;
import twoscale.parallel.Threads;

/** The direct solve of the coarsest scale. */
interface CoarsestSolve extends AutoCloseable {
  /** Beyond this many nodes, distributed MUMPS beats a copy of the factor on every rank. */
  int LARGEST_REPLICATED = 20_000;

  /** Factorizes the scale's matrix. Collective. */
  static CoarsestSolve of(Level level, Smoother smoother, Threads threads) {
    SharedNodes shared = level.nodes.shared;
    return shared.communicator().size() == 1 || shared.globalCount() <= LARGEST_REPLICATED
        ? new Replicated(level, smoother, threads)
        : new Distributed(level, smoother);
  }

  /** Sets the level's correction to the solution for its right-hand side. Collective. */
  void solve();

  @Override
  void close();

  /** Every rank solves the whole problem, so that a solve costs one reduction. */
  final class Replicated implements CoarsestSolve {
    private final Smoother smoother;
    private final Communicator communicator;
    private final ThreadedCholesky factor;
    private final int[] places;
    private final double[] local;
    private final double[] global;

    Replicated(Level level, Smoother smoother, Threads threads) {
      this.smoother = smoother;
      communicator = level.nodes.shared.communicator();
      BlockMatrix matrix = level.matrix();
      if (communicator.size() == 1) {
        places = matrix.allNodes();
      } else {
        GatheredMatrix whole = Parcels.everywhere(matrix, level.nodes.keys, communicator);
        places = whole.nodesFrom[communicator.rank()];
        matrix = whole.matrix;
      }
      factor =
          new ThreadedCholesky(
              matrix,
              smoother.isSingle() ? PatchCholesky.Precision.MIXED : PatchCholesky.Precision.DOUBLE,
              threads);
      local = new double[3 * places.length];
      global = new double[3 * matrix.size()];
    }

    @Override
    public void solve() {
      smoother.getRhs(local);
      Arrays.fill(global, 0);
      for (int node = 0; node < places.length; node++) {
        System.arraycopy(local, 3 * node, global, 3 * places[node], 3);
      }
      communicator.sum(global);
      factor.solve(global);
      for (int node = 0; node < places.length; node++) {
        System.arraycopy(global, 3 * places[node], local, 3 * node, 3);
      }
      smoother.setCorrection(local);
    }

    @Override
    public void close() {
      factor.close();
    }
  }

  /** MUMPS on all ranks. */
  final class Distributed implements CoarsestSolve {
    /** Enriched nodes can be dependent. */
    private static final double SHIFT = 1e-13;

    private final Smoother smoother;
    private final SharedNodes shared;
    private final DistributedFactorization factors;
    private final double[] vector;

    Distributed(Level level, Smoother smoother) {
      this.smoother = smoother;
      shared = level.nodes.shared;
      double shift = level.nodes.sites == null ? 0 : SHIFT;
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
