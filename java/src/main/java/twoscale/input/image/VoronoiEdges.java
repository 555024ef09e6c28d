package twoscale.input.image;

import static twoscale.input.image.Capsule.dot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The edges of the Voronoi cells of evenly spread points in the periodic unit cube. */
final class VoronoiEdges {
  /** Points further apart than so many mean spacings share no face, if they are evenly spread. */
  private static final double REACH = 3;

  private static final double TINY = 1e-12;

  /** Another point or an image of one, as seen from a cell's own. */
  private record NearPoint(int point, double[] offset) {}

  private VoronoiEdges() {}

  static List<Capsule> of(double[][] points) {
    List<Capsule> edges = new ArrayList<>();
    for (int p = 0; p < points.length; p++) {
      List<NearPoint> near = near(points, p);
      for (int a = 0; a < near.size(); a++) {
        for (int b = 0; b < a; b++) {
          // Three cells share an edge, and the first of them gives it.
          if (near.get(a).point() >= p && near.get(b).point() >= p) {
            clip(points[p], near.get(a).offset(), near.get(b).offset(), near, edges);
          }
        }
      }
    }
    return edges;
  }

  private static List<NearPoint> near(double[][] points, int p) {
    double reach = REACH / StrictMath.cbrt(points.length);
    int images = (int) (reach + 0.5);
    int side = 2 * images + 1;
    List<NearPoint> near = new ArrayList<>();
    for (int q = 0; q < points.length; q++) {
      for (int image = 0; image < side * side * side; image++) {
        double[] offset = new double[3];
        for (int axis = 0, rest = image; axis < 3; axis++, rest /= side) {
          offset[axis] = Packing.wrapped(points[q][axis] - points[p][axis]) + rest % side - images;
        }
        if (dot(offset, offset) > TINY && dot(offset, offset) <= reach * reach) {
          near.add(new NearPoint(q, offset));
        }
      }
    }
    near.sort(Comparator.comparingDouble(other -> dot(other.offset(), other.offset())));
    return near;
  }

  /** Adds what no other point is nearer to of the line equally far from the centre, a and b. */
  private static void clip(
      double[] centre, double[] a, double[] b, List<NearPoint> near, List<Capsule> edges) {
    double[] line = {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
    double determinant = dot(line, line);
    if (determinant < TINY * dot(a, a) * dot(b, b)) {
      return;
    }
    double ofA = dot(b, b) * (dot(a, a) - dot(a, b)) / (2 * determinant);
    double ofB = dot(a, a) * (dot(b, b) - dot(a, b)) / (2 * determinant);
    double[] through = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      through[axis] = ofA * a[axis] + ofB * b[axis];
      line[axis] /= Math.sqrt(determinant);
    }
    double from = Double.NEGATIVE_INFINITY;
    double to = Double.POSITIVE_INFINITY;
    for (NearPoint other : near) {
      double slope = dot(other.offset(), line);
      double room = dot(other.offset(), other.offset()) / 2 - dot(other.offset(), through);
      if (slope > TINY) {
        to = Math.min(to, room / slope);
      } else if (slope < -TINY) {
        from = Math.max(from, room / slope);
      } else if (room < -TINY) {
        return;
      }
      if (from >= to) {
        return;
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      through[axis] += centre[axis] + from * line[axis];
      line[axis] *= to - from;
    }
    edges.add(new Capsule(through, line));
  }
}
