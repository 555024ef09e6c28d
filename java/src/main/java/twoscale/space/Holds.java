package twoscale.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import twoscale.InputException;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Vectors;
import twoscale.model.Field;
import twoscale.model.Support;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;

/**
 * What the supports prescribe at each node. Where supports overlap they must agree, and the first
 * one holds the direction and takes its reaction. A node whose held directions are along x, y or z
 * has bits in {@link #fixed}; any other has a <em>frame</em>. All of it is consistent.
 */
final class Holds {
  /** Supports agree if they differ by less than this share of the largest prescribed value. */
  private static final double AGREEMENT = 1e-6;

  /** Or by less than this share of the mesh's size, for values that are nothing but rounding. */
  private static final double ROUNDING = 1e-14;

  private final Space space;
  private final List<Support> supports;
  private final byte[] fixed;

  /** The place in the next two arrays of each node that is or was held. */
  private final KeyIndex slots = new KeyIndex();

  private final IntList slotNodes = new IntList();

  private double[] values = new double[0];

  /** For each component, the index of the support that holds it, or -1. */
  private int[] holders = new int[0];

  private final Map<Integer, HeldMotions> frames = new TreeMap<>();
  private final double tolerance;

  /** What one support asks of one axis, at those of its nodes that this rank found. */
  private record Demand(int support, int axis, int[] nodes, double[] values) {}

  /**
   * Applies the supports that are not rigid. Collective.
   *
   * @param elsewhere the largest displacement that rigid regions prescribe
   */
  Holds(Space space, List<Support> supports, List<FineSelection> selections, double elsewhere) {
    this.space = space;
    this.supports = supports;
    fixed = new byte[space.nodeCount()];

    List<Demand> demands = new ArrayList<>();
    Map<Integer, List<Restraint>> oblique = new TreeMap<>();
    for (int index = 0; index < supports.size(); index++) {
      Support support = supports.get(index);
      if (support.rigid() == null && support.axes() == null) {
        addDemands(index, selections.get(index), demands);
      }
      if (support.rigid() == null && (support.axes() != null || support.normal() != null)) {
        Oblique.addTo(oblique, space, support, index, selections.get(index));
      }
    }
    demands.forEach(this::take);
    agreeOnSharedNodes();
    tolerance =
        AGREEMENT * space.communicator().max(Math.max(elsewhere, largest(demands, oblique)))
            + ROUNDING * BoundingBox.of(space.coarse().coordinates()).diagonal();
    space
        .communicator()
        .collectively(
            () -> {
              demands.forEach(this::requireAgreement);
              oblique.forEach(this::addOblique);
            });
  }

  /** For each node, bit c is set if component c is prescribed. */
  byte[] fixed() {
    return fixed;
  }

  /** A new array of three values for each node, with no part in its free directions. */
  double[] values() {
    double[] all = new double[3 * fixed.length];
    for (int slot = 0; slot < slotNodes.size(); slot++) {
      System.arraycopy(values, 3 * slot, all, 3 * slotNodes.get(slot), 3);
    }
    return all;
  }

  /** One of those values, of a node among the {@link #nodes}. */
  double value(int component) {
    return values[3 * slots.get(component / 3) + component % 3];
  }

  /** The nodes at which it {@link #holds} anything, ascending. */
  int[] nodes() {
    IntList held = new IntList();
    for (int slot = 0; slot < slotNodes.size(); slot++) {
      if (holds(slotNodes.get(slot))) {
        held.add(slotNodes.get(slot));
      }
    }
    int[] nodes = held.toArray();
    Arrays.sort(nodes);
    return nodes;
  }

  /** Where a node's three values and holders start. A new node is free. */
  private int place(int node) {
    int slot = slots.intern(node);
    if (slot == slotNodes.size()) {
      slotNodes.add(node);
      if (3 * slot == values.length) {
        values = Arrays.copyOf(values, 6 * slot + 48);
        holders = Arrays.copyOf(holders, values.length);
        Arrays.fill(holders, 3 * slot, holders.length, -1);
      }
    }
    return 3 * slot;
  }

  /** The support that holds a component of a node that has no frame, or -1. */
  int holder(int component) {
    int slot = slots.get(component / 3);
    return slot < 0 ? -1 : holders[3 * slot + component % 3];
  }

  Map<Integer, HeldMotions> frames() {
    return frames;
  }

  /** By how much two prescribed displacements may differ. */
  double tolerance() {
    return tolerance;
  }

  boolean holds(int node) {
    return fixed[node] != 0 || (!frames.isEmpty() && frames.containsKey(node));
  }

  /** The projection of a node's displacement on its free directions. */
  double[] freedom(int node) {
    HeldMotions frame = frames.get(node);
    double[] projector = frame == null ? new double[9] : frame.freedom();
    for (int axis = 0; frame == null && axis < 3; axis++) {
      projector[4 * axis] = 1 - (fixed[node] >> axis & 1);
    }
    return projector;
  }

  /** Those that hold a node, which are independent. */
  List<Restraint> restraints(int node) {
    HeldMotions frame = frames.get(node);
    if (frame != null) {
      return frame.restraints();
    }
    List<Restraint> list = new ArrayList<>(3);
    for (int axis = 0, at = 3 * slots.get(node); at >= 0 && axis < 3; axis++, at++) {
      if (holders[at] >= 0) {
        double[] position = Vectors.at(space.coordinates(), node);
        list.add(Restraint.along(holders[at], position, Vectors.axis(axis), values[at]));
      }
    }
    return list;
  }

