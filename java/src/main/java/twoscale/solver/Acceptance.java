package twoscale.solver;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.FineSystem;
import twoscale.elasticity.Strainless;
import twoscale.linalg.DistributedMatrix;
import twoscale.linalg.VectorKernels;
import twoscale.mesh.BoundingBox;
import twoscale.solver.Verdict.Ruling;

/**
 * Decides whether a solution of the system as it now stands is right. docs/solvers.md gives the
 * tests and their reasons. Every method is collective.
 */
final class Acceptance {
  /** The tests other than that against the right-hand side allow this many tolerances. */
  private static final double SLACK = 10;

  /** Whatever the tolerance, the imbalance is held to no less and no more than these. */
  private static final double FINEST_BALANCE = 1e-6;

  private static final double COARSEST_BALANCE = 1e-2;

  /** Without loads the reactions may all be zero, so their balance is measured by their parts. */
  private static final double CANCELLING = 1e-3;

  /** The same at the floor, with or without loads. */
  private static final double CANCELLING_AT_FLOOR = 1e-7;

  /** Above this contrast, soft material can be far off and add nothing to the residual. */
  private static final double HIDING_CONTRAST = 100;

  /** Above this, the forces of strained soft material could pass for the stiffest's rounding. */
  private static final double BLINDING_CONTRAST = 1e10;

  /** Within this factor of its rounding, the matrix's residual is not to be trusted. */
  private static final double NEAR_ROUNDING = 300;

  /** Within this factor of its rounding, a residual or a reaction is nothing else. */
  private static final double ONLY_ROUNDING = 30;

  /** The share of the forces that rounding may spoil. */
  private static final double NEGLIGIBLE = 3e-5;

  /** The share of the displacement by which the last correction may change it at the floor. */
  private static final double SETTLED = 1e-5;

  /** A residual that is cut by more than this between two checks has not reached its floor. */
  private static final double FALLING = 0.9;

  private static final double EPSILON = Math.ulp(1.0);

  private final FineSystem system;
  private final DistributedMatrix matrix;
  private final double tolerance;
  private final double rhsNorm;
  private final double stiffest;
  private final double contrast;
  private double @Nullable [] diagonal;

  /** The solution that was judged last, once residuals are summed cell by cell. */
  private double @Nullable [] previous;

  private double previousNorm = Double.POSITIVE_INFINITY;

  Acceptance(FineSystem system, double tolerance) {
    this.system = system;
    this.tolerance = tolerance;
    matrix = system.matrix();
    rhsNorm = matrix.norm(system.rhs());
    CellMaterials.Extremes range = system.materials().range();
    double[] most = {range.stiffest(), -range.softest()};
    matrix.communicator().max(most);
    stiffest = most[0];
    contrast = stiffest / -most[1];
  }

  double rhsNorm() {
    return rhsNorm;
  }

  /** Whether some material is so soft that a small residual says little about it. */
  boolean hidesErrors() {
    return contrast > HIDING_CONTRAST;
  }

  /** Writes a solution's residual, as exactly as the solve has come to need, and gives its norm. */
  double residual(double[] solution, double[] residual) {
    return previous == null
        ? matrix.residual(system.rhs(), solution, residual)
        : system.residualByCells(solution, residual);
  }

  /** The verdict on a solution of zeros, whose residual is the right-hand side. */
  Verdict ofZero() {
    return rhsNorm == 0 ? new Verdict(Ruling.MET, 0, 0, 0, "") : aboveTolerance(1);
  }

  /** Judges a solution, and writes its residual. */
  Verdict judge(double[] solution, double[] residual) {
    double norm = residual(solution, residual);
    Verdict verdict = test(solution, residual, norm);
    if (verdict.isAccepted() || !Double.isFinite(norm)) {
      return verdict;
    }
    double rounding = EPSILON * weightedNorm(solution, false);
    if (previous == null) {
      if (norm > NEAR_ROUNDING * rounding && !isOnlyUnbalanced(verdict)) {
        return verdict;
      }
      previous = new double[solution.length];
      norm = residual(solution, residual);
      verdict = test(solution, residual, norm);
    }
    double[] before = previous;
    matrix.combine(1, solution, -1, before);
    double change = matrix.norm(before) / matrix.norm(solution);
    System.arraycopy(solution, 0, before, 0, solution.length);
    double floor = norm < FALLING * previousNorm ? rounding : ONLY_ROUNDING * rounding;
    previousNorm = norm;
    return verdict.isAccepted() || norm > floor
        ? verdict
        : testAtFloor(solution, residual, verdict.residual(), change);
  }

  /** Frees a vector until the next verdict, since the iterations before it take the most memory. */
  void forgetDiagonal() {
    diagonal = null;
  }

  /** Replaces a solution that has overflowed by the last finite one that is known. */
  void recover(double[] solution) {
    double[] last = previous;
    Arrays.setAll(solution, i -> last == null ? 0 : last[i]);
  }

  /** The matrix's own rounding can leave a net force that its residual does not show. */
  private boolean isOnlyUnbalanced(Verdict verdict) {
    return verdict.imbalance() / balanceLimit() >= verdict.excess();
  }

