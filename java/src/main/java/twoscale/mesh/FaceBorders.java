package twoscale.mesh;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;

/**
 * Divides a mesh's boundary into the faces that a designer would name. Sharp edges and the borders
 * of numbered groups cut it into pieces; planes are cut out of those; and pieces of one surface,
 * such as the halves of a hole, are joined again.
 */
final class FaceBorders {
  /** Curved facets follow a smooth surface far more closely than flat ones do. */
  private static final double SHARP_IF_CURVED = Math.toRadians(40);

  /** Of the largest coordinate: what a file of six digits may round away. */
  private static final double ROUNDING = 4e-6;

  /** A plane's neighbours leave it by this many roundings; on a gentle curve they barely do. */
  private static final double CLEARLY = 10;

  /** Two pieces are one surface if their curvatures differ by less than this share. */
  private static final double ALIKE = 0.25;

  private static final double LEAST_KINK = Math.toRadians(1);

  private final Facets facets;
  private final boolean curved;
  private final double rounding;

  /** For each edge of each facet: the facet beyond it, or -1 at a sharp edge; and their angle. */
  private final int[] beyond;

  private final double[] angles;

  FaceBorders(Mesh mesh, Facets facets) {
    this.facets = facets;
    curved = mesh.isCurved();
    double farthest = Arrays.stream(mesh.coordinates()).map(Math::abs).max().orElse(0);
    rounding = ROUNDING * Math.min(farthest, 5 * BoundingBox.of(mesh.coordinates()).diagonal());
    beyond = new int[3 * facets.count()];
    angles = new double[beyond.length];
    double sharp = curved ? SHARP_IF_CURVED : Math.acos(Facets.SMOOTH_COSINE);
    for (int side = 0; side < beyond.length; side++) {
      int from = facets.vertex(side / 3, side % 3);
      int to = facets.vertex(side / 3, (side + 1) % 3);
      int[] pair = facets.with(from, to);
      beyond[side] = -1;
      if (pair.length == 2) {
        double[] one = normal(pair[0], from, to);
        double[] other = normal(pair[1], from, to);
        angles[side] =
            Math.atan2(Vectors.length(Vectors.cross(one, other)), Vectors.dot(one, other));
        beyond[side] = angles[side] < sharp ? pair[0] + pair[1] - side / 3 : -1;
      }
    }
  }

  /** For each facet, the lowest facet of its face. */
  int[] faces(Mesh mesh) {
    long[] groups = groupsOfFacets(mesh);
    int[] pieces = connected((one, other) -> groups[one] == groups[other]);
    int[] planes = planes(pieces);
    int[] parts =
        connected((one, other) -> pieces[one] == pieces[other] && planes[one] == planes[other]);
    double[] kinks = new double[parts.length];
    for (int side = 0; side < beyond.length; side++) {
      if (beyond[side] >= 0 && parts[side / 3] == parts[beyond[side]]) {
        kinks[parts[side / 3]] = Math.max(kinks[parts[side / 3]], angles[side]);
      }
    }
    Map<Long, Integer> votes = new HashMap<>();
    for (int side = 0; side < beyond.length; side++) {
      int one = side / 3;
      int other = beyond[side];
      if (other > one && parts[one] != parts[other]) {
        double kink = Math.max(kinks[parts[one]], kinks[parts[other]]);
        boolean same =
            (planes[one] >= 0 || planes[other] >= 0)
                ? planes[one] >= 0
                    && planes[other] >= 0
                    && height(other, one) <= CLEARLY * rounding
                    && angles[side] < LEAST_KINK
                : angles[side] <= (1 + ALIKE) * kink + LEAST_KINK && curveAlike(one, other);
        votes.merge(Tetrahedron.edgeKey(parts[one], parts[other]), same ? 1 : -1, Integer::sum);
      }
    }
    return connected(
        (one, other) -> votes.getOrDefault(Tetrahedron.edgeKey(parts[one], parts[other]), 1) > 0);
  }

  private interface Bond {
    boolean joins(int facet, int neighbour);
  }

  private int[] connected(Bond bond) {
    int[] lowest = new int[facets.count()];
    Arrays.fill(lowest, -1);
    for (int seed = 0; seed < lowest.length; seed++) {
      if (lowest[seed] < 0) {
        spread(seed, lowest, bond);
      }
    }
    return lowest;
  }

  /** Marks the unmarked facets that can be reached from a seed, and returns them. */
  private int[] spread(int seed, int[] marks, Bond bond) {
    IntList reached = new IntList();
    reached.add(seed);
    marks[seed] = seed;
    for (int i = 0; i < reached.size(); i++) {
      for (int side = 3 * reached.get(i); side < 3 * reached.get(i) + 3; side++) {
        int other = beyond[side];
        if (other >= 0 && marks[other] < 0 && bond.joins(side / 3, other)) {
          marks[other] = seed;
          reached.add(other);
        }
      }
    }
    return reached.toArray();
  }

