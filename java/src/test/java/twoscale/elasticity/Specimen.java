package twoscale.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.linalg.DistributedMatrix;
import twoscale.mesh.Box;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.mesh.Zone;
import twoscale.model.ElasticProblem;
import twoscale.model.ElasticProblem.Vector;
import twoscale.model.Field;
import twoscale.model.Law;
import twoscale.model.Load;
import twoscale.model.Method;
import twoscale.model.Probe;
import twoscale.model.Region;
import twoscale.model.Solid;
import twoscale.model.SolverOptions;
import twoscale.model.Support;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;
import twoscale.post.Evaluation;
import twoscale.post.ExactSolution;
import twoscale.post.Probes;
import twoscale.post.Response;
import twoscale.run.Solvers;
import twoscale.solver.Solver;
import twoscale.space.ConstraintMap;
import twoscale.space.RefinementTargets;
import twoscale.space.Space;
import twoscale.voxel.VoxelGrid;

/**
 * A small problem for a test to build up and solve by plain conjugate gradients. Its coarse cells
 * are dealt out in turn, so that on several ranks nearly every face and edge is between two.
 */
final class Specimen {
  static final double YOUNG = 1000;
  static final double POISSON = 0.25;
  static final Field ZERO = Field.constant(0);
  static final Region EVERYWHERE = new Region.Everywhere();
  private static final Threads THREADS = new Threads(2);

  final Space mesh;
  private final List<Solid> materials = new ArrayList<>();
  private final List<Support> supports = new ArrayList<>();
  private final List<Load> loads = new ArrayList<>();

  /** A condition on a position. */
  interface Condition {
    boolean holds(double x, double y, double z);
  }

  Specimen(Mesh coarse, int levels) {
    this(coarse, levels, EVERYWHERE, Communicator.world());
  }

  Specimen(Mesh coarse, int levels, Region refined, Communicator communicator) {
    this(coarse, levels, refined, 1, communicator);
  }

  Specimen(Mesh coarse, int levels, Region refined, int order, Communicator communicator) {
    Zone zone = RefinementTargets.zone(coarse, levels, List.of(refined), communicator, THREADS);
    int[] ranks =
        IntStream.range(0, coarse.cellCount()).map(c -> c % communicator.size()).toArray();
    mesh = new Space(coarse, zone, ranks, order, communicator, THREADS);
    material(EVERYWHERE, Field.constant(YOUNG), POISSON);
  }

  Specimen(VoxelGrid grid, int order, Communicator communicator) {
    mesh = Space.ofVoxels(grid, order, communicator, THREADS);
    material(EVERYWHERE, Field.constant(YOUNG), POISSON);
  }

  /** The box from the origin to a corner, in bricks of the given side. */
  static Mesh box(double x, double y, double z, double side) {
    double[] corner = {x, y, z};
    int[] bricks = Arrays.stream(corner).mapToInt(size -> (int) Math.round(size / side)).toArray();
    return Box.mesh(new double[3], corner, bricks);
  }

  static Mesh withGroups(Mesh mesh, Group... more) {
    List<Group> groups = new ArrayList<>(mesh.groups());
    groups.addAll(List.of(more));
    return new Mesh(mesh.coordinates(), mesh.cells(), groups, mesh.midsides());
  }

  static int[] vertices(Mesh mesh, Condition condition) {
    double[] xyz = mesh.coordinates();
    return IntStream.range(0, mesh.vertexCount())
        .filter(v -> condition.holds(xyz[3 * v], xyz[3 * v + 1], xyz[3 * v + 2]))
        .toArray();
  }

