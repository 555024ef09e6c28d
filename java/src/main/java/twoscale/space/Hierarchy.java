package twoscale.space;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.RowSchedule;
import twoscale.parallel.HostCopy;
import twoscale.parallel.SharedNodes;
import twoscale.voxel.VoxelShare;

/**
 * The nested meshes from a space's nodes down to the user's own vertices. The nodes of quadratic
 * cells count as the vertices of one more split. Walk it with {@code for (NestedMesh m =
 * h.finest(); m.splits() > 0; ) m = h.coarser(m, 1);}.
 *
 * <p>It goes on below the user's mesh, with negative splits, by {@link Thinning} its vertices.
 */
public final class Hierarchy {
  /** A mesh is graded if over one in so many of its nodes are older than its last split. */
  private static final int OLDER_SHARE = 4;

  private final Space space;
  private final @Nullable Followers followers;
  private final Lineage lineage;

  /** The step down from the mesh of {@link #thinnedSplits}. Only the latest is kept. */
  private @Nullable Thinning thinning;

  private int thinnedSplits;

  /** The corners around the node being interpolated, their weights in it, and those of the row. */
  private final int[] corners = new int[4];

  private final double[] hats = new double[4];
  private final double[] cornerWeights = new double[4];

  /** The hierarchy of a space without ties and rigid regions. */
  public Hierarchy(Space space) {
    this(space, null);
  }

  Hierarchy(Space space, @Nullable Followers followers) {
    this.space = space;
    this.followers = followers;
    VoxelShare voxels = space.voxels();
    lineage = voxels == null ? new SplitLineage(space) : new VoxelLineage(space, voxels);
    HostCopy.releasePages();
  }

  /** The rows of the fine system, in their order. */
  public NestedMesh finest() {
    Space rows = followers == null ? space : followers.rows();
    int[] ids = new int[rows.nodeCount()];
    for (int row = 0; row < ids.length; row++) {
      int node = followers == null ? row : followers.node(row);
      ids[row] = node >= 0 ? lineage.ofPoint(node) : lineage.ofForeignKey(rows.keys()[row]);
    }
    Guides guides = followers == null ? null : new Guides(space, lineage, followers.guides());
    return new NestedMesh(lineage.finestSplits(), ids, rows.parts(), rows.shared(), null, guides);
  }

  /** A name for a node that is the same on every mesh and for any partition. */
  public long key(NestedMesh mesh, int node) {
    return lineage.key(mesh.origins()[node]);
  }

  /** One coordinate of a node. */
  public double coordinate(NestedMesh mesh, int node, int axis) {
    return lineage.coordinate(mesh.origins()[node], axis);
  }

  /** Whether a coarser mesh would have much fewer nodes. */
  public boolean canCoarsen(NestedMesh mesh) {
    return mesh.splits() > 0
        || (lineage instanceof SplitLineage
            && 2L * thinning(mesh.splits()).keptCount() <= mesh.shared().globalCount());
  }

  /**
   * The mesh one split coarser. Collective.
   *
   * @param degree of the interpolation from it. With 2, its nodes act as those of quadratic cells
   *     on the mesh below, if there is one, and a graded mesh loses its last split in every place
   *     at once, so that the levels shrink as fast as those of a uniform one
   */
  public NestedMesh coarser(NestedMesh finer, int degree) {
    // A solver's levels come on top of all else, and need little of the coarse mesh.
    HostCopy.releasePages();
    int splits = finer.splits();
    boolean quadratic = degree == 2 && splits > 1;
    boolean[] needed = quadratic && isGraded(finer) ? needed(finer) : null;
    Guides guides = finer.guides();
    Guides next =
        guides == null
            ? null
            : guides.coarser(finer, (rows, node) -> addRow(finer, node, quadratic, needed, rows));
    InterpolationRows rows = new InterpolationRows(finer, lineage.count(), quadratic ? 5 : 2);
    if (next != null) {
      rows.substitute(next);
    }
    boolean written = next == null && !quadratic && lineage.writeLinear(finer, rows);
    for (int node = 0; !written && node < finer.nodeCount(); node++) {
      if (next == null || !next.addKnownRow(finer.origins()[node], rows)) {
        addRow(finer, node, quadratic, needed, rows);
      }
      rows.endRow();
    }
    for (int node : finer.shared().sharedNodes()) {
      rows.sort(node, lineage::key);
    }
    return finish(splits - 1, rows, next);
  }

  private void addRow(
      NestedMesh finer,
      int node,
      boolean quadratic,
      boolean @Nullable [] needed,
      InterpolationRows rows) {
    int splits = finer.splits();
    int id = finer.origins()[node];
    if (splits <= 0 && lineage instanceof SplitLineage vertices) {
      addThinned(thinning(splits), vertices, id, rows);
    } else if (lineage.birth(id) < splits && (needed == null || needed[node])) {
      rows.add(id, 1);
    } else if (quadratic) {
      addQuadratic(id, Math.min(splits, lineage.birth(id)), rows);
    } else {
      addLinear(id, rows);
    }
  }

