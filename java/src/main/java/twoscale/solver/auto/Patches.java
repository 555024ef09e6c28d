package twoscale.solver.auto;

import java.util.Arrays;
import java.util.function.IntPredicate;
import twoscale.linalg.NodeLists;
import twoscale.parallel.IntList;
import twoscale.parallel.SharedNodes;

/**
 * The patch of every vertex of a coarser mesh. A patch spans ranks if its vertex is shared, and
 * then belongs to the vertex's owner.
 *
 * @param lists this rank's nodes in each patch, ascending
 */
public record Patches(NodeLists lists, Level.Nodes vertices) {
  /** No patches, on the ranks of these nodes. */
  static Patches none(Level.Nodes nodes) {
    return new Patches(NodeLists.none(), nodes);
  }

  int count() {
    return lists.count();
  }

  boolean spansRanks(int patch) {
    return vertices.shared.isShared(patch);
  }

  /** For each rank, those of the chosen patches that span ranks and belong to it. */
  int[][] spanningByOwner(IntPredicate chosen) {
    SharedNodes shared = vertices.shared;
    IntList[] lists = new IntList[shared.communicator().size()];
    Arrays.setAll(lists, rank -> new IntList());
    for (int patch : shared.sharedNodes()) {
      if (chosen.test(patch)) {
        lists[shared.owner(patch)].add(patch);
      }
    }
    int[][] byOwner = new int[lists.length][];
    Arrays.setAll(byOwner, rank -> lists[rank].toArray());
    return byOwner;
  }

  long key(int patch) {
    return vertices.keys.applyAsLong(patch);
  }
}
