package twoscale.solver.paper.dd;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import twoscale.ResourceException;
import twoscale.linalg.Blas;
import twoscale.linalg.ConjugateGradient;
import twoscale.linalg.DistributedMatrix;
import twoscale.linalg.SchurComplement;
import twoscale.parallel.SharedNodes;

/**
 * The non-overlapping Schur complement method. Each rank condenses its own matrix on the nodes that
 * it shares, and the problem on that interface is solved by CG with a block Jacobi preconditioner.
 * On one rank there is no interface, and it is a direct solver.
 */
public final class DomainDecomposition implements AutoCloseable {
  /** The largest dense square that one Java array holds. */
  private static final int MAX_BOUNDARY_UNKNOWNS = 46_340;

  private final DistributedMatrix matrix;
  private final int[] boundary;
  private final SharedNodes interfaceNodes;
  private final SchurComplement domain;
  private final BlockJacobi preconditioner;
  private double[] complement = new double[0];

  /** Prepares for a matrix whose values may change. Collective. */
  public DomainDecomposition(DistributedMatrix matrix) {
    this.matrix = matrix;
    boundary = matrix.shared().sharedNodes();
    long largest = matrix.communicator().max(3L * boundary.length);
    if (largest > MAX_BOUNDARY_UNKNOWNS) {
      throw new ResourceException(
          "a domain has "
              + largest
              + " unknowns on its boundary, and domain decomposition allows "
              + MAX_BOUNDARY_UNKNOWNS
              + "; use more ranks, or --method auto");
    }
    long[] numbers = matrix.shared().globalNumbers();
    long[] keys = Arrays.stream(boundary).mapToLong(node -> numbers[node]).toArray();
    interfaceNodes = SharedNodes.of(matrix.communicator(), keys, keys.length, node -> true);
    domain = new SchurComplement(matrix.local().rows(), boundary);
    preconditioner = new BlockJacobi(interfaceNodes);
  }

  /** Condenses the matrix as it now stands, and builds the preconditioner. Collective. */
  public void condense() {
    complement = new double[0];
    complement = matrix.communicator().collectively(domain::condense);
    preconditioner.factorize(complement);
  }

  /**
   * Improves a solution, starting from its values on the interface, until the residual's norm is at
   * most {@code target}. Collective.
   *
   * @return the number of CG iterations
   */
  public int improve(
      double[] solution,
      double[] rhs,
      double target,
      int maxIterations,
      DoubleConsumer afterIteration) {
    double[] residual = new double[rhs.length];
    balanceInterior(solution, rhs, residual);
    if (interfaceNodes.globalCount() == 0) {
      return 0;
    }
    // With the interior in balance, the interface's residual is that of the condensed problem.
    matrix.residual(rhs, solution, residual);
    double[] forces = new double[3 * boundary.length];
    Arrays.setAll(forces, i -> residual[3 * boundary[i / 3] + i % 3]);
    double[] correction = new double[forces.length];
    ConjugateGradient.Outcome outcome =
        new ConjugateGradient(this::multiply, preconditioner::apply, this::dot)
            .improve(correction, forces, target, maxIterations, afterIteration);
    for (int i = 0; i < correction.length; i++) {
      solution[3 * boundary[i / 3] + i % 3] += correction[i];
    }
    balanceInterior(solution, rhs, residual);
    return outcome.iterations();
  }

  /** The size of the interface problem, prescribed components included. */
  public long interfaceUnknowns() {
    return 3 * interfaceNodes.globalCount();
  }

  private void balanceInterior(double[] solution, double[] rhs, double[] residual) {
    matrix.residual(rhs, solution, residual);
    domain.addInteriorResponse(residual, solution);
  }

  private void multiply(double[] vector, double[] result) {
    Blas.symmetricMultiply(vector.length, complement, vector, result);
    interfaceNodes.sum(result, 3);
  }

  private double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += interfaceNodes.owns(i / 3) ? a[i] * b[i] : 0;
    }
    return interfaceNodes.communicator().sum(sum);
  }

  @Override
  public void close() {
    domain.close();
  }
}
