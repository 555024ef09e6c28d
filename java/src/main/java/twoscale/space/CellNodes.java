package twoscale.space;

import java.util.BitSet;

/** Finds the cells around some points. */
public final class CellNodes {
  private CellNodes() {}

  /** The cells that have or follow one of some nodes. */
  public static int[] cellsTouching(Space space, BitSet nodes) {
    Links links = space.links();
    BitSet points = (BitSet) nodes.clone();
    for (int point = space.nodeCount(); point < space.pointCount(); point++) {
      for (int k = 0; k < links.count(point); k++) {
        if (nodes.get(links.node(point, k))) {
          points.set(point);
        }
      }
    }
    return cellsWith(space, points);
  }

  /** The cells that have one of some points. */
  public static int[] cellsWith(Space space, BitSet chosen) {
    byte[] flags = new byte[space.pointCount()];
    for (int point = chosen.nextSetBit(0); point >= 0; point = chosen.nextSetBit(point + 1)) {
      flags[point] = 1;
    }
    return chosen.isEmpty() ? new int[0] : CellKernels.withFlag(space, flags);
  }
}