  /** Whether undoing the last split alone would leave too many nodes. Collective. */
  private boolean isGraded(NestedMesh mesh) {
    if (mesh.splits() <= lineage.earliestLocalBirth()) {
      return false;
    }
    long surplus = 0;
    for (int id : mesh.origins()) {
      surplus += !lineage.isGuest(id) && lineage.birth(id) < mesh.splits() ? OLDER_SHARE - 1 : -1;
    }
    return space.communicator().sum(surplus) > 0;
  }

  /** Which nodes must stay, since others are interpolated from them. Collective. */
  private boolean[] needed(NestedMesh mesh) {
    int[] ids = mesh.origins();
    InterpolationRows rows = new InterpolationRows(mesh, lineage.count(), 5);
    boolean[] needed = new boolean[ids.length];
    for (int node = 0; node < ids.length; node++) {
      if (!lineage.isGuest(ids[node])) {
        int birth = lineage.birth(ids[node]);
        needed[node] = birth < lineage.earliestLocalBirth();
        if (!needed[node]) {
          addQuadratic(ids[node], Math.min(mesh.splits(), birth), rows);
        }
      }
      rows.endRow();
    }
    for (int node = 0; node < ids.length; node++) {
      needed[node] |= rows.uses(ids[node]);
    }
    mesh.shared().any(needed);
    return needed;
  }

  /** The step down from a mesh at or below the user's. */
  private Thinning thinning(int splits) {
    if (thinning == null || splits > thinnedSplits) {
      thinning = Thinning.below(space.coarse());
      thinnedSplits = 0;
    }
    for (; thinnedSplits > splits; thinnedSplits--) {
      thinning = thinning.next();
    }
    return thinning;
  }

  private static void addThinned(
      Thinning thinning, SplitLineage lineage, int id, InterpolationRows rows) {
    thinning.interpolate(
        lineage.vertex(id), (source, weight) -> rows.add(lineage.ofVertex(source), weight));
  }

  private void addLinear(int id, InterpolationRows rows) {
    int count = lineage.parentCount(id);
    for (int k = 0; k < count; k++) {
      lineage.addSource(lineage.parent(id, k), 1.0 / count, rows);
    }
  }

  /** The linear interpolant between the grandparents, and the bulge of each edge between them. */
  private void addQuadratic(int id, int splits, InterpolationRows rows) {
    if (lineage.parentCount(id) != 2) {
      addLinear(id, rows);
      return;
    }
    int count = 0;
    for (int end = 0; end < 2; end++) {
      int parent = lineage.parent(id, end);
      if (lineage.birth(parent) == splits - 1 && lineage.parentCount(parent) == 2) {
        count = addCorner(lineage.parent(parent, 0), 0.25, count);
        count = addCorner(lineage.parent(parent, 1), 0.25, count);
      } else {
        count = addCorner(parent, 0.5, count);
      }
    }
    System.arraycopy(hats, 0, cornerWeights, 0, count);
    for (int a = 1; a < count; a++) {
      for (int b = 0; b < a; b++) {
        // Local refinement may have left an edge whole, and then it has no bulge.
        int middle = lineage.middle(corners[a], corners[b]);
        if (middle >= 0 && lineage.birth(middle) < splits) {
          lineage.addSource(middle, 4 * hats[a] * hats[b], rows);
          cornerWeights[a] -= 2 * hats[a] * hats[b];
          cornerWeights[b] -= 2 * hats[a] * hats[b];
        }
      }
    }
    for (int a = 0; a < count; a++) {
      if (cornerWeights[a] != 0) {
        lineage.addSource(corners[a], cornerWeights[a], rows);
      }
    }
  }

  private int addCorner(int id, double hat, int count) {
    for (int a = 0; a < count; a++) {
      if (corners[a] == id) {
        hats[a] += hat;
        return count;
      }
    }
    corners[count] = id;
    hats[count] = hat;
    return count + 1;
  }

  private NestedMesh finish(int splits, InterpolationRows rows, @Nullable Guides guides) {
    int[] met = rows.origins.toArray();
    long[] keys = new long[met.length];
    for (int node = 0; node < met.length && space.communicator().size() > 1; node++) {
      keys[node] = lineage.key(met[node]);
    }

    SharedNodes unordered =
        SharedNodes.of(
            space.communicator(),
            keys,
            met.length,
            node ->
                lineage.mayBeShared(met[node], splits)
                    || (guides != null && guides.travels(met[node])),
            node -> space.home(keys[node]));
    int[] metParts = Arrays.copyOf(rows.parts, met.length);
    for (int node : unordered.sharedNodes()) {
      metParts[node] = RowSchedule.SHARED;
    }
    HostCopy.releasePages();
    int[] order = RowSchedule.order(metParts);
    int[] origins = new int[met.length];
    int[] parts = new int[met.length];
    for (int node = 0; node < met.length; node++) {
      origins[order[node]] = met[node];
      parts[order[node]] = metParts[node];
    }
    return new NestedMesh(
        splits,
        origins,
        parts,
        unordered.renumbered(order),
        rows.renumbered(order, space.threads()),
        guides);
  }
}
