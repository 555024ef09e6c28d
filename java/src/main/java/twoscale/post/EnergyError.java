package twoscale.post;

import twoscale.elasticity.MaterialLaw;
import twoscale.elasticity.Tensors;
import twoscale.mesh.Element;
import twoscale.mesh.Quadrature;
import twoscale.mesh.Tetrahedron;
import twoscale.space.PointBatch;

/**
 * Sums the squared energy norms of an exact solution and of linear cells' error against it. For one
 * thread.
 *
 * <p>A large cell gets a rule of degree 5 on central differences, which takes 84 evaluations. A
 * small one gets the solution's quadratic interpolant, which takes six, and whose own error is of
 * higher order than the one measured.
 */
final class EnergyError {

  private final ExactSolution exact;
  private final MaterialLaw law;
  private final double[] xyz;
  private final int[] cells;
  private final double[] nodal;
  private final PointBatch points = new PointBatch();
  private final double[][] values = new double[3][PointBatch.CAPACITY];
  private final Element element;
  private final ExactStrains exactStrains;
  private final double[] places = new double[3 * Quadrature.TETRAHEDRON.size()];
  private final double[] strains = new double[6 * Quadrature.TETRAHEDRON.size()];
  private final double[] stress = new double[6];
  private final LinearStrain error = new LinearStrain();

  /** For each corner, toward each other corner, of each component. */
  private final double[] slopes = new double[36];

  private double errorSquared;
  private double normSquared;

  EnergyError(ExactSolution exact, Stresses stresses) {
    this.exact = exact;
    nodal = exact.nodal();
    element = stresses.space().element();
    exactStrains = new ExactStrains(exact);
    law = stresses.materials().law();
    xyz = stresses.space().coordinates();
    cells = stresses.space().cells();
  }

  double errorSquared() {
    return errorSquared;
  }

  double normSquared() {
    return normSquared;
  }

  void add(CellBatch batch) {
    for (int i = 0; i < batch.count; i++) {
      placeMidpoints(batch, i);
    }
    exact.evaluate(points, 6 * batch.count, values);
    for (int i = 0; i < batch.count; i++) {
      if (!exact.isLarge(batch.volumes[i])) {
        addByInterpolation(batch, i);
      }
    }
    for (int i = 0; i < batch.count; i++) {
      if (exact.isLarge(batch.volumes[i])) {
        addByQuadrature(batch, i);
      }
    }
  }

  /** In the order of {@link Tetrahedron#edgeCorner}. */
  private void placeMidpoints(CellBatch batch, int i) {
    int at = 4 * (batch.first + i);
    placeMidpoints(at, 0, points.x, 6 * i);
    placeMidpoints(at, 1, points.y, 6 * i);
    placeMidpoints(at, 2, points.z, 6 * i);
  }

  private void placeMidpoints(int at, int axis, double[] coordinates, int slot) {
    double a = 0.5 * xyz[3 * cells[at] + axis];
    double b = 0.5 * xyz[3 * cells[at + 1] + axis];
    double c = 0.5 * xyz[3 * cells[at + 2] + axis];
    double d = 0.5 * xyz[3 * cells[at + 3] + axis];
    coordinates[slot] = a + b;
    coordinates[slot + 1] = a + c;
    coordinates[slot + 2] = a + d;
    coordinates[slot + 3] = b + c;
    coordinates[slot + 4] = b + d;
    coordinates[slot + 5] = c + d;
  }

  private void addByInterpolation(CellBatch batch, int i) {
    law.select(batch.first + i);
    findSlopes(4 * (batch.first + i), 0, 6 * i);
    findSlopes(4 * (batch.first + i), 1, 6 * i);
    findSlopes(4 * (batch.first + i), 2, 6 * i);
    int first = 12 * i;
    addCorner(batch, i, 0, first + 3, first + 6, first + 9);
    addCorner(batch, i, 1, first, first + 6, first + 9);
    addCorner(batch, i, 2, first, first + 3, first + 9);
    addCorner(batch, i, 3, first, first + 3, first + 6);
    law.stress(batch.strains, 6 * i, stress, 0);
    double errorWork = error.meanWork(law);
    double crossWork = error.meanWorkWith(stress);
    double cellWork = Tensors.product(batch.strains, 6 * i, stress, 0);
    errorSquared += batch.volumes[i] * errorWork;
    normSquared += batch.volumes[i] * (errorWork + 2 * crossWork + cellWork);
  }

