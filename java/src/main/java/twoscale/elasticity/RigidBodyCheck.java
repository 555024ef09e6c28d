package twoscale.elasticity;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import twoscale.InputException;
import twoscale.elasticity.Assembly.Pivot;
import twoscale.model.ElasticProblem;
import twoscale.model.Support;
import twoscale.space.ConstraintMap;
import twoscale.space.Restraint;
import twoscale.space.Space;

/**
 * Proves that the supports stop every rigid motion, without the stiffness matrix.
 *
 * <p>Each restraint acts as a unit spring on the six rigid motions of its body, which is one unit
 * of the {@link Assembly}, and each point that two bodies share as three springs between them. What
 * no spring resists is free.
 */
public final class RigidBodyCheck {
  /** The square of the shortest lever that counts, a millionth of the body's size. */
  private static final double NEGLIGIBLE = 1e-12;

  /** The dense test of bodies that lean on each other takes about a second at this size. */
  private static final int LARGEST_LINKAGE = 200;

  /** A normal that is read off the mesh holds nothing by so many times its doubt. */
  private static final double DOUBTS = 2;

  /** The most that a doubt counts for, in radians. */
  private static final double LARGEST_DOUBT = 0.1;

  /** A support counts so little that its doubts take no more than this from the others. */
  private static final double DOUBTFUL = 1e-9;

  /** The springs between six motions, their number, and their squared doubts. */
  private static final int SUMS = 38;

  private final Assembly bodies;
  private final RigidMotions[] motions;
  private final double[][][] grounding;
  private final List<List<Pivot>> joints = new ArrayList<>();
  private final boolean[] cleared;

  private RigidBodyCheck(Assembly bodies) {
    this.bodies = bodies;
    motions = new RigidMotions[bodies.count()];
    grounding = new double[bodies.count()][6][6];
    cleared = new boolean[bodies.count()];
    for (int body = 0; body < bodies.count(); body++) {
      motions[body] = bodies.motions(body);
      joints.add(new ArrayList<>());
    }
    for (Pivot joint : bodies.pivots()) {
      joints.get(joint.unit()).add(joint);
      joints.get(joint.other()).add(joint.reversed());
    }
  }

  /**
   * Applies a problem's supports. Collective.
   *
   * @throws InputException on every rank, for a mistake in a support or if a body can still move
   */
  public static ConstraintMap checkedSupports(Space space, ElasticProblem problem) {
    ConstraintMap constraints = ConstraintMap.of(space, problem);
    // A homogenization's own supports hold its sample, with the help of any periodicity.
    if (problem.meanStrain() == null) {
      requireHeld(space, constraints, problem.supports());
    }
    return constraints;
  }

  /**
   * The pieces of a grid that the supports neither hold nor strain, so that leaving them out
   * changes no stress but that of their own loads. Collective.
   */
  public static BitSet loosePieces(Space space, ElasticProblem problem) {
    Assembly assembly = new Assembly(space, ConstraintMap.of(space, problem));
    RigidBodyCheck check = new RigidBodyCheck(assembly);
    check.addSupports(space);
    check.clearHeldBodies();
    BitSet strained = Strainless.strainedUnits(space, assembly, null);
    BitSet loose = new BitSet();
    for (int piece = SolidParts.of(space).count() - 1; piece >= 0; piece--) {
      loose.set(
          piece, !check.cleared[assembly.unitOf(piece)] && !strained.get(assembly.unitOf(piece)));
    }
    return loose;
  }

  private static void requireHeld(Space space, ConstraintMap constraints, List<Support> supports) {
    RigidBodyCheck check = new RigidBodyCheck(new Assembly(space, constraints));
    check.addSupports(space);
    check.clearHeldBodies();
    String place = supports.isEmpty() ? "supports: there are no supports" : supports.get(0).place();
    space
        .communicator()
        .collectively(
            () -> {
              check.requireNoLooseBody(place);
              check.requireNoMechanism(place);
            });
  }

  /**
   * Each support gets springs of total stiffness one on each body, so that a face of a million
   * nodes held along z does not drown the single node that is held along x.
   */
  private void addSupports(Space space) {
    Map<Long, double[]> bySupport = new TreeMap<>();
    bodies.forEachRestraint(
        (restraint, body) ->
            addRestraint(
                restraint,
                motions[body],
                bySupport.computeIfAbsent(
                    ((long) body << 32) | restraint.support(), key -> new double[SUMS])));
    long[][] keys =
        space.communicator().allGather(bySupport.keySet().stream().mapToLong(key -> key).toArray());
    long[] all = Arrays.stream(keys).flatMapToLong(Arrays::stream).sorted().distinct().toArray();
    double[] sums = new double[SUMS * all.length];
    bySupport.forEach(
        (key, mine) -> System.arraycopy(mine, 0, sums, SUMS * Arrays.binarySearch(all, key), SUMS));
    space.communicator().sum(sums);
    for (int k = 0; k < all.length; k++) {
      double divisor = Math.max(sums[SUMS * k + 36], sums[SUMS * k + 37] / DOUBTFUL);
      for (int i = 0; i < 36; i++) {
        grounding[(int) (all[k] >> 32)][i / 6][i % 6] += sums[SUMS * k + i] / divisor;
      }
    }
  }

