package twoscale.linalg;

import java.util.Arrays;
import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/** How firmly a matrix couples its nodes, and the sets of nodes that follow from that. */
public final class Couplings {
  /** More pieces than this share the last label. */
  public static final int MOST_PIECES = 32;

  /**
   * How readily nodes cluster. A link is measured against the geometric mean of its two nodes'
   * stiffness; it is 0.5 along a chain, and stays below 0.36 in regular cells.
   *
   * @param seed the link from which a cluster starts
   * @param join what a node's links to a cluster must reach, as the root of their squares' sum
   */
  public record Clustering(float seed, float join) {}

  private final BlockMatrix matrix;
  private final Threads threads;
  private final float[] strengths;

  /** Measures the matrix's blocks, in units of a typical one. */
  public Couplings(BlockMatrix matrix, double unit, Threads threads) {
    this.matrix = matrix;
    this.threads = threads;
    strengths = new float[matrix.blockCount()];
    threads.forRanges(
        strengths.length,
        (from, to) -> Kernels.blockStrengths(matrix.values(), 1 / unit, from, to, strengths));
  }

  /**
   * The piece of each entry of the patches' node lists, from 0 for a patch's stiffest piece.
   *
   * @param threshold two pieces stay apart if every link between them is weaker than this share of
   *     the softer one's stiffest node
   */
  public byte[] label(NodeLists patches, double threshold) {
    byte[] labels = new byte[patches.start()[patches.count()]];
    threads.forShares(
        patches.count(),
        (from, to) ->
            Kernels.patchPieces(
                matrix.rowStart(),
                matrix.columns(),
                matrix.blocks(),
                strengths,
                matrix.size(),
                patches.start(),
                patches.nodes(),
                (float) threshold,
                MOST_PIECES,
                from,
                to,
                labels));
    return labels;
  }

  /** The norm of each node's diagonal block, in the same units. */
  public double[] diagonals() {
    double[] diagonals = new double[matrix.size()];
    for (int node = 0; node < diagonals.length; node++) {
      diagonals[node] = strengths[matrix.block(matrix.rowStart()[node + 1] - 1)];
    }
    return diagonals;
  }

  /**
   * The small sets of nodes that hold each other so firmly that they relax only together, as those
   * that lie close through a thin wall or across a sliver do.
   *
   * @param diagonals {@link #diagonals}, summed over the ranks
   */
  public NodeLists clusters(double[] diagonals, Clustering how) {
    int[] start = new int[matrix.size() + 1];
    int[] nodes = new int[3 * matrix.size()];
    int count =
        Kernels.clustersFind(
            matrix.rowStart(),
            matrix.columns(),
            matrix.blocks(),
            strengths,
            diagonals,
            matrix.size(),
            how.seed() * how.seed(),
            how.join() * how.join(),
            start,
            nodes);
    NativeMemory.require(count >= 0);
    return new NodeLists(Arrays.copyOf(start, count + 1), Arrays.copyOf(nodes, start[count]));
  }
}
