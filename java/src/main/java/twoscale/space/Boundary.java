package twoscale.space;

import twoscale.parallel.IntList;
import twoscale.voxel.VoxelShare;

/** Finds a rank's fine triangles on the body's boundary. They face outward. */
public final class Boundary {
  private Boundary() {}

  /** Their points, coarse face by coarse face. Those of voxels are all in one piece. */
  public static int[][] triangles(Space space) {
    return space.voxels() == null
        ? on(space, space.outerFaces())
        : new int[][] {triangles(space, new IntList())};
  }

  /** Their points, with the cell of each added to a list. */
  public static int[] triangles(Space space, IntList cells) {
    VoxelShare voxels = space.voxels();
    if (voxels != null) {
      return new VoxelFaces(space, voxels).all(cells);
    }
    IntList triangles = new IntList();
    CoarseFaces finder = new CoarseFaces(space);
    for (int face : space.outerFaces().toArray()) {
      int[] points = finder.triangles(face / 4, face % 4, cells);
      triangles.addAll(points, 0, points.length);
    }
    return triangles.toArray();
  }

  /** The fine triangles on coarse faces, each given as four times its local cell plus its face. */
  static int[][] on(Space space, IntList faces) {
    int[][] pieces = new int[faces.size()][];
    space
        .threads()
        .forRanges(
            pieces.length,
            (from, to) -> {
              CoarseFaces finder = new CoarseFaces(space);
              for (int k = from; k < to; k++) {
                pieces[k] = finder.triangles(faces.get(k) / 4, faces.get(k) % 4, new IntList());
              }
            });
    return pieces;
  }
}