  private Verdict test(double[] solution, double[] residual, double norm) {
    double relative = norm == 0 ? 0 : norm / rhsNorm;
    if (!(relative <= tolerance)) {
      return aboveTolerance(relative);
    }
    ActingForces forces = ActingForces.of(system, solution, residual);
    double share = norm == 0 ? 0 : norm / forces.norm();
    double ofForces = share / (SLACK * tolerance);
    double imbalance = forces.imbalance(forces.loaded() ? 0 : cancelling());
    double ofBalance = imbalance / balanceLimit();
    double ofSoft = hidesErrors() ? displacementShare(solution, residual) / (SLACK * tolerance) : 0;
    double excess = Math.max(Math.max(relative / tolerance, ofSoft), Math.max(ofForces, ofBalance));
    if (excess <= 1) {
      return new Verdict(Ruling.MET, relative, excess, imbalance, "");
    }
    String reason = "the soft material is not yet in equilibrium";
    if (ofBalance > 1) {
      reason = text("loads and reactions are out of balance by %.1e of them", imbalance);
    } else if (ofForces > 1) {
      reason = text("the residual is %.1e of the loads and reactions", share);
    }
    return new Verdict(Ruling.UNFINISHED, relative, excess, imbalance, reason);
  }

  private Verdict aboveTolerance(double relative) {
    String reason = text("the residual is %.2e, and the tolerance is %.2e", relative, tolerance);
    return new Verdict(Ruling.UNFINISHED, relative, relative / tolerance, Double.NaN, reason);
  }

  /** The residual can fall no further, so ask what harm the rounding does. */
  private Verdict testAtFloor(
      double[] solution, double[] residual, double relative, double change) {
    ActingForces forces = ActingForces.of(system, solution, residual);
    double doubt = Math.max(change, displacementShare(solution, residual));
    double unsettled = doubt / Math.max(SETTLED, balanceLimit());
    double noise = ONLY_ROUNDING * roundingOfForces(solution);
    // The normals of a sleeve are fitted, and strain what turns in it by more than rounding does.
    if (!forces.loaded()
        && system.constraints().supports().slideOnCurves()
        && Strainless.test(system.space(), system.problem())) {
      noise = Math.max(noise, forces.largest());
    }
    boolean unstrained =
        !forces.loaded() && forces.largest() <= noise && contrast <= BLINDING_CONTRAST;
    if (unsettled <= 1 && unstrained) {
      String note =
          text(
              "The supports move the body without straining it, as far as double precision can"
                  + " tell. Its stresses and reactions are rounding: no nodal force exceeds %.1e.",
              noise);
      return new Verdict(Ruling.AT_FLOOR, relative, unsettled, 0, note);
    }
    double imbalance = forces.imbalance(CANCELLING_AT_FLOOR);
    double spoiled = Math.max(imbalance, largest(residual) / forces.largest());
    double excess = Math.max(unsettled, spoiled / Math.max(NEGLIGIBLE, balanceLimit()));
    if (!(excess <= 1)) {
      String reason =
          unsettled > 1
              ? text("the displacement uncertain by %.1e of itself", doubt)
              : text("the forces uncertain by %.1e of the largest", spoiled);
      return new Verdict(Ruling.BLURRED, relative, excess, imbalance, "rounding leaves " + reason);
    }
    String note =
        relative <= tolerance
            ? ""
            : "The residual is above the tolerance, at the floor that rounding in double precision"
                + " sets for this problem. The solution is accepted: it no longer changes, and its"
                + " loads and reactions balance.";
    return new Verdict(Ruling.AT_FLOOR, relative, excess, imbalance, note);
  }

  /** Two supports can strain stiff material, and pass a true reaction through the softest. */
  private double cancelling() {
    return system.problem().supports().size() > 1 ? CANCELLING / contrast : CANCELLING;
  }

  private double balanceLimit() {
    return Math.min(COARSEST_BALANCE, Math.max(FINEST_BALANCE, SLACK * tolerance));
  }

  /** How far the residual would move each node on its own, as a share of the solution. */
  private double displacementShare(double[] solution, double[] residual) {
    double moves = weightedNorm(residual, true);
    return moves == 0 ? 0 : moves / matrix.norm(solution);
  }

  /** The nodal force that the last digit of the displacement makes in the stiffest material. */
  private double roundingOfForces(double[] solution) {
    double spacing =
        BoundingBox.of(system.space().coarse().coordinates()).diagonal()
            / Math.cbrt((double) matrix.shared().globalCount());
    return EPSILON * Math.max(largest(diagonal()), stiffest * spacing) * largest(solution);
  }

  /** The norm of a vector's free components, each times its diagonal entry or divided by it. */
  private double weightedNorm(double[] vector, boolean divide) {
    double squares = VectorKernels.weightedSquares(vector, diagonal(), divide, matrix.threads());
    return Math.sqrt(matrix.communicator().sum(squares));
  }

  private double largest(double[] vector) {
    return matrix.communicator().max(VectorKernels.largest(vector));
  }

  private double[] diagonal() {
    if (diagonal == null) {
      diagonal = matrix.ownedDiagonal();
    }
    return diagonal;
  }

  private static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
