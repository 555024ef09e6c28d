package twoscale.output.vtk;

import twoscale.parallel.IntList;
import twoscale.run.SolvedStep;
import twoscale.space.Boundary;

/** A rank's fine triangles on the boundary, facing outward. Each has the values of its cell. */
final class SurfacePiece extends FinePiece {
  private final SolvedStep step;
  private final int[] triangles;
  private final int[] cells;
  private final int[] points;
  private final double[] coordinates;

  private SurfacePiece(SolvedStep step, int[] triangles, int[] cells) {
    super(step, cells.length);
    this.step = step;
    this.triangles = triangles;
    this.cells = cells;
    points = renumber(triangles, step.space().pointCount());
    coordinates = new double[3 * points.length];
    gather(step.space().coordinates(), 3, 0, points.length, coordinates);
  }

  static SurfacePiece of(SolvedStep step) {
    IntList cells = new IntList();
    int[] triangles = Boundary.triangles(step.space(), cells);
    return new SurfacePiece(step, triangles, cells.toArray());
  }

  @Override
  double[] coordinates() {
    return coordinates;
  }

  @Override
  int[] cells() {
    return triangles;
  }

  @Override
  CellKind kind() {
    return step.space().order() == 1 ? CellKind.TRIANGLE : CellKind.QUADRATIC_TRIANGLE;
  }

  @Override
  int point(int at) {
    return points[at];
  }

  @Override
  int cell(int at) {
    return cells[at];
  }

  @Override
  void copyPoints(ChunkWriter writer, DataArray array, double[] values) {
    gather(values, array.components(), writer.from(), writer.to(), writer.scratch());
    writer.putScratch(array);
  }

  @Override
  void strains(int from, int to, double[] values) {
    double[] one = new double[6];
    for (int at = from; at < to; at++) {
      step.stresses().strain(cells[at], cells[at] + 1, one);
      System.arraycopy(one, 0, values, 6 * (at - from), 6);
    }
  }

  private void gather(double[] values, int width, int from, int to, double[] into) {
    for (int at = from; at < to; at++) {
      System.arraycopy(values, width * points[at], into, width * (at - from), width);
    }
  }
}
