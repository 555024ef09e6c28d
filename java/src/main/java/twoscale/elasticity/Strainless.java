package twoscale.elasticity;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import twoscale.mesh.Vectors;
import twoscale.model.ElasticProblem;
import twoscale.space.ConstraintMap;
import twoscale.space.Space;

/** Recognizes a problem whose exact solution has no stress, without solving it. */
public final class Strainless {
  /** Of a sum of squares: what is left after a fit is rounding below this share. */
  private static final double ROUNDING = 1e-12;

  /** Six rigid motions, and the prescribed values. */
  private static final int SIZE = 7;

  private Strainless() {}

  /** Whether no load acts, and one rigid motion meets all the supports of each body. Collective. */
  public static boolean test(Space space, ElasticProblem problem) {
    if (problem.temperature() != null || problem.meanStrain() != null) {
      return false;
    }
    ConstraintMap constraints = ConstraintMap.of(space, problem);
    double[] loads = constraints.onRows(Loads.of(space, problem));
    constraints.clearPrescribed(loads);
    boolean loaded = false;
    for (double force : loads) {
      loaded |= force != 0;
    }
    if (space.communicator().any(loaded)) {
      return false;
    }
    return fitsSupports(space, constraints, null);
  }

  /**
   * Whether the supports of a system without loads let its temperature leave no stress. Collective.
   */
  public static boolean expandsFreely(FineSystem system) {
    FreeExpansion free = FreeExpansion.of(system.space(), system.problem(), system.materials());
    return free != null
        && system.constraints().supports().rigids().isEmpty()
        && fitsSupports(system.space(), system.constraints(), free);
  }

  /** Whether they prescribe one rigid motion of each body, on top of an expansion. Collective. */
  private static boolean fitsSupports(
      Space space, ConstraintMap constraints, @Nullable FreeExpansion free) {
    return strainedUnits(space, new Assembly(space, constraints), free).isEmpty();
  }

  /** The units of which they prescribe something else. Collective. */
  static BitSet strainedUnits(Space space, Assembly assembly, @Nullable FreeExpansion free) {
    double[] products = products(assembly, free);
    space.communicator().sum(products);
    BitSet strained = new BitSet();
    for (int unit = 0; unit < assembly.count(); unit++) {
      strained.set(unit, !fits(products, SIZE * SIZE * unit, free == null ? 0 : free.scale()));
    }
    return strained;
  }

  /** For each body, the products of its motions and its prescribed values with each other. */
  private static double[] products(Assembly assembly, @Nullable FreeExpansion free) {
    double[] products = new double[SIZE * SIZE * assembly.count()];
    assembly.forEachRestraint(
        (restraint, unit) -> {
          RigidMotions motions = assembly.motions(unit);
          double[] row = Arrays.copyOf(motions.effect(restraint), SIZE);
          row[SIZE - 1] = motions.value(restraint);
          if (free != null) {
            row[SIZE - 1] -= Vectors.dot(restraint.direction(), free.at(restraint.position()));
          }
          for (int i = 0; i < SIZE * SIZE; i++) {
            products[SIZE * SIZE * unit + i] += row[i / SIZE] * row[i % SIZE];
          }
        });
    return products;
  }

  /** Eliminates the motions in turn, which leaves the squared misfit in the last corner. */
  private static boolean fits(double[] products, int at, double scale) {
    double[] left = Arrays.copyOfRange(products, at, at + SIZE * SIZE);
    for (int k = 0; k < SIZE - 1; k++) {
      double pivot = left[(SIZE + 1) * k];
      for (int i = k + 1; pivot > ROUNDING * products[at + (SIZE + 1) * k] && i < SIZE; i++) {
        for (int j = k + 1; j < SIZE; j++) {
          left[SIZE * i + j] -= left[SIZE * i + k] * left[SIZE * k + j] / pivot;
        }
      }
    }
    return left[SIZE * SIZE - 1] <= ROUNDING * (products[at + SIZE * SIZE - 1] + scale * scale);
  }
}
