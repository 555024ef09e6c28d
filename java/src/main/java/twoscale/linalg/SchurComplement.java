package twoscale.linalg;

import java.util.Arrays;
import twoscale.parallel.Communicator;

/**
 * One rank's matrix, condensed by MUMPS on some boundary nodes. A component whose diagonal is zero
 * is no unknown. The analysis is kept for new values.
 */
public final class SchurComplement implements AutoCloseable {
  private final BlockMatrix matrix;
  private final int[] boundary;
  private final Mumps mumps = new Mumps(Communicator.self(), Mumps.Symmetry.POSITIVE_DEFINITE);

  /** One more than the matrix has: MUMPS needs something to eliminate, even in an empty domain. */
  private final int unknowns;

  private boolean analysed;

  /**
   * Prepares for a matrix whose values may change.
   *
   * @param boundary the nodes to keep, possibly none or all
   */
  public SchurComplement(BlockMatrix matrix, int[] boundary) {
    this.matrix = matrix;
    this.boundary = boundary;
    unknowns = 3 * matrix.size() + 1;
  }

  /** Factorizes the interior, and returns the dense complement, three rows for each kept node. */
  public double[] condense() {
    if (!analysed) {
      analyse();
      analysed = true;
    }
    double[] diagonal = BlockMatrices.diagonal(matrix);
    double[] isUnknown = Arrays.stream(diagonal).map(value -> value == 0 ? 0 : 1).toArray();
    double[] values = new double[Triplets.count(matrix) + 1];
    values[values.length - 1] = 1;
    DiagonalShift.raiseUntilDefinite(
        0,
        shift -> {
          Triplets.values(matrix, isUnknown, shift, values);
          mumps.factorize(values);
        });
    if (boundary.length == 0) {
      return new double[0];
    }
    double[] complement = mumps.schurComplement();
    int size = 3 * boundary.length;
    for (int i = 0; i < size; i++) {
      complement[i * size + i] *= isUnknown[3 * boundary[i / 3] + i % 3];
    }
    return complement;
  }

  private void analyse() {
    int[] numbers = matrix.allNodes();
    int[] rows = new int[Triplets.count(matrix) + 1];
    int[] columns = new int[rows.length];
    Triplets.positions(matrix, numbers, rows, columns);
    rows[rows.length - 1] = unknowns - 1;
    columns[rows.length - 1] = unknowns - 1;
    int[] ordering =
        Arrays.copyOf(NodeOrdering.ofUnknowns(matrix.size(), interiorEdges(numbers)), unknowns);
    ordering[unknowns - 1] = unknowns - 1;
    int[] kept = new int[3 * boundary.length];
    Arrays.setAll(kept, i -> 3 * boundary[i / 3] + i % 3);
    mumps.useSchur(kept);
    mumps.analyse(unknowns, rows, columns, ordering);
  }

  /** The boundary is eliminated last whatever METIS says, so it must not shape the separators. */
  private int[] interiorEdges(int[] numbers) {
    boolean[] isKept = new boolean[matrix.size()];
    for (int node : boundary) {
      isKept[node] = true;
    }
    int[] edges = NodeOrdering.edges(matrix, numbers);
    int count = 0;
    for (int i = 0; i < edges.length; i += 2) {
      if (!isKept[edges[i]] && !isKept[edges[i + 1]]) {
        edges[count++] = edges[i];
        edges[count++] = edges[i + 1];
      }
    }
    return Arrays.copyOf(edges, count);
  }

  /** Adds to a solution the interior's response to forces, with the boundary held still. */
  public void addInteriorResponse(double[] forces, double[] solution) {
    double[] response = Arrays.copyOf(forces, unknowns);
    mumps.solve(response);
    for (int node : boundary) {
      Arrays.fill(response, 3 * node, 3 * node + 3, 0);
    }
    for (int i = 0; i < solution.length; i++) {
      solution[i] += response[i];
    }
  }

  @Override
  public void close() {
    mumps.close();
  }
}
