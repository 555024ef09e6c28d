package twoscale.solver;

import java.util.Arrays;
import twoscale.elasticity.FineSystem;
import twoscale.elasticity.Loads;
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
    for (int i = 0; i < forces.length; i++) {
      forces[i] += system.applied()[i];
    }
    Reactions reactions = constraints.reactions(forces, displacement);
    System.arraycopy(system.applied(), 0, forces, 0, forces.length);
    double[] free = constraints.onRows(forces);
    constraints.clearPrescribed(free);
    BoundingBox bounds = BoundingBox.of(system.space().coarse().coordinates());
    Resultant loads = constraints.resultant(free, bounds.centre());
    double[] force = loads.force();
    double gross = loads.gross();
    if (gross == 0 && system.materials().temperatures() != null) {
      Arrays.setAll(forces, i -> Loads.THERMAL_SHARE * (system.loads()[i] - system.applied()[i]));
      free = constraints.onRows(forces);
      gross = constraints.resultant(free, bounds.centre()).gross();
    }
    double carried = gross;
    for (double[] reaction : reactions.forces().values()) {
      force = Vectors.plusMultiple(force, 1, reaction);
      carried = Math.max(carried, Vectors.length(reaction));
    }
    // The net moment of loads and reactions is that of the residual. Taking it from there leaves
    // out
    // the couples of links whose points are off their nodes' plane, which no iteration can remove.
    double[] moment = constraints.resultant(residual, bounds.centre()).moment();
    double largest = reactions.largest();
    for (double load : free) {
      largest = Math.max(largest, Math.abs(load));
    }
    if (system.problem().meanStrain() != null) {
      return ofSample(
          system,
          displacement,
          reactions,
          Math.max(Vectors.length(force), Vectors.length(moment) / bounds.diagonal()));
    }
    return new ActingForces(
        Math.sqrt(reactions.squares() + system.matrix().dot(free, free)),
        system.space().communicator().max(largest),
        gross > 0,
        Math.max(Vectors.length(force), Vectors.length(moment) / bounds.diagonal()),
        carried,
        reactions.gross());
  }

  /** In a homogenization they are the reactions, and the forces across the periodic sides. */
  private static ActingForces ofSample(
      FineSystem system, double[] displacement, Reactions reactions, double net) {
    Space space = system.space();
    double[] forces = space.links().areCopies() ? system.borderForces(displacement) : new double[0];
    double[] sums = new double[2];
    double largest = reactions.largest();
    for (int at = 3 * space.nodeCount(); at < forces.length; at++) {
      sums[0] += forces[at] * forces[at];
      sums[1] += Math.abs(forces[at]);
      largest = Math.max(largest, Math.abs(forces[at]));
    }
    space.communicator().sum(sums);
    double gross = sums[1] + reactions.gross();
    return new ActingForces(
        Math.sqrt(sums[0] + reactions.squares()),
        space.communicator().max(largest),
        false,
        net,
        gross,
        gross);
  }

  /** The net force as a share of what is carried, or of so much of the gross if that is more. */
  double imbalance(double shareOfGross) {
    return net == 0 ? 0 : net / Math.max(carried, shareOfGross * gross);
  }
}
