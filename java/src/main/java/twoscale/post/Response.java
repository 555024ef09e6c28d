package twoscale.post;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * What an engineer reads from one displacement. The same on every rank. Maps keep the order of the
 * case.
 *
 * @param strainEnergy half of uᵀ·K·u, prescribed values included
 * @param energyError against the exact solution in the energy norm, if the case gives one: relative
 *     to it, or absolute if it has no strain
 * @param estimatedError the estimate of the relative discretization error in the energy norm
 * @param reactions the force that each support puts on the body
 * @param totalLoad the sum of the applied forces, which the reactions balance
 */
public record Response(
    double strainEnergy,
    OptionalDouble energyError,
    double estimatedError,
    double maxDisplacement,
    double maxVonMises,
    Map<String, double[]> reactions,
    double[] totalLoad,
    Map<String, Probes.Reading> probes) {}
