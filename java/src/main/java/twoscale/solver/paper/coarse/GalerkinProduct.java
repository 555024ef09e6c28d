package twoscale.solver.paper.coarse;

import static twoscale.solver.paper.coarse.ProductKernels.NODES;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.PatternBuilder;
import twoscale.space.Space;

/** Assembles this rank's share of the coarse matrix, T<sup>t</sup> A T, cell by cell. */
final class GalerkinProduct {
  private static final int PAIRS = NODES * (NODES + 1) / 2;

  private final FineSystem system;
  private final int[] cellNodes;
  private final int[] refinedCells;
  private final int[] unrefinedCells;
  private final BlockMatrix matrix;
  private final double[] constantPart;
  private final ProductKernels products;

  GalerkinProduct(FineSystem system, CoarseBasis basis) {
    this.system = system;
    Space space = system.space();
    int[] cells = space.coarseCells();
    refinedCells = cellsWhere(space, true);
    unrefinedCells = cellsWhere(space, false);
    int[] cellHats = new int[4 * cells.length];
    cellNodes = new int[NODES * cells.length];
    for (int cell = 0; cell < cells.length; cell++) {
      for (int corner = 0; corner < 4; corner++) {
        int hat = basis.hats().ofVertex(space.coarse().vertex(cells[cell], corner));
        cellHats[4 * cell + corner] = hat;
        cellNodes[NODES * cell + corner] = basis.classicalNode(hat);
        // The enrichment is zero at every coarse vertex, and so all over an unrefined cell.
        cellNodes[NODES * cell + 4 + corner] =
            space.zone().isRefined(cells[cell]) ? basis.enrichedNode(hat) : -1;
      }
    }
    PatternBuilder pattern = new PatternBuilder(0, basis.shared().nodeCount());
    forEachPair(
        (pair, row, column) -> {
          if (column < row) {
            pattern.add(row, column);
          }
        });
    matrix = PatternBuilder.join(List.of(pattern));
    int[] cellPlaces = new int[Math.multiplyExact(PAIRS, cells.length)];
    Arrays.fill(cellPlaces, -1);
    forEachPair((pair, row, column) -> cellPlaces[pair] = matrix.find(row, column));
    constantPart = new double[matrix.values().length];
    CellBlocks layout =
        new CellBlocks(space, system.matrix().local().rows(), basis.hats(), cellHats);
    products = new ProductKernels(layout, basis, cellNodes, cellPlaces, space.threads());
  }

  private static int[] cellsWhere(Space space, boolean refined) {
    int[] cells = space.coarseCells();
    return IntStream.range(0, cells.length)
        .filter(cell -> space.zone().isRefined(cells[cell]) == refined)
        .toArray();
  }

  private interface PairVisitor {
    void visit(int pair, int row, int column);
  }

  /** Visits the pairs of each cell's coarse nodes, as places in the lower triangle. */
  private void forEachPair(PairVisitor visitor) {
    int pair = 0;
    for (int first = 0; first < cellNodes.length; first += NODES) {
      for (int i = first; i < first + NODES; i++) {
        for (int j = first; j <= i; j++, pair++) {
          int column = Math.min(cellNodes[i], cellNodes[j]);
          if (column >= 0) {
            visitor.visit(pair, Math.max(cellNodes[i], cellNodes[j]), column);
          }
        }
      }
    }
  }

  /** The result of {@link #assemble}. Its pattern never changes. */
  BlockMatrix matrix() {
    return matrix;
  }

  /** Assembles what the enrichment leaves alone. Needed once after the fine matrix changes. */
  void assembleUnrefined() {
    Arrays.fill(constantPart, 0);
    products.add(system.matrix().local().rows(), unrefinedCells, constantPart);
  }

  /** Assembles the matrix for the present enrichment. */
  void assemble() {
    System.arraycopy(constantPart, 0, matrix.values(), 0, constantPart.length);
    products.add(system.matrix().local().rows(), refinedCells, matrix.values());
  }
}
