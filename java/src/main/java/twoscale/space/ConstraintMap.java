package twoscale.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.Blocks;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Vectors;
import twoscale.model.ElasticProblem;
import twoscale.model.MeanStrain;
import twoscale.parallel.IntList;
import twoscale.parallel.Threads;
import twoscale.space.tie.TieBond;

/**
 * The map u = C·û + g from the unknowns û of a system's {@link #rows} to the displacement u of
 * every point. It has three stages: each row is projected on its free directions and gets its
 * prescribed values; the nodes of ties and rigid regions follow rows; and hanging points and
 * periodic copies follow nodes. A mean strain adds its own displacement to all. Displacements and
 * nodal forces are numbered as the space's points, and everything that a solver sees as the rows.
 */
public final class ConstraintMap {
  private static final byte ALL = 7;

  private final Space space;
  private final Supports supports;
  private final Holds holds;
  private final @Nullable Followers followers;
  private final @Nullable MeanStrain meanStrain;
  private final byte[] fixed;

  /** The prescribed values that are not zero, and their places in a vector of the rows. */
  private final double[] nonzeros;

  private final int[] places;

  /** By row, the projection on the free directions where those are not x, y or z. */
  private final Map<Integer, double[]> projectors = new HashMap<>();

  private ConstraintMap(Space space, ElasticProblem problem) {
    this.space = space;
    meanStrain = problem.meanStrain();
    supports = new Supports(space, problem.supports());
    holds = supports.holds();
    followers = Followers.of(space, problem.ties(), holds, supports.rigids());
    boolean plain = followers == null && holds.frames().isEmpty();
    fixed = plain ? holds.fixed() : new byte[rows().nodeCount()];
    for (int node = 0; !plain && node < space.nodeCount(); node++) {
      fixed[row(node)] = holds.fixed()[node];
    }
    holds.frames().forEach((node, frame) -> setFreedom(row(node), frame.freedom()));
    IntList found = new IntList();
    IntToDoubleFunction valueAt = holds::value;
    if (followers == null) {
      for (int node : holds.nodes()) {
        listNonzeros(3 * node, 3 * node + 3, valueAt, found);
      }
    } else {
      double[] values = holdFollowed(followers);
      valueAt = at -> values[at];
      listNonzeros(0, values.length, valueAt, found);
    }
    places = found.toArray();
    nonzeros = Arrays.stream(places).mapToDouble(valueAt).toArray();
  }

  private static void listNonzeros(int from, int to, IntToDoubleFunction values, IntList found) {
    for (int at = from; at < to; at++) {
      if (values.applyAsDouble(at) != 0) {
        found.add(at);
      }
    }
  }

  /** Holds the rows that ties and rigid regions add or replace, and returns all rows' values. */
  private double[] holdFollowed(Followers all) {
    double[] values = all.toRows(holds.values(), false);
    all.foreignFreedom().forEach(this::setFreedom);
    all.links().keySet().forEach(node -> setFreedom(row(node), new double[9]));
    forEachCarried(
        (rigid, unknown, at) -> {
          values[at] = rigids().get(rigid).offset(unknown);
          fixed[at / 3] |=
              (byte) (unknown < rigids().get(rigid).restraints().size() ? 1 << (at % 3) : 0);
        });
    return values;
  }

  /**
   * Applies the supports and the ties. Collective.
   *
   * @throws InputException on every rank, if a region is unknown or empty, a value is not finite,
   *     two supports conflict, or a tie joins nothing
   */
  public static ConstraintMap of(Space space, ElasticProblem problem) {
    return new ConstraintMap(space, problem);
  }

  private void setFreedom(int row, double[] projector) {
    int mask = 0;
    boolean aligned = true;
    for (int i = 0; i < 9; i++) {
      aligned &= projector[i] == 0 || (i % 4 == 0 && projector[i] == 1);
      mask |= (i % 4 == 0 && projector[i] == 0) ? 1 << (i / 4) : 0;
    }
    fixed[row] = (byte) (aligned ? mask : 0);
    projectors.remove(row);
    if (!aligned) {
      projectors.put(row, projector);
    }
  }

  /** One of the six unknowns of a rigid region, and its index in a vector of the rows. */
  @FunctionalInterface
  private interface Carried {
    void visit(int rigid, int unknown, int at);
  }

  private void forEachCarried(Carried visitor) {
    for (int k = 0; followers != null && k < 6 * rigids().size(); k++) {
      if (followers.carrierRow(k / 3) >= 0) {
        visitor.visit(k / 6, k % 6, 3 * followers.carrierRow(k / 3) + k % 3);
      }
    }
  }

