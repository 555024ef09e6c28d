package twoscale.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The materials, supports and loads of one step, with every parameter bound. Each part carries its
 * place in the user's input, such as {@code plate.json:7: materials[0]}, to start error messages.
 *
 * @param materials where two overlap, the later wins
 * @param residualStiffness the least share of its stiffness that a damaged cell keeps
 */
public record ElasticProblem(
    List<Solid> materials, List<Support> supports, List<Load> loads, double residualStiffness) {

  /** Low enough to pass for a crack, high enough to hold the nodes inside it. */
  public static final double DEFAULT_RESIDUAL_STIFFNESS = 1e-6;

  /** Three fields. */
  public record Vector(Field x, Field y, Field z) {
    public Field component(int axis) {
      return axis == 0 ? x : axis == 1 ? y : z;
    }
  }

  /** An isotropic material whose stiffness is scaled by one minus the damage. */
  public record Solid(String place, Region region, Field young, Field poisson, Field damage) {}

  /** Prescribed displacements; a null component is free. */
  public record Support(
      String place,
      String name,
      Region region,
      @Nullable Field x,
      @Nullable Field y,
      @Nullable Field z) {
    public @Nullable Field component(int axis) {
      return axis == 0 ? x : axis == 1 ? y : z;
    }
  }

  /** A load on a region. */
  public sealed interface Load {
    String place();

    Region region();
  }

  /** A force per area. */
  public record Traction(String place, Region region, Vector value) implements Load {}

  /** A force per area along the inward normal. */
  public record Pressure(String place, Region region, Field value) implements Load {}

  /** A total force, spread over faces or applied at points. */
  public record Force(String place, Region region, Vector value) implements Load {}

  /** A force per volume. */
  public record BodyForce(String place, Region region, Vector value) implements Load {}

  public ElasticProblem withMaterials(List<Solid> others) {
    return new ElasticProblem(others, supports, loads, residualStiffness);
  }

  public ElasticProblem withSupports(List<Support> others) {
    return new ElasticProblem(materials, others, loads, residualStiffness);
  }

  public ElasticProblem withLoads(List<Load> others) {
    return new ElasticProblem(materials, supports, others, residualStiffness);
  }

  public ElasticProblem withResidualStiffness(double share) {
    return new ElasticProblem(materials, supports, loads, share);
  }
}
