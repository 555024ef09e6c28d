package twoscale.mesh;

import java.util.Arrays;
import twoscale.parallel.Communicator;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.Mailbox;

/**
 * One rank's share of the marks that say which cells to split. A mark names a <em>regular</em>
 * cell, a coarse cell or one of the eight children of a regular cell, by the {@link Lattice} key of
 * its centroid. So the mesh is the same whichever rank holds the mark.
 */
public final class RefinementPlan {
  private final long[] keys;
  private final byte[] splits;

  /** Marks cells, each to be split so many times. */
  RefinementPlan(long[] keys, byte[] splits) {
    this.keys = keys;
    this.splits = splits;
  }

  /** Marks cells to be split once. */
  public static RefinementPlan splitting(long[] keys) {
    byte[] once = new byte[keys.length];
    Arrays.fill(once, (byte) 1);
    return new RefinementPlan(keys, once);
  }

  /** Whether a key could name a cell to split, as one read from a file may not. */
  public static boolean isValid(long key, Mesh coarse, int order) {
    long weights = ((key >>> 24) & 4095) + ((key >>> 12) & 4095) + (key & 4095);
    return key >= 0
        && Lattice.cell(key) < coarse.cellCount()
        && weights < Lattice.ONE
        && Lattice.depthOfCentroid(key) >= 0
        && Lattice.depthOfCentroid(key) < FineMesh.mostLevels(order);
  }

  /** How many splits lie between the coarse mesh and the smallest cells. Collective. */
  int levels(Communicator communicator) {
    long deepest = 0;
    for (int i = 0; i < keys.length; i++) {
      deepest = Math.max(deepest, Lattice.depthOfCentroid(keys[i]) + splits[i]);
    }
    return (int) communicator.max(deepest);
  }

  /** How many regular cells the marks add to each coarse cell. Collective. */
  long[] addedCells(Mesh coarse, Communicator communicator) {
    long[] added = new long[coarse.cellCount()];
    for (int i = 0; i < keys.length; i++) {
      added[Lattice.cell(keys[i])] += (1L << (3 * splits[i])) - 1;
    }
    communicator.sum(added);
    return added;
  }

  /** The number of splits by key, for the coarse cells that this rank gets. Collective. */
  KeyIndex dealtTo(int[] cellRanks, Communicator communicator) {
    Mailbox mail = new Mailbox(communicator);
    for (int i = 0; i < keys.length; i++) {
      mail.add(cellRanks[Lattice.cell(keys[i])], keys[i]);
      mail.add(cellRanks[Lattice.cell(keys[i])], splits[i]);
    }
    KeyIndex marks = new KeyIndex();
    for (long[] words : mail.deliver()) {
      for (int i = 0; i < words.length; i += 2) {
        marks.put(words[i], (int) words[i + 1]);
      }
    }
    return marks;
  }
}
