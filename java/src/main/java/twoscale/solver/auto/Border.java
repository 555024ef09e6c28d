package twoscale.solver.auto;

import java.util.Arrays;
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

  private final Communicator communicator;
  private final Smoother smoother;
  private final GatheredMatrix whole;
  private final Smoother owned;
  private final PatchSweep patchSweep;
  private final double[] vector;

  /** The ranks that this one sends to or owns for, itself among them. */
  private final int[] partners;

  private final int[][] nodesFor;
  private final double[][] mine;
  private final double[][] theirs;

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
    communicator = level.nodes.shared.communicator();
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
    whole = parcels.deliver();
    IntList ranks = new IntList();
    for (int rank = 0; rank < nodesByOwner.length; rank++) {
      if (nodesByOwner[rank].length > 0 || whole.nodesFrom[rank].length > 0) {
        ranks.add(rank);
      }
    }
    partners = ranks.toArray();
    nodesFor = new int[partners.length][];
    mine = new double[partners.length][];
    theirs = new double[partners.length][];
    for (int k = 0; k < partners.length; k++) {
      nodesFor[k] = nodesByOwner[partners[k]];
      mine[k] = new double[3 * nodesFor[k].length];
      theirs[k] = new double[3 * whole.nodesFrom[partners[k]].length];
    }
    NodeLists clusters = finder.in(whole.matrix);
    NodeLists lists = whole.patches.followedBy(clusters);
    long[] keys = Arrays.copyOf(whole.patchKeys, lists.count());
    for (int k = whole.patchKeys.length; k < keys.length; k++) {
      keys[k] = ~Clusters.key(lists, k, node -> whole.keys[node]);
    }
    stiffenOverlaps(owners);
    int size = whole.matrix.size();
    vector = new double[3 * size];
    owned = new Smoother(whole.matrix, RowSchedule.serial(size), smoother.isSingle(), threads);
    byte[] inPatches = new byte[size];
    for (int node : lists.nodes()) {
      inPatches[node] = 1;
    }
    owned.loadWholeRows(inPatches);
    long[] handles = factors.obtain(whole.matrix, whole.changed, lists, keys);
    patchSweep = new PatchSweep(owned, lists, handles, RowSchedule.serial(handles.length), threads);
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
  private void stiffenOverlaps(int[] owners) {
    for (int k = 0; k < partners.length; k++) {
      for (int i = 0; i < nodesFor[k].length; i++) {
        mine[k][3 * i] = owners[nodesFor[k][i]];
      }
    }
    communicator.exchange(partners, mine, theirs);
    double[] counts = new double[whole.matrix.size()];
    for (int k = 0; k < partners.length; k++) {
      int[] nodes = whole.nodesFrom[partners[k]];
      for (int i = 0; i < nodes.length; i++) {
        counts[nodes[i]] = Math.max(counts[nodes[i]], theirs[k][3 * i]);
      }
    }
    for (int node = 0; node < counts.length; node++) {
      int diagonal = 9 * whole.matrix.find(node, node);
      for (int i = diagonal; i < diagonal + 9; i++) {
        whole.matrix.values()[i] *= counts[node];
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
    for (int k = 0; k < partners.length; k++) {
      smoother.getResidual(nodesFor[k], afresh, mine[k]);
    }
    communicator.exchange(partners, mine, theirs);
    Arrays.fill(vector, 0);
    for (int k = 0; k < partners.length; k++) {
      int[] nodes = whole.nodesFrom[partners[k]];
      for (int i = 0; i < nodes.length; i++) {
        for (int c = 0; c < 3; c++) {
          vector[3 * nodes[i] + c] += theirs[k][3 * i + c];
        }
      }
    }
    owned.setRhs(vector, 1);
  }

  private void distribute(boolean keepResidual) {
    owned.getCorrection(vector);
    for (int k = 0; k < partners.length; k++) {
      int[] nodes = whole.nodesFrom[partners[k]];
      for (int i = 0; i < nodes.length; i++) {
        System.arraycopy(vector, 3 * nodes[i], theirs[k], 3 * i, 3);
      }
    }
    communicator.exchange(partners, theirs, mine);
    for (int k = 0; k < partners.length; k++) {
      smoother.addCorrection(nodesFor[k], keepResidual, mine[k]);
    }
  }

  @Override
  public void close() {
    owned.close();
  }
}
