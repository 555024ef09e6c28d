package twoscale.model;

import java.util.HashMap;
import java.util.Map;

/**
 * The {@code solver} section of a case.
 *
 * @param values the options that the user set, by key, each checked against its {@link Option}
 * @param toleranceGiven whether the user set the tolerance
 */
public record SolverOptions(
    Method method, double tolerance, Map<String, Object> values, boolean toleranceGiven) {
  public static final double DEFAULT_TOLERANCE = 1e-7;

  /** Options with a tolerance that the user set. */
  public SolverOptions(Method method, double tolerance, Map<String, Object> values) {
    this(method, tolerance, values, true);
  }

  /** The method with its default options. */
  public static SolverOptions of(Method method) {
    return new SolverOptions(method, DEFAULT_TOLERANCE, Map.of(), false);
  }

  /** The same with one option set. */
  public SolverOptions with(Option option, Object value) {
    Map<String, Object> all = new HashMap<>(values);
    all.put(option.key(), value);
    return new SolverOptions(method, tolerance, Map.copyOf(all), toleranceGiven);
  }

  /** The same with another tolerance, unless the user set one. */
  public SolverOptions unlessGiven(double other) {
    return toleranceGiven ? this : new SolverOptions(method, other, values, false);
  }

  public double number(Option option) {
    return ((Number) value(option)).doubleValue();
  }

  public int integer(Option option) {
    return ((Number) value(option)).intValue();
  }

  public boolean flag(Option option) {
    return (Boolean) value(option);
  }

  public String choice(Option option) {
    return (String) value(option);
  }

  private Object value(Option option) {
    return values.getOrDefault(option.key(), option.defaultValue());
  }
}
