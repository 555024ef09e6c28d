package twoscale.elasticity;

import org.jspecify.annotations.Nullable;
import twoscale.linalg.Additions;
import twoscale.linalg.Assembler;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.CellWindows;
import twoscale.linalg.Operator;
import twoscale.linalg.RowSchedule;
import twoscale.linalg.StoredOperator;
import twoscale.space.Space;

/**
 * Cᵀ·K·C for a rank's own cells. A native kernel sums the ordinary cells into the matrix; the few
 * with a point that follows other nodes are {@link FoldedCells}.
 */
final class Stiffness {
  private final Space space;
  private final ElementKernels kernels;
  private final FoldedCells folded;

  /**
   * Those that made the pattern serve the first refresh. Most runs have no other, so they are not
   * kept.
   */
  private @Nullable CellWindows firstWindows;

  private final BlockMatrix matrix;

  /** Builds the pattern on the space of the rows; the first refresh gives the values. */
  Stiffness(Space space, CellMaterials materials, FoldedCells folded) {
    this.space = space;
    kernels = new ElementKernels(space, materials);
    this.folded = folded;
    firstWindows = newWindows();
    matrix = firstWindows.pattern(folded.pairs());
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
    CellWindows windows = firstWindows == null ? newWindows() : firstWindows;
    firstWindows = null;
    Additions additions = new Additions(matrix);
    folded.addTo(rows, additions::add);
    additions.sort();
    new Assembler(matrix, windows, space.threads())
        .refresh(
            flags,
            searched -> {
              Assembler.WindowSum cells = kernels.summing(flags, matrix, windows, searched);
              return (window, values, firstEntry) -> {
                int from = windows.firstRow(window);
                int to = windows.firstRow(window + 1);
                cells.fill(window, values, firstEntry);
                additions.addTo(from, to, values, firstEntry);
                ElementKernels.dropFixed(flags, fixed, from, to, matrix, values, firstEntry);
              };
            });
  }

  private CellWindows newWindows() {
    return new CellWindows(
        space.links().withoutCopies(space.cellPoints(), space.threads()),
        space.element().size(),
        space.nodeCount(),
        space.threads());
  }
}
