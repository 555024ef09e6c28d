package twoscale.mesh;

import java.util.Arrays;
import java.util.BitSet;
import twoscale.parallel.HostCopy;

/**
 * A rank's coarse cells and those that touch them, as an array for the kernels. They keep the
 * mesh's order, so the lowest cell that has a point is the same here as there.
 */
final class NearCells {
  /** The mesh's index of each; empty if they are all of its cells. */
  private final int[] indices;

  private final int[] vertices;
  private final int[] own;

  NearCells(Mesh coarse, int[] ownCells) {
    if (ownCells.length == coarse.cellCount()) {
      indices = new int[0];
      vertices = coarse.cells();
      own = ownCells;
      return;
    }
    BitSet met = new BitSet(coarse.vertexCount());
    for (int i = 0; i < 4 * ownCells.length; i++) {
      met.set(coarse.vertex(ownCells[i / 4], i % 4));
    }
    // Each pass reads other parts of the shared mesh.
    HostCopy.releasePages();
    BitSet near = new BitSet(coarse.cellCount());
    Topology topology = coarse.topology();
    for (int vertex = met.nextSetBit(0); vertex >= 0; vertex = met.nextSetBit(vertex + 1)) {
      for (int cell : topology.cellsAround(vertex)) {
        near.set(cell);
      }
    }
    HostCopy.releasePages();
    indices = near.stream().toArray();
    vertices = coarse.vertices(indices);
    HostCopy.releasePages();
    own = new int[ownCells.length];
    Arrays.setAll(own, k -> Arrays.binarySearch(indices, ownCells[k]));
  }

  /** Four for each cell. */
  int[] vertices() {
    return vertices;
  }

  /** Where the rank's own cells are among these. */
  int[] own() {
    return own;
  }

  /** Turns {@link Lattice} keys on these cells into keys on the mesh. */
  void renameKeys(long[] keys) {
    for (int k = 0; indices.length > 0 && k < keys.length; k++) {
      keys[k] = Lattice.key(indices[Lattice.cell(keys[k])], Lattice.position(keys[k]));
    }
  }
}
