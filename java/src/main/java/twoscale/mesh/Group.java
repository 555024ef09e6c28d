package twoscale.mesh;

import java.io.IOException;
import java.util.function.IntConsumer;

/** A named or numbered set of cells, faces, edges or vertices of a {@link Mesh}. */
public final class Group {
  /** The number of a group that has only a name. */
  public static final int UNNUMBERED = -1;

  private final String name;
  private final int number;
  private final int dimension;
  private final Ints members;
  private final boolean nodeSet;
  private final int[] middles;
  private final int[] gaps;

  /**
   * Creates a group.
   *
   * @param name empty if the group has only a number
   * @param members cell indices in dimension 3; otherwise {@code dimension + 1} vertices for each
   *     face, edge or vertex
   */
  public Group(String name, int number, int dimension, int[] members) {
    this(name, number, dimension, new Ints(members), false, new int[0], new int[0]);
  }

  private Group(
      String name,
      int number,
      int dimension,
      Ints members,
      boolean nodeSet,
      int[] middles,
      int[] gaps) {
    this.gaps = gaps;
    this.middles = middles;
    this.name = name;
    this.number = number;
    this.dimension = dimension;
    this.members = members;
    this.nodeSet = nodeSet;
  }

  static Group read(MeshImage.In in) {
    int[] letters = in.ints().whole();
    int number = (int) in.number();
    int dimension = (int) in.number();
    Ints members = in.ints();
    return new Group(
        new String(letters, 0, letters.length),
        number,
        dimension,
        dimension == 3 ? members : new Ints(members.whole()),
        in.number() != 0,
        in.ints().whole(),
        in.ints().whole());
  }

  void write(MeshImage.Out out) throws IOException {
    out.put(new Ints(name.codePoints().toArray()));
    out.put(number);
    out.put(dimension);
    out.put(members);
    out.put(nodeSet ? 1 : 0);
    out.put(new Ints(middles));
    out.put(new Ints(gaps));
  }

  /** A set of vertices that stands for the faces or edges that they span, as in Abaqus. */
  public static Group nodeSet(String name, int[] vertices) {
    return nodeSet(name, vertices, new int[0]);
  }

  /** The same with midside nodes, each given by the two ends of its edge. */
  public static Group nodeSet(String name, int[] vertices, int[] middles) {
    return new Group(name, UNNUMBERED, 0, new Ints(vertices), true, middles, new int[0]);
  }

  /** The same group with other members. */
  public Group withMembers(int[] others) {
    return new Group(name, number, dimension, new Ints(others), nodeSet, middles, gaps);
  }

  /** The same node set with these {@link #gaps}. */
  public Group without(int[] edges) {
    return new Group(name, number, dimension, members, nodeSet, middles, edges);
  }

  public String name() {
    return name;
  }

  public int number() {
    return number;
  }

  public int dimension() {
    return dimension;
  }

  /** The cells of a shared mesh's group are copied for this, and not for {@link #forEachMember}. */
  public int[] members() {
    return members.whole();
  }

  public void forEachMember(IntConsumer visitor) {
    for (int k = 0; k < members.length(); k++) {
      visitor.accept(members.get(k));
    }
  }

  /** Both ends, in the user's mesh, of each edge whose midside node is in this node set. */
  public int[] middles() {
    return middles;
  }

  /**
   * Both ends of each edge that joins two nodes of this set and is yet no part of it: a diagonal
   * across a split element, or one of its faces, of which the set has only some corners.
   */
  public int[] gaps() {
    return gaps;
  }

  public boolean isNodeSet() {
    return nodeSet;
  }

  /** How many cells, faces, edges or nodes the group holds. */
  public int size() {
    return dimension == 3
        ? members.length()
        : members.length() / (dimension + 1) + middles.length / 2;
  }
}
