package twoscale.mesh;

import java.util.Arrays;
import twoscale.parallel.HostCopy;

/**
 * What a sample of the coarse cells says about the body. The same on every rank.
 *
 * @param wall the mean thickness of the body, twice its volume over its area, in cells of the
 *     user's mesh
 * @param flatShare the share of cells that are much thinner in one direction than in the others
 */
public record MeshShape(double wall, double flatShare) {
  private static final int SAMPLES = 4096;

  /** Each brings in the pages around it, so all together would map the whole of a shared mesh. */
  private static final int SAMPLES_AT_ONCE = 256;

  /** A flat cell has less than this share of the volume of a regular one with such edges. */
  private static final double FLAT = 0.35;

  private static final double THIN_WALL = 0.6;
  private static final double MANY_FLAT = 0.15;

  private static final double GOLDEN_SECTION = 0.6180339887498949;

  public static MeshShape of(Mesh coarse) {
    int cells = coarse.cellCount();
    int samples = Math.min(SAMPLES, cells);
    double volume = 0;
    double area = 0;
    int faces = 0;
    int flat = 0;
    // An even stride could meet the same child of every split cell.
    int[] chosen = new int[samples];
    Arrays.setAll(chosen, k -> samples == cells ? k : (int) (k * GOLDEN_SECTION % 1 * cells));
    Arrays.sort(chosen);
    for (int k = 0; k < samples; k++) {
      int cell = chosen[k];
      if (k % SAMPLES_AT_ONCE == 0) {
        HostCopy.releasePages();
      }
      volume += coarse.volume(cell);
      flat += Tetrahedron.quality(coarse.coordinates(), coarse.vertices(cell), 0) < FLAT ? 1 : 0;
      for (int face = 0; face < 4; face++) {
        if (coarse.topology().neighbour(cell, face) < 0) {
          area += area(coarse, cell, face);
          faces++;
        }
      }
    }
    double edge =
        Math.scalb(Math.sqrt(4 / Math.sqrt(3) * area / faces), coarse.ancestry().splits());
    double wall = faces == 0 ? Double.POSITIVE_INFINITY : 2 * volume / area / edge;
    return new MeshShape(wall, (double) flat / samples);
  }

  /** Whether the cells are much wider than the walls are thick, or are flat for another reason. */
  public boolean isThin() {
    return wall < THIN_WALL || flatShare >= MANY_FLAT;
  }

  /** About how many nodes lie across the wall, so many splits from the user's mesh. */
  public double nodesAcross(int splits) {
    return Math.max(1, Math.scalb(1.0, splits)) * Math.max(1, Math.scalb(wall, Math.min(0, splits)))
        + 1;
  }

  private static double area(Mesh mesh, int cell, int face) {
    double[][] corners = new double[3][];
    Arrays.setAll(
        corners,
        k -> Vectors.at(mesh.coordinates(), mesh.vertex(cell, Tetrahedron.faceCorner(face, k))));
    return 0.5
        * Vectors.length(
            Vectors.cross(
                Vectors.minus(corners[1], corners[0]), Vectors.minus(corners[2], corners[0])));
  }
}
