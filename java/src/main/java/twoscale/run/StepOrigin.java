package twoscale.run;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Set;
import java.util.function.IntFunction;
import twoscale.mesh.Mesh;
import twoscale.model.Case;
import twoscale.run.state.Fingerprint;

/**
 * Which case a step's results came from.
 *
 * @param problem the fingerprint of all that decides the displacement on a given fine mesh
 * @param readings that of all else which shows in the results: probes, names and the like
 */
record StepOrigin(long problem, long readings, double tolerance) {
  /** The origin of each step of a case. */
  static IntFunction<StepOrigin> in(Case definition, Mesh coarse) {
    Fingerprint plain = new Fingerprint(false);
    Fingerprint labelled = new Fingerprint(true);
    long mesh = plain.ofGroupsAndCurvature(coarse);
    long everyStep =
        labelled.without(definition, Set.of("name", "mesh", "steps", "solver", "output"));
    return index -> {
      Case.Step step = definition.steps().get(index);
      return new StepOrigin(
          Fingerprint.join(mesh, plain.without(step, Set.of("parameters", "exact"))),
          Fingerprint.join(everyStep, labelled.without(step, Set.of())),
          definition.solver().tolerance());
    };
  }

  static StepOrigin read(DataInputStream in) throws IOException {
    return new StepOrigin(in.readLong(), in.readLong(), in.readDouble());
  }

  void write(DataOutputStream out) throws IOException {
    out.writeLong(problem);
    out.writeLong(readings);
    out.writeDouble(tolerance);
  }
}
