package twoscale.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import twoscale.InputException;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.MeanStrain;
import twoscale.post.Effective;
import twoscale.run.RunResult;

/**
 * A sample as one homogeneous material. The same on every rank. Matrices are ordered xx, yy, zz,
 * xy, yz, xz and act on engineering shear strains. Every array that it returns is a copy. Unless it
 * {@link #converged}, its figures throw an {@link IllegalStateException}.
 */
public final class Homogenization {
  private final Optional<Effective> effective;
  private final List<String> warnings;

  Homogenization(RunResult run) {
    effective = run.effective();
    warnings = run.warnings();
  }

  /** The six load cases of a case of one step. */
  static Case loadCases(Case definition, String boundary) {
    if (!List.of("periodic", "affine").contains(boundary)) {
      throw new InputException(
          "homogenize: the boundary is \"periodic\" or \"affine\", not \"" + boundary + '"');
    }
    Case.Step step = definition.steps().get(0);
    ElasticProblem problem = step.problem();
    if (!problem.supports().isEmpty()
        || !problem.loads().isEmpty()
        || !problem.ties().isEmpty()
        || problem.temperature() != null
        || step.exact() != null) {
      throw new InputException(
          "homogenize: it sets its own boundary and six load cases, so the problem cannot have supports, loads, ties, a temperature or an exact solution");
    }
    return definition.withSteps(
        MeanStrain.loadCases(step, "homogenize", boundary.equals("periodic")));
  }

  /** Whether all six load cases met the tolerance. */
  public boolean converged() {
    return effective.isPresent();
  }

  /** Why the result may not be trusted although it converged, each with what to change. */
  public List<String> warnings() {
    return warnings;
  }

  /** Six rows of six, as {@link Material#ofStiffness} takes them. */
  public double[][] stiffness() {
    return rows(effective().stiffness());
  }

  /** E1, E2 and E3. A modulus is zero if the sample does not carry its stress. */
  public double[] young() {
    return effective().young();
  }

  /** Young's modulus along a vector of any length but zero. */
  public double youngAlong(double x, double y, double z) {
    double length = Math.hypot(Math.hypot(x, y), z);
    if (!(length > 0 && Double.isFinite(length))) {
      throw new InputException("a direction must be finite and not zero, not " + List.of(x, y, z));
    }
    return effective().young(new double[] {x / length, y / length, z / length});
  }

  /** ν12, ν13 and ν23; NaN where one of the two moduli is zero. */
  public double[] poisson() {
    return effective().poisson();
  }

  /** G12, G13 and G23. */
  public double[] shear() {
    return effective().shear();
  }

  public double bulk() {
    return effective().bulk();
  }

  /** The free strain for one degree, with the tensor's own shears; zeros if nothing expands. */
  public double[] expansion() {
    double[] expansion = effective().expansion();
    return expansion == null ? new double[6] : expansion;
  }

  /**
   * Each material's share of the sample, in the order in which they were given. The rest is void.
   */
  public double[] volumeFractions() {
    return effective().mixture().fractions().clone();
  }

  /** The mean stiffness, an upper bound. */
  public double[][] voigtStiffness() {
    return rows(effective().mixture().voigt());
  }

  /** The inverse of the mean compliance, a lower bound. It is zero with any void. */
  public double[][] reussStiffness() {
    return rows(effective().mixture().reuss());
  }

  private Effective effective() {
    return effective.orElseThrow(() -> new IllegalStateException("a load case did not converge"));
  }

  private static double[][] rows(double[] matrix) {
    double[][] rows = new double[6][];
    Arrays.setAll(rows, row -> Arrays.copyOfRange(matrix, 6 * row, 6 * row + 6));
    return rows;
  }
}
