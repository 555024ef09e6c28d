package twoscale.output.vtk;

import static twoscale.output.vtk.DataArray.DISPLACEMENT;
import static twoscale.output.vtk.DataArray.RANK;
import static twoscale.output.vtk.DataArray.Type.FLOAT32;

import java.util.ArrayList;
import java.util.List;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.Tensors;
import twoscale.post.Stresses;
import twoscale.run.SolvedStep;
import twoscale.space.Space;

/** A rank's fine cells. The tensors are computed chunk by chunk and never stored. */
class FinePiece extends MeshPiece {
  static final DataArray STRESS = DataArray.ofCells("stress", FLOAT32, 6);
  static final DataArray STRAIN = DataArray.ofCells("strain", FLOAT32, 6);
  static final DataArray VON_MISES = DataArray.ofCells("vonMises", FLOAT32, 1);
  static final DataArray YOUNG = DataArray.ofCells("young", FLOAT32, 1);
  static final DataArray POISSON = DataArray.ofCells("poisson", FLOAT32, 1);
  static final DataArray DAMAGE = DataArray.ofCells("damage", FLOAT32, 1);
  static final DataArray ERROR = DataArray.ofCells("estimatedError", FLOAT32, 1);

  private static final DataArray POINT_STRESS = DataArray.ofPoints("stress", FLOAT32, 6);
  private static final DataArray POINT_VON_MISES = DataArray.ofPoints("vonMises", FLOAT32, 1);

  private final SolvedStep step;
  private final Space space;
  private final CellMaterials materials;
  private final Stresses stresses;
  private final float[] vonMises;

  FinePiece(SolvedStep step) {
    this(step, step.space().cellCount());
  }

  /** One with so many of the cells, which a subclass chooses. */
  FinePiece(SolvedStep step, int cellCount) {
    this.step = step;
    this.space = step.space();
    this.materials = step.stresses().materials();
    this.stresses = step.stresses();
    this.vonMises = new float[cellCount];
  }

  @Override
  double[] coordinates() {
    return space.coordinates();
  }

  @Override
  int[] cells() {
    return space.cellPoints();
  }

  @Override
  CellKind kind() {
    return space.order() == 1 ? CellKind.TETRAHEDRON : CellKind.QUADRATIC_TETRAHEDRON;
  }

  @Override
  List<DataArray> fields() {
    List<DataArray> fields = new ArrayList<>(List.of(DISPLACEMENT));
    if (space.order() > 1) {
      fields.addAll(List.of(POINT_STRESS, POINT_VON_MISES));
    }
    fields.addAll(List.of(STRESS, STRAIN, VON_MISES, YOUNG, POISSON, DAMAGE, ERROR, RANK));
    return fields;
  }

  @Override
  void writePointFields(ChunkWriter writer) {
    copyPoints(writer, DISPLACEMENT, step.displacement());
    if (space.order() > 1) {
      double[] stress = step.evaluation().pointStresses();
      copyPoints(writer, POINT_STRESS, stress);
      writer.putEach(POINT_VON_MISES, at -> Tensors.vonMises(stress, 6 * point(at)));
    }
  }

  /** The space's index of one of the piece's points. */
  int point(int at) {
    return at;
  }

  /** The space's cell whose values one of the piece's cells has. */
  int cell(int at) {
    return at;
  }

  /** Writes the selected points' part of an array for all points of the space. */
  void copyPoints(ChunkWriter writer, DataArray array, double[] values) {
    writer.copy(array, values);
  }

  /** Writes the strains of a range of the piece's cells. */
  void strains(int from, int to, double[] values) {
    stresses.strain(from, to, values);
  }

  @Override
  void writeCellFields(ChunkWriter writer) {
    double[] values = writer.scratch();
    strains(writer.from(), writer.to(), values);
    writer.putScratch(STRAIN);
    stresses.strainToStress(writer.from(), writer.to(), this::cell, values);
    writer.putScratch(STRESS);
    keepVonMises(writer.from(), writer.to(), values);
    writer.copy(VON_MISES, vonMises);
    writer.putEach(YOUNG, at -> materials.young(cell(at)));
    writer.putEach(POISSON, at -> materials.poisson(cell(at)));
    writer.putEach(DAMAGE, at -> materials.damage(cell(at)));
    float[] errors = step.evaluation().cellErrors();
    writer.putEach(ERROR, at -> errors[cell(at)]);
    writer.putConstant(RANK, space.communicator().rank());
  }

  /** Each cell's von Mises stress, once the piece is written. */
  float[] vonMises() {
    return vonMises;
  }

  private void keepVonMises(int from, int to, double[] stress) {
    for (int cell = from; cell < to; cell++) {
      vonMises[cell] = (float) Tensors.vonMises(stress, 6 * (cell - from));
    }
  }
}