  /**
   * The slopes of one component at each corner, toward the three others. A parabola through the
   * values a, m and b along an edge starts with the slope 4m - 3a - b.
   */
  private void findSlopes(int at, int axis, int slot) {
    double a = nodal[3 * cells[at] + axis];
    double b = nodal[3 * cells[at + 1] + axis];
    double c = nodal[3 * cells[at + 2] + axis];
    double d = nodal[3 * cells[at + 3] + axis];
    double[] middles = values[axis];
    setSlopes(axis, 9 + axis, a, middles[slot], b);
    setSlopes(3 + axis, 18 + axis, a, middles[slot + 1], c);
    setSlopes(6 + axis, 27 + axis, a, middles[slot + 2], d);
    setSlopes(12 + axis, 21 + axis, b, middles[slot + 3], c);
    setSlopes(15 + axis, 30 + axis, b, middles[slot + 4], d);
    setSlopes(24 + axis, 33 + axis, c, middles[slot + 5], d);
  }

  private void setSlopes(int forward, int backward, double start, double middle, double end) {
    slopes[forward] = 4 * middle - 3 * start - end;
    slopes[backward] = 4 * middle - 3 * end - start;
  }

  /** Adds the error at a corner, given where the other corners' gradients are in the batch. */
  private void addCorner(CellBatch batch, int i, int corner, int p, int q, int r) {
    double[] gradients = batch.gradients;
    double[] own = batch.strains;
    int x = 9 * corner;
    int y = x + 1;
    int z = x + 2;
    error.setCorner(
        corner,
        derivative(x, gradients, p, q, r, 0) - own[6 * i],
        derivative(y, gradients, p, q, r, 1) - own[6 * i + 1],
        derivative(z, gradients, p, q, r, 2) - own[6 * i + 2],
        0.5 * (derivative(x, gradients, p, q, r, 1) + derivative(y, gradients, p, q, r, 0))
            - own[6 * i + 3],
        0.5 * (derivative(y, gradients, p, q, r, 2) + derivative(z, gradients, p, q, r, 1))
            - own[6 * i + 4],
        0.5 * (derivative(x, gradients, p, q, r, 2) + derivative(z, gradients, p, q, r, 0))
            - own[6 * i + 5]);
  }

  private double derivative(int at, double[] gradients, int p, int q, int r, int axis) {
    return slopes[at] * gradients[p + axis]
        + slopes[at + 3] * gradients[q + axis]
        + slopes[at + 6] * gradients[r + axis];
  }

  private void addByQuadrature(CellBatch batch, int i) {
    Quadrature rule = Quadrature.TETRAHEDRON;
    int cell = batch.first + i;
    law.select(cell);
    for (int sample = 0; sample < rule.size(); sample++) {
      double[] weights = rule.place(sample);
      for (int axis = 0; axis < 3; axis++) {
        places[3 * sample + axis] = element.interpolate(xyz, cells, 4 * cell, weights, axis);
      }
    }
    exactStrains.at(places, 0, rule.size(), batch.volumes[i], strains);
    for (int sample = 0; sample < rule.size(); sample++) {
      double weight = batch.volumes[i] * rule.weight(sample);
      normSquared += weight * law.work(strains, 6 * sample);
      for (int c = 0; c < 6; c++) {
        strains[6 * sample + c] -= batch.strains[6 * i + c];
      }
      errorSquared += weight * law.work(strains, 6 * sample);
    }
  }
}
