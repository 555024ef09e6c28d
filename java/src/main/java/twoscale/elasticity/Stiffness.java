package twoscale.elasticity;

import org.jspecify.annotations.Nullable;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.CellPattern;
import twoscale.linalg.Operator;
import twoscale.linalg.RowSchedule;
import twoscale.linalg.StoredOperator;
import twoscale.parallel.IntList;
import twoscale.space.CellNodes;
import twoscale.space.Links;
import twoscale.space.Space;

/**
 * Cᵀ·K·C for a rank's own cells. A native kernel sums the ordinary cells into the matrix; the few
 * with a point that follows other nodes are folded in here.
 */
final class Stiffness {
  private final Space space;
  private final ElementKernels kernels;
  private final CellNodes nodes;
  private final int[] linkedCells;
  private final BlockMatrix matrix;

  /** Builds the pattern; the values are zero. */
  Stiffness(Space space, CellMaterials materials) {
    this.space = space;
    kernels = new ElementKernels(space, materials);
    nodes = new CellNodes(space);
    IntList linked = new IntList();
    IntList pairs = new IntList();
    for (int cell = 0; !space.links().isEmpty() && cell < space.cellCount(); cell++) {
      if (nodes.isLinked(cell)) {
        linked.add(cell);
        addPairs(cell, pairs);
      }
    }
    linkedCells = linked.toArray();
    matrix =
        CellPattern.of(
            space.cellPoints(),
            space.element().size(),
            space.nodeCount(),
            pairs.toArray(),
            space.threads());
  }

  /** The operator, which follows each {@link #refresh}. */
  Operator operator() {
    return new StoredOperator(matrix, new RowSchedule(space.parts()), space.threads());
  }

  /** Assembles the flagged rows afresh, with the prescribed rows and columns zero. */
  void refresh(boolean[] rows, byte[] fixed) {
    byte[] flags = new byte[rows.length];
    for (int row = 0; row < rows.length; row++) {
      flags[row] = (byte) (rows[row] ? 1 : 0);
    }
    kernels.assemble(flags, matrix);
    double[] blocks = new double[9 * space.element().size() * space.element().size()];
    for (int cell : linkedCells) {
      addLinked(cell, rows, blocks);
    }
    kernels.dropFixed(flags, fixed, matrix);
  }

  /**
   * This rank's part of Cᵀ·K·u over some cells, or all for null, with no row or column left out.
   */
  double[] internalForces(int @Nullable [] cells, double[] displacement) {
    return space.links().fold(kernels.forces(cells, displacement));
  }

  private void addPairs(int cell, IntList pairs) {
    nodes.load(cell);
    for (int a = 1; a < nodes.count(); a++) {
      for (int b = 0; b < a; b++) {
        pairs.add(nodes.node(a));
        pairs.add(nodes.node(b));
      }
    }
  }

  private void addLinked(int cell, boolean[] rows, double[] blocks) {
    kernels.blocksOf(cell, blocks);
    nodes.load(cell);
    int width = space.element().size();
    int count = nodes.count();
    // Two passes, each of which folds the rows and leaves them as the columns of its result.
    double[] folded = foldRows(cell, foldRows(cell, blocks, width), count);
    for (int a = 0; a < count; a++) {
      for (int b = 0; rows[nodes.node(a)] && b < count; b++) {
        if (nodes.node(b) <= nodes.node(a)) {
          addBlock(
              folded, count * a + b, 1, matrix.values(), matrix.find(nodes.node(a), nodes.node(b)));
        }
      }
    }
  }

  private double[] foldRows(int cell, double[] blocks, int columns) {
    Links links = space.links();
    int width = space.element().size();
    double[] folded = new double[9 * columns * nodes.count()];
    for (int row = 0; row < width; row++) {
      int point = space.cellPoints()[width * cell + row];
      for (int k = 0; k < links.count(point); k++) {
        int place = nodes.placeOf(links.node(point, k));
        for (int column = 0; column < columns; column++) {
          addBlock(
              blocks,
              columns * row + column,
              links.weight(point, k),
              folded,
              nodes.count() * column + place);
        }
      }
    }
    return folded;
  }

  private static void addBlock(double[] source, int from, double weight, double[] target, int to) {
    for (int i = 0; i < 9; i++) {
      target[9 * to + i] += weight * source[9 * from + i];
    }
  }
}
