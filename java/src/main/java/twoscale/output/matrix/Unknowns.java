package twoscale.output.matrix;

import java.util.Arrays;
import twoscale.ResourceException;
import twoscale.linalg.Prolongation;
import twoscale.parallel.SharedNodes;
import twoscale.space.NestedMesh;

/** Global numbers for the free components of one level's nodes: owner by owner, node by node. */
public final class Unknowns {
  /** The number of a prescribed component. */
  static final int PRESCRIBED = -1;

  private final SharedNodes shared;
  private final byte[] fixed;
  private final int[] numbers;
  private final int count;

  /** Numbers the components whose bit in {@code fixed} is clear. Collective. */
  public Unknowns(SharedNodes shared, byte[] fixed) {
    this.shared = shared;
    this.fixed = fixed;
    double[] first = new double[shared.nodeCount()];
    long owned = 0;
    for (int node = 0; node < first.length; node++) {
      owned += shared.owns(node) ? 3 - Integer.bitCount(fixed[node]) : 0;
    }
    long total = shared.communicator().sum(owned);
    if (total >= Integer.MAX_VALUE) {
      throw new ResourceException(
          total + " unknowns are too many for the 32-bit indices of an export. Use fewer levels.");
    }
    count = (int) total;
    int next = (int) shared.communicator().exclusiveSum(owned);
    for (int node = 0; node < first.length; node++) {
      if (shared.owns(node)) {
        first[node] = next;
        next += 3 - Integer.bitCount(fixed[node]);
      }
    }
    shared.sum(first, 1);
    numbers = new int[3 * first.length];
    Arrays.fill(numbers, PRESCRIBED);
    for (int node = 0; node < first.length; node++) {
      int number = (int) first[node];
      for (int component = 0; component < 3; component++) {
        if ((fixed[node] >> component & 1) == 0) {
          numbers[3 * node + component] = number++;
        }
      }
    }
  }

  /**
   * The unknowns of the next coarser level, where a component is free if it is free at the same
   * point of this one. The prolongation between the two then has full rank, unless coarser nodes
   * lie in an image's void; those are free. Collective.
   */
  public Unknowns coarsened(NestedMesh coarser) {
    Prolongation prolongation = coarser.toFiner();
    double[] masks = new double[coarser.nodeCount()];
    for (int node = 0; node < prolongation.fineSize(); node++) {
      int entry = prolongation.rowStart()[node];
      if (prolongation.rowStart()[node + 1] == entry + 1) {
        masks[prolongation.columns()[entry]] = fixed[node];
      }
    }
    // A rank may depend on a coarser node without holding the same point on this level.
    coarser.shared().max(masks, 1);
    byte[] coarserFixed = new byte[masks.length];
    for (int node = 0; node < masks.length; node++) {
      coarserFixed[node] = (byte) masks[node];
    }
    return new Unknowns(coarser.shared(), coarserFixed);
  }

  /** How many there are over all ranks. */
  public int count() {
    return count;
  }

  SharedNodes shared() {
    return shared;
  }

  /** The number of a node's component, or {@link #PRESCRIBED}. */
  int number(int node, int component) {
    return numbers[3 * node + component];
  }
}
