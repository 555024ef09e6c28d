package twoscale.solver.paper.coarse;

import static twoscale.solver.paper.coarse.CellProduct.NODES;
import static twoscale.solver.paper.coarse.CellProduct.WIDTH;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.PatternBuilder;
import twoscale.space.Space;

/** Assembles this rank's share of the coarse matrix, T<sup>t</sup> A T, cell by cell. */
final class GalerkinProduct {
  /** Threads compute this many cells, and one adds them, so the sum's order is always the same. */
  private static final int BATCH = 256;

  private static final int PAIRS = NODES * (NODES + 1) / 2;

  private final FineSystem system;
  private final CoarseBasis basis;
  private final CellBlocks layout;
  private final int[] cellHats;
  private final int[] cellNodes;
  private final int[] cellPlaces;
  private final int[] refinedCells;
  private final int[] unrefinedCells;
  private final BlockMatrix matrix;
  private final double[] constantPart;
  private final double[] products = new double[BATCH * WIDTH * WIDTH];

  GalerkinProduct(FineSystem system, CoarseBasis basis) {
    this.system = system;
    this.basis = basis;
    Space space = system.space();
    layout = new CellBlocks(space, system.matrix().local().rows());
    int[] cells = space.coarseCells();
    refinedCells = cellsWhere(space, true);
    unrefinedCells = cellsWhere(space, false);
    cellHats = new int[4 * cells.length];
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
    cellPlaces = new int[Math.multiplyExact(PAIRS, cells.length)];
    Arrays.fill(cellPlaces, -1);
    forEachPair((pair, row, column) -> cellPlaces[pair] = matrix.find(row, column));
    constantPart = new double[matrix.values().length];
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
    add(unrefinedCells, constantPart);
  }

  /** Assembles the matrix for the present enrichment. */
  void assemble() {
    System.arraycopy(constantPart, 0, matrix.values(), 0, constantPart.length);
    add(refinedCells, matrix.values());
  }

  private void add(int[] cells, double[] values) {
    CellProduct[] workers = new CellProduct[system.space().threads().count()];
    Arrays.setAll(workers, i -> new CellProduct(layout, basis, system.matrix().local().rows()));
    for (int start = 0; start < cells.length; start += BATCH) {
      int first = start;
      int count = Math.min(BATCH, cells.length - start);
      AtomicInteger next = new AtomicInteger();
      system
          .space()
          .threads()
          .forEach(
              workers.length,
              worker -> {
                for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                  workers[worker].compute(cells[first + i], cellHats, products, i * WIDTH * WIDTH);
                }
              });
      for (int i = 0; i < count; i++) {
        scatter(cells[first + i], i * WIDTH * WIDTH, values);
      }
    }
  }

  private void scatter(int cell, int product, double[] values) {
    int pair = PAIRS * cell;
    for (int i = 0; i < NODES; i++) {
      for (int j = 0; j <= i; j++) {
        int block = cellPlaces[pair++];
        if (block >= 0) {
          boolean lower = cellNodes[NODES * cell + i] >= cellNodes[NODES * cell + j];
          addBlock(product, lower ? i : j, lower ? j : i, values, 9 * block);
        }
      }
    }
  }

  private void addBlock(int product, int rowNode, int columnNode, double[] values, int at) {
    for (int a = 0; a < 3; a++) {
      for (int b = 0; b < 3; b++) {
        int row = NODES * a + rowNode;
        int column = NODES * b + columnNode;
        values[at + 3 * a + b] +=
            products[product + row * WIDTH + column] + products[product + column * WIDTH + row];
      }
    }
  }
}
