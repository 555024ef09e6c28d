package twoscale.model;

import java.util.List;
import java.util.Optional;

/**
 * The keys of a case's {@code solver} section, besides the method and the tolerance. The case
 * reader and the schema are both made from this table.
 */
@SuppressWarnings("ImmutableEnumChecker") // Defaults are boxed values and choices are List.of.
public enum Option {
  MAX_ITERATIONS("maxIterations", 5000, 1, Integer.MAX_VALUE, "The most iterations for one step."),
  STRENGTH(
      "strength",
      0,
      0,
      4,
      "auto: the configuration to start from. It moves to a stronger one when it stagnates."),
  PATCH_SCHEME(
      "patchScheme",
      List.of("auto", "distributed", "owner"),
      "ts, tsi, tsdd: a patch that spans ranks is solved by MUMPS on those ranks, or by one owner."
          + " auto distributes only those that are too large for one rank."),
  PATCH_PRECISION(
      "patchPrecision",
      List.of("auto", "mixed", "double"),
      "ts, tsi, tsdd: mixed stores a patch's factor in single precision, where that is accurate."
          + " auto does so unless the factors are small."),
  SEQUENCING(
      "sequencing",
      List.of("V2", "V0", "V1"),
      "ts, tsi, tsdd: the variant of the static schedule of distributed patches."),
  MAX_DISTRIBUTED_PATCHES(
      "maxDistributedPatches",
      4096,
      0,
      8192,
      "ts, tsi, tsdd: the most distributed patches on a rank. Others that span ranks get an owner."),
  COARSE_RANKS(
      "nbp_max",
      128,
      1,
      Integer.MAX_VALUE,
      "ts, tsi: the most ranks that factorize the coarse matrix."),
  COARSE_BLR(
      "coarseBlr",
      false,
      "ts, tsi: factorize the coarse matrix in block low-rank form, then iterate with CG."),
  COARSE_TOLERANCE(
      "coarseTolerance",
      1e-3,
      1e-14,
      0.5,
      "tsi, tsdd, coarseBlr: the factor by which an iterative coarse solve cuts its residual."),
  SWITCH_FACTOR(
      "switchFactor",
      1e4,
      0,
      Double.MAX_VALUE,
      "tsi: solve the coarse problem with CG once the residual is below the tolerance times this."),
  REFRESH_ITERATIONS(
      "refreshIterations",
      13,
      0,
      Integer.MAX_VALUE,
      "tsi: factorize the coarse matrix again after a CG solve of more iterations than this.");

  private final String key;
  private final Object defaultValue;
  private final double minimum;
  private final double maximum;
  private final List<String> choices;
  private final String description;

  /** A number in a closed range; a whole one if the default is an {@link Integer}. */
  Option(String key, Number defaultValue, double minimum, double maximum, String description) {
    this(key, defaultValue, minimum, maximum, List.of(), description);
  }

  /** True or false. */
  Option(String key, boolean defaultValue, String description) {
    this(key, defaultValue, 0, 0, List.of(), description);
  }

  /** One of some words; the first is the default. */
  Option(String key, List<String> choices, String description) {
    this(key, choices.get(0), 0, 0, choices, description);
  }

  Option(
      String key,
      Object defaultValue,
      double minimum,
      double maximum,
      List<String> choices,
      String description) {
    this.key = key;
    this.defaultValue = defaultValue;
    this.minimum = minimum;
    this.maximum = maximum;
    this.choices = choices;
    this.description = description;
  }

  public String key() {
    return key;
  }

  /** An Integer, Double, Boolean or String, which also gives the option's type. */
  public Object defaultValue() {
    return defaultValue;
  }

  public double minimum() {
    return minimum;
  }

  public double maximum() {
    return maximum;
  }

  public List<String> choices() {
    return choices;
  }

  /** Why a value does not suit this option, if it does not. */
  public Optional<String> objectionTo(Object value) {
    boolean valid;
    String expected;
    if (defaultValue instanceof Number standard) {
      boolean whole = standard instanceof Integer;
      double number = value instanceof Number given ? given.doubleValue() : Double.NaN;
      valid = number >= minimum && number <= maximum && (!whole || number == Math.rint(number));
      expected =
          whole
              ? "a whole number from " + (long) minimum + " to " + (long) maximum
              : "a number from " + minimum + " to " + maximum;
    } else if (defaultValue instanceof Boolean) {
      valid = value instanceof Boolean;
      expected = "true or false";
    } else {
      valid = value instanceof String word && choices.contains(word);
      expected = "one of " + choices;
    }
    return valid ? Optional.empty() : Optional.of(key + " must be " + expected + ", not " + value);
  }

  public String description() {
    return description;
  }
}
