package twoscale.mesh;

import twoscale.parallel.IntList;

/**
 * Cuts a run of leaves at the points on their edges. It only reads the points, so threads can cut
 * different runs at once. A centroid that it needs is known by the complement of its number here.
 *
 * <p>Two cells cut their common face alike, because the cut depends on the face alone: three split
 * edges give the four regular triangles, and fewer are halved in turn, the longest first.
 */
final class LeafCuts {
  private static final int ALL_EDGES = 63;
  private static final int[] FACE_EDGES = {edgesOf(0), edgesOf(1), edgesOf(2), edgesOf(3)};

  /** Four for each cell of the leaves that were cut. */
  final IntList corners = new IntList();

  /** Each leaf that was cut, and the number of its cells. */
  final IntList cut = new IntList();

  /** For each centroid, its coarse cell and the four corners around it. */
  final IntList centroids = new IntList();

  private final FinePoints points;
  private final int[] ten = new int[10];

  LeafCuts(FinePoints points) {
    this.points = points;
  }

  /** Cuts a leaf, if it has to be. */
  void close(Leaves leaves, int cell, int leaf) {
    int edges = leaves.splitEdges(leaf, points, ten);
    if (edges != 0) {
      int before = corners.size();
      closeLeaf(cell, edges);
      cut.add(leaf);
      cut.add((corners.size() - before) / 4);
    }
  }

  private void closeLeaf(int cell, int edges) {
    if (edges == ALL_EDGES) {
      int[] children = new int[32];
      RegularSplit.write(points.coordinates(), ten, children, 0);
      corners.addAll(children, 0, 32);
      return;
    }
    boolean regularFace = false;
    for (int face = 0; face < 4; face++) {
      if (edges == FACE_EDGES[face]) {
        cone(ten[face], face, edges);
        return;
      }
      regularFace |= (edges & FACE_EDGES[face]) == FACE_EDGES[face];
    }
    if (!regularFace) {
      halve(new int[] {ten[0], ten[1], ten[2], ten[3]});
      return;
    }
    int centroid = ~(centroids.size() / 5);
    centroids.add(cell);
    centroids.addAll(ten, 0, 4);
    for (int face = 0; face < 4; face++) {
      cone(centroid, face, edges);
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
  private void cone(int apex, int face, int edges) {
    int a = ten[Tetrahedron.faceCorner(face, 0)];
    int b = ten[Tetrahedron.faceCorner(face, 1)];
    int c = ten[Tetrahedron.faceCorner(face, 2)];
    if ((edges & FACE_EDGES[face]) != FACE_EDGES[face]) {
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
      int middle = a < 0 || b < 0 ? -1 : points.find(a, b);
      if (middle < 0) {
        continue;
      }
      double length = Tetrahedron.distanceSquared(points.coordinates(), a, b);
      if (length > longest || (length == longest && points.key(middle) < points.key(bestMiddle))) {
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