  /** The group of all edges (1), faces (2) or cells (3) whose vertices satisfy a condition. */
  static Group group(Mesh mesh, String name, int number, int dimension, Condition condition) {
    List<Integer> chosen = Arrays.stream(vertices(mesh, condition)).boxed().toList();
    List<List<Integer>> members = new ArrayList<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int first = 4 * cell;
      for (int subset = 1; subset < 16; subset++) {
        int bits = subset;
        List<Integer> corners =
            IntStream.range(0, 4)
                .filter(k -> (bits >> k & 1) != 0)
                .mapToObj(k -> mesh.cells()[first + k])
                .sorted()
                .toList();
        if (corners.size() == dimension + 1 && chosen.containsAll(corners)) {
          members.add(dimension == 3 ? List.of(cell) : corners);
        }
      }
    }
    int[] flat = members.stream().distinct().flatMap(List::stream).mapToInt(v -> v).toArray();
    return new Group(name, number, dimension, flat);
  }

  static Region where(Condition condition) {
    return new Region.Where((x, y, z) -> condition.holds(x, y, z) ? 1 : 0);
  }

  static Region named(String name) {
    return new Region.Named(name);
  }

  static Vector vector(double x, double y, double z) {
    return new Vector(Field.constant(x), Field.constant(y), Field.constant(z));
  }

  Specimen material(Region region, Field young, double poisson) {
    materials.add(new Solid("materials", region, young, Field.constant(poisson), ZERO));
    return this;
  }

  /** A material that is stiffest along x. */
  Specimen fibres(Region region) {
    Law law = new Law.Orthotropic(vector(9, 4, 3), vector(0.3, 0.2, 0.25), vector(2, 1.5, 1));
    materials.add(new Solid("materials", region, law));
    return this;
  }

  Specimen support(
      String name, Region region, @Nullable Field x, @Nullable Field y, @Nullable Field z) {
    supports.add(new Support("supports[" + supports.size() + "]", name, region, x, y, z));
    return this;
  }

  /** Holds the named axes, such as "xz", at zero. */
  Specimen hold(String name, Region region, String axes) {
    return support(
        name,
        region,
        axes.contains("x") ? ZERO : null,
        axes.contains("y") ? ZERO : null,
        axes.contains("z") ? ZERO : null);
  }

  /** Prescribes a displacement on the whole boundary. */
  Specimen impose(Vector field) {
    return support("boundary", where((x, y, z) -> true), field.x(), field.y(), field.z());
  }

  Specimen load(Load load) {
    loads.add(load);
    return this;
  }

  ElasticProblem problem() {
    return new ElasticProblem(
        materials, supports, loads, ElasticProblem.DEFAULT_RESIDUAL_STIFFNESS);
  }

  ConstraintMap constraints() {
    return RigidBodyCheck.checkedSupports(mesh, problem());
  }

  double[] forces() {
    return Loads.of(mesh, problem());
  }

  /** The work of the loads on a displacement that is linear in each fine cell. */
  double work(Vector displacement) {
    double[] forces = forces();
    double[] values = sample(displacement);
    double sum = 0;
    for (int i = 0; i < forces.length; i++) {
      sum += mesh.shared().owns(i / 3) ? forces[i] * values[i] : 0;
    }
    return mesh.communicator().sum(sum);
  }

  double[] sample(Vector field) {
    return ExactSolution.on(mesh, field).nodal();
  }

  boolean holdsAt(Condition condition, int point) {
    double[] xyz = mesh.coordinates();
    return condition.holds(xyz[3 * point], xyz[3 * point + 1], xyz[3 * point + 2]);
  }

  /** Locates probes named 0, 1, 2 and so on. */
  Probes probes(double[]... points) {
    return Probes.locate(
        mesh,
        IntStream.range(0, points.length)
            .mapToObj(i -> new Probe("probes", "" + i, points[i][0], points[i][1], points[i][2]))
            .toList());
  }

  Response solve(@Nullable Vector exact, double[]... probes) {
    return evaluate(exact, probes).response();
  }

  Evaluation evaluate(@Nullable Vector exact, double[]... probes) {
    FineSystem system = FineSystem.assemble(mesh, problem(), new Timings());
    return Evaluation.of(
        system, system.constraints().displacement(solution(system)), probes(probes), exact);
  }

  /** Solves with one of the product's methods. */
  Response solveBy(Method method, @Nullable Vector exact) {
    FineSystem system = FineSystem.assemble(mesh, problem(), new Timings());
    return Evaluation.of(
            system, system.constraints().displacement(solution(system, method)), probes(), exact)
        .response();
  }

  static double[] solution(FineSystem system, Method method) {
    double[] solution = new double[system.rhs().length];
    SolverOptions options = new SolverOptions(method, 1e-10, Map.of());
    try (Solver solver =
        Solvers.create(system, options, strength -> true, Progress.SILENT, new Timings())) {
      solver.solve(solution);
    }
    return solution;
  }

  private static double[] solution(FineSystem system) {
    DistributedMatrix matrix = system.matrix();
    double[] residual = system.rhs().clone();
    double[] direction = residual.clone();
    double[] solution = new double[residual.length];
    double[] product = new double[residual.length];
    double squared = matrix.dot(residual, residual);
    for (double goal = 1e-24 * squared; squared > goal; ) {
      matrix.multiply(direction, product);
      double length = squared / matrix.dot(direction, product);
      Arrays.setAll(solution, i -> solution[i] + length * direction[i]);
      Arrays.setAll(residual, i -> residual[i] - length * product[i]);
      double before = squared;
      squared = matrix.dot(residual, residual);
      double kept = squared / before;
      Arrays.setAll(direction, i -> residual[i] + kept * direction[i]);
    }
    return solution;
  }
}