  /** The space whose nodes are the system's rows: the same one, but for ties and rigid regions. */
  public Space rows() {
    return followers == null ? space : followers.rows();
  }

  public int row(int node) {
    return followers == null ? node : followers.row(node);
  }

  /** The nested meshes below the rows. */
  public Hierarchy hierarchy() {
    return new Hierarchy(space, followers);
  }

  public Supports supports() {
    return supports;
  }

  private List<RigidRegion> rigids() {
    return supports.rigids();
  }

  public List<TieBond> bonds() {
    return followers == null ? List.of() : followers.bonds();
  }

  /** A place where the ties do not pass a uniform stress, or null. */
  public double @Nullable [] inexactTie() {
    return followers == null ? null : followers.inexactPlace();
  }

  /** For each row, bit c is set if component c is no unknown. Consistent. */
  public byte[] fixed() {
    return fixed;
  }

  /** A new array of three values for each row, zero where free. Consistent. */
  public double[] values() {
    return plusValues(new double[3 * fixed.length]);
  }

  /** One of the {@link #values}. */
  public double value(int at) {
    int found = Arrays.binarySearch(places, at);
    return found < 0 ? 0 : nonzeros[found];
  }

  private double[] plusValues(double[] vector) {
    for (int k = 0; k < places.length; k++) {
      vector[places[k]] += nonzeros[k];
    }
    return vector;
  }

  /** A row's projection on its free directions, or null if {@link #fixed} tells them. */
  public double @Nullable [] projector(int row) {
    return projectors.get(row);
  }

  /** The nodes that follow others or have a {@link #projector}. */
  public BitSet alteredNodes() {
    BitSet nodes = new BitSet();
    holds.frames().keySet().forEach(nodes::set);
    if (followers != null) {
      followers.links().keySet().forEach(nodes::set);
    }
    return nodes;
  }

  /** A node's rows of C, but for what {@link #fixed} takes out. Not to be changed. */
  public Combination link(int node) {
    Combination own = followers == null ? null : followers.links().get(node);
    Combination raw = own == null ? Combination.of(row(node)) : own;
    boolean asItIs = true;
    for (int k = 0; k < raw.count(); k++) {
      asItIs &= projector(raw.source(k)) == null && (own == null || fixed[raw.source(k)] != ALL);
    }
    if (asItIs) {
      return raw;
    }
    Combination link = new Combination();
    for (int k = 0; k < raw.count(); k++) {
      double[] projector = projectors.get(raw.source(k));
      double[] block = Arrays.copyOfRange(raw.blocks(), 9 * k, 9 * k + 9);
      if (own == null || fixed[raw.source(k)] != ALL) {
        link.add(raw.source(k), 1, projector == null ? block : Blocks.product(block, projector), 0);
      }
    }
    return link;
  }

  /**
   * Whether a matrix for one map serves another, once its {@link #fixed} is applied. Collective.
   */
  public boolean isLike(ConstraintMap other) {
    return !space
        .communicator()
        .any(followers != other.followers || supports.signature() != other.supports.signature());
  }

  /** C·û + g: the displacement of every point, from three unknowns for each row. Collective. */
  public double[] displacement(double[] unknowns) {
    double[] total = Arrays.copyOf(unknowns, 3 * Math.max(fixed.length, space.pointCount()));
    clearPrescribed(total);
    return expand(plusValues(total));
  }

  /** g: the displacement while the unknowns are zero. Collective. */
  public double[] offset() {
    return expand(plusValues(new double[3 * Math.max(fixed.length, space.pointCount())]));
  }

  private double[] expand(double[] rowValues) {
    double[] points =
        space.links().expand(followers == null ? rowValues : followers.expand(rowValues));
    addMeanStrain(1, points);
    return points;
  }

  /** Adds a multiple of the mean strain's own displacement to that of the first points. */
  private void addMeanStrain(double factor, double[] values) {
    MeanStrain strain = meanStrain;
    if (strain != null) {
      double[] centre = BoundingBox.of(space.coarse().coordinates()).centre();
      space
          .threads()
          .forRanges(
              values.length / 3,
              (from, to) -> strain.addTo(values, factor, space.coordinates(), centre, from, to));
    }
  }

