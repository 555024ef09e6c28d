package twoscale.space;

import java.util.Arrays;
import twoscale.mesh.CoarseLineage;
import twoscale.parallel.KeyIndex;

/**
 * The lineage of a mesh that was split. It joins the {@link CoarseLineage} of all coarse vertices
 * to the {@link FineLineage} of this rank's points. The ids are the space's points, then the coarse
 * vertices, and then the guests; a point at a vertex goes by the vertex's id.
 */
final class SplitLineage implements Lineage {
  private final Space space;
  private final FineLineage fine;
  private final CoarseLineage coarse;
  private final int firstVertex;
  private final int firstGuest;
  private final int[] ids;
  private final KeyIndex guests = new KeyIndex();
  private long[] guestKeys = new long[0];

  /** For each id, a list of the middles whose higher parent it is. Built when first needed. */
  private int[] firstMiddle = new int[0];

  private int[] nextMiddle = new int[0];

  SplitLineage(Space space) {
    this.space = space;
    fine = space.lineage();
    coarse = space.coarse().ancestry();
    firstVertex = space.pointCount();
    firstGuest = firstVertex + space.coarse().vertexCount();
    ids = new int[firstVertex];
    int[] vertex = new int[4];
    double[] weight = new double[4];
    for (int point = 0; point < ids.length; point++) {
      if (fine.birth(point) == 0) {
        space.coarseWeights(point, vertex, weight);
      }
      ids[point] = fine.birth(point) == 0 ? firstVertex + vertex[0] : point;
    }
  }

  @Override
  public int count() {
    return firstGuest + guests.size();
  }

  @Override
  public int ofForeignKey(long key) {
    int vertex = space.vertexOfKey(key);
    if (vertex >= 0) {
      return ofVertex(vertex);
    }
    int guest = guests.intern(key);
    if (guest == guestKeys.length) {
      guestKeys = Arrays.copyOf(guestKeys, 2 * guest + 16);
    }
    guestKeys[guest] = key;
    return firstGuest + guest;
  }

  @Override
  public boolean isGuest(int id) {
    return id >= firstGuest;
  }

  @Override
  public int finestSplits() {
    return coarse.splits() + space.zone().levels() + space.order() - 1;
  }

  @Override
  public int ofPoint(int point) {
    return ids[point];
  }

  int ofVertex(int vertex) {
    return firstVertex + vertex;
  }

  boolean isVertex(int id) {
    return id >= firstVertex && id < firstGuest;
  }

  int vertex(int id) {
    return id - firstVertex;
  }

  @Override
  public long key(int id) {
    if (isGuest(id)) {
      return guestKeys[id - firstGuest];
    }
    return isVertex(id) ? space.lattice().keyOfVertex(vertex(id)) : space.keys()[id];
  }

  @Override
  public double coordinate(int id, int axis) {
    return isVertex(id)
        ? space.coarse().coordinates()[3 * vertex(id) + axis]
        : space.coordinates()[3 * id + axis];
  }

  @Override
  public int birth(int id) {
    if (!isVertex(id)) {
      return coarse.splits() + fine.birth(id);
    }
    int birth = 0;
    while (vertex(id) >= coarse.vertexCount(birth)) {
      birth++;
    }
    return birth;
  }

  @Override
  public int parentCount(int id) {
    return isVertex(id) ? 2 : fine.parentCount(id);
  }

  @Override
  public int parent(int id, int k) {
    return isVertex(id) ? ofVertex(coarse.parent(vertex(id), k)) : ids[fine.parent(id, k)];
  }

  @Override
  public int middle(int a, int b) {
    if (firstMiddle.length == 0) {
      listMiddles();
    }
    int low = Math.min(a, b);
    int id = firstMiddle[Math.max(a, b)];
    while (id >= 0 && parent(id, 0) != low && parent(id, 1) != low) {
      id = nextMiddle[id];
    }
    return id;
  }

  private void listMiddles() {
    firstMiddle = new int[firstGuest];
    nextMiddle = new int[firstGuest];
    Arrays.fill(firstMiddle, -1);
    int last = finestSplits();
    for (int id = 0; id < nextMiddle.length; id++) {
      boolean inUse = isVertex(id) || ids[id] == id;
      if (inUse && birth(id) > 0 && birth(id) < last && parentCount(id) == 2) {
        int high = Math.max(parent(id, 0), parent(id, 1));
        nextMiddle[id] = firstMiddle[high];
        firstMiddle[high] = id;
      }
    }
  }

  @Override
  public int earliestLocalBirth() {
    return coarse.splits() + 2;
  }

  @Override
  public void addSource(int id, double weight, InterpolationRows rows) {
    if (id < space.nodeCount() || isVertex(id)) {
      rows.add(id, weight);
      return;
    }
    Links links = space.links();
    for (int k = 0; k < links.count(id); k++) {
      rows.add(ofPoint(links.node(id, k)), weight * links.weight(id, k));
    }
  }

  @Override
  public boolean writeLinear(NestedMesh finer, InterpolationRows rows) {
    int split = finer.splits() - coarse.splits();
    boolean plain = split > 0 && fine.onlyHalves() && space.nodeCount() == space.pointCount();
    if (plain) {
      HalvingKernels.write(fine, ids, split, finer, rows);
    }
    return plain;
  }

  /** Every rank knows the coarse vertices, and may interpolate from some beyond its own cells. */
  @Override
  public boolean mayBeShared(int id, int splits) {
    return isVertex(id) || space.shared().isShared(id);
  }
}
