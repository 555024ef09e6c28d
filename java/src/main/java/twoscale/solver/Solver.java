package twoscale.solver;

/** Solves one fine system, step after step, and keeps what the next step can use again. */
public interface Solver extends AutoCloseable {
  /**
   * Solves the system as it now stands. Collective. Called once after each assembly or update.
   *
   * @param solution three consistent values for each node, zero where prescribed: the start on
   *     entry (all zero for none), the best solution found on return
   */
  SolveReport solve(double[] solution);

  /**
   * Lets go of what serves only the present matrix, since the next step has another. Collective.
   */
  default void expectNewMatrix() {}

  /** Frees native memory and communicators. Collective. */
  @Override
  void close();
}
