package twoscale.space;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;
import twoscale.InputException;
import twoscale.mesh.Numbers;
import twoscale.model.Support;

/** A step's supports on one space: the nodes that they hold, their springs and rigid regions. */
public final class Supports {
  private final Space space;
  private final List<Support> supports;
  private final List<double[]> centres = new ArrayList<>();

  /** The supports whose region is faces or cells. */
  private final BitSet spread = new BitSet();

  private final Springs springs;
  private final List<RigidRegion> rigids = new ArrayList<>();
  private final BitSet rigidNodes = new BitSet();
  private final Holds holds;

  /** Collective. */
  Supports(Space space, List<Support> supports) {
    this.space = space;
    this.supports = supports;
    springs = new Springs(space);
    List<FineSelection> selections = new ArrayList<>();
    for (int index = 0; index < supports.size(); index++) {
      Support support = supports.get(index);
      FineSelection selection = select(support);
      selections.add(selection);
      centres.add(RegionCentre.of(space, support, selection));
      spread.set(index, selection.dimension() >= 2);
      if (support.spring() != null) {
        springs.add(support, index, selection);
      }
      if (support.rigid() != null) {
        addRigid(support, index, selection.nodesOnAnyRank(space));
      }
    }
    double largest = rigids.stream().mapToDouble(RigidRegion::largestMove).max().orElse(0);
    holds = new Holds(space, supports, selections, largest);
    rigids.forEach(rigid -> rigid.hold(holds));
  }

  private FineSelection select(Support support) {
    FineSelection selection = space.selector().support(support.region(), support.place());
    int first = selection.points().nextSetBit(0);
    if (space.communicator().any(first >= 0 && first < space.nodeCount())) {
      return selection;
    }
    if (space.communicator().any(selection.unsplitEdges().length > 0)) {
      throw new InputException(
          support.place()
              + ": the region selects nothing but midside nodes, which unrefined linear cells"
              + " lack; set \"order\": 2, or refine around it");
    }
    throw new InputException(
        support.place()
            + ": the region selects nothing but hanging nodes, which follow their unrefined"
            + " neighbour; widen it, or refine around it");
  }

  private void addRigid(Support support, int index, BitSet nodes) {
    space
        .communicator()
        .collectively(() -> rigids.forEach(other -> requireApart(support, nodes, other)));
    rigids.add(new RigidRegion(space, support, index, nodes, centres.get(index)));
    rigidNodes.or(nodes);
  }

  private void requireApart(Support support, BitSet nodes, RigidRegion other) {
    BitSet common = (BitSet) nodes.clone();
    common.and(other.nodes());
    if (!common.isEmpty()) {
      throw new InputException(
          String.format(
              "%s: the rigid regions \"%s\" and \"%s\" (%s) share the node at %s, which can follow"
                  + " only one. Make them one region, as [A, B], or keep them apart",
              support.place(),
              support.name(),
              other.support().name(),
              other.support().place(),
              Numbers.point(space.coordinates(), common.nextSetBit(0))));
    }
  }

  Holds holds() {
    return holds;
  }

  public Springs springs() {
    return springs;
  }

  public List<RigidRegion> rigids() {
    return rigids;
  }

  /** The cells that lie wholly in one rigid region, and so have no strain. */
  public BitSet rigidCells() {
    BitSet cells = new BitSet();
    int width = space.element().size();
    Links links = space.links();
    for (int cell : rigids.isEmpty() ? new int[0] : CellNodes.cellsTouching(space, rigidNodes)) {
      int first = links.node(space.cellPoints()[width * cell], 0);
      boolean inside = rigidNodes.get(first);
      int region = holder(3 * first);
      for (int at = width * cell; inside && at < width * (cell + 1); at++) {
        int point = space.cellPoints()[at];
        for (int k = 0; k < links.count(point); k++) {
          inside &= holder(3 * links.node(point, k)) == region;
        }
      }
      cells.set(cell, inside);
    }
    return cells;
  }

  Reactions newReactions() {
    return new Reactions(supports, centres);
  }

  /** Whether a support prescribes anything at a node, other than through a rigid region. */
  public boolean holds(int node) {
    return holds.holds(node);
  }

  /** The nodes that it {@link #holds}, ascending. */
  public int[] heldNodes() {
    return holds.nodes();
  }

  /**
   * The index of the support that holds one of the three components of a node, or -1. For a rigid
   * region and for oblique directions it is the same for all three, and one on points or edges if
   * there is any.
   */
  public int holder(int component) {
    for (int k = 0; rigidNodes.get(component / 3) && k < rigids.size(); k++) {
      if (rigids.get(k).nodes().get(component / 3)) {
        return rigids.get(k).index();
      }
    }
    HeldMotions frame = holds.frames().isEmpty() ? null : holds.frames().get(component / 3);
    int holder = holds.holder(component);
    for (Restraint one : frame == null ? List.<Restraint>of() : frame.restraints()) {
      holder = holder < 0 || !spread.get(one.support()) ? one.support() : holder;
    }
    return holder;
  }

  /**
   * Whether a component is held over an area, although its neighbours may not hold the same one: on
   * a curved face the held direction turns from node to node.
   */
  public boolean isHeldOverAnArea(int component) {
    int holder = holder(component);
    return holder >= 0
        && spread.get(holder)
        && (!supports.get(holder).isCartesian() || holds.frames().containsKey(component / 3));
  }

  /** Whether any of them slides on a face that is no plane. Collective. */
  public boolean slideOnCurves() {
    return space
        .communicator()
        .any(
            holds.frames().values().stream()
                .flatMap(frame -> frame.restraints().stream())
                .anyMatch(restraint -> restraint.doubt() > Oblique.LEAST_DOUBT));
  }

  /** Whether a node is in a rigid region of faces or cells, which spreads any force on it. */
  public boolean spreadsForces(int node) {
    return rigidNodes.get(node) && spread.get(holder(3 * node));
  }

  /** Visits the restraints of nodes and springs, each on one rank, with a point that it acts on. */
  public void forEachRestraint(ObjIntConsumer<Restraint> visitor) {
    for (int node : holds.nodes()) {
      if (space.shared().owns(node)) {
        for (Restraint restraint : holds.restraints(node)) {
          visitor.accept(restraint, node);
        }
      }
    }
    springs.forEachRestraint(supports, visitor);
  }

  /** A hash of the oblique directions and the springs on this rank. */
  long signature() {
    Signing hash = new Signing();
    holds.sign(hash, false);
    hash.add(springs.signature());
    return hash.value();
  }
}
