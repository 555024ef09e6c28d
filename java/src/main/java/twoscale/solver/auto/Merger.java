package twoscale.solver.auto;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.GatheredMatrix;
import twoscale.linalg.NodeLists;
import twoscale.linalg.Parcels;
import twoscale.linalg.Prolongation;
import twoscale.linalg.RowSchedule;
import twoscale.linalg.StoredOperator;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.SharedNodes;

/**
 * Adds up a group's parts of one level after another on its last rank, as if that had held all of
 * the group's cells. The other ranks get empty levels.
 */
final class Merger {
  private final Communicator group;
  private final Communicator leaders;
  private final int groupSize;
  private final int leader;

  /** Of the level that was merged last. */
  private @Nullable GatheredMatrix latest;

  private int[] latestNodes = new int[0];

  /** The groups are runs of so many ranks, and the leaders are in their order. */
  Merger(Communicator group, Communicator leaders, int groupSize) {
    this.group = group;
    this.leaders = leaders;
    this.groupSize = groupSize;
    leader = group.size() - 1;
  }

  /** Merges the next coarser level. Collective over all groups. */
  PlannedLevel merge(PlannedLevel planned) {
    Level level = planned.level();
    Patches patches = planned.patches();
    NodeLists lists = patches.lists();
    IntList chosen = new IntList();
    for (int patch = 0; patch < patches.count(); patch++) {
      if (planned.chosen()[patch] && lists.size(patch) > 0) {
        chosen.add(patch);
      }
    }
    latestNodes = level.matrix().allNodes();
    Parcels parcels = new Parcels(level.matrix(), level.nodes.keys, level.changed, group);
    parcels.add(leader, latestNodes, lists, patches::key, chosen.toArray());
    GatheredMatrix unordered = parcels.deliver();

    SharedNodes shared = sharing(unordered.keys, level.nodes);
    int[] parts = new int[unordered.keys.length];
    for (int node = 0; node < parts.length; node++) {
      parts[node] = shared.isShared(node) ? RowSchedule.SHARED : 1;
    }
    int[] order = RowSchedule.order(parts);
    GatheredMatrix whole = unordered.renumbered(order);
    parts = RowSchedule.inOrder(parts);
    Level merged =
        new Level(
            level.depth,
            nodes(parts, shared.renumbered(order), whole.keys),
            new StoredOperator(whole.matrix, new RowSchedule(parts), planned.clusters().threads()),
            whole.changed,
            latest == null ? null : joined(Objects.requireNonNull(level.toFiner), latest, whole));
    latest = whole;
    long[] keys = whole.patchKeys;
    Level.Nodes vertices = nodes(new int[keys.length], sharing(keys, patches.vertices()), keys);
    return planned.movedTo(merged, new Patches(whole.patches, vertices));
  }

  /** The way between the latest level's nodes on this rank and on the leader. */
  Delegation delegation() {
    int[][] nodesByOwner = new int[group.size()][0];
    nodesByOwner[leader] = latestNodes;
    return new Delegation(group, nodesByOwner, Objects.requireNonNull(latest));
  }

  private static Level.Nodes nodes(int[] parts, SharedNodes shared, long[] keys) {
    return new Level.Nodes(parts, shared, null, null, node -> keys[node]);
  }

  /** The leaders that have a node meet at the leader of its earlier owner. Collective. */
  private SharedNodes sharing(long[] keys, Level.Nodes before) {
    int[] shared = before.shared.sharedNodes();
    long[] mine = new long[2 * shared.length];
    for (int i = 0; i < shared.length; i++) {
      mine[2 * i] = before.keys.applyAsLong(shared[i]);
      mine[2 * i + 1] = before.shared.owner(shared[i]) / groupSize;
    }
    KeyIndex homes = new KeyIndex();
    for (long[] pairs : group.gather(mine, leader)) {
      for (int i = 0; i < pairs.length; i += 2) {
        homes.put(pairs[i], (int) pairs[i + 1]);
      }
    }
    return SharedNodes.of(
        leaders,
        keys,
        keys.length,
        node -> homes.get(keys[node]) >= 0,
        node -> homes.get(keys[node]));
  }

  /** All ranks that have a fine node interpolate it alike, so any one's row will do. Collective. */
  private Prolongation joined(Prolongation mine, GatheredMatrix fine, GatheredMatrix coarse) {
    int[] entries = new int[2 * mine.rowStart()[mine.fineSize()]];
    for (int k = 0; 2 * k < entries.length; k++) {
      entries[2 * k] = mine.columns()[k];
      entries[2 * k + 1] = Float.floatToRawIntBits(mine.weights()[k]);
    }
    int[][] starts = group.gather(mine.rowStart(), leader);
    int[][] rows = group.gather(entries, leader);
    int[] start = new int[fine.keys.length + 1];
    int[] source = new int[fine.keys.length];
    int[] sourceRow = new int[fine.keys.length];
    for (int rank = 0; rank < starts.length; rank++) {
      for (int row = 0; row < fine.nodesFrom[rank].length; row++) {
        source[fine.nodesFrom[rank][row]] = rank;
        sourceRow[fine.nodesFrom[rank][row]] = row;
      }
    }
    IntList columns = new IntList();
    IntList bits = new IntList();
    for (int node = 0; node < source.length; node++) {
      int rank = source[node];
      for (int k = starts[rank][sourceRow[node]]; k < starts[rank][sourceRow[node] + 1]; k++) {
        columns.add(coarse.nodesFrom[rank][rows[rank][2 * k]]);
        bits.add(rows[rank][2 * k + 1]);
      }
      start[node + 1] = columns.size();
    }
    float[] weights = new float[bits.size()];
    for (int k = 0; k < weights.length; k++) {
      weights[k] = Float.intBitsToFloat(bits.get(k));
    }
    return new Prolongation(coarse.keys.length, start, columns.toArray(), weights);
  }
}
