package twoscale.post;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.FineSystem;
import twoscale.elasticity.Mixture;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Vectors;
import twoscale.model.MeanStrain;
import twoscale.space.Space;

/**
 * The means over a sample in one load case of a homogenization.
 *
 * @param stress xx, yy, zz, xy, yz, xz
 * @param onExpansion the stress times the materials' expansion for one degree; zero without any
 */
@SuppressWarnings("ArrayRecordComponent") // They are reported, never compared.
public record SampleMeans(double[] stress, double onExpansion) {
  /**
   * The stress is read off the {@link FineSystem#supportForces} on the border, each times its
   * lever. Null without a mean strain. Collective.
   */
  static @Nullable SampleMeans of(FineSystem system, double[] forces, double[] displacement) {
    if (system.problem().meanStrain() == null) {
      return null;
    }
    Space space = system.space();

    double[] xyz = space.coordinates();
    double[] sums = new double[7];
    if (Objects.requireNonNull(system.problem().meanStrain()).periodic()) {
      for (int copy = space.nodeCount(); copy < space.pointCount(); copy++) {
        add(
            Vectors.at(forces, copy),
            Vectors.minus(Vectors.at(xyz, copy), Vectors.at(xyz, space.links().node(copy, 0))),
            sums);
      }
    } else {
      double[] centre = BoundingBox.of(space.coarse().coordinates()).centre();

      for (int node = 0; node < space.nodeCount(); node++) {
        if (system.constraints().supports().holds(node) && space.shared().owns(node)) {
          add(Vectors.at(forces, node), Vectors.minus(Vectors.at(xyz, node), centre), sums);
        }
      }
    }
    sums[6] = CellMaterials.expand(system.problem()) ? system.workOnExpansion(displacement) : 0;
    space.communicator().sum(sums);
    double volume = Mixture.volume(space, system.problem());
    Arrays.setAll(sums, c -> sums[c] / volume);
    return new SampleMeans(Arrays.copyOf(sums, 6), sums[6]);
  }

  private static void add(double[] force, double[] lever, double[] sums) {
    for (int c = 0; c < 6; c++) {
      int first = MeanStrain.axis(c, 0);
      int second = MeanStrain.axis(c, 1);
      sums[c] += 0.5 * (force[first] * lever[second] + force[second] * lever[first]);
    }
  }
}
