package twoscale.solver;

import java.util.List;
import twoscale.Progress;
import twoscale.input.CaseFile;
import twoscale.mesh.Mesh;
import twoscale.mesh.UniformRefinement;
import twoscale.model.Case;
import twoscale.parallel.Communicator;
import twoscale.testing.Cli;

/** The cases that ship, as fine systems. */
public final class Cases {
  private Cases() {}

  /** A file of {@code cases/}, named without its extension, with {@code KEY=VALUE} overrides. */
  public static Case read(String name, String... overrides) {
    return CaseFile.read(
        Cli.ROOT.resolve("cases").resolve(name + ".json"), List.of(overrides), Progress.SILENT);
  }

  /** Assembles the first step, on a mesh that is refined for all. Collective. */
  public static Rig assemble(Communicator ranks, Case input) {
    Mesh mesh = input.mesh().source().mesh();
    return new Rig(
        ranks,
        UniformRefinement.refine(mesh, input.mesh().refine()),
        input.mesh().levels(),
        input.mesh().regions(),
        input.steps().get(0).problem());
  }
}
