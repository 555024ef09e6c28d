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

  /** How many splits made each leaf. Empty once they are closed. */
  final byte[] depths;

  Leaves(int[] coarseCells, int[] start, int[] corners, byte[] depths) {
    this.depths = depths;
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
    return new Leaves(coarseCells, start, corners, new byte[coarseCells.length]);
  }

  int count() {
    return start[coarseCells.length];
  }

  /** The key of an open leaf's centroid. It is exact unless the leaf is too small to split. */
  long key(int coarseCell, int leaf, FinePoints points) {
    long sum = 0;
    for (int i = 4 * leaf; i < 4 * leaf + 4; i++) {
      sum += points.lattice().positionIn(coarseCell, points.key(corners[i]));
    }
    return Lattice.key(coarseCell, (sum >>> 2) & 0x0FFF0FFF0FFF0FFFL);
  }

  /** Replaces each of some leaves, which ascend, by its eight children in its place. */
  Leaves split(int[] chosen, FinePoints points) {
    int[] newCorners = new int[FineMesh.checkedLength(4 * (count() + 7L * chosen.length))];
    byte[] newDepths = new byte[newCorners.length / 4];
    int[] newStart = new int[start.length];
    int[] ten = new int[10];
    int done = 0;
    int copied = 0;
    for (int k = 0; k < coarseCells.length; k++) {
      for (; done < chosen.length && chosen[done] < start[k + 1]; done++) {
        int leaf = chosen[done];
        copy(copied, leaf, 7 * done, newCorners, newDepths);
        copied = leaf + 1;
        findTen(coarseCells[k], leaf, points, ten);
        int first = leaf + 7 * done;
        RegularSplit.write(points.coordinates(), ten, newCorners, 4 * first);
        Arrays.fill(newDepths, first, first + 8, (byte) (depths[leaf] + 1));
      }
      newStart[k + 1] = start[k + 1] + 7 * done;
    }
    copy(copied, count(), 7 * done, newCorners, newDepths);
    return new Leaves(coarseCells, newStart, newCorners, newDepths);
  }

  private void copy(int from, int to, int shift, int[] newCorners, byte[] newDepths) {
    System.arraycopy(corners, 4 * from, newCorners, 4 * (from + shift), 4 * (to - from));
    System.arraycopy(depths, from, newDepths, from + shift, to - from);
  }

  /** The index in {@link #coarseCells} of a leaf's coarse cell. */
  int coarseIndex(int leaf) {
    int found = Arrays.binarySearch(start, leaf);
    return found >= 0 ? found : -found - 2;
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