  /** The unknowns that give a displacement of the nodes, or come near to it. Collective. */
  public double[] unknowns(double[] displacement) {
    double[] unknowns =
        followers == null
            ? Arrays.copyOf(displacement, 3 * fixed.length)
            : followers.toRows(displacement, false);
    addMeanStrain(-1, unknowns);
    List<double[]> fits = new ArrayList<>();
    rigids().forEach(rigid -> fits.add(rigid.fit(displacement)));
    forEachCarried((rigid, unknown, at) -> unknowns[at] = fits.get(rigid)[unknown]);
    clearPrescribed(unknowns);
    return unknowns;
  }

  /**
   * The forces on the rows, held directions included, from consistent ones on the nodes. It is the
   * argument itself if the rows are the nodes. Collective.
   */
  public double[] onRows(double[] forces) {
    return followers == null ? forces : followers.toRows(forces, true);
  }

  /** How many unknowns are free, over all ranks. Collective. */
  public long freeUnknowns() {
    long free = 3L * (fixed.length - rows().shared().foreignNodes().length);
    for (int row = 0; row < fixed.length; row++) {
      if (fixed[row] != 0 && rows().shared().owns(row)) {
        free -= Integer.bitCount(fixed[row]);
      }
    }
    for (Map.Entry<Integer, double[]> entry : projectors.entrySet()) {
      if (rows().shared().owns(entry.getKey())) {
        free -= 3 - Math.round(Blocks.trace(entry.getValue(), 0));
      }
    }
    return space.communicator().sum(free);
  }

  /** Takes all that is no unknown out of a vector of the rows. */
  public void clearPrescribed(double[] vector) {
    for (int row = 0; row < fixed.length; row++) {
      for (int axis = 0; fixed[row] != 0 && axis < 3; axis++) {
        if ((fixed[row] >> axis & 1) != 0) {
          vector[3 * row + axis] = 0;
        }
      }
    }
    projectors.forEach(
        (row, projector) ->
            System.arraycopy(Blocks.times(projector, vector, row), 0, vector, 3 * row, 3));
  }

  /**
   * Shares out among the supports what it takes to hold a displacement. Collective.
   *
   * @param forces consistent, and right at least on the nodes that are held or follow others
   */
  public Reactions reactions(double[] forces, double[] displacement) {
    double[] onRows = onRows(forces);
    Reactions reactions = supports.newReactions();
    for (int node : holds.nodes()) {
      if (space.shared().owns(node)) {
        holds.addReactions(node, Vectors.at(onRows, row(node)), reactions);
      }
    }
    double[][] carried = ownedCarried(onRows);
    for (int rigid = 0; rigid < carried.length; rigid++) {
      rigids().get(rigid).addReactions(carried[rigid], reactions);
    }
    supports.springs().forEachReaction(displacement, reactions);
    return reactions.complete(space.communicator());
  }

  /**
   * The force on the first side of each of the {@link #bonds}, from the same forces. Collective.
   */
  public List<double[]> bondForces(double[] forces) {
    return followers == null ? List.of() : followers.bondForces(forces);
  }

  /** Adds up consistent forces on the rows. Collective. */
  public Resultant resultant(double[] onRows, double[] centre) {
    Resultant resultant = new Resultant(centre);
    Resultant[] shares = new Resultant[space.threads().count()];
    space
        .threads()
        .forEach(shares.length, k -> shares[k] = resultant(onRows, centre, k, shares.length));
    Arrays.stream(shares).forEach(resultant::add);
    double[][] carried = ownedCarried(onRows);
    for (int rigid = 0; rigid < carried.length; rigid++) {
      rigids().get(rigid).addTo(resultant, carried[rigid]);
    }
    return resultant.complete(space.communicator());
  }

  private Resultant resultant(double[] onRows, double[] centre, int share, int shares) {
    Resultant resultant = new Resultant(centre);
    int end = Threads.bound(space.nodeCount(), share + 1, shares);
    for (int node = Threads.bound(space.nodeCount(), share, shares); node < end; node++) {
      if (space.shared().owns(node)) {
        resultant.addForce(space.coordinates(), node, onRows, row(node));
      }
    }
    return resultant;
  }

  /** The six values of each rigid region, on rank 0 alone. Collective. */
  private double[][] ownedCarried(double[] onRows) {
    if (rigids().isEmpty()) {
      return new double[0][];
    }
    double[] all = new double[6 * rigids().size()];
    forEachCarried(
        (rigid, unknown, at) ->
            all[6 * rigid + unknown] = rows().shared().owns(at / 3) ? onRows[at] : 0);
    space.communicator().sum(all);
    double[][] each = new double[space.communicator().rank() == 0 ? rigids().size() : 0][];
    Arrays.setAll(each, rigid -> Arrays.copyOfRange(all, 6 * rigid, 6 * rigid + 6));
    return each;
  }
}
