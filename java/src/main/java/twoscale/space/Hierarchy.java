package twoscale.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import twoscale.linalg.Prolongation;
import twoscale.linalg.RowSchedule;
import twoscale.mesh.CoarseLineage;
import twoscale.mesh.Mesh;
import twoscale.parallel.IntList;
import twoscale.parallel.SharedNodes;

/**
 * The nested meshes from the fine mesh down to the user's own, through the coarse mesh. Walk it
 * with {@code for (Level l = h.finest(); l.splits() > 0; ) l = h.coarser(l);}.
 *
 * <p>It goes on below the user's mesh, with negative splits, by {@link Thinning} its vertices.
 */
public final class Hierarchy {
  private final Space space;
  private final CoarseLineage ancestry;
  private final List<Thinning> thinnings = new ArrayList<>();

  public Hierarchy(Space space) {
    this.space = space;
    ancestry = space.coarse().ancestry();
  }

  /** The fine mesh's own nodes, in their order. */
  public NestedMesh finest() {
    int[] nodes = new int[space.nodeCount()];
    for (int node = 0; node < nodes.length; node++) {
      nodes[node] = node;
    }
    int splits = ancestry.splits() + space.zone().levels() + space.order() - 1;
    return new NestedMesh(splits, nodes, space.parts(), space.shared(), null);
  }

  /** A name for a node that is the same on every level and for any partition. */
  public long key(NestedMesh level, int node) {
    return keyOf(level.splits(), level.origins()[node]);
  }

  /** One coordinate of a node. */
  public double coordinate(NestedMesh level, int node, int axis) {
    double[] xyz =
        holdsVertices(level.splits()) ? space.coarse().coordinates() : space.coordinates();
    return xyz[3 * level.origins()[node] + axis];
  }

  /** Whether a coarser level would have much fewer nodes. */
  public boolean canCoarsen(NestedMesh level) {
    return level.splits() > 0
        || 2L * thinning(level.splits()).keptCount() <= level.shared().globalCount();
  }

  /** The level one split coarser. Collective. */
  public NestedMesh coarser(NestedMesh finer) {
    int splits = finer.splits() - 1;
    Rows rows =
        new Rows(finer, holdsVertices(splits) ? space.coarse().vertexCount() : space.nodeCount());
    for (int node = 0; node < finer.nodeCount(); node++) {
      if (holdsVertices(splits)) {
        addVertexRow(finer, node, rows);
      } else {
        addFineRow(finer.origins()[node], finer.splits() - ancestry.splits(), rows);
      }
      rows.endRow();
    }
    return finish(splits, rows);
  }

  /** The step down from a level at or below the user's mesh. */
  private Thinning thinning(int splits) {
    while (thinnings.size() <= -splits) {
      Mesh coarse = space.coarse();
      thinnings.add(
          thinnings.isEmpty()
              ? Thinning.below(coarse)
              : thinnings.get(thinnings.size() - 1).next(coarse));
    }
    return thinnings.get(-splits);
  }

  private boolean holdsVertices(int splits) {
    return splits < ancestry.splits();
  }

  private long keyOf(int splits, int origin) {
    return holdsVertices(splits) ? space.lattice().keyOfVertex(origin) : space.keys()[origin];
  }

  private void addVertexRow(NestedMesh finer, int node, Rows rows) {
    int vertex = finer.origins()[node];
    if (!holdsVertices(finer.splits())) {
      space.coarseWeights(vertex, rows.vertices, rows.vertexWeights);
      vertex = rows.vertices[0];
    }
    if (finer.splits() <= 0) {
      Thinning thinning = thinning(finer.splits());
      for (int entry = thinning.firstEntry(vertex);
          entry < thinning.firstEntry(vertex + 1);
          entry++) {
        rows.add(thinning.source(entry), thinning.weight(entry));
      }
    } else if (vertex < ancestry.vertexCount(finer.splits() - 1)) {
      rows.add(vertex, 1);
    } else {
      rows.add(ancestry.parent(vertex, 0), 0.5);
      rows.add(ancestry.parent(vertex, 1), 0.5);
    }
  }

  private void addFineRow(int node, int newest, Rows rows) {
    FineLineage lineage = space.lineage();
    if (lineage.birth(node) < newest) {
      rows.add(node, 1);
      return;
    }
    int count = lineage.parentCount(node);
    for (int k = 0; k < count; k++) {
      int parent = lineage.parent(node, k);
      Links links = space.links();
      for (int i = 0; i < links.count(parent); i++) {
        rows.add(links.node(parent, i), links.weight(parent, i) / count);
      }
    }
  }

  private NestedMesh finish(int splits, Rows rows) {
    int[] met = rows.origins.toArray();
    long[] keys = new long[met.length];
    for (int node = 0; node < met.length && space.communicator().size() > 1; node++) {
      keys[node] = keyOf(splits, met[node]);
    }
    SharedNodes unordered =
        SharedNodes.of(
            space.communicator(),
            keys,
            met.length,
            node -> holdsVertices(splits) || space.shared().isShared(met[node]));
    int[] metParts = Arrays.copyOf(rows.parts, met.length);
    for (int node : unordered.sharedNodes()) {
      metParts[node] = RowSchedule.SHARED;
    }
    int[] order = RowSchedule.order(metParts);
    int[] origins = new int[met.length];
    int[] parts = new int[met.length];
    for (int node = 0; node < met.length; node++) {
      origins[order[node]] = met[node];
      parts[order[node]] = metParts[node];
    }
    return new NestedMesh(
        splits, origins, parts, unordered.renumbered(order), rows.renumbered(order));
  }

  /** The prolongation's rows, with the coarser nodes numbered as the rows first reach them. */
  private static final class Rows {
    final int[] vertices = new int[4];
    final double[] vertexWeights = new double[4];
    final IntList origins = new IntList();
    int[] parts = new int[16];
    private final int[] finerParts;
    private final int[] nodePlusOne;
    private final int[] start;
    private int[] columns;
    private double[] weights;
    private int row;
    private int size;

    Rows(NestedMesh finer, int originCount) {
      finerParts = finer.parts();
      nodePlusOne = new int[originCount];
      start = new int[finer.nodeCount() + 1];
      columns = new int[2 * finer.nodeCount() + 16];
      weights = new double[columns.length];
    }

    void add(int origin, double weight) {
      int node = nodePlusOne[origin] > 0 ? nodePlusOne[origin] - 1 : addNode(origin);
      if (parts[node] != finerParts[row]) {
        parts[node] = RowSchedule.enclosing(parts[node], finerParts[row]);
      }
      int entry = start[row];
      while (entry < size && columns[entry] != node) {
        entry++;
      }
      if (entry == columns.length) {
        columns = Arrays.copyOf(columns, entry + entry / 4);
        weights = Arrays.copyOf(weights, columns.length);
      }
      size = Math.max(size, entry + 1);
      columns[entry] = node;
      weights[entry] += weight;
    }

    private int addNode(int origin) {
      int node = origins.size();
      origins.add(origin);
      nodePlusOne[origin] = node + 1;
      if (node == parts.length) {
        parts = Arrays.copyOf(parts, 2 * node);
      }
      parts[node] = RowSchedule.NONE;
      return node;
    }

    void endRow() {
      start[++row] = size;
    }

    /** The arrays may run on past the last row. */
    Prolongation renumbered(int[] order) {
      for (int entry = 0; entry < size; entry++) {
        columns[entry] = order[columns[entry]];
      }
      return new Prolongation(order.length, start, columns, weights);
    }
  }
}
