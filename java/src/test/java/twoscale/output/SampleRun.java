package twoscale.output;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.elasticity.Footprint;
import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.mesh.UniformRefinement;
import twoscale.mesh.Zone;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.MeshRecipe;
import twoscale.model.MeshSource;
import twoscale.model.Method;
import twoscale.model.Region;
import twoscale.model.Solid;
import twoscale.model.SolverOptions;
import twoscale.model.Support;
import twoscale.parallel.Communicator;
import twoscale.parallel.Effort;
import twoscale.parallel.Threads;
import twoscale.post.Connections;
import twoscale.post.Evaluation;
import twoscale.post.HotSpot;
import twoscale.post.Probes;
import twoscale.post.Response;
import twoscale.post.Stresses;
import twoscale.run.RunResult;
import twoscale.run.SolvedStep;
import twoscale.run.StepResult;
import twoscale.solver.SolveReport;
import twoscale.space.RefinementTargets;
import twoscale.space.Space;

/** Results to write, on the box from the origin to (2, 1, 1), with no solver in the way. */
public final class SampleRun {
  /** A name that breaks any writer that forgets to escape it. */
  public static final String AWKWARD_NAME = "</script><b id=\"injected\">é & \\ 'x'";

  private final FineSystem system;
  private final int plannedSteps;
  private final List<StepResult> results = new ArrayList<>();

  public SampleRun(FineSystem system, int plannedSteps) {
    this.system = system;
    this.plannedSteps = plannedSteps;
  }

  public static Mesh box(int refine) {
    Mesh box = Box.mesh(new double[3], new double[] {2, 1, 1}, new int[] {2, 1, 1});
    return UniformRefinement.refine(box, refine);
  }

  /** A refined end, and hanging nodes on its border. */
  public static Zone leftEnd(Mesh coarse, int levels, Communicator world, Threads threads) {
    Region left = new Region.Where((x, y, z) -> x < 0.4 ? 1 : 0);
    return RefinementTargets.zone(coarse, levels, List.of(left), world, threads);
  }

  /** Deals the cells out in turn to the ranks from {@code first} on, so most nodes are shared. */
  public static Space scattered(
      Mesh coarse, Zone zone, int first, Communicator world, Threads threads) {
    int[] ranks = new int[coarse.cellCount()];
    for (int cell = 0; cell < ranks.length; cell++) {
      ranks[cell] = first + cell % (world.size() - first);
    }
    return new Space(coarse, zone, ranks, 1, world, threads);
  }

  /** A clamped body whose materials vary as {@code check_fields.py} expects. */
  public static FineSystem gradedSystem(Space space) {
    Field zero = Field.constant(0);
    Solid material =
        new Solid(
            "material",
            new Region.Everywhere(),
            (x, y, z) -> 1000 * (1 + x),
            (x, y, z) -> 0.2 + 0.1 * y,
            (x, y, z) -> 0.5 * z);
    Support wall = new Support("wall", "wall", new Region.Named("xmin"), zero, zero, zero);
    ElasticProblem problem = new ElasticProblem(List.of(material), List.of(wall), List.of(), 1e-6);
    return FineSystem.assemble(space, problem, new Timings());
  }

  /** The next step, displaced by {@code amplitude} times (x y, z² + x, x z − y). */
  public SolvedStep next(double amplitude) {
    Space space = system.space();
    double[] xyz = space.coordinates();
    double[] displacement = new double[xyz.length];
    for (int at = 0; at < xyz.length; at += 3) {
      displacement[at] = amplitude * xyz[at] * xyz[at + 1];
      displacement[at + 1] = amplitude * (xyz[at + 2] * xyz[at + 2] + xyz[at]);
      displacement[at + 2] = amplitude * (xyz[at] * xyz[at + 2] - xyz[at + 1]);
    }
    float[] errors = new float[space.cellCount()];
    for (int cell = 0; cell < errors.length; cell++) {
      errors[cell] = (float) xyz[3 * space.cells()[4 * cell]];
    }
    results.add(stepResult(results.size(), amplitude));
    StepResult result = results.get(results.size() - 1);
    Stresses stresses = new Stresses(space, system.materials(), displacement);
    return new SolvedStep(
        result,
        new Evaluation(result.response(), stresses, errors, pointStresses(stresses), 1, 0, null));
  }

