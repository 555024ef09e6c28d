package twoscale.output.vtk;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A piece's arrays, in the order of their sections, and its numbers of points and cells.
 *
 * @param extent where it lies in a grid of voxels; null for an unstructured piece
 */
record PieceShape(List<DataArray> arrays, int points, int cells, @Nullable ImageExtent extent) {
  /** VTK's name for the kind of data. */
  String type() {
    return extent == null ? "UnstructuredGrid" : "ImageData";
  }

  /** The sections that have an array. */
  List<DataArray.Tag> sections() {
    return arrays.stream().map(DataArray::section).distinct().toList();
  }

  /** For how many points or cells an array has values. */
  int items(DataArray array) {
    return array.isPerPoint() ? points : cells;
  }

  long bytes(DataArray array) {
    return (long) array.stride() * items(array);
  }
}
