package twoscale.adapt;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import twoscale.elasticity.FineSystem;
import twoscale.elasticity.Loads;
import twoscale.mesh.Numbers;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Vectors;
import twoscale.model.ElasticProblem;
import twoscale.model.Load;
import twoscale.model.Support;
import twoscale.space.Space;
import twoscale.space.Supports;

/**
 * The supports and forces that act on a point or a curve. Their energy has no bound, so the cells
 * near them are left out of the error. A support that carries no force, as one that only stops a
 * balanced body from drifting, does no harm and is not among them.
 */
public final class Concentrations {
  /** The radius that is left out, as a share of the edge of a cube with the body's volume. */
  private static final double RADIUS = 0.15;

  /** A support's force counts if it exceeds all forces times the accuracy times this. */
  private static final double CARRIES = 0.02;

  /** Of more forces than this, none is named alone. */
  private static final int MOST_NAMED_FORCES = 8;

  private final Space space;
  private final double radius;
  private final BitSet nodes = new BitSet();
  private final List<String> culprits = new ArrayList<>();

  /** The nodes of all ranks, by the cube of a grid, as wide as the radius, that they are in. */
  private final Map<Cube, List<double[]>> grid = new HashMap<>();

  private final BitSet cells = new BitSet();

  private record Cube(long x, long y, long z) {}

  /** Looks at a solved system. Collective. */
  public Concentrations(FineSystem system, double[] displacement, double accuracy) {
    space = system.space();
    radius =
        new BigDecimal(RADIUS * Math.cbrt(space.coarse().volume()), new MathContext(2))
            .doubleValue();
    addSupports(system, displacement, accuracy);
    addForces(system.problem(), system.constraints().supports());
    if (!culprits.isEmpty()) {
      fillGrid();
      double[] centre = new double[3];
      for (int cell = 0; cell < space.cellCount(); cell++) {
        for (int axis = 0; axis < 3; axis++) {
          centre[axis] = Tetrahedron.centroid(space.coordinates(), space.cells(), cell, axis);
        }
        cells.set(cell, touches(centre, radius));
      }
    }
  }

  /** This rank's cells that are left out. */
  public BitSet cells() {
    return cells;
  }

  /** What to tell the user, for each culprit. The same on every rank. */
  public List<String> notices() {
    String consequence =
        " on a point or a curve, where the stress and the displacement grow without bound. The"
            + " accuracy does not cover what is within "
            + Numbers.text(radius)
            + " of it. Spread it over a face if that part matters.";
    return culprits.stream().map(culprit -> culprit + consequence).toList();
  }

  /** Whether one of their nodes is within a distance, of at most the radius, from a position. */
  boolean touches(double[] position, double distance) {
    double reach = Math.min(radius, distance) + 1e-9 * radius;
    Cube home = cube(position);
    for (int k = 0; k < 27 && !grid.isEmpty(); k++) {
      Cube cube = new Cube(home.x() + k % 3 - 1, home.y() + k / 3 % 3 - 1, home.z() + k / 9 - 1);
      for (double[] node : grid.getOrDefault(cube, List.of())) {
        if (Vectors.distance(position, node, 0) <= reach) {
          return true;
        }
      }
    }
    return false;
  }

