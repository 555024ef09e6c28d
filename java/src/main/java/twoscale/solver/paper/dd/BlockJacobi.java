package twoscale.solver.paper.dd;

import java.util.Arrays;
import java.util.stream.IntStream;
import twoscale.linalg.DenseCholesky;
import twoscale.parallel.SharedNodes;

/**
 * The preconditioner of the interface problem. Each rank factorizes the assembled diagonal block of
 * the interface nodes that no lower rank has; the last rank therefore has none.
 */
final class BlockJacobi {
  private final SharedNodes nodes;
  private final int rank;
  private final int[] owned;
  private final DenseCholesky factor = new DenseCholesky();

  BlockJacobi(SharedNodes nodes) {
    this.nodes = nodes;
    rank = nodes.communicator().rank();
    owned = unknownsOwnedBy(rank, IntStream.range(0, nodes.nodeCount()).toArray());
  }

  /** Assembles the blocks from every rank's dense Schur complement, and factorizes. Collective. */
  void factorize(double[] complement) {
    int[] neighbours = nodes.neighbours();
    double[][] outgoing = new double[neighbours.length][];
    double[][] incoming = new double[neighbours.length][];
    int[][] mine = new int[neighbours.length][];
    for (int k = 0; k < neighbours.length; k++) {
      outgoing[k] = triangle(complement, unknownsOwnedBy(neighbours[k], nodes.nodesSharedWith(k)));
      mine[k] = unknownsOwnedBy(rank, nodes.nodesSharedWith(k));
      incoming[k] = new double[triangleSize(mine[k].length)];
    }
    nodes.communicator().exchange(neighbours, outgoing, incoming);
    nodes
        .communicator()
        .collectively(
            () ->
                factor.factorize(
                    owned.length, block -> assemble(complement, mine, incoming, block)));
  }

  void apply(double[] residual, double[] result) {
    double[] values = new double[owned.length];
    Arrays.setAll(values, i -> residual[owned[i]]);
    factor.solve(values);
    Arrays.fill(result, 0);
    for (int i = 0; i < owned.length; i++) {
      result[owned[i]] = values[i];
    }
    nodes.sum(result, 3);
  }

  private void assemble(double[] complement, int[][] unknowns, double[][] parts, double[] block) {
    int size = 3 * nodes.nodeCount();
    for (int i = 0; i < owned.length; i++) {
      for (int j = 0; j <= i; j++) {
        block[i * owned.length + j] = complement[owned[i] * size + owned[j]];
      }
    }
    for (int k = 0; k < parts.length; k++) {
      int[] rows = Arrays.stream(unknowns[k]).map(u -> Arrays.binarySearch(owned, u)).toArray();
      int at = 0;
      for (int i = 0; i < rows.length; i++) {
        for (int j = 0; j <= i; j++) {
          block[Math.max(rows[i], rows[j]) * owned.length + Math.min(rows[i], rows[j])] +=
              parts[k][at++];
        }
      }
    }
  }

  private double[] triangle(double[] complement, int[] unknowns) {
    int size = 3 * nodes.nodeCount();
    double[] triangle = new double[triangleSize(unknowns.length)];
    int at = 0;
    for (int i = 0; i < unknowns.length; i++) {
      for (int j = 0; j <= i; j++) {
        triangle[at++] = complement[unknowns[i] * size + unknowns[j]];
      }
    }
    return triangle;
  }

  private static int triangleSize(int rows) {
    return (int) ((long) rows * (rows + 1) / 2);
  }

  private int[] unknownsOwnedBy(int owner, int[] among) {
    return Arrays.stream(among)
        .filter(node -> nodes.owner(node) == owner)
        .flatMap(node -> IntStream.range(3 * node, 3 * node + 3))
        .toArray();
  }
}
