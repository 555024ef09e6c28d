package twoscale.adapt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import twoscale.mesh.Element;
import twoscale.mesh.Mesh;
import twoscale.mesh.Numbers;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Vectors;

/**
 * The angles at which the user's boundary faces meet. Refinement follows those faces and not the
 * part that they stand for, so where they are creased it converges to the stress of another shape.
 */
final class Creases {
  /** Faces that meet at more than this, in radians, are taken for an edge of the part itself. */
  private static final double SHARP = Math.toRadians(40);

  /** A crease changes the stress by about this share for each radian. */
  private static final double EFFECT = 0.5;

  /** A place is on a face if it is within this share of the face's size from its plane. */
  private static final double ON_FACE = 0.3;

  private static final Element CELL = new Element(4, 2);

  private final Mesh mesh;
  private final double accuracy;

  private record Face(int cell, int face) {}

  Creases(Mesh mesh, double accuracy) {
    this.mesh = mesh;
    this.accuracy = accuracy;
  }

  /** What to tell the user, if the faces at a place matter more than the accuracy. */
  Optional<String> notice(String subject, double[] position) {
    List<Face> faces = facesAt(position);
    double largest = 0;
    for (int i = 0; i < faces.size(); i++) {
      for (int j = 0; j < i; j++) {
        double angle = angle(faces.get(i), faces.get(j));
        largest = angle < SHARP ? Math.max(largest, angle) : largest;
      }
    }
    if (EFFECT * largest <= accuracy) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "The mesh's faces meet at up to %s degrees near %s. If the part is smooth there, that"
                + " can change its stress by %s%% or so, which no refinement mends. %s.",
            Numbers.text(Math.toDegrees(largest), 2),
            subject,
            Numbers.text(100 * EFFECT * largest, 1),
            mesh.isCurved() ? "Mesh that face more finely" : "Mesh it with ten-node cells"));
  }

  private List<Face> facesAt(double[] position) {
    List<Face> faces = new ArrayList<>();
    double[] xyz = mesh.coordinates();
    for (int i = 0; i < 4 * mesh.cellCount(); i++) {
      if (mesh.topology().neighbour(i / 4, i % 4) >= 0) {
        continue;
      }
      int[] vertices = mesh.face(i / 4, i % 4);
      double size = 0;
      double farthest = 0;
      for (int k = 0; k < 3; k++) {
        size = Math.max(size, Tetrahedron.distanceSquared(xyz, vertices[k], vertices[(k + 1) % 3]));
        farthest = Math.max(farthest, Vectors.distance(position, xyz, vertices[k]));
      }
      size = Math.sqrt(size);
      if (farthest <= 1.5 * size) {
        double[] area = Vectors.area(xyz, vertices[0], vertices[1], vertices[2]);
        double height = Vectors.dot(area, Vectors.minus(position, Vectors.at(xyz, vertices[0])));
        if (Math.abs(height) <= ON_FACE * size * Vectors.length(area)) {
          faces.add(new Face(i / 4, i % 4));
        }
      }
    }
    return faces;
  }

  /** Between two faces at the middle of their common edge; zero if they have none. */
  private double angle(Face first, Face second) {
    int[] others = mesh.face(second.cell(), second.face());
    int[] common =
        Arrays.stream(mesh.face(first.cell(), first.face()))
            .filter(vertex -> Arrays.stream(others).anyMatch(other -> other == vertex))
            .toArray();
    if (common.length != 2) {
      return 0;
    }
    double[] a = normal(first, common);
    double[] b = normal(second, common);
    return Math.atan2(Vectors.length(Vectors.cross(a, b)), Vectors.dot(a, b));
  }

  private double[] normal(Face face, int[] edge) {
    Element triangle = new Element(3, mesh.isCurved() ? 2 : 1);
    double[] xyz = mesh.points(face.cell());
    int[] points = new int[triangle.size()];
    double[] weights = new double[3];
    for (int k = 0; k < points.length; k++) {
      points[k] =
          CELL.between(
              Tetrahedron.faceCorner(face.face(), triangle.end(k, 0)),
              Tetrahedron.faceCorner(face.face(), triangle.end(k, 1)));
    }
    for (int k = 0; k < 3; k++) {
      int vertex = mesh.vertex(face.cell(), points[k]);
      weights[k] = vertex == edge[0] || vertex == edge[1] ? 0.5 : 0;
    }
    return Vectors.cross(
        triangle.tangent(xyz, points, 0, weights, 1), triangle.tangent(xyz, points, 0, weights, 2));
  }
}
