package twoscale.elasticity;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Mesh;
import twoscale.mesh.Vectors;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Solid;
import twoscale.space.PointBatch;
import twoscale.space.Space;

/**
 * The displacement whose strain is the thermal one everywhere. There is one if the body has one
 * expansion and the temperature is linear in space.
 */
final class FreeExpansion {
  /** A temperature is linear if it is off by less than this share of its size. */
  private static final double LINEAR = 1e-9;

  private final double[] origin = new double[3];
  private final double[] gradient = new double[3];
  private final double[] expansion = new double[6];
  private final double base;
  private final double size;

  /** Takes the temperature as it is in the first coarse cell. */
  private FreeExpansion(Mesh coarse, Field rise) {
    size = BoundingBox.of(coarse.coordinates()).diagonal();
    double[][] points = new double[4][3];
    double[] values = new double[4];
    for (int p = 0; p < 4; p++) {
      for (int corner = 0; corner < 4; corner++) {
        double[] vertex = Vectors.at(coarse.coordinates(), coarse.vertex(0, corner));
        points[p] = Vectors.plusMultiple(points[p], FourPoints.place(p)[corner], vertex);
      }
      values[p] = rise.at(points[p][0], points[p][1], points[p][2]);
    }
    System.arraycopy(points[3], 0, origin, 0, 3);
    base = values[3];
    Arrays.setAll(points, p -> Vectors.minus(points[p], origin));
    for (int p = 0; p < 3; p++) {
      double[] normal = Vectors.cross(points[(p + 1) % 3], points[(p + 2) % 3]);
      double slope = (values[p] - base) / Vectors.dot(normal, points[p]);
      Arrays.setAll(gradient, c -> gradient[c] + slope * normal[c]);
    }
  }

  /** Null if the problem is not known to have one. Collective. */
  static @Nullable FreeExpansion of(Space space, ElasticProblem problem, CellMaterials materials) {
    ElasticProblem.Temperature temperature = problem.temperature();
    if (temperature == null || !problem.materials().stream().allMatch(FreeExpansion::isEven)) {
      return null;
    }
    FreeExpansion free = new FreeExpansion(space.coarse(), temperature.rise());
    boolean uniform = free.findExpansion(space, materials);
    boolean holds =
        space.communicator().collectively(() -> uniform && free.fits(space, temperature.rise()));
    return space.communicator().any(!holds) ? null : free;
  }

  /** Whether a material expands alike all over each cell. */
  private static boolean isEven(Solid solid) {
    ElasticProblem.Vector given = solid.expansion();
    return given != null
        && given.components().stream().allMatch(Field::isConstant)
        && (solid.axes() == null
            || solid.isUniform()
            || given.components().stream().allMatch(given.x()::equals));
  }

  /** Returns whether all cells of all ranks have the same. Collective. */
  private boolean findExpansion(Space space, CellMaterials materials) {
    double[] extremes = new double[12];
    Arrays.fill(extremes, Double.NEGATIVE_INFINITY);
    for (int row = 0; row < materials.distinct(); row++) {
      for (int c = 0; c < 6; c++) {
        double value = materials.table()[materials.stride() * row + MaterialTable.EXPANSION + c];
        extremes[c] = Math.max(extremes[c], value);
        extremes[6 + c] = Math.max(extremes[6 + c], -value);
      }
    }
    space.communicator().max(extremes);
    System.arraycopy(extremes, 0, expansion, 0, 6);
    double spread = 0;
    for (int c = 0; c < 6; c++) {
      spread += extremes[c] + extremes[6 + c];
    }
    return spread <= LINEAR * strainPerDegree();
  }

  /** Whether the temperature is this linear one wherever this rank's cells sample it. */
  private boolean fits(Space space, Field rise) {
    LoadKernels samples = new LoadKernels(space);
    PointBatch batch = new PointBatch();
    double[] values = new double[PointBatch.CAPACITY];
    int[] cells = new int[PointBatch.CAPACITY / samples.perCell()];
    double allowed = LINEAR * largestRise();
    for (int first = 0; first < space.cellCount() && !rise.isConstant(); first += cells.length) {
      int count = Math.min(cells.length, space.cellCount() - first);
      for (int i = 0; i < count; i++) {
        cells[i] = first + i;
      }
      samples.place(cells, count, batch);
      rise.evaluate(batch.x, batch.y, batch.z, samples.perCell() * count, values);
      for (int i = 0; i < samples.perCell() * count; i++) {
        double[] offset = {batch.x[i] - origin[0], batch.y[i] - origin[1], batch.z[i] - origin[2]};
        if (!(Math.abs(values[i] - base - Vectors.dot(gradient, offset)) <= allowed)) {
          return false;
        }
      }
    }
    return true;
  }

  private double largestRise() {
    return Math.abs(base) + size * Vectors.length(gradient);
  }

  private double strainPerDegree() {
    return Math.sqrt(Tensors.product(expansion, 0, expansion, 0));
  }

  /** A bound on the displacement. */
  double scale() {
    return size * largestRise() * strainPerDegree();
  }

  /** The displacement at a position. */
  double[] at(double[] position) {
    double[] x = Vectors.minus(position, origin);
    double[] stretch = {
      expansion[0] * x[0] + expansion[3] * x[1] + expansion[5] * x[2],
      expansion[3] * x[0] + expansion[1] * x[1] + expansion[4] * x[2],
      expansion[5] * x[0] + expansion[4] * x[1] + expansion[2] * x[2]
    };
    double[] bend = Vectors.plusMultiple(new double[3], -Vectors.dot(x, stretch) / 2, gradient);
    return Vectors.plusMultiple(bend, base + Vectors.dot(gradient, x), stretch);
  }
}