  /** Writes and records one step for each amplitude. */
  public void writeSteps(ResultWriter writer, double... amplitudes) {
    for (double amplitude : amplitudes) {
      writer.writeStep(next(amplitude));
      writer.checkpoint(result());
    }
  }

  /** Writes the remaining steps and finishes. */
  public void writeAll(Path folder, Case.Output output, double... amplitudes) {
    try (ResultWriter writer = open(folder, output)) {
      writeSteps(writer, amplitudes);
      writer.writeReport(result());
      writer.finish(result());
    }
  }

  public ResultWriter open(Path folder, Case.Output output) {
    return ResultWriter.open(folder, source(output), system.space().communicator());
  }

  public Case source(Case.Output output) {
    Case.Step step = new Case.Step(Map.of(), system.problem(), null);
    return new Case(
        AWKWARD_NAME,
        MeshRecipe.of(new MeshSource.Given(system.space().coarse()))
            .withSplits(0, system.space().zone().levels()),
        Collections.nCopies(plannedSteps, step),
        SolverOptions.of(Method.AUTO),
        List.of(),
        output);
  }

  public RunResult result() {
    return runResult(plannedSteps, results);
  }

  static RunResult runResult(int plannedSteps, List<StepResult> steps) {
    return new RunResult(
        AWKWARD_NAME,
        1,
        Method.AUTO,
        1e-7,
        3,
        2,
        new RunResult.Sizes(5_000_000_000L, 444, 600, 60, 150),
        123_000_000,
        100_000_000,
        Map.of("total", 1.5, "assembly", 0.25, "solve", 1.0, "output", 0.125),
        Map.of(
            "solve",
            new Effort.OverRanks(new Effort(0.75, 40, 5e9, 7), new Effort(0.5, 30, 4e9, 7))),
        plannedSteps,
        List.copyOf(steps),
        List.of(AWKWARD_NAME),
        List.of(AWKWARD_NAME + "!"),
        List.of(new Footprint(AWKWARD_NAME, "support", 2, 8, 0.5)),
        Optional.empty());
  }

  /** Figures that all derive from one value. */
  static StepResult stepResult(int index, double value) {
    double[] vector = {value, 0, -1};
    return new StepResult(
        index,
        Map.of(AWKWARD_NAME, value),
        new SolveReport(
            true,
            3,
            1e-8 * value,
            List.of(1e-2, 1e-5 * value, 1e-8 * value),
            444,
            150,
            7,
            Map.of("factorizations", 2, "share", value)),
        new Response(
            value * value,
            OptionalDouble.empty(),
            0.1 * value,
            2 * value,
            3 * value,
            Map.of(AWKWARD_NAME, vector),
            Map.of(AWKWARD_NAME, vector),
            new double[] {-value, 0, 1},
            Map.of(AWKWARD_NAME, new Probes.Reading(vector, new double[] {1, 2, 3, 4, 5, value})),
            List.of(new HotSpot(1, 2, 3, 3 * value, HotSpot.Trend.UNRESOLVED)),
            new Connections(
                List.of(new Connections.Passage(AWKWARD_NAME, AWKWARD_NAME, "b", 1, 0, vector)),
                Map.of(AWKWARD_NAME, new double[6])),
            null),
        0.5,
        Optional.empty());
  }

  /** Any values that tell the points apart. */
  private static double[] pointStresses(Stresses stresses) {
    double[] values =
        new double[stresses.space().order() == 1 ? 0 : 6 * stresses.space().pointCount()];
    Arrays.setAll(values, i -> stresses.displacement()[i / 2] * (1 + i % 2));
    return values;
  }
}