  /** A hash of the numbered groups that each facet is in. */
  private long[] groupsOfFacets(Mesh mesh) {
    long[] hashes = new long[facets.count()];
    for (Group group : mesh.groups()) {
      if (group.dimension() == 2 && group.number() != Group.UNNUMBERED) {
        for (int facet : facets.of(group)) {
          hashes[facet] += KeyIndex.mix(group.number() + 1L);
        }
      }
    }
    return hashes;
  }

  /** For each facet, one facet of the plane that it is in, or -1. */
  private int[] planes(int[] pieces) {
    int[] patches = new int[pieces.length];
    int[] planes = new int[pieces.length];
    Arrays.fill(patches, -1);
    Arrays.fill(planes, -1);
    double[] areas = IntStream.range(0, pieces.length).mapToDouble(facets::area).toArray();
    // The largest facet has the surest normal.
    for (int seed :
        IntStream.range(0, pieces.length)
            .boxed()
            .sorted((a, b) -> Double.compare(areas[b], areas[a]))
            .toList()) {
      if (patches[seed] < 0 && height(seed, seed) <= rounding) {
        int[] patch =
            spread(
                seed,
                patches,
                (one, other) ->
                    pieces[one] == pieces[other]
                        && isInPlane(other, one)
                        && isInPlane(other, seed));
        if (isPlane(patch, patches, pieces)) {
          Arrays.stream(patch).forEach(facet -> planes[facet] = seed);
        }
      }
    }
    return planes;
  }

  /** The plane of a rounded facet is the less sure, the farther it is followed. */
  private boolean isInPlane(int facet, int base) {
    double reach = Vectors.length(Vectors.minus(facets.points(facet), facets.points(base)));
    return height(facet, base) <= rounding * (1 + reach / facets.size(base));
  }

  /** Tells a plane from a flat facet or strip of a curved face, and from a very gentle curve. */
  private boolean isPlane(int[] patch, int[] patches, int[] pieces) {
    int seed = patch[0];
    int rim = 0;
    int clear = 0;
    int unclear = 0;
    for (int facet : patch) {
      for (int side = 3 * facet; side < 3 * facet + 3; side++) {
        int other = beyond[side];
        if (other < 0 || patches[other] != seed) {
          rim++;
          if (other >= 0 && pieces[other] == pieces[seed]) {
            boolean leaves = height(other, facet) > CLEARLY * rounding;
            clear += leaves ? 1 : 0;
            unclear += leaves ? 0 : 1;
          }
        }
      }
    }
    // A strip with no vertex inside it has two more edges on its rim than it has facets.
    boolean wide = curved ? patch.length > 1 : patch.length > rim;
    return clear + unclear == 0 || (wide && clear > unclear);
  }

  /** How far a facet's points reach from the plane of another's corners. */
  private double height(int facet, int base) {
    double[] points = facets.points(facet);
    double[] origin = facets.points(base);
    double height = 0;
    for (int k = 0; k < 6; k++) {
      double[] offset = Vectors.minus(Vectors.at(points, k), origin);
      height = Math.max(height, Math.abs(Vectors.dot(offset, facets.normal(base))));
    }
    return height;
  }

  private boolean curveAlike(int one, int other) {
    double first = curvature(one);
    double second = curvature(other);
    return !curved
        || Math.abs(first - second) <= ALIKE * Math.max(Math.abs(first), Math.abs(second));
  }

  /** The sum of the principal curvatures, from the bulges of the three edges. */
  private double curvature(int facet) {
    double[] points = facets.points(facet);
    double sum = 0;
    for (int k = 0; k < 3; k++) {
      double[] apex = Vectors.at(points, k);
      double[] from = Vectors.minus(Vectors.at(points, (k + 1) % 3), apex);
      double[] to = Vectors.minus(Vectors.at(points, (k + 2) % 3), apex);
      double[] middle = Vectors.at(points, Facets.TRIANGLE.between((k + 1) % 3, (k + 2) % 3));
      sum += Vectors.dot(Vectors.minus(middle, apex), facets.normal(facet)) * Vectors.dot(from, to);
    }
    return 2 * sum / Math.pow(facets.area(facet), 2);
  }

  /** A facet's normal at the middle of the edge between two vertices. */
  private double[] normal(int facet, int from, int to) {
    if (!curved) {
      return facets.normal(facet);
    }
    double[] weights = new double[3];
    Arrays.setAll(
        weights, k -> facets.vertex(facet, k) == from || facets.vertex(facet, k) == to ? 0.5 : 0);
    double[] points = facets.points(facet);
    return Vectors.cross(
        Facets.TRIANGLE.tangent(points, Facets.IN_ORDER, 0, weights, 1),
        Facets.TRIANGLE.tangent(points, Facets.IN_ORDER, 0, weights, 2));
  }
}
