package twoscale.elasticity;

import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.bindings.Kernels;
import twoscale.linalg.Assembler;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.CellWindows;
import twoscale.linalg.NodeLists;
import twoscale.mesh.Numbers;
import twoscale.space.Scatter;
import twoscale.space.Space;

/** The native kernels that integrate the stiffness of a space's cells, of either order. */
final class ElementKernels {
  /** Each split rounds an edge's two ends by half a unit in the last place. */
  private static final int ROUNDED_ULPS = 12;

  /** With more, a voxel would seldom find the stiffness of its cells among the recent ones. */
  private static final int FEW_MATERIALS = 16;

  private final Space space;
  private final CellMaterials materials;
  private final int width;

  ElementKernels(Space space, CellMaterials materials) {
    this.space = space;
    this.materials = materials;
    width = space.element().size();
  }

  /**
   * Replaces a window's rows whose flag is not zero by the sum of the cells whose points are all
   * nodes.
   *
   * @param searched whether to make exact copies of cells that differ by rounding alone
   */
  Assembler.WindowSum summing(
      byte[] flags, BlockMatrix matrix, CellWindows windows, boolean searched) {
    double[] shapes = searched ? new double[Kernels.stiffnessShapeValues()] : null;
    double resolution = searched ? ROUNDED_ULPS * Math.ulp(farthest()) : 0;
    boolean voxels = searched && space.voxels() != null && materials.distinct() <= FEW_MATERIALS;
    NodeLists groups = windows.groups();
    return (window, values, firstEntry) -> {
      int flat =
          Kernels.stiffnessAssemble(
              width,
              windows.cells(),
              space.links().areCopies() ? space.cellPoints() : null,
              space.cellCount(),
              groups.nodes(),
              groups.start()[window],
              groups.start()[window + 1],
              space.coordinates(),
              shapes,
              resolution,
              voxels,
              materials.indices(),
              materials.table(),
              materials.stride(),
              materials.residualStiffness(),
              matrix.size(),
              flags,
              windows.firstRow(window),
              windows.firstRow(window + 1),
              matrix.rowStart(),
              matrix.columns(),
              values,
              firstEntry);
      if (flat >= 0) {
        throw flatCell(flat);
      }
    };
  }

  private double farthest() {
    double farthest = 0;
    for (double x : space.coarse().coordinates()) {
      farthest = Math.max(farthest, Math.abs(x));
    }
    return farthest;
  }

  /** Writes the 3×3 block of every two points of one cell, row by row. */
  void blocksOf(int cell, double[] blocks) {
    if (!Kernels.stiffnessOfCell(
        width,
        space.cellPoints(),
        cell,
        space.coordinates(),
        materials.indices(),
        materials.table(),
        materials.stride(),
        materials.residualStiffness(),
        blocks)) {
      throw flatCell(cell);
    }
  }

  /**
   * The forces on all points that some cells need to hold a displacement of all points.
   *
   * @param cells null for all
   */
  double[] forces(int @Nullable [] cells, double[] displacement) {
    double[] forces = new double[3 * space.pointCount()];
    Scatter.CellTask task =
        (from, to, into) ->
            Kernels.stiffnessForces(
                width,
                space.cellPoints(),
                cells,
                from,
                to,
                space.coordinates(),
                materials.indices(),
                materials.table(),
                materials.stride(),
                materials.residualStiffness(),
                displacement,
                into);
    if (cells == null) {
      Scatter.add(space.threads(), space.cellCount(), forces, task);
    } else {
      task.addCells(0, cells.length, forces);
    }
    return forces;
  }

  /** In a range of flagged rows, zeroes the rows and columns of the components whose bit is set. */
  static void dropFixed(
      byte[] flags,
      byte[] fixed,
      int from,
      int to,
      BlockMatrix matrix,
      double[] values,
      int firstEntry) {
    Kernels.stiffnessDropFixed(
        fixed, flags, from, to, matrix.rowStart(), matrix.columns(), values, firstEntry);
  }

  private InputException flatCell(int cell) {
    return new InputException(
        "mesh: the fine cell at "
            + Numbers.point(space.coordinates(), space.cells()[4 * cell])
            + " is flat or inverted. Improve the mesh there, or use straight cells");
  }
}
