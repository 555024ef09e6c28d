package twoscale.space;

import java.util.Arrays;
import twoscale.mesh.Element;
import twoscale.mesh.Lattice;
import twoscale.parallel.IntList;

/** Finds the fine triangles on one coarse face after another. For one thread. */
final class CoarseFaces {
  private static final int REMEMBERED = 256;

  private final Space space;
  private final Element triangle;

  /** The latest points, complemented if they are off the face. Some 20 cells have each. */
  private final int[] latest = new int[REMEMBERED];

  private int coarseCell;
  private int face;

  CoarseFaces(Space space) {
    this.space = space;
    triangle = new Element(3, space.order());
  }

  /** As {@link Space#facesOn}, adding the cell of each triangle to a list. */
  int[] triangles(int localCoarseCell, int onFace, IntList cells) {
    coarseCell = space.coarseCells()[localCoarseCell];
    face = onFace;
    Arrays.fill(latest, Integer.MAX_VALUE);
    IntList triangles = new IntList();
    int[] start = space.cellStart();
    for (int cell = start[localCoarseCell]; cell < start[localCoarseCell + 1]; cell++) {
      int apex = loneCornerOff(cell);
      if (apex >= 0) {
        cells.add(cell);
        space.addFace(cell, apex, triangle, triangles);
      }
    }
    return triangles.toArray();
  }

  /** The corner of a fine cell that is off the face while the others are on it, or -1. */
  private int loneCornerOff(int cell) {
    int[] corners = space.cells();
    int apex = -1;
    for (int corner = 0; corner < 4; corner++) {
      int point = corners[4 * cell + corner];
      int known = latest[point % REMEMBERED];
      if (known != point && known != ~point) {
        long position = space.lattice().positionIn(coarseCell, space.keys()[point]);
        known = Lattice.weight(position, face) == 0 ? point : ~point;
        latest[point % REMEMBERED] = known;
      }
      if (known < 0) {
        if (apex >= 0) {
          return -1;
        }
        apex = corner;
      }
    }
    return apex;
  }
}
