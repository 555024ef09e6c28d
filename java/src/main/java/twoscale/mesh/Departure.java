package twoscale.mesh;

import java.util.Locale;
import java.util.Objects;

/** How far the middles of some edges have left the geometry, across their edges, and where most. */
final class Departure {
  private final Mesh given;
  private final double[] before;
  private final double[] after;
  private double distance;
  private int worst;

  Departure(Mesh given, Mesh changed) {
    this.given = given;
    before = Objects.requireNonNull(given.midsides());
    after = Objects.requireNonNull(changed.midsides());
  }

  void includeBoundaryOf(int cell) {
    for (int face = 0; face < 4; face++) {
      for (int k = 0; k < 3 && given.topology().neighbour(cell, face) < 0; k++) {
        int from = Tetrahedron.faceCorner(face, k);
        include(cell, Tetrahedron.edgeBetween(from, Tetrahedron.faceCorner(face, (k + 1) % 3)));
      }
    }
  }

  void include(int cell, int edge) {
    int a = 3 * given.vertex(cell, Tetrahedron.edgeCorner(edge, 0));
    int b = 3 * given.vertex(cell, Tetrahedron.edgeCorner(edge, 1));
    int at = 18 * cell + 3 * edge;
    double moveSquared = 0;
    double chordSquared = 0;
    double along = 0;
    for (int axis = 0; axis < 3; axis++) {
      double move = after[at + axis] - before[at + axis];
      double chord = given.coordinates()[b + axis] - given.coordinates()[a + axis];
      moveSquared += move * move;
      chordSquared += chord * chord;
      along += move * chord;
    }
    double acrossSquared = moveSquared - along * along / chordSquared;
    if (acrossSquared > Math.max(distance * distance, 1e-14 * chordSquared)) {
      distance = Math.sqrt(acrossSquared);
      worst = at;
    }
  }

  /** A clause for a notice. */
  String describe() {
    if (distance == 0) {
      return "the boundary stays on the geometry";
    }
    return String.format(
        Locale.ROOT,
        "the boundary is then up to %.3g (in the mesh's units) from the geometry, near"
            + " (%.6g, %.6g, %.6g), and results suffer there",
        distance,
        before[worst],
        before[worst + 1],
        before[worst + 2]);
  }

  boolean isZero() {
    return distance == 0;
  }
}
