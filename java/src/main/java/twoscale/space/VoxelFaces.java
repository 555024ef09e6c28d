package twoscale.space;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import twoscale.mesh.Box;
import twoscale.mesh.Element;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Vectors;
import twoscale.parallel.IntList;
import twoscale.voxel.VoxelGrid;
import twoscale.voxel.VoxelShare;

/**
 * Finds the triangles between a rank's solid voxels and the void or the outside. They face outward.
 * A voxel's or a grid's <em>sides</em> are numbered xmin, xmax, ymin, ymax, zmin, zmax.
 */
final class VoxelFaces {
  /** For each side, its two triangles: four times the cell within the voxel, plus the face. */
  private static final int[][] FACES = new int[6][];

  static {
    Mesh unit = Box.mesh(new double[3], new double[] {1, 1, 1}, new int[] {1, 1, 1});
    Arrays.setAll(
        FACES, side -> IntStream.range(0, 24).filter(face -> sideOf(unit, face) == side).toArray());
  }

  private final Space space;
  private final VoxelShare share;
  private final Element triangle;

  VoxelFaces(Space space, VoxelShare share) {
    this.space = space;
    this.share = share;
    triangle = new Element(3, space.order());
  }

  /** The side that a face of a box of one brick lies on, or -1. */
  static int sideOf(Mesh brick, int face) {
    int[] corners = Tetrahedron.face(brick.cells(), face / 4, face % 4);
    int high = corners[0] & corners[1] & corners[2];
    int low = ~(corners[0] | corners[1] | corners[2]) & 7;
    return (high | low) == 0
        ? -1
        : 2 * Integer.numberOfTrailingZeros(high | low) + (high == 0 ? 0 : 1);
  }

  /** All of them. The cell of each is added to a list. */
  int[] all(IntList cells) {
    return find(63, false, cell -> true, cells);
  }

  /** Those of some voxels, each of which is tested by its first cell. */
  int[] of(IntPredicate voxel) {
    return find(63, false, voxel, new IntList());
  }

  /** Those on some of the grid's sides, which have a bit each. */
  int[] onSides(int sides) {
    return find(sides, true, cell -> true, new IntList());
  }

  private int[] find(int sides, boolean ofGrid, IntPredicate wanted, IntList cells) {
    IntList triangles = new IntList();
    VoxelGrid grid = share.grid();
    int[] at = new int[3];
    for (int first = 0; first < space.cellCount(); first += VoxelShare.CELLS) {
      long key = space.keys()[space.cells()[4 * first]];
      for (int axis = 0; axis < 3; axis++) {
        at[axis] = VoxelShare.place(key, axis) >> (space.order() - 1);
      }
      for (int left = sides; left != 0; left &= left - 1) {
        int side = Integer.numberOfTrailingZeros(left);
        int step = 2 * (side % 2) - 1;
        at[side / 2] += step;
        boolean outside = at[side / 2] < 0 || at[side / 2] == grid.count(side / 2);
        if ((outside || (!ofGrid && grid.runAt(at[0], at[1], at[2]) < 0)) && wanted.test(first)) {
          for (int face : FACES[side]) {
            cells.add(first + face / 4);
            space.addFace(first + face / 4, face % 4, triangle, triangles);
          }
        }
        at[side / 2] -= step;
      }
    }
    return triangles.toArray();
  }

  /** For each node, a bit for each side that any rank's triangles at it face. Collective. */
  byte[] facings(int[] triangles) {
    byte[] facings = new byte[space.nodeCount()];
    int[] sides = new int[triangles.length / triangle.size()];
    for (int k = 0, at = 0; k < sides.length; k++, at += triangle.size()) {
      double[] area =
          Vectors.area(space.coordinates(), triangles[at], triangles[at + 1], triangles[at + 2]);
      int axis = area[0] != 0 ? 0 : area[1] != 0 ? 1 : 2;
      sides[k] = 2 * axis + (area[axis] > 0 ? 1 : 0);
    }
    for (int side = 0; side < 6; side++) {
      boolean[] faces = new boolean[facings.length];
      for (int at = 0; at < triangles.length; at++) {
        faces[triangles[at]] |= sides[at / triangle.size()] == side;
      }
      space.shared().any(faces);
      for (int node = 0; node < faces.length; node++) {
        facings[node] |= (byte) (faces[node] ? 1 << side : 0);
      }
    }
    return facings;
  }
}
