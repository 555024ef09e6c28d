package twoscale.analysis;

import java.util.List;
import twoscale.Internal;
import twoscale.mesh.Mesh;
import twoscale.mesh.Voxels;
import twoscale.model.Case;
import twoscale.model.MeshSource;
import twoscale.run.RunResult;
import twoscale.run.SolvedStep;

/** Lets {@code twoscale.io} cross between the public types and the internal ones. */
@Internal
public final class ApiBridge {
  private ApiBridge() {}

  public static Geometry geometry(Mesh mesh) {
    return new Geometry(new MeshSource.Given(mesh));
  }

  public static Geometry geometry(Voxels image) {
    return new Geometry(image);
  }

  /** A copy of a voxel's three edges, which are refused if they are not sizes. */
  public static double[] checkedVoxel(double[] voxel) {
    return Geometry.checkedVoxel(voxel);
  }

  /** A problem for each step, all on the fine mesh that covers every step's region. */
  public static List<Problem> problems(Case definition) {

    return definition.steps().stream().map(step -> Problem.ofStep(definition, step)).toList();
  }

  /** The last solve of an analysis. */
  public static LastSolve lastSolve(Analysis analysis) {
    return analysis.latest();
  }

  /** A solve, as a run of one step; or a homogenization, with its last load case. */
  @Internal
  public record LastSolve(Case definition, SolvedStep step, RunResult result) {}
}
