package twoscale.solver;

import java.util.Arrays;
import twoscale.elasticity.FineSystem;
import twoscale.elasticity.Loads;
import twoscale.linalg.VectorKernels;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Vectors;
import twoscale.space.ConstraintMap;
import twoscale.space.Reactions;
import twoscale.space.Resultant;
import twoscale.space.Space;

/**
 * The forces that strain the body: the loads on free components, and what the supports pass on to
 * the cells. Prescribed values can make the right-hand side larger than these by any factor. So can
 * a temperature, a share of whose forces stands in for the loads where there are none.
 *
 * @param norm their Euclidean norm
 * @param largest the largest of them
 * @param loaded whether any free component has a load
 * @param net their net force, or their net moment over the mesh's size if that is larger
 * @param carried the absolute sum of the loads, or the largest support's reaction if that is larger
 * @param gross the absolute sum of the nodal reactions, which may cancel within each support
 */
record ActingForces(
    double norm, double largest, boolean loaded, double net, double carried, double gross) {
  /** Those of a solution whose residual is given. Collective. */
  static ActingForces of(FineSystem system, double[] solution, double[] residual) {
    ConstraintMap constraints = system.constraints();
    double[] displacement = constraints.displacement(solution);
    double[] forces = system.supportForces(displacement);
    double[] applied = system.applied();
    VectorKernels.combine(1, applied, 1, forces, applied.length, system.space().threads());
    Reactions reactions = constraints.reactions(forces, displacement);
    double[] across = acrossSides(system.space(), forces);
    System.arraycopy(applied, 0, forces, 0, applied.length);
    Arrays.fill(forces, applied.length, forces.length, 0);
    double[] free = constraints.onRows(forces);
    constraints.clearPrescribed(free);
    BoundingBox bounds = BoundingBox.of(system.space().coarse().coordinates());
    Resultant loads = constraints.resultant(free, bounds.centre());
    double[] force = loads.force();
    double gross = loads.gross();
    if (gross == 0 && system.materials().temperatures() != null) {
      for (int i = 0; i < applied.length; i++) {
        forces[i] = Loads.THERMAL_SHARE * (system.loads()[i] - applied[i]);
      }
      free = constraints.onRows(forces);
      gross = constraints.resultant(free, bounds.centre()).gross();
    }
    double carried = gross;
    for (double[] reaction : reactions.forces().values()) {
      force = Vectors.plusMultiple(force, 1, reaction);
      carried = Math.max(carried, Vectors.length(reaction));
    }
    // The net moment of loads and reactions is that of the residual. Taking it from there leaves
    // out the couples of links whose points are off their nodes' plane, which no iteration removes.
    double[] moment = constraints.resultant(residual, bounds.centre()).moment();
    double largest =
        Math.max(Math.max(across[2], reactions.largest()), VectorKernels.largest(free));
    // All that holds the sample of a homogenization cancels, and yet is what strains it.
    carried = system.problem().meanStrain() == null ? carried : across[1] + reactions.gross();
    return new ActingForces(
        Math.sqrt(across[0] + reactions.squares() + system.matrix().dot(free, free)),
        system.space().communicator().max(largest),
        gross > 0,
        Math.max(Vectors.length(force), Vectors.length(moment) / bounds.diagonal()),
        carried,
        reactions.gross());
  }

  /**
   * The sum of squares and of absolute values of the forces across periodic sides, and this rank's
   * largest. Collective.
   */
  private static double[] acrossSides(Space space, double[] forces) {
    double[] sums = new double[2];
    double largest = 0;
    for (int at = 3 * space.nodeCount(); space.links().areCopies() && at < forces.length; at++) {
      sums[0] += forces[at] * forces[at];
      sums[1] += Math.abs(forces[at]);
      largest = Math.max(largest, Math.abs(forces[at]));
    }
    if (space.voxels() != null) {
      space.communicator().sum(sums);
    }
    return new double[] {sums[0], sums[1], largest};
  }

  /** The net force as a share of what is carried, or of so much of the gross if that is more. */
  double imbalance(double shareOfGross) {
    return net == 0 ? 0 : net / Math.max(carried, shareOfGross * gross);
  }
}
