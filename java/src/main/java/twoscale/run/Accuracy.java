package twoscale.run;

import java.util.Locale;
import java.util.Optional;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.Strainless;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.Law;
import twoscale.model.Solid;
import twoscale.space.Space;

/**
 * Judges the steps' estimated errors, and words one warning for all of them. It needs only a step's
 * figures and its problem, so it judges the steps of a saved state in the same way.
 */
final class Accuracy {
  /** At this error in the energy norm, stresses are typically off by as much. */
  private static final double LARGE = 0.2;

  /** From this Poisson's ratio on linear cells lock, unless the strain is nearly uniform. */
  private static final double INCOMPRESSIBLE = 0.49;

  private static final double NEARLY_UNIFORM = 0.05;

  private final Case definition;
  private final Space space;
  private int poorSteps;
  private int worstStep;
  private double worstError;
  private boolean incompressible;

  Accuracy(Case definition, Space space) {
    this.definition = definition;
    this.space = space;
  }

  /** Judges a step, and tells whether it is the first poor one. Collective. */
  boolean add(StepResult step) {
    double error = step.response().estimatedError();
    // A step that has an accuracy answers for its own error.
    if (!(error > NEARLY_UNIFORM) || step.adaptation().isPresent()) {
      return false;
    }
    ElasticProblem problem = definition.steps().get(step.index()).problem();
    boolean locks = space.order() == 1 && isIncompressible(problem);
    if ((error <= LARGE && !locks) || onlyMoves(step, problem)) {
      return false;
    }
    incompressible |= locks;
    if (error > worstError) {
      worstError = error;
      worstStep = step.index();
    }
    return ++poorSteps == 1;
  }

  private boolean isIncompressible(ElasticProblem problem) {
    boolean varies = false;
    for (Solid material : problem.materials()) {
      if (!(material.law() instanceof Law.Isotropic law)) {
        continue;
      }
      if (!law.poisson().isConstant()) {
        varies = true;
      } else if (law.poisson().at(0, 0, 0) >= INCOMPRESSIBLE) {
        return true;
      }
    }
    return varies
        && space.communicator().max(CellMaterials.of(space, problem).range().poisson())
            >= INCOMPRESSIBLE;
  }

  /** Where nothing is strained, the estimate compares rounding with rounding. */
  private boolean onlyMoves(StepResult step, ElasticProblem problem) {
    double[] load = step.response().totalLoad();
    return load[0] == 0 && load[1] == 0 && load[2] == 0 && Strainless.test(space, problem);
  }

  /** The warning about the steps so far, if they need one. */
  Optional<String> warning() {
    if (poorSteps == 0) {
      return Optional.empty();
    }
    String error = String.format(Locale.ROOT, "the estimated error is %.0f%%", 100 * worstError);
    if (definition.steps().size() > 1) {
      error += " in step " + (worstStep + 1);
      error += poorSteps == 1 ? "" : ", the worst of " + poorSteps + " steps where it is large";
    }
    return Optional.of(error + advice());
  }

  private String advice() {
    if (space.voxels() != null) {
      return ", since the voxels resolve this body coarsely, and it comes out too stiff. "
          + (space.order() == 1 ? "Set \"order\": 2, or add" : "Add")
          + " refinement.levels to see by how much";
    }
    if (space.order() > 1) {
      return ", so the mesh is too coarse for this case. Ask for an \"accuracy\", or add refinement.levels, everywhere or"
          + " where the field estimatedError is large";
    }
    return (incompressible
            ? ". Linear cells are too stiff at a Poisson's ratio near 0.5 (they lock), so forces"
                + " and displacements can be off by far more than that"
            : ". Linear cells this coarse are too stiff, above all in bending, and the true error"
                + " can be larger")
        + ". Set \"order\": 2 first, and then add refinement.levels, or ask for an \"accuracy\"";
  }
}
