package twoscale.elasticity;

import twoscale.mesh.Element;
import twoscale.mesh.Quadrature;
import twoscale.mesh.Vectors;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.space.FineSelection;
import twoscale.space.PointBatch;
import twoscale.space.Space;

/** Integrates a load against the shape functions of fine triangles, segments or points. */
final class SurfaceLoad {
  /** In place of an axis: along the inward normal. */
  private static final int INWARD = -1;

  private final double[] xyz;
  private final int[] simplices;
  private final Element element;
  private final PointBatch batch = new PointBatch();
  private final double[] values = new double[PointBatch.CAPACITY];

  /**
   * Prepares to load some simplices, each given by the element's points. Triangles face outward.
   */
  SurfaceLoad(double[] xyz, int[] simplices, Element element) {
    this.xyz = xyz;
    this.simplices = simplices;
    this.element = element;
  }

  /** Prepares to load the faces, edges or points of a selection. */
  static SurfaceLoad on(Space space, FineSelection selection) {
    Element element = new Element(selection.dimension() + 1, space.order());
    return new SurfaceLoad(space.coordinates(), selection.simplices(), element);
  }

  int count() {
    return simplices.length / element.size();
  }

  /** The area, the length or the number of points. */
  double measure() {
    Quadrature rule = ruleFor(Field.constant(1));
    double sum = 0;
    for (int sample = 0; sample < rule.size(); sample++) {
      double[] place = rule.place(sample);
      for (int start = 0; start < simplices.length; start += element.size()) {
        sum += rule.weight(sample) * Vectors.length(extent(start, place));
      }
    }
    return sum;
  }

  /** Adds a force per measure, times a factor. */
  void addDensity(
      ElasticProblem.Vector density, double factor, String[] subjects, double[] forces) {
    for (int axis = 0; axis < 3; axis++) {
      if (!PointBatch.isZero(density.component(axis))) {
        add(density.component(axis), subjects[axis], factor, axis, forces);
      }
    }
  }

  /** Adds a pressure on triangles, along the inward normal. */
  void addPressure(Field pressure, String subject, double[] forces) {
    add(pressure, subject, 1, INWARD, forces);
  }

  private Quadrature ruleFor(Field field) {
    if (element.corners() == 1 || (field.isConstant() && element.order() == 1)) {
      return Quadrature.centroid(element.corners());
    }
    return element.corners() == 2 ? Quadrature.SEGMENT : Quadrature.TRIANGLE;
  }

  private void add(Field field, String subject, double factor, int axis, double[] forces) {
    Quadrature rule = ruleFor(field);
    double[][] places = new double[rule.size()][];
    double[][] shapes = new double[rule.size()][element.size()];
    for (int sample = 0; sample < places.length; sample++) {
      places[sample] = rule.place(sample);
      for (int k = 0; k < element.size(); k++) {
        shapes[sample][k] = factor * rule.weight(sample) * element.shape(k, places[sample]);
      }
    }
    int step = element.size() * (PointBatch.CAPACITY / rule.size());
    for (int from = 0; from < simplices.length; from += step) {
      int to = Math.min(simplices.length, from + step);
      batch.evaluate(field, placeSamples(places, from, to), values, subject);
      for (int start = from, slot = 0; start < to; start += element.size(), slot += places.length) {
        spread(start, slot, places, shapes, axis, forces);
      }
    }
  }

  private int placeSamples(double[][] places, int from, int to) {
    int slot = 0;
    for (int start = from; start < to; start += element.size()) {
      for (double[] place : places) {
        batch.set(
            slot++,
            element.interpolate(xyz, simplices, start, place, 0),
            element.interpolate(xyz, simplices, start, place, 1),
            element.interpolate(xyz, simplices, start, place, 2));
      }
    }
    return slot;
  }

  private void spread(
      int start, int slot, double[][] places, double[][] shapes, int axis, double[] forces) {
    double[] unit = unitLoad(start, places[0], axis);
    for (int sample = 0; sample < places.length; sample++) {
      if (sample > 0 && element.order() > 1) {
        unit = unitLoad(start, places[sample], axis);
      }
      for (int k = 0; k < shapes[sample].length; k++) {
        double share = shapes[sample][k] * values[slot + sample];
        int at = 3 * simplices[start + k];
        forces[at] += share * unit[0];
        forces[at + 1] += share * unit[1];
        forces[at + 2] += share * unit[2];
      }
    }
  }

  /** The force of a load of one on a simplex that is everywhere as it is at one place. */
  private double[] unitLoad(int start, double[] place, int axis) {
    double[] extent = extent(start, place);
    double[] force = new double[3];
    if (axis == INWARD) {
      return Vectors.minus(force, extent);
    }
    force[axis] = Vectors.length(extent);
    return force;
  }

  /** A vector as long as that simplex's measure; for a triangle, along the outward normal. */
  private double[] extent(int start, double[] place) {
    if (element.corners() == 1) {
      return new double[] {1, 0, 0};
    }
    double[] first = element.tangent(xyz, simplices, start, place, 1);
    return element.corners() == 2
        ? first
        : Vectors.plusMultiple(
            new double[3],
            0.5,
            Vectors.cross(first, element.tangent(xyz, simplices, start, place, 2)));
  }
}
