package twoscale.post;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.bindings.Kernels;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.CellTemperatures;
import twoscale.space.PointBatch;
import twoscale.space.Space;

/** The native kernels on linear cells, for one displacement. Threads may call them at once. */
final class LinearStrainKernels {
  /** The values of an average: three normal strains, the weight, three shears and a spare. */
  static final int WIDTH = 8;

  static final int WEIGHT = 3;

  /** So many values past those at the {@link #middles} must be readable. */
  static final int OVERREAD = 7;

  private final Space space;
  private final double[] displacement;
  private final CellMaterials materials;
  private final double @Nullable [] temperatures;
  private final int perCell;

  /**
   * Where each corner of a cell finds its average.
   *
   * @param firstSide null if every node has one side
   * @param sides two bits for each corner, counted from its node's first side
   * @param hanging 4·cell + corner for each corner that is no node, ascending
   * @param blends an average for each of those, whose weight is that of the nodes in it
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Averages(
      double[] values,
      int @Nullable [] firstSide,
      byte @Nullable [] sides,
      int[] hanging,
      double[] blends) {}

  LinearStrainKernels(Stresses stresses) {
    space = stresses.space();
    displacement = stresses.displacement();
    materials = stresses.materials();
    CellTemperatures heat = materials.temperatures();
    temperatures = heat == null ? null : heat.values();
    perCell = heat == null ? 0 : heat.perCell();
  }

  /** Writes the total strain of each cell in a range. */
  static void strains(Space space, double[] displacement, int from, int to, double[] strains) {
    Objects.checkFromToIndex(0, 6 * (to - from), strains.length);
    Kernels.linearStrains(space.cells(), from, to, space.coordinates(), displacement, strains);
  }

  /** Adds every cell's elastic strain, times its volume, to the sides of its nodes. */
  void addToAverages(int @Nullable [] firstSide, byte @Nullable [] sides, double[] averages) {
    space
        .threads()
        .forShares(
            MaterialSides.points(space),
            (from, to) ->
                Kernels.linearAddToAverages(
                    space.cells(),
                    space.cellCount(),
                    space.coordinates(),
                    displacement,
                    materials.indices(),
                    materials.table(),
                    materials.stride(),
                    temperatures,
                    perCell,
                    firstSide,
                    sides,
                    from,
                    to,
                    averages));
  }

  void divide(double[] averages) {
    space
        .threads()
        .forRanges(
            averages.length / WIDTH,
            (from, to) -> Kernels.linearDivideAverages(from, to, averages));
  }

  /** Adds a range of cells to the totals, and writes each one's von Mises stress and error. */
  void errors(
      int from, int to, Averages averages, float[] peaks, float[] errors, CellTotals totals) {
    double[] sums = new double[3];
    Kernels.linearErrors(
        space.cells(),
        from,
        to,
        space.coordinates(),
        displacement,
        materials.indices(),
        materials.table(),
        materials.stride(),
        materials.residualStiffness(),
        temperatures,
        perCell,
        averages.firstSide(),
        averages.sides(),
        averages.values(),
        MaterialSides.points(space),
        averages.hanging(),
        averages.hanging().length,
        averages.blends(),
        peaks,
        errors,
        sums);
    totals.work += sums[0];
    totals.estimatedErrorSquared += sums[1];
    totals.maxVonMises = Math.max(totals.maxVonMises, sums[2]);
  }

  /** Writes the middles of the cells in a range, edge by edge. */
  void middles(int from, int to, PointBatch points) {
    Objects.checkFromToIndex(0, 6 * (to - from), points.x.length);
    Kernels.linearMiddles(
        space.cells(), from, to, space.coordinates(), points.x, points.y, points.z);
  }

  /**
   * Adds the squared norms of the error and of the solution in the cells that are not large.
   *
   * @param middles each component of the solution at the {@link #middles}
   * @param volumes receives each cell's
   * @return the number of large cells
   */
  int exactErrors(
      int from, int to, ExactSolution exact, double[][] middles, double[] volumes, double[] sums) {
    return Kernels.linearExactErrors(
        space.cells(),
        from,
        to,
        space.coordinates(),
        displacement,
        materials.indices(),
        materials.table(),
        materials.stride(),
        materials.residualStiffness(),
        exact.nodal(),
        middles[0],
        middles[1],
        middles[2],
        exact.largeVolume(),
        volumes,
        sums);
  }

  /**
   * Raises the first of each point's two extremes to the values of its cells, and the second to
   * their opposites. For both orders.
   *
   * @param rows each cell's place in the values, or null if there is one value for all or for each
   */
  static void widen(Space space, int @Nullable [] rows, double[] values, double[] extremes) {
    space
        .threads()
        .forShares(
            space.pointCount(),
            (from, to) ->
                Kernels.cellsWidenExtremes(
                    space.element().size(),
                    space.cellPoints(),
                    space.cellCount(),
                    rows,
                    values,
                    values.length,
                    from,
                    to,
                    extremes));
  }
}
