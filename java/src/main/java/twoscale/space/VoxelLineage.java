package twoscale.space;

import java.util.Arrays;
import twoscale.parallel.KeyIndex;
import twoscale.voxel.VoxelShare;

/**
 * The lineage of a grid's points. The meshes below it are the lattices of every second point, every
 * fourth and so on, cut into cells as the voxels are. Their points may lie in the void or beyond
 * the grid, and get an id after the space's own when they are first asked for.
 */
final class VoxelLineage implements Lineage {
  /** The lowest bit of each of a key's places. */
  private static final long UNITS = VoxelShare.key(1, 1, 1);

  /** A node's sources are within so many intervals of their own lattice. */
  private static final int REACH = 2;

  private final VoxelShare share;
  private final long[] pointKeys;
  private final int depth;
  private final boolean alone;

  /** The least even place of the rank's box, halved, and the number of even places. */
  private final int[] low = new int[3];

  private final int[] lengths = new int[3];

  /** The id plus one of each point in the box whose places are all even. */
  private final int[] inBox;

  private final KeyIndex elsewhere = new KeyIndex();
  private long[] furtherKeys = new long[16];
  private int further;

  VoxelLineage(Space space, VoxelShare share) {
    this.share = share;
    pointKeys = space.keys();
    alone = space.communicator().size() == 1;
    int longest = 1;
    for (int axis = 0; axis < 3; axis++) {
      longest = Math.max(longest, share.intervals(axis));
      low[axis] = share.order() * share.box().low(axis) / 2;
      lengths[axis] = (share.order() * share.box().high(axis) + 1) / 2 + 1 - low[axis];
    }
    depth = Math.max(share.order(), 32 - Integer.numberOfLeadingZeros(longest - 1));
    inBox = new int[lengths[0] * lengths[1] * lengths[2]];
    for (int node = 0; node < space.nodeCount(); node++) {
      if ((pointKeys[node] & UNITS) == 0) {
        remember(pointKeys[node], node);
      }
    }
  }

  private int indexInBox(long key) {
    int x = (VoxelShare.place(key, 0) >> 1) - low[0];
    int y = (VoxelShare.place(key, 1) >> 1) - low[1];
    int z = (VoxelShare.place(key, 2) >> 1) - low[2];
    boolean inside = (x | y | z) >= 0 && x < lengths[0] && y < lengths[1] && z < lengths[2];
    return inside ? x + lengths[0] * (y + lengths[1] * z) : -1;
  }

  private void remember(long key, int id) {
    int index = indexInBox(key);
    if (index >= 0) {
      inBox[index] = id + 1;
    } else {
      elsewhere.put(key, id);
    }
  }

  /** Of a point whose places are all even, or of a rigid region's node, which is in no box. */
  @Override
  public int ofForeignKey(long key) {
    int index = indexInBox(key);
    int id = index >= 0 ? inBox[index] - 1 : elsewhere.get(key);
    if (id < 0) {
      id = count();
      if (further == furtherKeys.length) {
        furtherKeys = Arrays.copyOf(furtherKeys, 2 * further);
      }
      furtherKeys[further++] = key;
      remember(key, id);
    }
    return id;
  }

  @Override
  public int count() {
    return pointKeys.length + further;
  }

  @Override
  public boolean isGuest(int id) {
    return RigidRegion.isKey(key(id));
  }

  @Override
  public int finestSplits() {
    return depth;
  }

  @Override
  public int earliestLocalBirth() {
    return Integer.MAX_VALUE;
  }

  @Override
  public int ofPoint(int point) {
    return point;
  }

  @Override
  public long key(int id) {
    return id < pointKeys.length ? pointKeys[id] : furtherKeys[id - pointKeys.length];
  }

  @Override
  public double coordinate(int id, int axis) {
    return share.coordinate(axis, VoxelShare.place(key(id), axis));
  }

  /** The coarsest lattice that has a point: 0 for the finest. */
  private int level(long key) {
    int places = VoxelShare.place(key, 0) | VoxelShare.place(key, 1) | VoxelShare.place(key, 2);
    return Integer.numberOfTrailingZeros(places | 1 << depth);
  }

  @Override
  public int birth(int id) {
    return depth - level(key(id));
  }

  @Override
  public int parentCount(int id) {
    return 2;
  }

  /** Every edge of the cells rises along all the axes that it runs along. */
  @Override
  public int parent(int id, int k) {
    long key = key(id);
    long step = key & (UNITS << level(key));
    return ofForeignKey(k == 0 ? key - step : key + step);
  }

  @Override
  public int middle(int a, int b) {
    long key = (key(a) + key(b)) / 2;
    return (key & UNITS) == 0 ? ofForeignKey(key) : -1;
  }

  @Override
  public void addSource(int id, double weight, InterpolationRows rows) {
    long wrapped = share.wrapped(key(id));
    rows.add(wrapped == key(id) ? id : ofForeignKey(wrapped), weight);
  }

  @Override
  public boolean mayBeShared(int id, int splits) {
    long reach = (long) REACH << (depth - splits);
    boolean near = false;
    for (int axis = 0; axis < 3 && !alone; axis++) {
      int place = VoxelShare.place(key(id), axis);
      near |=
          place - reach <= share.order() * (long) share.box().low(axis)
              || place + reach >= share.order() * (long) share.box().high(axis);
    }
    return near;
  }
}
