package twoscale.solver.auto;

import java.util.Arrays;
import twoscale.linalg.Bisection;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.GatheredMatrix;
import twoscale.linalg.NodeLists;
import twoscale.linalg.Parcels;
import twoscale.linalg.RowSchedule;
import twoscale.linalg.Smoother;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.Threads;

/**
 * Relaxes what no rank can alone: the shared nodes, and the patches that span ranks. Each has one
 * owner, which holds its whole matrix, receives its residual and returns its correction.
 */
final class Border implements AutoCloseable {
  /** A cluster's parts on different ranks meet at shared nodes, and this lets them agree. */
  private static final int OWNER_ROUNDS = 3;

  private final Smoother smoother;
  private final Smoother owned;
  private final PatchSweep patchSweep;
  private final Delegation delegation;

  /**
   * What this rank sends to each owner.
   *
   * @param patchesByOwner the spanning patches to solve
   * @param nodesByOwner the nodes to relax, among which the owner looks for clusters
   */
  record Share(Patches patches, int[][] patchesByOwner, IntList[] nodesByOwner) {}

  /**
   * Gathers the border. Collective.
   *
   * @param wholeRows flagged here for each node that the border reads or corrects
   */
  Border(
      Level level,
      Smoother smoother,
      Share share,
      Clusters finder,
      Factors.OfLevel factors,
      byte[] wholeRows,
      Threads threads) {
    this.smoother = smoother;
    Communicator communicator = level.nodes.shared.communicator();
    Patches patches = share.patches();
    int[][] nodesByOwner = new int[communicator.size()][];
    Arrays.setAll(
        nodesByOwner,
        rank ->
            Parcels.union(
                patches.lists(), share.patchesByOwner()[rank], share.nodesByOwner()[rank]));
    Parcels parcels = level.parcels();
    int[] owners = new int[wholeRows.length];
    for (int owner = 0; owner < nodesByOwner.length; owner++) {
      if (nodesByOwner[owner].length > 0) {
        parcels.add(
            owner,
            nodesByOwner[owner],
            patches.lists(),
            patches::key,
            share.patchesByOwner()[owner]);
      }
      for (int node : nodesByOwner[owner]) {
        owners[node]++;
        wholeRows[node] = 1;
      }
    }
    GatheredMatrix unordered = parcels.deliver();
    int[] unorderedParts = Bisection.parts(unordered.matrix, threads.count());
    GatheredMatrix whole = unordered.renumbered(RowSchedule.order(unorderedParts));
    int[] parts = RowSchedule.inOrder(unorderedParts);
    delegation = new Delegation(communicator, nodesByOwner, whole);

    NodeLists lists = whole.patches.followedBy(finder.in(whole.matrix));
    stiffenOverlaps(whole.matrix, delegation.largest(owners, parts.length));
    owned = new Smoother(whole.matrix, new RowSchedule(parts), smoother.isSingle(), threads);
    // Complemented, since a cluster inside the rank may have the same nodes.
    PatchSweep.SweptRows rows =
        new PatchSweep.SweptRows(whole.matrix, parts, whole.changed, node -> ~whole.keys[node]);
    patchSweep = new PatchSweep(rows, owned, lists, whole.patchKeys, factors, threads);
    byte[] inPatches = new byte[parts.length];
    patchSweep.flagNodes(inPatches);
    owned.listWholeRows(inPatches);
  }

  /** Whether a cluster has a node of the border. Those are numbered last. */
  static boolean touches(Level.Nodes nodes, NodeLists clusters, int cluster) {
    return nodes.parts[clusters.nodes()[clusters.start()[cluster + 1] - 1]] == RowSchedule.SHARED;
  }

  /**
   * Deals out the shared nodes, and those that cluster with them. A cluster that two owners would
   * split goes whole to the lower one. Collective.
   *
   * @param clustered whether any rank may have clusters
   */
  static IntList[] nodesByOwner(Level.Nodes nodes, NodeLists clusters, boolean clustered) {
    // Negated, since the ranks agree by taking the largest.
    double[] owners = new double[nodes.count()];
    Arrays.fill(owners, Double.NEGATIVE_INFINITY);
    // A shared site's piece may lie on this rank alone, and is still in the shared part.
    for (int node = nodes.count() - 1;
        node >= 0 && nodes.parts[node] == RowSchedule.SHARED;
        node--) {
      owners[node] = -nodes.shared.owner(node);
    }
    for (int round = 0; clustered && round < OWNER_ROUNDS; round++) {
      double[] before = owners.clone();
      for (int cluster = 0; cluster < clusters.count(); cluster++) {
        if (touches(nodes, clusters, cluster)) {
          unite(clusters.get(cluster), before, owners);
        }
      }
      nodes.shared.max(owners, 1);
    }
    IntList[] lists = new IntList[nodes.shared.communicator().size()];
    Arrays.setAll(lists, rank -> new IntList());
    for (int node = 0; node < owners.length; node++) {
      if (owners[node] > Double.NEGATIVE_INFINITY) {
        lists[(int) -owners[node]].add(node);
      }
    }
    return lists;
  }

  private static void unite(int[] cluster, double[] before, double[] owners) {
    double lowest = Double.NEGATIVE_INFINITY;
    for (int node : cluster) {
      lowest = Math.max(lowest, before[node]);
    }
    for (int node : cluster) {
      owners[node] = Math.max(owners[node], lowest);
    }
  }

  /** Owners work at the same time, so where several correct a node each must correct it less. */
  private static void stiffenOverlaps(BlockMatrix matrix, double[] owners) {
    for (int node = 0; node < owners.length; node++) {
      int diagonal = 9 * (matrix.rowStart()[node + 1] - 1);
      for (int i = diagonal; owners[node] > 1 && i < diagonal + 9; i++) {
        matrix.values()[i] *= owners[node];
      }
    }
  }

  /** Corrects the border on the way down the cycle, and keeps the residual. Collective. */
  void ascend() {
    collect(false);
    owned.ascend(true);
    patchSweep.ascend();
    distribute(true);
  }

  /** The mirror image of {@link #ascend}. Collective. */
  void descend() {
    collect(true);
    owned.clearCorrection();
    patchSweep.descend();
    owned.descend();
    distribute(false);
  }

  private void collect(boolean afresh) {
    smoother.getResidual(delegation.nodes(), afresh, delegation.mine);
    delegation.send(owned);
  }

  private void distribute(boolean keepResidual) {
    delegation.fetch(owned);
    smoother.addCorrection(delegation.nodes(), keepResidual, delegation.mine);
  }

  @Override
  public void close() {
    owned.close();
  }
}
