package twoscale.elasticity;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import twoscale.mesh.Blocks;
import twoscale.parallel.IntList;
import twoscale.space.CellNodes;
import twoscale.space.Combination;
import twoscale.space.ConstraintMap;
import twoscale.space.Links;
import twoscale.space.Space;
import twoscale.space.Springs;

/**
 * What Cᵀ·K·C has beyond the plain sum of the cells without hanging points: the cells with such
 * points, the change to those with a node that follows others or is held obliquely, and the
 * springs. It is all in the numbering of the rows.
 *
 * <p>An oblique node keeps its three Cartesian unknowns, so that scalar weights still interpolate
 * it. Its held directions are cut off from all else, and get a stiffness of their own to keep the
 * matrix definite.
 */
final class FoldedCells {
  private final Space space;
  private final ElementKernels kernels;
  private final ConstraintMap constraints;
  private final Springs springs;
  private final BitSet altered;
  private final int width;
  private final int[] cells;

  /** Takes the blocks of a matrix's lower triangle. */
  @FunctionalInterface
  interface BlockSink {
    /** Adds the nine values from {@code blocks[at]}, row by row. The column is at most the row. */
    void add(int row, int column, double[] blocks, int at);
  }

  /** The kernels are those of the space itself. */
  FoldedCells(Space space, ElementKernels kernels, ConstraintMap constraints) {
    this.space = space;
    this.kernels = kernels;
    this.constraints = constraints;
    springs = constraints.supports().springs();
    width = space.element().size();
    altered = constraints.alteredNodes();
    BitSet special = (BitSet) altered.clone();
    special.set(space.nodeCount(), space.pointCount(), !space.links().areCopies());
    BitSet rigid = constraints.supports().rigidCells();
    cells =
        special.isEmpty()
            ? new int[0]
            : Arrays.stream(CellNodes.cellsWith(space, special))
                .filter(cell -> !rigid.get(cell))
                .toArray();
  }

  /** The pairs of rows that need a block, two numbers for each. */
  int[] pairs() {
    IntList pairs = new IntList();
    BlockSink list =
        (row, column, blocks, at) -> {
          if (row != column) {
            pairs.add(row);
            pairs.add(column);
          }
        };
    gather(false, row -> false, list).multiply(row -> true, false, space.threads(), list);
    return pairs.toArray();
  }

  /** Flags the rows that the changed ones among its cells add to. */
  void flagRows(boolean[] changedCells, boolean[] flags) {
    BitSet points = new BitSet();
    for (int k = 0; k < cells.length && changedCells.length > 0; k++) {
      if (changedCells[cells[k]]) {
        Arrays.stream(points(k)).forEach(points::set);
      }
    }
    for (int point : points.stream().toArray()) {
      Combination link = link(point);
      for (int k = 0; k < link.count(); k++) {
        flags[link.source(k)] = true;
      }
    }
  }

  /** Adds the blocks of the flagged rows. */
  void addTo(boolean[] flags, BlockSink matrix) {
    IntPredicate wanted = row -> flags[row];
    gather(true, wanted, matrix).multiply(wanted, true, space.threads(), matrix);
  }

  /** Sums the blocks that have to be folded, and makes room for them in the wanted rows. */
  private Folding gather(boolean values, IntPredicate wanted, BlockSink matrix) {
    Folding folding = new Folding(this::link);
    double[] blocks = new double[9 * width * width];
    for (int k = 0; k < cells.length + springs.count(); k++) {
      int[] points = points(k);
      if (values && !addsTo(points, wanted)) {
        continue;
      }
      int[] numbers = new int[points.length];
      boolean summed = k < cells.length;
      for (int p = 0; p < points.length; p++) {
        numbers[p] = folding.number(points[p]);
        summed &= points[p] < space.nodeCount();
      }
      if (values && k < cells.length) {
        kernels.blocksOf(cells[k], blocks);
        prepareOblique(points, blocks, summed, wanted, matrix);
      } else if (values) {
        springs.blocksOf(k - cells.length, blocks);
      }
      for (int p = 0; p < points.length; p++) {
        for (int q = 0; q < points.length; q++) {
          if (!summed || altered.get(points[p]) || altered.get(points[q])) {
            folding.add(numbers[p], numbers[q], blocks, 9 * (points.length * p + q));
          }
        }
      }
    }
    return folding;
  }

  /** Whether any of some points may be on a wanted row, or follow one. */
  private boolean addsTo(int[] points, IntPredicate wanted) {
    Links hanging = space.links();
    for (int point : points) {
      for (int k = 0; k < hanging.count(point); k++) {
        int node = hanging.node(point, k);
        if (altered.get(node) || wanted.test(constraints.row(node))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Those of one of the cells or, after them, of one of the faces on springs. */
  private int[] points(int k) {
    return k < cells.length
        ? Arrays.copyOfRange(space.cellPoints(), width * cells[k], width * (cells[k] + 1))
        : springs.points(k - cells.length);
  }

  private Combination link(int point) {
    Links hanging = space.links();
    if (point < space.nodeCount()) {
      return constraints.link(point);
    }
    Combination sum = new Combination();
    for (int k = 0; k < hanging.count(point); k++) {
      sum.add(hanging.weight(point, k), constraints.link(hanging.node(point, k)));
    }
    return sum;
  }

  /**
   * Stiffens the held directions of a cell's oblique nodes, and takes out their blocks if the plain
   * sum has them. Those of followers need no such care, since their rows are cleared.
   */
  private void prepareOblique(
      int[] points, double[] blocks, boolean summed, IntPredicate wanted, BlockSink matrix) {
    for (int p = 0; p < width; p++) {
      double[] projector =
          altered.get(points[p]) ? constraints.projector(constraints.row(points[p])) : null;
      if (projector == null) {
        continue;
      }
      int row = constraints.row(points[p]);
      double stiffness = Blocks.trace(blocks, 9 * (width + 1) * p) / 3;
      double[] held = Blocks.scalar(stiffness);
      Blocks.add(-stiffness, projector, 0, held, 0);
      if (wanted.test(row)) {
        matrix.add(row, row, held, 0);
      }
      for (int q = 0; summed && q < width; q++) {
        int other = constraints.row(points[q]);
        // Between two oblique nodes, the higher takes the block out.
        if ((other <= row || constraints.projector(other) == null)
            && wanted.test(Math.max(row, other))) {
          double[] opposite = new double[9];
          Blocks.add(-1, blocks, 9 * (other <= row ? width * p + q : width * q + p), opposite, 0);
          matrix.add(Math.max(row, other), Math.min(row, other), opposite, 0);
        }
      }
    }
  }
}
