package twoscale.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;

/**
 * The materials, supports and loads of one step, with every parameter bound. Each part carries its
 * place in the user's input, such as {@code plate.json:7: materials[0]}, to start error messages.
 *
 * @param materials where two overlap, the later wins
 * @param meanStrain the load case, in a homogenization
 * @param residualStiffness the least share of its stiffness that a damaged cell keeps
 */
public record ElasticProblem(
    List<Solid> materials,
    List<Support> supports,
    List<Load> loads,
    double residualStiffness,
    @Nullable Temperature temperature,
    List<Tie> ties,
    @Nullable MeanStrain meanStrain) {

  /** Low enough to pass for a crack, high enough to hold the nodes inside it. */
  public static final double DEFAULT_RESIDUAL_STIFFNESS = 1e-6;

  /** Three fields. */
  public record Vector(Field x, Field y, Field z) {
    public static Vector constant(double x, double y, double z) {
      return new Vector(Field.constant(x), Field.constant(y), Field.constant(z));
    }

    public Field component(int axis) {
      return axis == 0 ? x : axis == 1 ? y : z;
    }

    public List<Field> components() {
      return List.of(x, y, z);
    }

    public double[] at(double px, double py, double pz) {
      return new double[] {x.at(px, py, pz), y.at(px, py, pz), z.at(px, py, pz)};
    }
  }

  /** The rise from the temperature at which the body has no stress. */
  public record Temperature(String place, Field rise) {}

  /** A problem without a temperature or ties. */
  public ElasticProblem(
      List<Solid> materials, List<Support> supports, List<Load> loads, double residualStiffness) {
    this(materials, supports, loads, residualStiffness, null, List.of(), null);
  }

  /** Whether it has no ties, and its supports only prescribe components along x, y and z. */
  public boolean isCartesian() {
    return ties.isEmpty() && supports.stream().allMatch(Support::isCartesian);
  }

  /** Refuses by name what makes it other than Cartesian, on behalf of something that lacks it. */
  public void requireCartesian(String user, String advice) {
    for (Support held : supports) {
      if (!held.isCartesian()) {
        String key =
            held.rigid() != null
                ? "rigid"
                : held.spring() != null ? "spring" : held.normal() != null ? "normal" : "axes";
        throw new InputException(
            held.place() + ": " + user + " takes no support with \"" + key + "\". " + advice);
      }
    }
    if (!ties.isEmpty()) {
      throw new InputException(ties.get(0).place() + ": " + user + " takes no \"ties\". " + advice);
    }
  }

  public ElasticProblem withMaterials(List<Solid> others) {
    return new ElasticProblem(
        others, supports, loads, residualStiffness, temperature, ties, meanStrain);
  }

  public ElasticProblem withSupports(List<Support> others) {
    return new ElasticProblem(
        materials, others, loads, residualStiffness, temperature, ties, meanStrain);
  }

  public ElasticProblem withLoads(List<Load> others) {
    return new ElasticProblem(
        materials, supports, others, residualStiffness, temperature, ties, meanStrain);
  }

  public ElasticProblem withTies(List<Tie> others) {
    return new ElasticProblem(
        materials, supports, loads, residualStiffness, temperature, others, meanStrain);
  }

  public ElasticProblem withResidualStiffness(double share) {
    return new ElasticProblem(materials, supports, loads, share, temperature, ties, meanStrain);
  }

  public ElasticProblem withTemperature(@Nullable Temperature other) {
    return new ElasticProblem(
        materials, supports, loads, residualStiffness, other, ties, meanStrain);
  }

  public ElasticProblem withMeanStrain(@Nullable MeanStrain other) {
    return new ElasticProblem(
        materials, supports, loads, residualStiffness, temperature, ties, other);
  }
}
