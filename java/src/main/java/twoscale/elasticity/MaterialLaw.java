package twoscale.elasticity;

/**
 * The relation of stress to strain, in one cell at a time. Each thread takes its own from {@link
 * CellMaterials#law} and moves it from cell to cell. Tensors are ordered as in {@link Tensors}.
 */
public interface MaterialLaw {
  /** Makes this the law of a cell. */
  void select(int cell);

  /** Writes the stress of a strain. The two may be in the same place. */
  void stress(double[] strain, int at, double[] stress, int to);

  /** A strain times its own stress: twice the energy per volume. */
  double work(double[] strain, int at);

  /** One stiffness that tells materials apart, since it changes with every elastic constant. */
  double modulus();
}
