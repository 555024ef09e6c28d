package twoscale.model;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The whole description of a run, from a case file or from the Java API. The same on every rank.
 *
 * @param name the case file's name without its extension
 * @param steps at least one
 */
public record Case(
    String name,
    MeshRecipe mesh,
    List<Step> steps,
    SolverOptions solver,
    List<Probe> probes,
    Output output) {
  /**
   * One step, with its parameters bound.
   *
   * @param parameters the value of every parameter in this step
   * @param exact the exact displacement, if the case gives one
   */
  public record Step(
      Map<String, Double> parameters,
      ElasticProblem problem,
      ElasticProblem.@Nullable Vector exact) {}

  /**
   * What to write besides the summary.
   *
   * @param fields the files for ParaView
   * @param report {@code report.html}
   * @param state a saved state after each step
   * @param compress whether the files for ParaView are compressed
   * @param surface whether the fine ones hold the boundary's triangles alone
   * @param voxels whether the fine ones hold the grid of voxels in place of the cells
   */
  public record Output(
      boolean fields,
      boolean report,
      boolean state,
      boolean compress,
      boolean surface,
      boolean voxels) {
    public static final Output DEFAULT = new Output(true, true, false);

    public Output(boolean fields, boolean report, boolean state) {
      this(fields, report, state, false, false, false);
    }

    public Output withState() {
      return new Output(fields, report, true, compress, surface, voxels);
    }
  }

  public Case withMesh(MeshRecipe other) {
    return new Case(name, other, steps, solver, probes, output);
  }

  public Case withSteps(List<Step> others) {
    return new Case(name, mesh, others, solver, probes, output);
  }

  public Case withSolver(SolverOptions other) {
    return new Case(name, mesh, steps, other, probes, output);
  }

  public Case withProbes(List<Probe> others) {
    return new Case(name, mesh, steps, solver, others, output);
  }

  public Case withOutput(Output other) {
    return new Case(name, mesh, steps, solver, probes, other);
  }

  /** The same with each step's problem changed. */
  public Case withProblems(UnaryOperator<ElasticProblem> change) {
    return withSteps(
        steps.stream()
            .map(step -> new Step(step.parameters(), change.apply(step.problem()), step.exact()))
            .toList());
  }

  /** Whether it is solved on a grid of voxels, as an image and a periodic box are. */
  public boolean isOnVoxels() {
    MeanStrain strain = steps.get(0).problem().meanStrain();
    return mesh.source() instanceof MeshSource.Voxelled
        || (mesh.source() instanceof MeshSource.Bricks && strain != null && strain.periodic());
  }

  /** Whether the steps are the load cases of a homogenization. */
  public boolean homogenizes() {
    return steps.get(0).problem().meanStrain() != null;
  }
}
