package twoscale.space;

/**
 * Which split made each point, and between which points, from the coarsest nested mesh to the fine
 * one. An <em>id</em> names a point of any of them on this rank, or a <em>guest</em>: a node that
 * ties and rigid regions bring here, of which only the key is known.
 */
interface Lineage {
  /** The ids so far are below this. */
  int count();

  int ofPoint(int point);

  /** The id for a key that none of this rank's points has. */
  int ofForeignKey(long key);

  boolean isGuest(int id);

  /** How many splits lie between the coarsest mesh and the one whose vertices are the nodes. */
  int finestSplits();

  /** From this split on, a mesh may be graded, and a node's sources lie in its own coarse cell. */
  int earliestLocalBirth();

  /** A name that is the same for any partition. */
  long key(int id);

  double coordinate(int id, int axis);

  /** The split that made it; 0 for the coarsest mesh's vertices. */
  int birth(int id);

  /** How many points it is the mean of, if a split made it. */
  int parentCount(int id);

  int parent(int id, int k);

  /** The middle between two others, or -1. Those of the last split are not found. */
  int middle(int a, int b);

  /** Adds a point to the row that is being written, or the nodes that it follows if it is none. */
  void addSource(int id, double weight, InterpolationRows rows);

  /** Writes all of a mesh's linear interpolation at once, if there is a quick way. */
  default boolean writeLinear(NestedMesh finer, InterpolationRows rows) {
    return false;
  }

  /** False if no other rank can have a node of the mesh with so many splits. */
  boolean mayBeShared(int id, int splits);
}