  /**
   * Adds to the springs between six motions and to their count, less what a wrong normal may add.
   */
  private static void addRestraint(Restraint restraint, RigidMotions motions, double[] sums) {
    double doubt = Math.pow(DOUBTS * Math.min(LARGEST_DOUBT, restraint.doubt()), 2);
    addSquare(1, motions.effect(restraint), sums);
    for (int axis = 0; doubt > 0 && axis < 3; axis++) {
      addSquare(-doubt, motions.effect(restraint.position(), 0, axis), sums);
    }
    sums[36]++;
    sums[37] += doubt;
  }

  private static void addSquare(double factor, double[] effect, double[] sums) {
    for (int i = 0; i < 6; i++) {
      for (int j = 0; effect[i] != 0 && j < 6; j++) {
        sums[6 * i + j] += factor * effect[i] * effect[j];
      }
    }
  }

  /** A body that is held is ground to those that touch it, which may hold them in turn. */
  private void clearHeldBodies() {
    Deque<Integer> waiting = new ArrayDeque<>();
    for (int body = 0; body < bodies.count(); body++) {
      waiting.add(body);
    }
    while (!waiting.isEmpty()) {
      int body = waiting.remove();
      if (!cleared[body] && freeMotions(grounding[body]).isEmpty()) {
        cleared[body] = true;
        for (Pivot joint : joints.get(body)) {
          addSprings(
              grounding[joint.other()], joint.position(), joint.other(), 0, joint.other(), 0, 1);
          waiting.add(joint.other());
        }
      }
    }
  }

  /** Looks for a body that can move while all the others stay where they are. */
  private void requireNoLooseBody(String place) {
    for (int body = 0; body < bodies.count(); body++) {
      List<double[]> free = cleared[body] ? List.of() : freeMotions(stiffness(List.of(body)));
      if (!free.isEmpty()) {
        throw canMove(place, body, free);
      }
    }
  }

  /** Looks for bodies that can only move together, like the bars of a linkage. */
  private void requireNoMechanism(String place) {
    boolean[] seen = cleared.clone();
    for (int first = 0; first < bodies.count(); first++) {
      List<Integer> linkage = linkageFrom(first, seen);
      if (linkage.isEmpty() || linkage.size() > LARGEST_LINKAGE) {
        continue;
      }
      List<double[]> free = freeMotions(stiffness(linkage));
      if (!free.isEmpty()) {
        double[] motion = free.get(0);
        int most = 0;
        for (int i = 0; i < motion.length; i++) {
          most = Math.abs(motion[i]) > Math.abs(motion[most]) ? i : most;
        }
        int start = most - most % 6;
        double[] own = Arrays.copyOfRange(motion, start, start + 6);
        throw canMove(place, linkage.get(most / 6), List.of(own));
      }
    }
  }

  private List<Integer> linkageFrom(int first, boolean[] seen) {
    List<Integer> linkage = new ArrayList<>();
    if (!seen[first]) {
      seen[first] = true;
      linkage.add(first);
    }
    for (int i = 0; i < linkage.size(); i++) {
      for (Pivot joint : joints.get(linkage.get(i))) {
        if (!seen[joint.other()]) {
          seen[joint.other()] = true;
          linkage.add(joint.other());
        }
      }
    }
    return linkage;
  }

  /** The springs on the motions of some bodies while the others stand still. */
  private double[][] stiffness(List<Integer> moving) {
    double[][] matrix = new double[6 * moving.size()][6 * moving.size()];
    for (int i = 0; i < moving.size(); i++) {
      int body = moving.get(i);
      for (int row = 0; row < 6; row++) {
        System.arraycopy(grounding[body][row], 0, matrix[6 * i + row], 6 * i, 6);
      }
      for (Pivot joint : joints.get(body)) {
        int j = moving.indexOf(joint.other());
        if (!cleared[joint.other()]) {
          addSprings(matrix, joint.position(), body, i, body, i, 1);
        }
        if (j >= 0) {
          addSprings(matrix, joint.position(), body, i, joint.other(), j, -1);
        }
      }
    }
    return matrix;
  }

  private void addSprings(
      double[][] matrix,
      double[] point,
      int body,
      int blockRow,
      int other,
      int blockColumn,
      int sign) {
    for (int axis = 0; axis < 3; axis++) {
      double[] left = motions[body].effect(point, 0, axis);
      double[] right = motions[other].effect(point, 0, axis);
      for (int i = 0; i < 36; i++) {
        matrix[6 * blockRow + i / 6][6 * blockColumn + i % 6] += sign * left[i / 6] * right[i % 6];
      }
    }
  }

  private static List<double[]> freeMotions(double[][] stiffness) {
    double largest = 1;
    for (int i = 0; i < stiffness.length; i++) {
      largest = Math.max(largest, stiffness[i][i]);
    }
    return NullSpace.of(stiffness, NEGLIGIBLE * largest);
  }

  private InputException canMove(String place, int body, List<double[]> free) {
    String advice = ". Add supports that stop this rigid motion";
    if (bodies.isRigidRegion(body)) {
      advice = ". Its nodes lie in one line, which cannot turn it: hold that \"rotation\"";
    } else if (!joints.get(body).isEmpty()) {
      advice += ": it touches other bodies only at vertices or along edges, which act as hinges";
    } else if (bodies.hasOtherBodies(body) && bodies.isOfMesh()) {
      advice +=
          ", or join the bodies with \"ties\" or by meshing them together: it shares no node with the others";
    }
    return new InputException(
        place
            + ": "
            + bodies.describe(body)
            + " can still move: it is free to "
            + motions[body].describe(free)
            + advice);
  }
}
