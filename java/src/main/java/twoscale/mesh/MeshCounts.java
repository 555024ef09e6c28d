package twoscale.mesh;

/**
 * How many entities a mesh has, which gives those of its uniform splits without building them.
 * Counts are exact up to 2^53 and stop at {@link Long#MAX_VALUE}.
 */
public record MeshCounts(long vertices, long edges, long faces, long cells) {
  /** After so many splits every count has reached its ceiling. */
  private static final int SATURATION = 64;

  public static MeshCounts of(Mesh mesh) {
    long faces = (4L * mesh.cellCount() + mesh.topology().boundaryFaces()) / 2;
    return new MeshCounts(
        mesh.vertexCount(), mesh.vertexGraph().edgeCount(), faces, mesh.cellCount());
  }

  /** A box of so many bricks along each axis, each cut into six cells. */
  public static MeshCounts ofBox(int[] bricks) {
    double x = bricks[0];
    double y = bricks[1];
    double z = bricks[2];
    double vertices = (x + 1) * (y + 1) * (z + 1);
    double cells = 6 * x * y * z;
    double faces = 2 * cells + 2 * (x * y + y * z + z * x);
    double edges = vertices + faces - cells - 1;
    return new MeshCounts((long) vertices, (long) edges, (long) faces, (long) cells);
  }

  /** The counts after so many 1-to-8 splits. */
  public MeshCounts split(long times) {
    MeshCounts counts = this;
    for (int i = 0; i < Math.min(times, SATURATION); i++) {
      counts = counts.splitOnce();
    }
    return counts;
  }

  private MeshCounts splitOnce() {
    return new MeshCounts(
        (long) ((double) vertices + edges),
        (long) (2.0 * edges + 3.0 * faces + cells),
        (long) (4.0 * faces + 8.0 * cells),
        (long) (8.0 * cells));
  }
}
