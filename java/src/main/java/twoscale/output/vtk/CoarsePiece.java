package twoscale.output.vtk;

import static twoscale.output.vtk.DataArray.DISPLACEMENT;
import static twoscale.output.vtk.DataArray.RANK;
import static twoscale.output.vtk.DataArray.Type.INT32;

import java.util.List;
import twoscale.space.Space;

/**
 * A rank's coarse cells, with the displacement at their vertices. The enrichment is shifted to
 * vanish there, so these values are the classical unknowns of the coarse problem.
 */
final class CoarsePiece extends MeshPiece {
  private static final DataArray ENRICHED = DataArray.ofPoints("enriched", INT32, 1);
  private static final DataArray FINE_CELLS = DataArray.ofCells("fineCells", INT32, 1);

  private final int rank;
  private final int[] cells;
  private final int[] fineCells;
  private final double[] coordinates;
  private final double[] displacement;
  private final int[] enriched;

  CoarsePiece(Space space, double[] fineDisplacement) {
    rank = space.communicator().rank();
    int[] mine = space.coarseCells();
    cells = space.coarse().vertices(mine);
    fineCells = new int[mine.length];
    for (int k = 0; k < mine.length; k++) {
      fineCells[k] = space.cellStart()[k + 1] - space.cellStart()[k];
    }
    int[] vertices = renumber(cells, space.coarse().vertexCount());
    coordinates = new double[3 * vertices.length];
    displacement = new double[3 * vertices.length];
    enriched = new int[vertices.length];
    for (int point = 0; point < vertices.length; point++) {
      int node = space.nodeOfVertex(vertices[point]);
      System.arraycopy(space.coordinates(), 3 * node, coordinates, 3 * point, 3);
      System.arraycopy(fineDisplacement, 3 * node, displacement, 3 * point, 3);
      enriched[point] = space.zone().isEnriched(vertices[point]) ? 1 : 0;
    }
  }

  @Override
  double[] coordinates() {
    return coordinates;
  }

  @Override
  int[] cells() {
    return cells;
  }

  @Override
  CellKind kind() {
    return CellKind.TETRAHEDRON;
  }

  @Override
  List<DataArray> fields() {
    return List.of(DISPLACEMENT, ENRICHED, FINE_CELLS, RANK);
  }

  @Override
  void writePointFields(ChunkWriter writer) {
    writer.copy(DISPLACEMENT, displacement);
    writer.copy(ENRICHED, enriched);
  }

  @Override
  void writeCellFields(ChunkWriter writer) {
    writer.copy(FINE_CELLS, fineCells);
    writer.putConstant(RANK, rank);
  }
}
