package twoscale.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tripod;
import twoscale.mesh.Vectors;
import twoscale.space.ConstraintMap;
import twoscale.space.Restraint;
import twoscale.space.RigidRegion;
import twoscale.space.Space;
import twoscale.space.tie.TieBond;

/**
 * The <em>units</em> of a model, each of which can move without strain only as one: the bodies of
 * the mesh and the rigid regions, merged wherever a tie or a region joins them over an area.
 */
final class Assembly {
  /** Points are in line if they leave it by less than this share of its length. */
  private static final double IN_LINE = 1e-6;

  private final Space space;
  private final ConstraintMap constraints;
  private final Mesh mesh;
  private final SolidParts bodies;
  private final List<RigidRegion> rigids;

  /** For each body and then each rigid region, its unit. */
  private final int[] units;

  private final List<Integer> firstMembers = new ArrayList<>();
  private final List<BoundingBox> bounds = new ArrayList<>();
  private final List<Pivot> pivots = new ArrayList<>();

  /** A point at which two units move together. Two of them make a hinge. */
  record Pivot(double[] position, int unit, int other) {
    Pivot reversed() {
      return new Pivot(position, /* unit= */ other, /* other= */ unit);
    }
  }

  /** Collective. */
  Assembly(Space space, ConstraintMap constraints) {
    this.space = space;
    this.constraints = constraints;
    mesh = space.coarse().original();
    bodies = SolidParts.of(space);
    rigids = constraints.supports().rigids();
    units = new int[bodies.count() + rigids.size()];
    Arrays.setAll(units, member -> member);
    pivots.addAll(bodies.pivots());
    for (TieBond bond : constraints.bonds()) {
      bond.grips().forEach(grip -> join(grip.firstBody(), grip.secondBody(), grip.feet()));
    }
    for (int rigid = 0; rigid < rigids.size(); rigid++) {
      int member = bodies.count() + rigid;
      feetByBody(rigids.get(rigid)).forEach((body, feet) -> join(body, member, feet));
    }
    number();
    pivots.replaceAll(p -> new Pivot(p.position(), units[p.unit()], units[p.other()]));
    pivots.removeIf(pivot -> pivot.unit() == pivot.other());
  }

  /** Collective. */
  private Map<Integer, List<double[]>> feetByBody(RigidRegion rigid) {
    Map<Integer, List<double[]>> mine = new HashMap<>();
    for (int node : rigid.nodes().stream().toArray()) {
      bodies.forEachAt(
          node,
          body ->
              mine.computeIfAbsent(body, key -> new ArrayList<>())
                  .add(Vectors.at(space.coordinates(), node)));
    }
    DoubleStream.Builder words = DoubleStream.builder();
    mine.forEach(
        (body, points) ->
            Tripod.of(points).feet().forEach(p -> words.add(p[0]).add(p[1]).add(p[2]).add(body)));
    Map<Integer, List<double[]>> all = new TreeMap<>();
    for (double[] some : space.communicator().allGather(words.build().toArray())) {
      for (int at = 0; at < some.length; at += 4) {
        all.computeIfAbsent((int) some[at + 3], body -> new ArrayList<>())
            .add(Arrays.copyOfRange(some, at, at + 3));
      }
    }
    return all;
  }

  private void join(int member, int other, List<double[]> points) {
    if (!points.isEmpty() && Tripod.of(points).stands(IN_LINE)) {
      units[Math.max(root(member), root(other))] = Math.min(root(member), root(other));
    } else {
      points.forEach(point -> pivots.add(new Pivot(point, member, other)));
    }
  }

  private int root(int member) {
    int root = member;
    while (units[root] != root) {
      root = units[root];
    }
    return root;
  }

  /** Each member points to an earlier one or to itself, so that one is numbered already. */
  private void number() {
    for (int member = 0; member < units.length; member++) {
      if (units[member] == member) {
        units[member] = count();
        firstMembers.add(member);
        bounds.add(
            member < bodies.count() ? new BoundingBox() : BoundingBox.of(mesh.coordinates()));
      } else {
        units[member] = units[units[member]];
      }
      if (member < bodies.count()) {
        bounds.get(units[member]).add(bodies.bounds(member));
      }
    }
  }

  int unitOf(int body) {
    return units[body];
  }

  int count() {
    return bounds.size();
  }

  RigidMotions motions(int unit) {
    return new RigidMotions(bounds.get(unit));
  }

  List<Pivot> pivots() {
    return pivots;
  }

  /** Visits all that the supports prescribe, each on one rank, with the unit that it acts on. */
  void forEachRestraint(ObjIntConsumer<Restraint> visitor) {
    constraints
        .supports()
        .forEachRestraint(
            (one, point) -> bodies.forEachAt(point, body -> visitor.accept(one, units[body])));
    for (int rigid = 0; space.communicator().rank() == 0 && rigid < rigids.size(); rigid++) {
      for (Restraint restraint : rigids.get(rigid).restraints()) {
        visitor.accept(restraint, units[bodies.count() + rigid]);
      }
    }
  }

  boolean isOfMesh() {
    return bodies instanceof SolidParts.OfMesh;
  }

  boolean isRigidRegion(int unit) {
    return firstMembers.get(unit) >= bodies.count();
  }

  /** Whether some bodies of the mesh are in other units. */
  boolean hasOtherBodies(int unit) {
    return Arrays.stream(units, 0, bodies.count()).anyMatch(other -> other != unit);
  }

  /** Words by which a user can find the unit. */
  String describe(int unit) {
    int first = firstMembers.get(unit);
    if (isRigidRegion(unit)) {
      return "the rigid region \"" + rigids.get(first - bodies.count()).support().name() + '"';
    }
    long others = Arrays.stream(units, 0, bodies.count()).filter(u -> u == unit).count() - 1;
    if (others == 0) {
      return bodies.describe(first);
    }
    return hasOtherBodies(unit)
        ? bodies.describe(first) + ", with the " + others + " joined to it,"
        : "the assembly";
  }
}
