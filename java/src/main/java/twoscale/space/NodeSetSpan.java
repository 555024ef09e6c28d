package twoscale.space;

import java.util.Arrays;
import java.util.BitSet;
import twoscale.mesh.Blend;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Topology;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;

/**
 * The edges, faces and cells of the user's mesh that a node set stands for: those whose nodes are
 * all in it. Midside nodes count if the set lists any. What lies inside the body and has none but
 * boundary nodes merely cuts across a corner of the part, and is left out.
 */
final class NodeSetSpan {
  private final Mesh coarse;
  private final Mesh mesh;
  private final Topology topology;
  private final int[] middleEnds;
  private final BitSet vertices = new BitSet();
  private final KeyIndex middles = new KeyIndex();
  private final KeyIndex gaps = new KeyIndex();
  private final boolean everything;

  NodeSetSpan(Mesh coarse, Group set) {
    this.coarse = coarse;
    mesh = coarse.original();
    topology = mesh.topology();
    for (int vertex : set.members()) {
      if (vertex < mesh.vertexCount()) {
        vertices.set(vertex);
      }
    }
    middleEnds = set.middles();
    for (int at = 0; at < middleEnds.length; at += 2) {
      middles.intern(Tetrahedron.edgeKey(middleEnds[at], middleEnds[at + 1]));
    }
    for (int at = 0; at < set.gaps().length; at += 2) {
      gaps.intern(Tetrahedron.edgeKey(set.gaps()[at], set.gaps()[at + 1]));
    }
    everything = vertices.cardinality() == mesh.vertexCount() && listsAllMiddlesOrNone();
  }

  private boolean listsAllMiddlesOrNone() {
    for (int i = 0; middles.size() > 0 && i < 6 * mesh.cellCount(); i++) {
      int a = mesh.vertex(i / 6, Tetrahedron.edgeCorner(i % 6, 0));
      int b = mesh.vertex(i / 6, Tetrahedron.edgeCorner(i % 6, 1));
      if (middles.get(Tetrahedron.edgeKey(a, b)) < 0) {
        return false;
      }
    }
    return true;
  }

  /** Adds the coarse vertices, edges, faces and cells that lie in the span. */
  void addTo(CoarseSelection selection) {
    BitSet touched = new BitSet();
    for (int vertex : vertices.stream().toArray()) {
      for (int cell : topology.cellsAround(vertex)) {
        touched.set(cell);
      }
    }
    BitSet inner = innerVertices();
    int shift = 3 * coarse.ancestry().splits();
    for (int cell : touched.stream().toArray()) {
      int spanned = spannedIn(cell, inner);
      for (int child = cell << shift; child < (cell + 1) << shift; child++) {
        addParts(child, cell, spanned, selection);
      }
    }
    int[] lone = loneMiddles();
    for (int at = 0; at < lone.length; at += 2) {
      if (lone[at] == lone[at + 1]) {
        selection.vertices().set(lone[at]);
      } else {
        selection.addMiddle(lone[at], lone[at + 1]);
      }
    }
  }

  /**
   * The set's midside nodes on edges that it does not span. Each is the middle of two coarse
   * vertices, which are one and the same if the user's mesh was split.
   */
  int[] loneMiddles() {
    boolean split = coarse.ancestry().splits() > 0;
    int[] ends = split ? firstSplitEdges() : middleEnds;
    IntList lone = new IntList();
    for (int at = 0; at < ends.length; at += 2) {
      int a = ends[at];
      int b = ends[at + 1];
      if (middles.get(Tetrahedron.edgeKey(a, b)) >= 0 && !(vertices.get(a) && vertices.get(b))) {
        lone.add(split ? mesh.vertexCount() + at / 2 : a);
        lone.add(split ? mesh.vertexCount() + at / 2 : b);
      }
    }
    return lone.toArray();
  }

  private int[] firstSplitEdges() {
    int count = middles.size() == 0 ? 0 : coarse.ancestry().vertexCount(1) - mesh.vertexCount();
    int[] ends = new int[2 * count];
    Arrays.setAll(ends, i -> coarse.ancestry().parent(mesh.vertexCount() + i / 2, i % 2));
    return ends;
  }

  private BitSet innerVertices() {
    BitSet inner = new BitSet();
    for (int vertex : vertices.stream().toArray()) {
      inner.set(vertex, !isOnBoundary(vertex));
    }
    return inner;
  }

  /** Bit s is set if the part of a cell between the corners s is spanned. */
  private int spannedIn(int cell, BitSet inner) {
    int complete = 0;
    int anchored = 0;
    int spanned = 0;
    for (int corners = 1; corners < 16; corners++) {
      int parts = 0;
      for (int corner = 0; corner < 4; corner++) {
        parts |= (corners >> corner & 1) << (corners & ~(1 << corner));
      }
      boolean single = Integer.bitCount(corners) == 1;
      if (!single && (complete & parts) != parts) {
        continue;
      }
      int[] part = verticesAt(mesh, cell, corners);
      boolean listsMiddle = part.length == 2 && middles.size() > 0;
      if (single ? !vertices.get(part[0]) : part.length == 2 && !spans(part[0], part[1])) {
        continue;
      }
      complete |= 1 << corners;
      if (everything
          || (anchored & parts) != 0
          || (single ? inner.get(part[0]) : listsMiddle && !isOnBoundary(part))) {
        anchored |= 1 << corners;
      }
      if (single || (anchored >> corners & 1) != 0 || isOnBoundary(part)) {
        spanned |= 1 << corners;
      }
    }
    return spanned;
  }

  /** Whether the edge between two of the set's vertices belongs to it. */
  private boolean spans(int a, int b) {
    long edge = Tetrahedron.edgeKey(a, b);
    return gaps.get(edge) < 0 && (middles.size() == 0 || middles.get(edge) >= 0);
  }

  /** Whether a boundary face has all these vertices. */
  private boolean isOnBoundary(int... part) {
    for (int cell = topology.nextCellWith(part, part.length, -1);
        cell >= 0;
        cell = topology.nextCellWith(part, part.length, cell)) {
      int corners = cornersOf(cell, part);
      for (int face = 0; face < 4; face++) {
        if ((corners >> face & 1) == 0 && topology.neighbour(cell, face) < 0) {
          return true;
        }
      }
    }
    return false;
  }

  private void addParts(int child, int cell, int spanned, CoarseSelection selection) {
    int[] within = new int[16];
    for (int corner = 0; corner < 4; corner++) {
      int vertex = coarse.vertex(child, corner);
      within[1 << corner] = cornersOf(cell, Blend.centreOf(coarse, vertex).vertices());
    }
    for (int corners = 1; corners < 16; corners++) {
      within[corners] = within[corners & -corners] | within[corners & (corners - 1)];
      if ((spanned >> within[corners] & 1) == 0) {
        continue;
      }
      int[] part = verticesAt(coarse, child, corners);
      if (part.length == 1) {
        selection.vertices().set(part[0]);
      } else if (part.length == 4) {
        selection.cells().set(child);
      } else {
        selection.addSimplex(part);
      }
    }
  }

  private int cornersOf(int cell, int[] part) {
    int corners = 0;
    for (int vertex : part) {
      corners |= 1 << topology.corner(cell, vertex);
    }
    return corners;
  }

  private static int[] verticesAt(Mesh of, int cell, int corners) {
    int[] part = new int[Integer.bitCount(corners)];
    for (int corner = 0, count = 0; corner < 4; corner++) {
      if ((corners >> corner & 1) != 0) {
        part[count++] = of.vertex(cell, corner);
      }
    }
    return part;
  }
}
