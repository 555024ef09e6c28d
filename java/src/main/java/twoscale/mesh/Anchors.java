package twoscale.mesh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/** What a repair must leave in place: the boundary, and whatever a group names or encloses. */
final class Anchors {
  private static final long BOUNDARY = 1;

  private final Mesh mesh;
  private final Topology topology;
  private final long[] surfaces;
  private final short[] pins;

  Anchors(Mesh mesh) {
    this.mesh = mesh;
    topology = mesh.topology();
    surfaces = new long[4 * mesh.cellCount()];
    pins = new short[mesh.cellCount()];
    // A set of groups is known by the sum of their random marks.
    SplittableRandom marks = new SplittableRandom(0);
    long[] regions = new long[mesh.cellCount()];
    for (Group group : mesh.groups()) {
      long mark = marks.nextLong();
      if (group.dimension() == 3) {
        for (int cell : group.members()) {
          regions[cell] += mark;
        }
      } else if (group.isNodeSet()) {
        holdSpanned(group.members(), mark);
      } else {
        hold(group, mark);
      }
    }
    for (int i = 0; i < surfaces.length; i++) {
      int other = topology.neighbour(i / 4, i % 4);
      if (other < 0) {
        surfaces[i] += BOUNDARY + regions[i / 4];
      } else {
        surfaces[i] += regions[i / 4] ^ regions[other];
      }
    }
  }

  /** For each cell's faces: zero if it is free, or else the same for all faces of one surface. */
  long[] surfaces() {
    return surfaces;
  }

  /** For each cell, a bit for each corner and then each edge that a group of its own holds. */
  short[] pins() {
    return pins;
  }

  private void hold(Group group, long mark) {
    int count = group.dimension() + 1;
    for (int at = 0; at < group.members().length; at += count) {
      int[] vertices = Arrays.copyOfRange(group.members(), at, at + count);
      for (int cell = topology.nextCellWith(vertices, count, -1);
          cell >= 0;
          cell = topology.nextCellWith(vertices, count, cell)) {
        int first = topology.corner(cell, vertices[0]);
        int last = topology.corner(cell, vertices[count - 1]);
        if (count == 3) {
          surfaces[4 * cell + 6 - first - last - topology.corner(cell, vertices[1])] += mark;
        } else {
          pin(cell, first, last);
        }
      }
    }
  }

  /** Pins the edge between two corners, or one corner. */
  private void pin(int cell, int corner, int other) {
    pins[cell] |=
        (short) (1 << (corner == other ? corner : 4 + Tetrahedron.edgeBetween(corner, other)));
  }

  /** A node set spans boundary faces and edges, and the edges at its interior vertices. */
  private void holdSpanned(int[] members, long mark) {
    BitSet inSet = new BitSet();
    BitSet cells = new BitSet();
    for (int vertex : members) {
      inSet.set(vertex);
    }
    if (inSet.cardinality() == mesh.vertexCount()) {
      return;
    }
    for (int vertex : members) {
      int[] around = topology.cellsAround(vertex);
      boolean interior = isInterior(vertex, around);
      for (int cell : around) {
        cells.set(cell);
        for (int other = 0; other < 4 && interior; other++) {
          if (inSet.get(mesh.vertex(cell, other))) {
            pin(cell, topology.corner(cell, vertex), other);
          }
        }
      }
    }
    for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
      for (int face = 0; face < 4; face++) {
        if (topology.neighbour(cell, face) < 0) {
          holdSpannedOnBoundary(cell, face, inSet, mark);
        }
      }
    }
  }

  private boolean isInterior(int vertex, int[] around) {
    for (int cell : around) {
      for (int face = 0; face < 4; face++) {
        if (topology.neighbour(cell, face) < 0 && face != topology.corner(cell, vertex)) {
          return false;
        }
      }
    }
    return true;
  }

  private void holdSpannedOnBoundary(int cell, int face, BitSet inSet, long mark) {
    int[] spanned = new int[3];
    int count = 0;
    for (int corner = 0; corner < 4; corner++) {
      if (corner != face && inSet.get(mesh.vertex(cell, corner))) {
        spanned[count++] = corner;
      }
    }
    if (count == 3) {
      surfaces[4 * cell + face] += mark;
    } else if (count == 2) {
      pin(cell, spanned[0], spanned[1]);
    }
  }
}
