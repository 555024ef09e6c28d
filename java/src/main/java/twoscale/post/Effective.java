package twoscale.post;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.Mixture;
import twoscale.elasticity.Tensors;
import twoscale.model.MeanStrain;

/**
 * A sample as one homogeneous material. Tensors are ordered xx, yy, zz, xy, yz, xz, and the
 * matrices act on engineering shear strains. A sample that does not hold together along some
 * direction has a modulus of zero there, and ratios that are not numbers.
 */
public final class Effective {
  /** What the solver leaves of a stiffness of zero, as a share of the largest. */
  private static final double NEGLIGIBLE = 1e-10;

  /** A stress that the stiffness cannot give back to this share is not carried. */
  private static final double CARRIED = 1e-3;

  private final double[] stiffness = new double[36];
  private final double[] compliance;
  private final double @Nullable [] expansion;
  private final Mixture mixture;

  /**
   * From the six load cases in their order.
   *
   * @param expands whether any material has an expansion
   */
  public Effective(List<SampleMeans> cases, Mixture mixture, boolean expands) {
    this.mixture = mixture;
    Arrays.setAll(
        stiffness,
        i -> 0.5 * (cases.get(i / 6).stress()[i % 6] + cases.get(i % 6).stress()[i / 6]));
    compliance = stiffness.clone();
    Tensors.invert(compliance, NEGLIGIBLE * Arrays.stream(stiffness).max().orElseThrow());
    // By reciprocity, a degree's stress in a held sample is minus each load case's work on it.
    expansion =
        expands
            ? strainUnder(cases.stream().mapToDouble(SampleMeans::onExpansion).toArray())
            : null;
    for (int c = 3; expansion != null && c < 6; c++) {
      expansion[c] /= 2;
    }
  }

  /** The 6×6 matrix, row by row. */
  public double[] stiffness() {
    return stiffness.clone();
  }

  public Mixture mixture() {
    return mixture;
  }

  /** The free strain for one degree, with the tensor's own shears; null if nothing expands. */
  public double @Nullable [] expansion() {
    return expansion == null ? null : expansion.clone();
  }

  /** Young's modulus along a unit vector. */
  public double young(double[] direction) {
    double[] stress = new double[6];
    Arrays.setAll(stress, c -> direction[MeanStrain.axis(c, 0)] * direction[MeanStrain.axis(c, 1)]);
    return modulus(stress);
  }

  /** E1, E2 and E3. */
  public double[] young() {
    return new double[] {modulus(unit(0)), modulus(unit(1)), modulus(unit(2))};
  }

  /** G12, G13 and G23. */
  public double[] shear() {
    return new double[] {modulus(unit(3)), modulus(unit(5)), modulus(unit(4))};
  }

  /** ν12, ν13 and ν23. */
  public double[] poisson() {
    return new double[] {ratio(0, 1), ratio(0, 2), ratio(1, 2)};
  }

  /** The pressure for a unit loss of volume. */
  public double bulk() {
    return modulus(new double[] {1, 1, 1, 0, 0, 0});
  }

  private double ratio(int pulled, int across) {
    return modulus(unit(pulled)) > 0 && modulus(unit(across)) > 0
        ? -compliance[6 * across + pulled] / compliance[7 * pulled]
        : Double.NaN;
  }

  private static double[] unit(int component) {
    double[] stress = new double[6];
    stress[component] = 1;
    return stress;
  }

  /** One over the work of a stress on its own strain. */
  private double modulus(double[] stress) {
    double[] strain = strainUnder(stress);
    double[] back = times(stiffness, strain);
    double work = 0;
    for (int c = 0; c < 6; c++) {
      if (Math.abs(back[c] - stress[c]) > CARRIED) {
        return 0;
      }
      work += stress[c] * strain[c];
    }
    return 1 / work;
  }

  private double[] strainUnder(double[] stress) {
    return times(compliance, stress);
  }

  private static double[] times(double[] matrix, double[] vector) {
    double[] product = new double[6];
    for (int i = 0; i < 36; i++) {
      product[i / 6] += matrix[i] * vector[i % 6];
    }
    return product;
  }
}
