package twoscale.post;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What an engineer reads from one displacement. The same on every rank. Maps keep the order of the
 * case.
 *
 * @param strainEnergy half the integral of the stress times the elastic strain
 * @param energyError against the exact solution in the energy norm, if the case gives one: relative
 *     to it, or absolute if it has no strain
 * @param estimatedError the estimate of the relative discretization error in the energy norm
 * @param reactions the force that each support puts on the body
 * @param reactionMoments the moment of those forces about the centroid of the support's region
 * @param totalLoad the sum of the applied forces, which the reactions balance
 * @param hotSpots the highest separate peaks of the von Mises stress, highest first
 * @param means those over the sample, in a homogenization
 */
public record Response(
    double strainEnergy,
    OptionalDouble energyError,
    double estimatedError,
    double maxDisplacement,
    double maxVonMises,
    Map<String, double[]> reactions,
    Map<String, double[]> reactionMoments,
    double[] totalLoad,
    Map<String, Probes.Reading> probes,
    List<HotSpot> hotSpots,
    Connections connections,
    @Nullable SampleMeans means) {
  /** The same with other moments and hot spots. */
  public Response with(Map<String, double[]> moments, List<HotSpot> spots) {
    return with(moments, spots, connections, means);
  }

  /** The same with other connections and means too. */
  public Response with(
      Map<String, double[]> moments,
      List<HotSpot> spots,
      Connections others,
      @Nullable SampleMeans sample) {
    return new Response(
        strainEnergy,
        energyError,
        estimatedError,
        maxDisplacement,
        maxVonMises,
        reactions,
        moments,
        totalLoad,
        probes,
        spots,
        others,
        sample);
  }
}
