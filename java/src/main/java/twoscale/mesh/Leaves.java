package twoscale.mesh;

import java.util.Arrays;

/** A rank's cells at some stage of refinement, coarse cell by coarse cell. */
public final class Leaves {
  /** The rank's coarse cells. */
  final int[] coarseCells;

  /**
   * The leaves of {@code coarseCells[k]} are those from {@code start[k]} to {@code start[k + 1]}.
   */
  final int[] start;

  /** Four points for each leaf. */
  final int[] corners;

  Leaves(int[] coarseCells, int[] start, int[] corners) {
    this.coarseCells = coarseCells;
    this.start = start;
    this.corners = corners;
  }

  /** The coarse cells themselves. */
  static Leaves of(int[] coarseCells, FinePoints points) {
    int[] start = new int[coarseCells.length + 1];
    Arrays.setAll(start, k -> k);
    int[] corners = new int[4 * coarseCells.length];
    for (int i = 0; i < corners.length; i++) {
      corners[i] = points.corner(coarseCells[i / 4], i % 4);
    }
    return new Leaves(coarseCells, start, corners);
  }

  int count() {
    return start[coarseCells.length];
  }

  /** How many splits made a leaf that is not closed. */
  int depth(int leaf, FinePoints points) {
    int youngest = 0;
    for (int i = 4 * leaf; i < 4 * leaf + 4; i++) {
      youngest = Math.max(youngest, points.birth(corners[i]));
    }
    return youngest;
  }

  /** The key of such a leaf's centroid. It is exact unless the leaf is too small to split. */
  long key(int coarseCell, int leaf, FinePoints points) {
    long sum = 0;
    for (int i = 4 * leaf; i < 4 * leaf + 4; i++) {
      sum += points.lattice().positionIn(coarseCell, points.key(corners[i]));
    }
    return Lattice.key(coarseCell, (sum >>> 2) & 0x0FFF0FFF0FFF0FFFL);
  }

  /** Replaces each marked leaf, in place, by its eight children. */
  Leaves split(boolean[] marked, FinePoints points) {
    long count = count();
    for (boolean mark : marked) {
      count += mark ? 7 : 0;
    }
    int[] newCorners = new int[FineMesh.checkedLength(4 * count)];
    int[] newStart = new int[start.length];
    int[] ten = new int[10];
    int next = 0;
    for (int k = 0; k < coarseCells.length; k++) {
      for (int leaf = start[k]; leaf < start[k + 1]; leaf++) {
        if (marked[leaf]) {
          findTen(coarseCells[k], leaf, points, ten);
          RegularSplit.write(points.coordinates(), ten, newCorners, 4 * next);
          next += 8;
        } else {
          System.arraycopy(corners, 4 * leaf, newCorners, 4 * next++, 4);
        }
      }
      newStart[k + 1] = next;
    }
    return new Leaves(coarseCells, newStart, newCorners);
  }

  /** The ten points of each leaf. The middles are created if need be. */
  int[] withMiddles(FinePoints points) {
    int[] all = new int[FineMesh.checkedLength(10L * count())];
    int[] ten = new int[10];
    for (int k = 0; k < coarseCells.length; k++) {
      for (int leaf = start[k]; leaf < start[k + 1]; leaf++) {
        findTen(coarseCells[k], leaf, points, ten);
        System.arraycopy(ten, 0, all, 10 * leaf, 10);
      }
    }
    return all;
  }

  private void findTen(int cell, int leaf, FinePoints points, int[] ten) {
    System.arraycopy(corners, 4 * leaf, ten, 0, 4);
    for (int point = 4; point < 10; point++) {
      ten[point] =
          points.middle(cell, ten[RegularSplit.end(point, 0)], ten[RegularSplit.end(point, 1)]);
    }
  }

  /** Lists a leaf's corners and the middles that exist (else -1); returns those edges as bits. */
  int splitEdges(int leaf, FinePoints points, int[] ten) {
    System.arraycopy(corners, 4 * leaf, ten, 0, 4);
    int edges = 0;
    for (int point = 4; point < 10; point++) {
      ten[point] = points.find(ten[RegularSplit.end(point, 0)], ten[RegularSplit.end(point, 1)]);
      edges |= ten[point] >= 0 ? 1 << (point - 4) : 0;
    }
    return edges;
  }
}
