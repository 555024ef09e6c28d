package twoscale.solver.auto;

import java.util.function.Consumer;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.Couplings;
import twoscale.linalg.NodeLists;
import twoscale.parallel.Threads;

/**
 * Finds the clusters of a level: nodes that flat cells tie so firmly that they relax only together.
 * Each is solved like a patch.
 *
 * @param unit the size of a typical matrix entry
 */
record Clusters(Reach reach, double unit, Threads threads) {
  private static final Couplings.Clustering TIGHT = new Couplings.Clustering(0.5f, 0.42f);
  private static final Couplings.Clustering WIDE = new Couplings.Clustering(0.4f, 0.34f);

  /** If tight clusters hold this share of the nodes, the cells are flat by whole layers. */
  private static final double LAYERED_SHARE = 0.08;

  enum Reach {
    NONE,
    /** Only tight clusters, which cost little. */
    SLIVERS,
    /** Wide clusters if the tight ones are many. */
    LAYERS
  }

  /** Those in a rank's part of a level. Some may have shared nodes. Collective. */
  NodeLists in(Level level) {
    return in(level.matrix(), diagonals -> level.nodes.shared.sum(diagonals, 1));
  }

  /** Those in a matrix whose rows are whole. */
  NodeLists in(BlockMatrix whole) {
    return in(whole, diagonals -> {});
  }

  private NodeLists in(BlockMatrix matrix, Consumer<double[]> completion) {
    if (reach == Reach.NONE) {
      return NodeLists.none();
    }
    Couplings couplings = new Couplings(matrix, unit, threads);
    double[] diagonals = couplings.diagonals();
    completion.accept(diagonals);

    NodeLists tight = couplings.clusters(diagonals, TIGHT);

    boolean layered = reach == Reach.LAYERS && tight.nodes().length > LAYERED_SHARE * matrix.size();
    return layered ? couplings.clusters(diagonals, WIDE) : tight;
  }
}
