package twoscale.elasticity;

import twoscale.mesh.Quadrature;
import twoscale.mesh.Vectors;
import twoscale.model.ElasticProblem.Vector;
import twoscale.model.Field;
import twoscale.space.PointBatch;

/** Integrates a load against the shape functions of fine triangles, segments or points. */
final class SurfaceLoad {
  private final double[] xyz;
  private final int[] simplices;
  private final int corners;
  private final PointBatch batch = new PointBatch();
  private final double[] values = new double[PointBatch.CAPACITY];

  /**
   * Prepares to load some simplices.
   *
   * @param corners 3 for outward triangles, 2 for segments, 1 for points
   */
  SurfaceLoad(double[] xyz, int[] simplices, int corners) {
    this.xyz = xyz;
    this.simplices = simplices;
    this.corners = corners;
  }

  /** The area, the length or the number of points. */
  double measure() {
    double sum = 0;
    for (int start = 0; start < simplices.length; start += corners) {
      sum += measure(start);
    }
    return sum;
  }

  /** Adds a force per measure, times a factor. */
  void addDensity(Vector density, double factor, String[] subjects, double[] forces) {
    double[] scales = new double[simplices.length / corners];
    for (int i = 0; i < scales.length; i++) {
      scales[i] = factor * measure(corners * i);
    }
    for (int axis = 0; axis < 3; axis++) {
      if (!PointBatch.isZero(density.component(axis))) {
        double[] means = weightedMeans(density.component(axis), subjects[axis]);
        for (int i = 0; i < means.length; i++) {
          forces[3 * simplices[i] + axis] += means[i] * scales[i / corners];
        }
      }
    }
  }

  /** Adds a pressure on triangles, along each one's own inward normal. */
  void addPressure(Field pressure, String subject, double[] forces) {
    double[] means = weightedMeans(pressure, subject);
    for (int start = 0; start < simplices.length; start += 3) {
      double[] normal = doubledAreaNormal(start);
      for (int i = start; i < start + 3; i++) {
        for (int axis = 0; axis < 3; axis++) {
          forces[3 * simplices[i] + axis] -= 0.5 * means[i] * normal[axis];
        }
      }
    }
  }

  /** For each corner of each simplex, the mean of the field times that corner's shape function. */
  private double[] weightedMeans(Field field, String subject) {
    Quadrature rule =
        field.isConstant() || corners == 1
            ? Quadrature.centroid(corners)
            : corners == 2 ? Quadrature.SEGMENT : Quadrature.TRIANGLE;
    double[] means = new double[simplices.length];
    int step = corners * (PointBatch.CAPACITY / rule.size());
    for (int from = 0; from < simplices.length; from += step) {
      int to = Math.min(simplices.length, from + step);
      batch.evaluate(field, placePoints(rule, from, to), values, subject);
      addMeans(rule, from, to, means);
    }
    return means;
  }

  private int placePoints(Quadrature rule, int from, int to) {
    int slot = 0;
    for (int start = from; start < to; start += corners) {
      for (int point = 0; point < rule.size(); point++) {
        batch.set(
            slot++,
            rule.coordinate(point, xyz, simplices, start, 0),
            rule.coordinate(point, xyz, simplices, start, 1),
            rule.coordinate(point, xyz, simplices, start, 2));
      }
    }
    return slot;
  }

  private void addMeans(Quadrature rule, int from, int to, double[] means) {
    int slot = 0;
    for (int start = from; start < to; start += corners) {
      for (int point = 0; point < rule.size(); point++) {
        double weighted = rule.weight(point) * values[slot++];
        for (int corner = 0; corner < corners; corner++) {
          means[start + corner] += weighted * rule.share(point, corner);
        }
      }
    }
  }

  private double measure(int start) {
    return switch (corners) {
      case 3 -> 0.5 * Vectors.length(doubledAreaNormal(start));
      case 2 -> Vectors.length(side(start, 1));
      default -> 1;
    };
  }

  private double[] doubledAreaNormal(int start) {
    return Vectors.cross(side(start, 1), side(start, 2));
  }

  private double[] side(int start, int corner) {
    return Vectors.minus(
        Vectors.at(xyz, simplices[start + corner]), Vectors.at(xyz, simplices[start]));
  }
}
