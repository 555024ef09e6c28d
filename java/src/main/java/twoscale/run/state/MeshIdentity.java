package twoscale.run.state;

import java.nio.ByteBuffer;
import java.util.Locale;
import twoscale.mesh.Mesh;
import twoscale.parallel.Communicator;
import twoscale.space.Space;

/** Tells one fine mesh from another, whatever the partition. */
record MeshIdentity(long coarseCells, long coarseHash, long nodes, long keyHash) {
  static final int BYTES = 4 * Long.BYTES;

  /** Collective. */
  static MeshIdentity of(Space space) {
    long[] keys = space.keys();
    long nodes = 0;
    long keyHash = 0;
    for (int node = 0; node < space.nodeCount(); node++) {
      if (space.shared().owns(node)) {
        nodes++;
        keyHash += StateFormat.mix(keys[node]);
      }
    }
    Communicator communicator = space.communicator();
    return new MeshIdentity(
        space.coarse().cellCount(),
        hash(space.coarse()),
        communicator.sum(nodes),
        // Quadratic cells have the keys of linear ones that are split once more.
        communicator.sum(keyHash) + space.order() - 1);
  }

  private static long hash(Mesh coarse) {
    long hash = 0;
    for (double coordinate : coarse.coordinates()) {
      hash = StateFormat.mix(hash + 1 + Double.doubleToLongBits(coordinate + 0.0));
    }
    for (int i = 0; i < 4 * coarse.cellCount(); i++) {
      hash = StateFormat.mix(hash + 1 + coarse.vertex(i / 4, i % 4));
    }
    return hash;
  }

  static MeshIdentity read(ByteBuffer bytes) {
    return new MeshIdentity(bytes.getLong(), bytes.getLong(), bytes.getLong(), bytes.getLong());
  }

  void write(ByteBuffer bytes) {
    bytes.putLong(coarseCells).putLong(coarseHash).putLong(nodes).putLong(keyHash);
  }

  /** How this saved mesh differs from the case's. */
  String differenceFrom(MeshIdentity current) {
    if (coarseCells != current.coarseCells) {
      return String.format(
          Locale.ROOT,
          "its coarse mesh has %,d cells and this case's has %,d (see mesh and mesh.refine)",
          coarseCells,
          current.coarseCells);
    }
    if (coarseHash != current.coarseHash) {
      return "its coarse mesh has as many cells, but other vertices or another numbering";
    }
    if (nodes == current.nodes && Math.abs(keyHash - current.keyHash) == 1) {
      return "its cells have another order (see order)";
    }
    return String.format(
        Locale.ROOT,
        "it was refined differently, to %,d nodes against this case's %,d (see order, accuracy, refinement.levels,"
            + " and refinement.region over all the steps)",
        nodes,
        current.nodes);
  }
}