  private void addSupports(FineSystem system, double[] displacement, double accuracy) {
    double[] reactions = system.supportForces(displacement);
    Supports held = system.constraints().supports();
    List<Support> supports = system.problem().supports();
    double[] carried = new double[supports.size() + 1];
    BitSet lone = new BitSet();
    for (int axis = 0; axis < 3; axis++) {
      int component = axis;
      BitSet alone = onNoFace(node -> held.holder(3 * node + component) >= 0);
      for (int node = 0, at = axis; node < space.nodeCount(); node++, at += 3) {
        if (space.shared().owns(node)) {
          double reaction = held.holder(at) >= 0 ? Math.abs(reactions[at]) : 0;
          double load = at < system.applied().length ? system.applied()[at] : 0;
          double heat =
              at < system.loads().length
                  ? Loads.THERMAL_SHARE * Math.abs(system.loads()[at] - load)
                  : 0;
          carried[supports.size()] += reaction + Math.abs(load) + heat;
          if (alone.get(node) && !held.isHeldOverAnArea(at)) {
            carried[held.holder(at)] += reaction;
            lone.set(at);
          }
        }
      }
    }
    space.communicator().sum(carried);
    double least = CARRIES * accuracy * carried[supports.size()];
    lone.stream().filter(at -> carried[held.holder(at)] > least).forEach(at -> nodes.set(at / 3));
    for (int k = 0; k < supports.size(); k++) {
      if (carried[k] > least) {
        culprits.add(supports.get(k).place() + ": \"" + supports.get(k).name() + "\" bears");
      }
    }
  }

  private void addForces(ElasticProblem problem, Supports held) {
    List<Load> forces = problem.loads().stream().filter(Load.Total.class::isInstance).toList();
    int together = forces.size() <= MOST_NAMED_FORCES ? 1 : forces.size();
    for (int first = 0; first < forces.size(); first += together) {
      double[] nodal = Loads.of(space, problem.withLoads(forces.subList(first, first + together)));
      IntPredicate loaded = node -> Vectors.length(Vectors.at(nodal, node)) > 0;
      BitSet alone = onNoFace(loaded);
      Arrays.stream(alone.stream().toArray()).filter(held::spreadsForces).forEach(alone::clear);
      if (space.communicator().any(!alone.isEmpty())) {
        nodes.or(alone);
        culprits.add(
            together == 1 ? forces.get(first).place() + ": the force acts" : "loads: a force acts");
      }
    }
  }

  /**
   * The chosen nodes that are on no chosen face. The middles speak for a quadratic face, since an
   * even load gives its corners nothing. Collective.
   */
  private BitSet onNoFace(IntPredicate choice) {
    boolean[] chosen = new boolean[space.nodeCount()];
    for (int node = 0; node < chosen.length; node++) {
      chosen[node] = choice.test(node);
    }
    int width = space.element().size();
    int[] points = space.cellPoints();
    int[][] faces = facePoints();
    int speaker = faces[0].length - 3;
    boolean[] spread = new boolean[chosen.length];
    for (int start = 0; start < points.length; start += width) {
      for (int[] face : faces) {
        if (chosen[points[start + face[speaker]]]
            && chosen[points[start + face[speaker + 1]]]
            && chosen[points[start + face[speaker + 2]]]) {
          for (int point : face) {
            spread[points[start + point]] = true;
          }
        }
      }
    }
    space.shared().any(spread);
    BitSet alone = new BitSet();
    for (int node = 0; node < chosen.length; node++) {
      if (chosen[node] && !spread[node]) {
        alone.set(node);
      }
    }
    return alone;
  }

  /** Each face's points among those of a cell: the corners, and then any middles. */
  private int[][] facePoints() {
    int[][] faces = new int[4][3 * space.order()];
    for (int face = 0; face < 4; face++) {
      for (int k = 0; k < faces[face].length; k++) {
        faces[face][k] =
            space
                .element()
                .between(
                    Tetrahedron.faceCorner(face, k % 3),
                    Tetrahedron.faceCorner(face, (k + k / 3) % 3));
      }
    }
    return faces;
  }

  private void fillGrid() {
    double[] mine =
        nodes.stream()
            .mapToObj(node -> Vectors.at(space.coordinates(), node))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    for (double[] theirs : space.communicator().allGather(mine)) {
      for (int node = 0; node < theirs.length / 3; node++) {
        double[] position = Vectors.at(theirs, node);
        grid.computeIfAbsent(cube(position), cube -> new ArrayList<>()).add(position);
      }
    }
  }

  private Cube cube(double[] position) {
    return new Cube(
        (long) Math.floor(position[0] / radius),
        (long) Math.floor(position[1] / radius),
        (long) Math.floor(position[2] / radius));
  }
}
