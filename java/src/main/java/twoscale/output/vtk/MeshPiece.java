package twoscale.output.vtk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import twoscale.mesh.Element;

/** A piece of an unstructured grid, which lists its points and its cells. */
abstract class MeshPiece extends Piece {
  abstract double[] coordinates();

  /** The points of each cell, in the order of {@link Element}. */
  abstract int[] cells();

  abstract CellKind kind();

  @Override
  final PieceShape shape() {
    List<DataArray> arrays = new ArrayList<>(fields());
    arrays.addAll(
        List.of(DataArray.POINTS, kind().connectivity, DataArray.OFFSETS, DataArray.TYPES));
    return new PieceShape(arrays, coordinates().length / 3, cells().length / cellWidth(), null);
  }

  @Override
  final int cellWidth() {
    return kind().order.length;
  }

  @Override
  final void writePoints(ChunkWriter writer) {
    writer.copy(DataArray.POINTS, coordinates());
  }

  @Override
  final void writeCells(ChunkWriter writer) {
    writer.putCells(kind(), cells());
  }

  /** Numbers the vertices in use from zero, in place, and returns their old numbers. */
  static int[] renumber(int[] corners, int vertexCount) {
    int[] pointOf = new int[vertexCount];
    Arrays.fill(pointOf, -1);
    int[] vertices = new int[Math.min(vertexCount, corners.length)];
    int count = 0;
    for (int k = 0; k < corners.length; k++) {
      if (pointOf[corners[k]] < 0) {
        vertices[count] = corners[k];
        pointOf[corners[k]] = count++;
      }
      corners[k] = pointOf[corners[k]];
    }
    return Arrays.copyOf(vertices, count);
  }
}
