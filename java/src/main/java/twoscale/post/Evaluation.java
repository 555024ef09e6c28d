package twoscale.post;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.Heap;
import twoscale.linalg.VectorKernels;
import twoscale.model.ElasticProblem;
import twoscale.space.Reactions;
import twoscale.space.Space;

/**
 * All that is derived from one displacement. The fields are this rank's, and valid until the system
 * is updated.
 *
 * @param cellErrors each cell's part of the estimated error; the squares of those that count add up
 *     to its square
 * @param pointStresses the recovered stress at each point of quadratic cells; empty for linear ones
 * @param norm the energy norm that the errors are relative to
 * @param mixedShare the share of the squared error that is of {@link MixedCells}; only adaptive
 *     meshes count it
 * @param peaks the hot spots with the cells around them; only adaptive meshes keep them
 */
public record Evaluation(
    Response response,
    Stresses stresses,
    float[] cellErrors,
    double[] pointStresses,
    double norm,
    double mixedShare,
    @Nullable Peaks peaks) {
  /**
   * Evaluates a displacement. Collective.
   *
   * @param displacement three values for each point
   * @param exact the known solution, if there is one
   */
  public static Evaluation of(
      FineSystem system,
      double[] displacement,
      Probes probes,
      ElasticProblem.@Nullable Vector exact) {
    return of(system, displacement, probes, exact, new BitSet());
  }

  /** The same, with some of this rank's cells left out of the estimated error. Collective. */
  public static Evaluation of(
      FineSystem system,
      double[] displacement,
      Probes probes,
      ElasticProblem.@Nullable Vector exact,
      BitSet leftOut) {
    Space space = system.space();
    Stresses stresses = new Stresses(space, system.materials(), displacement);
    Held held = Held.of(system, displacement);
    Heap.reuseDropped();
    ExactSolution known = exact == null ? null : ExactSolution.on(space, exact);
    CellTotals.Estimator estimator =
        space.order() == 1 ? new LinearEstimator(stresses) : new QuadraticEstimator(stresses);
    float[] cellErrors = new float[space.cellCount()];
    CellTotals totals = CellTotals.of(space, estimator, known, cellErrors);
    double[] pointStresses = estimator.pointStresses(totals);
    ThermalScale heat = ThermalScale.of(system);
    if (heat.isNoise(totals.maxVonMises)) {
      Arrays.fill(estimator.cellPeaks(), 0);
    }
    Peaks peaks =
        new Peaks(
            new PeakCells(stresses, estimator.cellPeaks(), cellErrors),
            estimator::peakIn,
            space.communicator());

    double work = totals.work - totals.leaveOut(leftOut, space, estimator, cellErrors);
    double mixed =
        space.zone().isAdaptive()
            ? MixedCells.addTo(cellErrors, stresses, system.problem(), leftOut)
            : 0;
    totals.estimatedErrorSquared += mixed;
    double normSquared =
        Math.max(heat.leastWork(), Math.max(0, work) + totals.estimatedErrorSquared);
    VectorKernels.scale(
        cellErrors, normSquared > 0 ? 1 / Math.sqrt(normSquared) : 0, space.threads());
    double exactSquared = totals.exactNormSquared > 0 ? totals.exactNormSquared : 1;
    Response response =
        new Response(
            0.5 * totals.work,
            exact == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.sqrt(totals.exactErrorSquared / exactSquared)),
            normSquared == 0 ? 0 : Math.sqrt(totals.estimatedErrorSquared / normSquared),
            space.communicator().max(VectorKernels.longest(displacement)),
            totals.maxVonMises,
            held.reactions.forces(),
            held.reactions.moments(),
            total(space, system.applied()),
            probes.read(stresses, estimator),
            peaks.spots(),
            held.connections,
            held.means);
    return new Evaluation(
        response,
        stresses,
        cellErrors,
        pointStresses,
        Math.sqrt(normSquared),
        mixed > 0 ? mixed / totals.estimatedErrorSquared : 0,
        space.zone().isAdaptive() ? peaks : null);
  }

  /** What follows from the forces that hold the body. */
  private record Held(Reactions reactions, Connections connections, @Nullable SampleMeans means) {
    static Held of(FineSystem system, double[] displacement) {
      double[] forces = system.supportForces(displacement);
      return new Held(
          system.constraints().reactions(forces, displacement),
          Connections.of(system.constraints(), forces, displacement),
          SampleMeans.of(system, forces, displacement));
    }
  }

  private static double[] total(Space space, double[] forces) {
    double[] total = new double[3];
    for (int node = 0; node < forces.length / 3; node++) {
      if (space.shared().owns(node)) {
        total[0] += forces[3 * node];
        total[1] += forces[3 * node + 1];
        total[2] += forces[3 * node + 2];
      }
    }
    space.communicator().sum(total);
    return total;
  }
}
