package twoscale.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.DistributedMatrix;
import twoscale.mesh.Mesh;
import twoscale.mesh.Partition;
import twoscale.mesh.Zone;
import twoscale.model.ElasticProblem;
import twoscale.model.Method;
import twoscale.model.Region;
import twoscale.model.SolverOptions;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;
import twoscale.run.Solvers;
import twoscale.space.RefinementTargets;
import twoscale.space.Space;

/** An assembled fine system, with the means to solve it and to judge a solution. Collective. */
public final class Rig implements AutoCloseable {
  /** A solution and how it was reached. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Run(double[] solution, SolveReport report) {
    public long statistic(String name) {
      return Objects.requireNonNull(report.statistics().get(name), name).longValue();
    }
  }

  private final WarmStart warmStart = new WarmStart();
  private final Threads threads;
  private final FineSystem system;

  /** Refines everywhere. */
  public Rig(Communicator ranks, Mesh coarse, int levels, ElasticProblem problem) {
    this(ranks, coarse, levels, List.of(new Region.Everywhere()), problem);
  }

  /** Refines around the regions. */
  public Rig(
      Communicator ranks, Mesh coarse, int levels, List<Region> regions, ElasticProblem problem) {
    this(ranks, coarse, levels, 1, regions, problem);
  }

  /** The same with cells of an order. */
  public Rig(
      Communicator ranks,
      Mesh coarse,
      int levels,
      int order,
      List<Region> regions,
      ElasticProblem problem) {
    this(ranks, coarse, levels, regions, 1, problem);
  }

  /** The same with cells of an order. */
  public Rig(
      Communicator ranks,
      Mesh coarse,
      int levels,
      List<Region> regions,
      int order,
      ElasticProblem problem) {
    threads = new Threads(ranks.size() <= 2 ? 2 : 1);
    Zone zone = RefinementTargets.zone(coarse, levels, regions, ranks, threads);
    int[] cellRanks = Partition.of(coarse, zone, ranks, ranks.size());
    system =
        FineSystem.assemble(
            new Space(coarse, zone, cellRanks, order, ranks, threads), problem, new Timings());
  }

  /** A method with the default tolerance and these options. */
  public static SolverOptions options(Method method, Map<String, Object> values) {
    return new SolverOptions(method, SolverOptions.DEFAULT_TOLERANCE, values);
  }

  public FineSystem system() {
    return system;
  }

  public double[] zero() {
    return new double[system.rhs().length];
  }

  /** A consistent vector that is zero where prescribed, and the same for any partition. */
  public double[] random(long seed) {
    double[] vector = zero();
    long[] keys = system.space().keys();
    byte[] fixed = system.constraints().fixed();
    Arrays.setAll(
        vector,
        i -> (fixed[i / 3] >> i % 3 & 1) != 0 ? 0 : Problems.noise(seed, keys[i / 3], i % 3));
    return vector;
  }

  public Solver solver(SolverOptions options) {
    return Solvers.create(system, options, strength -> true, Progress.SILENT, new Timings());
  }

  /** Solves from zero with a new solver. */
  public Run solve(SolverOptions options) {
    try (Solver solver = solver(options)) {
      return solve(solver, zero());
    }
  }

  public Run solve(Method method) {
    return solve(SolverOptions.of(method));
  }

  /** Solves from a start, which is left as it is. */
  public Run solve(Solver solver, double[] start) {
    double[] solution = start.clone();
    return new Run(solution, solver.solve(solution));
  }

  /** Solves the next step as the driver would, from the runs before it. */
  public Run solveAfter(Solver solver, Run last) {
    warmStart.remember(last.solution());
    return solve(solver, warmStart.startFor(system, SolverOptions.DEFAULT_TOLERANCE));
  }

  /** The true relative residual. */
  public double residual(double[] solution) {
    DistributedMatrix matrix = system.matrix();
    return matrix.residual(system.rhs(), solution, zero()) / matrix.norm(system.rhs());
  }

  /** The energy norm of the difference, relative to the reference's. */
  public double distance(double[] solution, double[] reference) {
    double[] difference = zero();
    Arrays.setAll(difference, i -> solution[i] - reference[i]);

    return Math.sqrt(energy(difference) / energy(reference));
  }

  /** Requires all ranks that share a node to have the very same values for it. */
  public void assertConsistent(double[] solution) {
    double[] largest = solution.clone();
    system.space().shared().max(largest, 3);
    assertThat(system.space().communicator().any(!Arrays.equals(largest, solution)))
        .as("inconsistent")
        .isFalse();
  }

  /** Requires the tolerance of the residual, and agreement with the direct solution. */
  public void assertSolves(String what, Run run, Run direct) {
    assertThat(residual(run.solution)).as("residual of " + what).isLessThanOrEqualTo(1e-7);
    assertThat(distance(run.solution, direct.solution)).as("error of " + what).isLessThan(1e-6);
  }

  private double energy(double[] vector) {
    double[] forces = zero();
    system.matrix().multiply(vector, forces);
    return system.matrix().dot(vector, forces);
  }

  @Override
  public void close() {
    threads.close();
  }
}
