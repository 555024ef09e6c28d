package twoscale.linalg;

import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleBiFunction;

/** Preconditioned conjugate gradients on consistent distributed vectors. */
public final class ConjugateGradient {
  /** A symmetric linear map. Collective. */
  @FunctionalInterface
  public interface LinearMap {
    /** Overwrites {@code result}. */
    void apply(double[] vector, double[] result);
  }

  /** How a solve ended. */
  public record Outcome(int iterations, boolean converged) {}

  private final LinearMap matrix;
  private final LinearMap preconditioner;
  private final ToDoubleBiFunction<double[], double[]> dot;

  /**
   * Creates a solver.
   *
   * @param dot the scalar product over all ranks
   */
  public ConjugateGradient(
      LinearMap matrix, LinearMap preconditioner, ToDoubleBiFunction<double[], double[]> dot) {
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    this.dot = dot;
  }

  /**
   * Improves a solution until its residual's norm is at most {@code target}. Collective. It stops
   * early if rounding leaves no direction of descent.
   *
   * @param residual that of the solution, on entry and (by recurrence) on return
   * @param afterIteration told the residual's norm after each iteration
   */
  public Outcome improve(
      double[] solution,
      double[] residual,
      double target,
      int maxIterations,
      DoubleConsumer afterIteration) {
    double[] direction = new double[solution.length];
    double[] work = new double[solution.length];
    double norm = Math.sqrt(dot.applyAsDouble(residual, residual));
    double previous = Double.POSITIVE_INFINITY;
    int iterations = 0;
    while (norm > target && iterations < maxIterations) {
      preconditioner.apply(residual, work);
      double product = dot.applyAsDouble(residual, work);
      scaleAndAdd(direction, product / previous, work);
      previous = product;
      matrix.apply(direction, work);
      double step = product / dot.applyAsDouble(direction, work);
      if (step == 0 || !Double.isFinite(step)) {
        break;
      }
      addScaled(solution, step, direction);
      addScaled(residual, -step, work);
      norm = Math.sqrt(dot.applyAsDouble(residual, residual));
      iterations++;
      afterIteration.accept(norm);
    }
    return new Outcome(iterations, norm <= target);
  }

  private static void scaleAndAdd(double[] vector, double factor, double[] addend) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] = factor * vector[i] + addend[i];
    }
  }

  private static void addScaled(double[] vector, double factor, double[] addend) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] += factor * addend[i];
    }
  }
}
