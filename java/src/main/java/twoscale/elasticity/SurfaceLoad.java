package twoscale.elasticity;

import java.util.Arrays;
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

  /** From the first point of the simplex at hand to each of its points. */
  private final double[] offsets;

  private final double[] tangents = new double[6];

  /** What a rule's samples need of the shape functions. */
  private final class Sampled {
    final Quadrature rule;
    final double[][] shapes;

    /** Their derivatives along the edges from the first corner to the second and the third. */
    final double[][][] rates;

    Sampled(Quadrature rule) {
      this.rule = rule;
      shapes = new double[rule.size()][element.size()];
      rates = new double[rule.size()][element.corners() - 1][element.size()];
      for (int sample = 0; sample < rule.size(); sample++) {
        double[] place = rule.place(sample);
        for (int k = 0; k < element.size(); k++) {
          shapes[sample][k] = element.shape(k, place);
          for (int corner = 1; corner < element.corners(); corner++) {
            rates[sample][corner - 1][k] =
                element.slope(k, place, corner) - element.slope(k, place, 0);
          }
        }
      }
    }
  }

  /**
   * Prepares to load some simplices, each given by the element's points. Triangles face outward.
   */
  SurfaceLoad(double[] xyz, int[] simplices, Element element) {
    this.xyz = xyz;
    this.simplices = simplices;
    this.element = element;
    offsets = new double[3 * element.size()];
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
    Sampled samples = new Sampled(ruleFor(Field.constant(1)));
    double[] extent = new double[3];
    double sum = 0;
    for (int start = 0; start < simplices.length; start += element.size()) {
      moveTo(start);
      for (int sample = 0; sample < samples.rule.size(); sample++) {
        findExtent(samples.rates[sample], extent);
        sum += samples.rule.weight(sample) * Vectors.length(extent);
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
    Sampled samples = new Sampled(ruleFor(field));
    int count = samples.rule.size();
    int step = element.size() * (PointBatch.CAPACITY / count);
    for (int from = 0; from < simplices.length; from += step) {
      int to = Math.min(simplices.length, from + step);
      batch.evaluate(field, placeSamples(samples, from, to), values, subject);
      for (int start = from, slot = 0; start < to; start += element.size(), slot += count) {
        spread(start, slot, samples, factor, axis, forces);
      }
    }
  }

  private void moveTo(int start) {
    int origin = 3 * simplices[start];
    for (int k = 1; 3 * k < offsets.length; k++) {
      int at = 3 * simplices[start + k];
      offsets[3 * k] = xyz[at] - xyz[origin];
      offsets[3 * k + 1] = xyz[at + 1] - xyz[origin + 1];
      offsets[3 * k + 2] = xyz[at + 2] - xyz[origin + 2];
    }
  }

  /** Writes the sum of the offsets with a weight for each point. */
  private void combine(double[] weights, double[] sum, int at) {
    double x = 0;
    double y = 0;
    double z = 0;
    for (int k = 1; k < weights.length; k++) {
      x += weights[k] * offsets[3 * k];
      y += weights[k] * offsets[3 * k + 1];
      z += weights[k] * offsets[3 * k + 2];
    }
    sum[at] = x;
    sum[at + 1] = y;
    sum[at + 2] = z;
  }

  /** Measured from a corner, so that a plane such as x = 1 is met without rounding. */
  private int placeSamples(Sampled samples, int from, int to) {
    double[] offset = new double[3];
    int slot = 0;
    for (int start = from; start < to; start += element.size()) {
      moveTo(start);
      int at = 3 * simplices[start];
      for (double[] shapes : samples.shapes) {
        combine(shapes, offset, 0);
        batch.set(slot++, xyz[at] + offset[0], xyz[at + 1] + offset[1], xyz[at + 2] + offset[2]);
      }
    }
    return slot;
  }

  private void spread(
      int start, int slot, Sampled samples, double factor, int axis, double[] forces) {
    moveTo(start);
    double[] unit = new double[3];
    int count = samples.shapes.length;
    // A flat simplex is everywhere the same.
    int alike = element.order() == 1 ? count : 1;
    for (int first = 0; first < count; first += alike) {
      findUnitLoad(samples.rates[first], axis, unit);
      for (int k = 0; 3 * k < offsets.length; k++) {
        double share = 0;
        for (int sample = first; sample < first + alike; sample++) {
          share += samples.rule.weight(sample) * samples.shapes[sample][k] * values[slot + sample];
        }
        int at = 3 * simplices[start + k];
        forces[at] += factor * share * unit[0];
        forces[at + 1] += factor * share * unit[1];
        forces[at + 2] += factor * share * unit[2];
      }
    }
  }

  /** The force of a load of one on a simplex that is everywhere as it is at one sample. */
  private void findUnitLoad(double[][] rates, int axis, double[] force) {
    findExtent(rates, force);
    double size = axis == INWARD ? 0 : Vectors.length(force);
    for (int c = 0; c < 3; c++) {
      force[c] = axis == INWARD ? 0 - force[c] : c == axis ? size : 0;
    }
  }

  /** A vector as long as that simplex's measure; for a triangle, along the outward normal. */
  private void findExtent(double[][] rates, double[] extent) {
    if (rates.length == 0) {
      Arrays.fill(extent, 0);
      extent[0] = 1;
    } else if (rates.length == 1) {
      combine(rates[0], extent, 0);
    } else {
      combine(rates[0], tangents, 0);
      combine(rates[1], tangents, 3);
      extent[0] = 0.5 * (tangents[1] * tangents[5] - tangents[2] * tangents[4]);
      extent[1] = 0.5 * (tangents[2] * tangents[3] - tangents[0] * tangents[5]);
      extent[2] = 0.5 * (tangents[0] * tangents[4] - tangents[1] * tangents[3]);
    }
  }
}
