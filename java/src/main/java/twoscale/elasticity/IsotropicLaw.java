package twoscale.elasticity;

/** Hooke's law with Lamé's two parameters. The native kernels hold its stiffness. */
public final class IsotropicLaw implements MaterialLaw {
  private final CellMaterials materials;
  private double lambda;
  private double mu;

  IsotropicLaw(CellMaterials materials) {
    this.materials = materials;
  }

  @Override
  public void select(int cell) {
    double nu = materials.poisson()[cell];
    double scaled = materials.modulus(cell) / ((1 + nu) * (1 - 2 * nu));
    lambda = scaled * nu;
    mu = scaled * (0.5 - nu);
  }

  @Override
  public void stress(double[] strain, int at, double[] stress, int to) {
    double isotropic = lambda * (strain[at] + strain[at + 1] + strain[at + 2]);
    for (int c = 0; c < 3; c++) {
      stress[to + c] = 2 * mu * strain[at + c] + isotropic;
      stress[to + 3 + c] = 2 * mu * strain[at + 3 + c];
    }
  }

  @Override
  public double work(double[] strain, int at) {
    double trace = strain[at] + strain[at + 1] + strain[at + 2];
    return lambda * trace * trace + 2 * mu * Tensors.product(strain, at, strain, at);
  }

  @Override
  public double modulus() {
    return lambda + 2 * mu;
  }
}