  /** Shares out the held part of the force on a node. */
  void addReactions(int node, double[] force, Reactions reactions) {
    HeldMotions frame = frames.get(node);
    double[] shares = frame == null ? null : frame.shares(force);
    List<Restraint> list = restraints(node);
    for (int k = 0; k < list.size(); k++) {
      Restraint one = list.get(k);
      double share = shares == null ? Vectors.dot(force, one.direction()) : shares[k];
      reactions.addForce(one.support(), one.position(), Vectors.times(share, one.direction()), 1);
    }
  }

  /** Adds the frames to a hash, and the components held along x, y and z if they count. */
  void sign(Signing hash, boolean withFixed) {
    for (int node = 0; withFixed && node < fixed.length; node++) {
      if (fixed[node] != 0) {
        hash.add(8L * node + fixed[node]);
      }
    }
    frames.forEach(
        (node, frame) -> {
          hash.add(node);
          hash.add(frame.freedom());
        });
  }

  /** Sets a node free. */
  void release(int node) {
    fixed[node] = 0;
    int at = place(node);
    Arrays.fill(values, at, at + 3, 0);
    Arrays.fill(holders, at, at + 3, -1);
    frames.remove(node);
  }

  private void addDemands(int index, FineSelection selection, List<Demand> demands) {
    Support support = supports.get(index);
    int[] nodes = selection.points().get(0, space.nodeCount()).stream().toArray();
    String[] subjects = PointBatch.componentSubjects(support.place(), "the displacement");
    for (int axis = 0; axis < 3; axis++) {
      Field field = support.component(axis);
      String subject = subjects[axis];
      if (field != null) {
        double[] found =
            space
                .communicator()
                .collectively(
                    () -> PointBatch.valuesAt(field, space.coordinates(), nodes, subject));
        demands.add(new Demand(index, axis, nodes, found));
      }
    }
  }

  /** Holds what no earlier support does. */
  private void take(Demand demand) {
    for (int i = 0; i < demand.nodes().length; i++) {
      int node = demand.nodes()[i];
      if (holder(3 * node + demand.axis()) < 0) {
        hold(node, demand.axis(), demand.support(), demand.values()[i]);
      }
    }
  }

  private void hold(int node, int axis, int support, double value) {
    int at = place(node) + axis;
    holders[at] = support;
    values[at] = value;
    fixed[node] |= (byte) (1 << axis);
  }

  /** A rank may share a node with a supported face and have no part of that face. Collective. */
  private void agreeOnSharedNodes() {
    int[] nodes = space.shared().sharedNodes();
    double[] precedence = new double[3 * nodes.length];
    for (int i = 0; i < precedence.length; i++) {
      int holder = fixed[nodes[i / 3]] == 0 ? -1 : holder(3 * nodes[i / 3] + i % 3);
      precedence[i] = holder < 0 ? 0 : supports.size() - holder;
    }
    double[] mine = precedence.clone();
    space.shared().alone().max(precedence, 3);
    for (int i = 0; i < mine.length; i++) {
      boolean leads = mine[i] > 0 && mine[i] == precedence[i];
      mine[i] = leads ? value(3 * nodes[i / 3] + i % 3) : Double.NEGATIVE_INFINITY;
    }
    space.shared().alone().max(mine, 3);
    for (int i = 0; i < mine.length; i++) {
      if (precedence[i] > 0) {
        hold(nodes[i / 3], i % 3, supports.size() - (int) precedence[i], mine[i]);
      }
    }
  }

  private static double largest(List<Demand> demands, Map<Integer, List<Restraint>> oblique) {
    double largest = 0;
    for (Demand demand : demands) {
      for (double value : demand.values()) {
        largest = Math.max(largest, Math.abs(value));
      }
    }
    for (List<Restraint> list : oblique.values()) {
      for (Restraint restraint : list) {
        largest = Math.max(largest, Math.abs(restraint.value()));
      }
    }
    return largest;
  }

  private void requireAgreement(Demand demand) {
    for (int i = 0; i < demand.nodes().length; i++) {
      int at = place(demand.nodes()[i]) + demand.axis();
      if (Math.abs(demand.values()[i] - values[at]) > tolerance) {
        double[] position = Vectors.at(space.coordinates(), demand.nodes()[i]);
        throw Restraint.along(
                demand.support(), position, Vectors.axis(demand.axis()), demand.values()[i])
            .conflict(supports, holders[at], values[at]);
      }
    }
  }

  private void addOblique(int node, List<Restraint> more) {
    List<Restraint> all = new ArrayList<>(restraints(node));
    all.addAll(more);
    all.sort(Comparator.comparingInt(Restraint::support));
    HeldMotions frame = new HeldMotions(3);
    for (Restraint one : all) {
      if (!frame.add(one, one.direction()) && !frame.meets(one, one.direction(), tolerance)) {
        throw conflict(one, frame, one.direction());
      }
    }
    release(node);
    int at = place(node);
    if (frame.restraints().stream().anyMatch(one -> one.axis() < 0)) {
      frames.put(node, frame);
      System.arraycopy(frame.offset(), 0, values, at, 3);
      return;
    }
    for (Restraint one : frame.restraints()) {
      hold(node, one.axis(), one.support(), frame.offset()[one.axis()]);
    }
  }

  /** The error for a restraint whose row others hold at another value. */
  InputException conflict(Restraint restraint, HeldMotions others, double[] row) {
    return restraint.conflict(supports, others.nearest(row).support(), others.implied(row));
  }
}
