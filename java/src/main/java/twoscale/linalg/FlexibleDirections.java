package twoscale.linalg;

import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/**
 * The vectors of flexible conjugate gradients, whose steps a {@link Smoother} proposes. Each
 * proposal is made A-orthogonal to the step before and given its best length. The updates are fused
 * with the product and with the level's input and output, to spare passes over memory.
 */
public final class FlexibleDirections {
  private final DistributedMatrix matrix;
  private final double[] residual;
  private double[] direction = new double[0];
  private double[] product = new double[0];

  /** The nodes that another rank owns, and counts. */
  private final int[] foreign;

  private double curvature;
  private double slope;
  private double norm;

  public FlexibleDirections(DistributedMatrix matrix) {
    this.matrix = matrix;
    residual = new double[3 * matrix.local().size()];

    foreign = matrix.shared().foreignNodes();
  }

  /** The residual, which the steps keep up to date by recurrence. */
  public double[] residual() {
    return residual;
  }

  /** Forgets the last step, after the caller has set the residual to one of this norm. */
  public void restart(double residualNorm) {
    norm = residualNorm;
    curvature = 0;
    Heap.reuseDropped(0);
    matrix
        .threads()
        .runAll(
            () -> direction = new double[residual.length],
            () -> product = new double[residual.length]);
  }

  /**
   * Drops the last step until the next restart, so that a check of the solution can use its memory.
   */
  public void pause() {
    direction = new double[0];
    product = direction;
    Heap.reuseDropped(0);
  }

  /** Gives the level the residual, scaled so that single precision holds it in any units. */
  public void feed(Smoother smoother) {
    smoother.setRhs(residual, 1 / norm);
    smoother.clearRhs(foreign);
  }

  /** Takes the level's correction as the next direction, and multiplies it. Collective. */
  public void turn(Smoother smoother) {
    double[] dots = dots(smoother);
    double beta = curvature > 0 ? -dots[1] / curvature : 0;
    slope = dots[0];
    double energy = matrix.local().multiplyDirection(smoother, beta, direction, product);
    matrix.shared().sum(product, 3);
    curvature = matrix.communicator().sum(energy);
  }

  /** Whether the direction can lower the energy; rounding may spoil that. */
  public boolean isDescent() {
    return curvature > 0 && Double.isFinite(slope / curvature);
  }

  /** By how much the next step lowers the error's squared energy norm. */
  public double gain() {
    return slope / curvature * slope;
  }

  /** The Euclidean length of the step along the direction. Collective. */
  public double stepLength() {
    return Math.abs(slope / curvature) * matrix.norm(direction);
  }

  /** Steps along the direction, feeds the level, and returns the residual's norm. Collective. */
  public double advance(double[] solution, Smoother smoother) {
    double alpha = slope / curvature;
    double scale = 1 / norm;
    double squares =
        matrix
            .threads()
            .sum(
                smoother.size(),
                (from, to) ->
                    Kernels.levelAdvance(
                        smoother.handle(),
                        alpha,
                        direction,
                        product,
                        solution,
                        residual,
                        scale,
                        from,
                        to));
    for (int node : foreign) {
      for (int i = 3 * node; i < 3 * node + 3; i++) {
        squares -= residual[i] * residual[i];
      }
    }
    smoother.clearRhs(foreign);
    norm = Math.sqrt(Math.max(0, matrix.communicator().sum(squares)));
    return norm;
  }

  private double[] dots(Smoother smoother) {
    Threads threads = matrix.threads();
    int shares = threads.count();
    double[] sums = new double[2 * shares + 2];
    threads.forEach(
        shares,
        share ->
            Kernels.levelDots(
                smoother.handle(),
                residual,
                product,
                null,
                Threads.bound(smoother.size(), share, shares),
                Threads.bound(smoother.size(), share + 1, shares),
                sums,
                2 * share));
    Kernels.levelDots(
        smoother.handle(), residual, product, foreign, 0, foreign.length, sums, 2 * shares);
    double[] dots = {-sums[2 * shares], -sums[2 * shares + 1]};
    for (int i = 0; i < 2 * shares; i++) {
      dots[i % 2] += sums[i];
    }
    matrix.communicator().sum(dots);
    return dots;
  }
}
