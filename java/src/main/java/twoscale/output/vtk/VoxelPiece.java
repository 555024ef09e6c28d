package twoscale.output.vtk;

import static twoscale.output.vtk.DataArray.DISPLACEMENT;
import static twoscale.output.vtk.DataArray.RANK;
import static twoscale.output.vtk.DataArray.Type.UINT8;
import static twoscale.output.vtk.FinePiece.DAMAGE;
import static twoscale.output.vtk.FinePiece.ERROR;
import static twoscale.output.vtk.FinePiece.POISSON;
import static twoscale.output.vtk.FinePiece.STRAIN;
import static twoscale.output.vtk.FinePiece.STRESS;
import static twoscale.output.vtk.FinePiece.VON_MISES;
import static twoscale.output.vtk.FinePiece.YOUNG;
import static twoscale.voxel.VoxelShare.CELLS;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.Tensors;
import twoscale.run.SolvedStep;
import twoscale.space.Space;
import twoscale.voxel.VoxelBox;
import twoscale.voxel.VoxelShare;

/** A rank's box of voxels, void ones included. Each has the means over its cells. */
final class VoxelPiece extends Piece {
  private static final DataArray SOLID = DataArray.ofCells("solid", UINT8, 1);
  private static final DataArray GHOST = DataArray.ofCells("vtkGhostType", UINT8, 1);

  /** The bit of {@link #GHOST} for a cell that is not drawn. */
  private static final int HIDDEN = 32;

  private static final int VOID = -1;

  /** The most voxels whose cells' tensors are computed at once. */
  private static final int BATCH = 128;

  private final SolvedStep step;
  private final VoxelShare share;
  private final VoxelCorners corners;

  /** The first cell of each voxel of the box, x running fastest. */
  private final int[] firstCells;

  /** Collective. */
  VoxelPiece(SolvedStep step) {
    this.step = step;
    Space space = step.space();
    share = Objects.requireNonNull(space.voxels());
    corners = new VoxelCorners(space, share, step.displacement());
    VoxelBox box = share.box();
    firstCells = new int[box.length(0) * box.length(1) * box.length(2)];
    Arrays.fill(firstCells, VOID);
    int[] points = space.cellPoints();
    int width = space.order() == 1 ? 4 : 10;
    for (int cell = 0; cell < space.cellCount(); cell += CELLS) {
      long key = space.keys()[points[width * cell]];
      int index = 0;
      for (int axis = 2; axis >= 0; axis--) {
        index =
            index * box.length(axis) + VoxelShare.place(key, axis) / share.order() - box.low(axis);
      }
      firstCells[index] = cell;
    }
  }

  @Override
  PieceShape shape() {
    return new PieceShape(
        fields(), corners.count(), firstCells.length, new ImageExtent(share.grid(), share.box()));
  }

  @Override
  List<DataArray> fields() {
    return List.of(
        DISPLACEMENT, STRESS, STRAIN, VON_MISES, YOUNG, POISSON, DAMAGE, ERROR, RANK, SOLID, GHOST);
  }

  @Override
  void writePointFields(ChunkWriter writer) {
    corners.displacements(writer.from(), writer.to(), writer.scratch());
    writer.putScratch(DISPLACEMENT);
  }

  @Override
  void writeCellFields(ChunkWriter writer) {
    int from = writer.from();
    double[] stresses = new double[6 * (writer.to() - from)];
    tensors(from, writer.to(), writer.scratch(), stresses);
    writer.putScratch(STRAIN);
    System.arraycopy(stresses, 0, writer.scratch(), 0, stresses.length);
    writer.putScratch(STRESS);
    writer.putEach(VON_MISES, voxel -> Tensors.vonMises(stresses, 6 * (voxel - from)));
    CellMaterials materials = step.stresses().materials();
    writer.putEach(YOUNG, voxel -> sum(voxel, materials::young) / CELLS);
    writer.putEach(POISSON, voxel -> sum(voxel, materials::poisson) / CELLS);
    writer.putEach(DAMAGE, voxel -> sum(voxel, materials::damage) / CELLS);
    float[] errors = step.evaluation().cellErrors();
    IntToDoubleFunction squared = cell -> (double) errors[cell] * errors[cell];
    writer.putEach(ERROR, voxel -> Math.sqrt(sum(voxel, squared)));
    writer.putConstant(RANK, step.space().communicator().rank());
    writer.putBytes(SOLID, voxel -> firstCells[voxel] == VOID ? 0 : 1);
    writer.putBytes(GHOST, voxel -> firstCells[voxel] == VOID ? HIDDEN : 0);
  }

  private double sum(int voxel, IntToDoubleFunction ofCell) {
    double sum = 0;
    for (int k = 0; k < CELLS && firstCells[voxel] != VOID; k++) {
      sum += ofCell.applyAsDouble(firstCells[voxel] + k);
    }
    return sum;
  }

  /** The mean strains and stresses of a range of voxels. */
  private void tensors(int from, int to, double[] strains, double[] stresses) {
    Arrays.fill(strains, 0, 6 * (to - from), 0);
    double[] ofCells = new double[6 * CELLS * BATCH];
    for (int voxel = from, count; voxel < to; voxel += count) {
      int first = firstCells[voxel];
      count = 1;
      if (first != VOID) {
        while (count < Math.min(BATCH, to - voxel)
            && firstCells[voxel + count] == first + CELLS * count) {
          count++;
        }
        step.stresses().strain(first, first + CELLS * count, ofCells);
        addMeans(ofCells, count, strains, voxel - from);
        step.stresses().strainToStress(first, first + CELLS * count, cell -> cell, ofCells);
        addMeans(ofCells, count, stresses, voxel - from);
      }
    }
  }

  /** A voxel's cells are equal in volume, and a tensor at a cell's centre is its mean. */
  private static void addMeans(double[] ofCells, int voxels, double[] means, int first) {
    for (int cell = 0; cell < CELLS * voxels; cell++) {
      for (int c = 0; c < 6; c++) {
        means[6 * (first + cell / CELLS) + c] += ofCells[6 * cell + c] / CELLS;
      }
    }
  }
}
