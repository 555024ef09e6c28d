package twoscale.mesh;

import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;

/**
 * Makes the refined zone conforming, by cutting each leaf that has points on its edges.
 *
 * <p>Two cells cut their common face alike, because the cut depends on the face alone: three split
 * edges give the four regular triangles, and fewer are halved in turn, the longest first.
 */
public final class Closure {
  private static final int ALL_EDGES = 63;

  private final FinePoints points;
  private final IntList corners = new IntList();
  private final KeyIndex centroids = new KeyIndex();
  private final IntList centroidCorners = new IntList();
  private int[] leafStart = new int[0];

  Closure(FinePoints points) {
    this.points = points;
  }

  Leaves close(Leaves leaves, Zone zone) {
    int[] start = new int[leaves.start.length];
    int[] ten = new int[10];
    leafStart = new int[zone.isAdaptive() ? leaves.count() + 1 : 0];
    for (int k = 0; k < leaves.coarseCells.length; k++) {
      int cell = leaves.coarseCells[k];
      for (int leaf = leaves.start[k]; leaf < leaves.start[k + 1]; leaf++) {
        int edges = leaves.splitEdges(leaf, points, ten);
        if (edges == 0 || !zone.conforms(cell)) {
          add(ten[0], ten[1], ten[2], ten[3]);
        } else {
          closeLeaf(cell, ten, edges);
        }
        if (zone.isAdaptive()) {
          leafStart[leaf + 1] = corners.size() / 4;
        }
      }
      start[k + 1] = corners.size() / 4;
    }
    return new Leaves(leaves.coarseCells, start, corners.toArray());
  }

  /** In an adaptive zone, where the cells of each leaf start, and then where the last end. */
  int[] leafStart() {
    return leafStart;
  }

  /** One of the four corners of the leaf whose centroid this point is. */
  int cornerAround(int centroid, int corner) {
    return centroidCorners.get(4 * centroids.get(centroid) + corner);
  }

  private void closeLeaf(int cell, int[] ten, int edges) {
    if (edges == ALL_EDGES) {
      int[] children = new int[32];
      RegularSplit.write(points.coordinates(), ten, children, 0);
      for (int point : children) {
        corners.add(point);
      }
      return;
    }
    boolean regularFace = false;
    for (int face = 0; face < 4; face++) {
      if (edges == edgesOf(face)) {
        cone(ten[face], ten, face, edges);
        return;
      }
      regularFace |= (edges & edgesOf(face)) == edgesOf(face);
    }
    if (!regularFace) {
      halve(new int[] {ten[0], ten[1], ten[2], ten[3]});
      return;
    }
    int centroid = points.addCentroid(cell, ten);
    centroids.intern(centroid);
    for (int face = 0; face < 4; face++) {
      centroidCorners.add(ten[face]);
      cone(centroid, ten, face, edges);
    }
  }

  private static int edgesOf(int face) {
    int bits = 0;
    for (int k = 0; k < 3; k++) {
      bits |= 1 << faceEdge(face, k);
    }
    return bits;
  }

  private static int faceEdge(int face, int k) {
    return Tetrahedron.edgeBetween(
        Tetrahedron.faceCorner(face, k), Tetrahedron.faceCorner(face, (k + 1) % 3));
  }

  /** Joins the triangles of one of the leaf's faces to a point on its inner side. */
  private void cone(int apex, int[] ten, int face, int edges) {
    int a = ten[Tetrahedron.faceCorner(face, 0)];
    int b = ten[Tetrahedron.faceCorner(face, 1)];
    int c = ten[Tetrahedron.faceCorner(face, 2)];
    if ((edges & edgesOf(face)) != edgesOf(face)) {
      halve(new int[] {apex, a, b, c});
      return;
    }
    int ab = ten[4 + faceEdge(face, 0)];
    int bc = ten[4 + faceEdge(face, 1)];
    int ca = ten[4 + faceEdge(face, 2)];
    add(apex, a, ab, ca);
    add(apex, ab, b, bc);
    add(apex, ca, bc, c);
    add(apex, ab, bc, ca);
  }

  /** Halves the cell at its longest split edge, and the halves in turn. */
  private void halve(int[] cell) {
    int bestEdge = -1;
    int bestMiddle = -1;
    double longest = 0;
    for (int edge = 0; edge < 6; edge++) {
      int a = cell[Tetrahedron.edgeCorner(edge, 0)];
      int b = cell[Tetrahedron.edgeCorner(edge, 1)];
      int middle = points.find(a, b);
      double length = Tetrahedron.distanceSquared(points.coordinates(), a, b);
      if (middle >= 0
          && (length > longest
              || (length == longest && points.key(middle) < points.key(bestMiddle)))) {
        bestEdge = edge;
        bestMiddle = middle;
        longest = length;
      }
    }
    if (bestEdge < 0) {
      add(cell[0], cell[1], cell[2], cell[3]);
      return;
    }
    for (int end = 0; end < 2; end++) {
      int[] half = cell.clone();
      half[Tetrahedron.edgeCorner(bestEdge, end)] = bestMiddle;
      halve(half);
    }
  }

  private void add(int a, int b, int c, int d) {
    corners.add(a);
    corners.add(b);
    corners.add(c);
    corners.add(d);
  }
}
