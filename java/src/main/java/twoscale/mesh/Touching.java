package twoscale.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds bodies that lie face to face without being joined there, whether their meshes match or not.
 * The centre of each boundary face is looked up in a tree of boxes around all the faces.
 */
public final class Touching {
  /** Flat faces touch if the gap is below this share of their size. */
  private static final double GAP = 1e-4;

  /** Faces oppose each other if the cosine between their normals is below this. */
  private static final double OPPOSED = -0.7;

  private static final int SEVERAL = -1;

  private final double[] xyz;
  private final Bodies bodies;
  private final Facets facets;
  private final double[] centres;
  private final int[] order;

  /** Two bodies, and a point at which they touch. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Contact(int body, int other, double[] point) {}

  /** A box around some faces, their body if it is one, and the two halves or the only face. */
  private record Branch(BoundingBox box, double reach, int body, List<Branch> halves, int facet) {}

  private Touching(Mesh mesh, Bodies bodies) {
    this.bodies = bodies;
    xyz = mesh.coordinates();
    facets = new Facets(mesh);
    centres = new double[3 * facets.count()];
    for (int i = 0; i < 3 * centres.length; i++) {
      centres[i / 3] += xyz[3 * facets.vertex(i / 9, i % 3) + i / 3 % 3] / 3;
    }
    order = new int[facets.count()];
    Arrays.setAll(order, facet -> facet);
  }

  /** One contact for each pair of bodies that touch. */
  public static List<Contact> in(Mesh mesh, Bodies bodies) {
    return bodies.count() < 2 ? List.of() : new Touching(mesh, bodies).contacts();
  }

  private List<Contact> contacts() {
    Branch root = branch(0, order.length);
    Map<Long, Contact> byPair = new LinkedHashMap<>();
    for (int facet = 0; facet < facets.count(); facet++) {
      double[] centre = Vectors.at(centres, facet);
      int opposite = search(root, facet, centre);
      if (opposite >= 0) {
        int first = Math.min(body(facet), body(opposite));
        int second = Math.max(body(facet), body(opposite));
        byPair.putIfAbsent(
            (long) first * bodies.count() + second, new Contact(first, second, centre));
      }
    }
    return new ArrayList<>(byPair.values());
  }

  private Branch branch(int from, int to) {
    BoundingBox box = new BoundingBox();
    if (to - from == 1) {
      int facet = order[from];
      for (int k = 0; k < 3; k++) {
        box.add(xyz, facets.vertex(facet, k));
      }
      return new Branch(box, reach(facet), body(facet), List.of(), facet);
    }
    int middle = halve(from, to);
    Branch low = branch(from, middle);
    Branch high = branch(middle, to);
    box.add(low.box());
    box.add(high.box());
    int body = low.body() == high.body() ? low.body() : SEVERAL;
    return new Branch(box, Math.max(low.reach(), high.reach()), body, List.of(low, high), -1);
  }

  /** Parts some faces at the middle of their centres' longest extent, or else by their number. */
  private int halve(int from, int to) {
    BoundingBox extent = new BoundingBox();
    for (int i = from; i < to; i++) {
      extent.add(centres, order[i]);
    }
    int axis = extent.longestAxis();
    int middle = from;
    for (int i = from; i < to; i++) {
      int facet = order[i];
      if (centres[3 * facet + axis] < extent.centre(axis)) {
        order[i] = order[middle];
        order[middle++] = facet;
      }
    }
    return middle == from || middle == to ? (from + to) >>> 1 : middle;
  }

  /** A face of another body that lies against the centre of this one, or -1. */
  private int search(Branch branch, int facet, double[] centre) {
    if (branch.body() == body(facet)
        || !branch.box().contains(centre, Math.max(branch.reach(), reach(facet)))) {
      return -1;
    }
    for (Branch half : branch.halves()) {
      int found = search(half, facet, centre);
      if (found >= 0) {
        return found;
      }
    }
    return branch.halves().isEmpty() && liesOn(facet, centre, branch.facet()) ? branch.facet() : -1;
  }

  private boolean liesOn(int facet, double[] centre, int other) {
    double[] normal = facets.normal(other);
    if (Vectors.dot(normal, facets.normal(facet)) > OPPOSED) {
      return false;
    }
    for (int k = 0; k < 3; k++) {
      double[] corner = Vectors.at(xyz, facets.vertex(other, k));
      double[] side = Vectors.minus(Vectors.at(xyz, facets.vertex(other, (k + 1) % 3)), corner);
      double[] offset = Vectors.minus(centre, corner);
      if (Vectors.dot(normal, Vectors.cross(side, offset)) < -GAP * facets.area(other)
          || Math.abs(Vectors.dot(normal, offset)) > Math.max(reach(facet), reach(other))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Two meshes of one curved surface are apart by up to their sag, of which the bound is double.
   */
  private double reach(int facet) {
    return GAP * facets.size(facet) + facets.sag(facet) / 2;
  }

  private int body(int facet) {
    return bodies.of(facets.cell(facet));
  }
}
