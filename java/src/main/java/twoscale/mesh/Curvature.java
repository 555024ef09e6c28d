package twoscale.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import twoscale.Progress;

/** The quadratic geometry of ten-node cells, and what to do where it is inverted. */
public final class Curvature {
  /** A curved cell must keep this share of its straight volume everywhere. */
  private static final double LEAST_SHARE = 0.02;

  /** Below this depth the pieces are nearly straight and the Jacobian speaks for them. */
  private static final int CHECKED_SPLITS = 2;

  /** The Jacobian is sampled on a lattice with this many intervals along an edge. */
  private static final int SAMPLES = 4;

  private Curvature() {}

  /**
   * The mesh as cells of an order can use it, with a message if it had to change. Quadratic cells
   * that are inverted are repaired. For linear ones, the cells that curving would invert are
   * straight.
   */
  public static Mesh admissible(Mesh mesh, int splits, int order, Progress progress) {
    if (!mesh.isCurved() || (order == 1 && splits == 0)) {
      return mesh;
    }
    if (order > 1) {
      return CellRepair.repaired(mesh, progress).repairing(mesh);
    }
    Mesh result = straightened(mesh, cell -> false);
    int changed = 0;
    Departure departure = new Departure(mesh, result);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      if (isCurved(mesh, cell)) {
        changed += isCurved(result, cell) ? 0 : 1;
        departure.includeBoundaryOf(cell);
      }
    }
    if (changed > 0) {
      progress.warning(
          changed
              + " curved cell(s) stay straight, because curving would invert them or a neighbour; "
              + departure.describe()
              + ". \"order\": 2 or a finer mesh does better");
    }
    return result.repairing(mesh);
  }

  /** About which share of the cells is curved. */
  public static double curvedShare(Mesh mesh) {
    int samples = mesh.isCurved() ? Math.min(1000, mesh.cellCount()) : 0;
    int curved = 0;
    for (int k = 0; k < samples; k++) {
      curved += isCurved(mesh, (int) ((long) k * mesh.cellCount() / samples)) ? 1 : 0;
    }
    return curved / Math.max(1.0, samples);
  }

  /** Straightens the edges of the chosen cells, and then of every cell that is left inverted. */
  static Mesh straightened(Mesh mesh, IntPredicate chosen) {
    double[] original = mesh.midsides();
    if (original == null) {
      return mesh;
    }
    double[] midsides = original.clone();
    Mesh result = mesh.with(mesh.groups(), midsides);
    boolean[] settled = new boolean[mesh.cellCount()];
    for (boolean again = true; again; ) {
      again = false;
      for (int cell = 0; cell < settled.length; cell++) {
        if (!settled[cell]
            && isCurved(result, cell)
            && (chosen.test(cell) || folds(result, cell))) {
          straighten(mesh, cell, midsides, settled);
          again = true;
        }
        settled[cell] = true;
      }
    }
    return result;
  }

  /** Writes the point of a curved cell that has these barycentric weights. */
  static void place(Mesh mesh, int cell, double[] weights, double[] xyz, int offset) {
    for (int axis = 0; axis < 3; axis++) {
      // Differences from one corner keep a coordinate exact on a plane of the axes.
      int heaviest = 0;
      for (int corner = 1; corner < 4; corner++) {
        heaviest = weights[corner] > weights[heaviest] ? corner : heaviest;
      }
      double base = corner(mesh, cell, heaviest, axis);
      double shift = 0;
      for (int corner = 0; corner < 4; corner++) {
        shift += weights[corner] * (corner(mesh, cell, corner, axis) - base);
      }
      for (int edge = 0; edge < 6; edge++) {
        double product =
            weights[Tetrahedron.edgeCorner(edge, 0)] * weights[Tetrahedron.edgeCorner(edge, 1)];
        shift += 4 * product * bulge(mesh, cell, edge, axis);
      }
      xyz[offset + axis] = base + shift;
    }
  }

  private static double corner(Mesh mesh, int cell, int corner, int axis) {
    return mesh.coordinates()[3 * mesh.vertex(cell, corner) + axis];
  }

  private static double chordMiddle(Mesh mesh, int cell, int edge, int axis) {
    return 0.5
        * (corner(mesh, cell, Tetrahedron.edgeCorner(edge, 0), axis)
            + corner(mesh, cell, Tetrahedron.edgeCorner(edge, 1), axis));
  }

  private static double bulge(Mesh mesh, int cell, int edge, int axis) {
    return mesh.midside(cell, edge, axis) - chordMiddle(mesh, cell, edge, axis);
  }

  private static boolean isCurved(Mesh mesh, int cell) {

    double size =
        Tetrahedron.distanceSquared(mesh.coordinates(), mesh.vertex(cell, 0), mesh.vertex(cell, 1));
    for (int i = 0; i < 18; i++) {
      double bulge = bulge(mesh, cell, i / 3, i % 3);
      if (bulge * bulge > 1e-24 * size) {
        return true;
      }
    }
    return false;
  }

  private static void straighten(Mesh mesh, int cell, double[] midsides, boolean[] settled) {
    Topology topology = mesh.topology();
    for (int edge = 0; edge < 6; edge++) {
      int[] ends = {
        mesh.vertex(cell, Tetrahedron.edgeCorner(edge, 0)),
        mesh.vertex(cell, Tetrahedron.edgeCorner(edge, 1))
      };
      for (int other = topology.nextCellWith(ends, 2, -1);
          other >= 0;
          other = topology.nextCellWith(ends, 2, other)) {
        int same =
            Tetrahedron.edgeBetween(
                topology.corner(other, ends[0]), topology.corner(other, ends[1]));
        for (int axis = 0; axis < 3; axis++) {
          midsides[18 * other + 3 * same + axis] = chordMiddle(mesh, other, same, axis);
        }
        settled[other] = false;
      }
    }
  }

  private static boolean folds(Mesh mesh, int cell) {
    double least = LEAST_SHARE * mesh.volume(cell);
    for (int i = 0; i <= SAMPLES; i++) {
      for (int j = 0; i + j <= SAMPLES; j++) {
        for (int k = 0; i + j + k <= SAMPLES; k++) {
          if (localVolume(mesh, cell, new int[] {SAMPLES - i - j - k, i, j, k}) < least) {
            return true;
          }
        }
      }
    }
    Mesh pieces = alone(mesh, cell);
    for (int split = 0; split < CHECKED_SPLITS; split++) {
      pieces = UniformRefinement.refine(pieces, 1);
      for (int piece = 0; piece < pieces.cellCount(); piece++) {
        if (pieces.volume(piece) * pieces.cellCount() < least) {
          return true;
        }
      }
    }
    return false;
  }

  /** The cell's volume if the map were everywhere as it is at one lattice point. */
  private static double localVolume(Mesh mesh, int cell, int[] lattice) {
    double[] tangents = new double[12];
    for (int i = 0; i < 12; i++) {
      int corner = i / 3;
      tangents[i] = corner(mesh, cell, corner, i % 3);
      for (int other = 0; other < 4; other++) {
        if (other != corner) {
          int edge = Tetrahedron.edgeBetween(corner, other);
          tangents[i] += 4.0 * lattice[other] / SAMPLES * bulge(mesh, cell, edge, i % 3);
        }
      }
    }
    return Tetrahedron.volume(tangents, 0, 1, 2, 3);
  }

  private static Mesh alone(Mesh mesh, int cell) {
    return new Mesh(
        mesh.corners(cell),
        new int[] {0, 1, 2, 3},
        List.of(),
        Arrays.copyOfRange(mesh.points(cell), 12, 30));
  }
}
