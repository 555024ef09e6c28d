package twoscale.space;

import twoscale.mesh.Element;
import twoscale.mesh.Lattice;
import twoscale.mesh.RegularCells;
import twoscale.mesh.Tetrahedron;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.Mailbox;

/**
 * Interpolates a displacement from an adaptive space onto a refinement of it, on any partition.
 * Both list a coarse cell's leaves in the order of the tree, so the old leaf around each new one is
 * found by adding up their volumes.
 */
public final class Transfer {
  /** Each coarse cell's volume, in cells of the deepest level. */
  private static final int VOLUME_BITS = 30;

  /** Keeps the messages small beside the two spaces. */
  private static final int CELLS_AT_ONCE = 1 << 12;

  private final Space target;
  private final Element element;
  private final int wordsPerCell;
  private final double[] values;
  private final boolean[] done;

  /** The lattice positions of a cell's corners and of a point. */
  private final double[] places = new double[15];

  private Transfer(Space target) {
    this.target = target;
    element = target.element();
    wordsPerCell = 4 + 3 * element.size();
    values = new double[3 * target.pointCount()];
    done = new boolean[target.pointCount()];
  }

  /** Three consistent values for each of the target's points. Collective. */
  public static double[] of(Space source, double[] displacement, Space target) {
    KeyIndex localOfCoarse = new KeyIndex();
    for (int local = 0; local < target.coarseCells().length; local++) {
      localOfCoarse.put(target.coarseCells()[local], local);
    }
    Transfer transfer = new Transfer(target);
    int[] cellStart = source.cellStart();
    for (int from = 0, to = 0; source.communicator().any(from < cellStart.length - 1); from = to) {
      while (to < cellStart.length - 1 && cellStart[to] - cellStart[from] < CELLS_AT_ONCE) {
        to++;
      }
      for (long[] words : packed(source, from, to, displacement, target.cellRanks()).deliver()) {
        for (int at = 0; at < words.length; ) {
          at = transfer.fillCoarseCell(localOfCoarse.get(words[at]), words, at + 1);
        }
      }
    }
    target.shared().max(transfer.values, 3);
    return transfer.values;
  }

  /**
   * For each of some coarse cells its number and its leaves. A leaf is its depth, the number of its
   * cells, and for each the corners' positions and the points' values.
   */
  private static Mailbox packed(
      Space space, int from, int to, double[] displacement, int[] cellRanks) {
    Mailbox mail = new Mailbox(space.communicator());
    RegularCells regular = space.regularCells();
    int width = space.element().size();
    for (int local = from, leaf = regular.leafOf(space.cellStart()[from]); local < to; local++) {
      int coarse = space.coarseCells()[local];
      int rank = cellRanks[coarse];
      mail.add(rank, coarse);
      for (; regular.firstCell(leaf) < space.cellStart()[local + 1]; leaf++) {
        mail.add(rank, regular.depth(leaf));
        mail.add(rank, regular.firstCell(leaf + 1) - regular.firstCell(leaf));
        for (int cell = regular.firstCell(leaf); cell < regular.firstCell(leaf + 1); cell++) {
          for (int i = 4 * cell; i < 4 * cell + 4; i++) {
            mail.add(rank, space.lattice().positionIn(coarse, space.keys()[space.cells()[i]]));
          }
          for (int i = width * cell; i < width * (cell + 1); i++) {
            mail.add(rank, displacement, 3 * space.cellPoints()[i], 3);
          }
        }
      }
    }
    return mail;
  }

  /** Reads the leaves of one coarse cell, and returns where they end. */
  private int fillCoarseCell(int local, long[] words, int start) {
    RegularCells regular = target.regularCells();
    int leaf = regular.leafOf(target.cellStart()[local]);
    int at = start;
    while (regular.firstCell(leaf) < target.cellStart()[local + 1]) {
      int first = leaf;
      for (long left = volume((int) words[at]); left > 0; leaf++) {
        left -= volume(regular.depth(leaf));
      }
      int cells = (int) words[at + 1];
      int end = element.size() * regular.firstCell(leaf);
      for (int i = element.size() * regular.firstCell(first); i < end; i++) {
        int point = target.cellPoints()[i];
        if (!done[point]) {
          fillPoint(target.coarseCells()[local], point, words, at + 2, cells);
        }
      }
      at += 2 + cells * wordsPerCell;
    }
    return at;
  }

  private static long volume(int depth) {
    return 1L << (VOLUME_BITS - 3 * depth);
  }

  private void fillPoint(int coarse, int point, long[] words, int start, int cells) {
    place(4, target.lattice().positionIn(coarse, target.keys()[point]));
    int at = start;
    double[] weights = new double[4];
    while (!findWeights(words, at, weights) && at < start + (cells - 1) * wordsPerCell) {
      at += wordsPerCell;
    }
    for (int k = 0; k < element.size(); k++) {
      double shape = element.shape(k, weights);
      for (int axis = 0; shape != 0 && axis < 3; axis++) {
        values[3 * point + axis] += shape * Double.longBitsToDouble(words[at + 4 + 3 * k + axis]);
      }
    }
    done[point] = true;
  }

  /** Whether the point is in a cell. Positions are small whole numbers, so the signs are exact. */
  private boolean findWeights(long[] words, int at, double[] weights) {
    for (int corner = 0; corner < 4; corner++) {
      place(corner, words[at + corner]);
    }
    double whole = Tetrahedron.volume(places, 0, 1, 2, 3);
    weights[0] = Tetrahedron.volume(places, 4, 1, 2, 3) / whole;
    weights[1] = Tetrahedron.volume(places, 0, 4, 2, 3) / whole;
    weights[2] = Tetrahedron.volume(places, 0, 1, 4, 3) / whole;
    weights[3] = Tetrahedron.volume(places, 0, 1, 2, 4) / whole;
    return weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0 && weights[3] >= 0;
  }

  private void place(int slot, long position) {
    for (int axis = 0; axis < 3; axis++) {
      places[3 * slot + axis] = Lattice.weight(position, axis + 1);
    }
  }
}
