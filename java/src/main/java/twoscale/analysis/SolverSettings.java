package twoscale.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import twoscale.InputException;
import twoscale.Suggestions;
import twoscale.model.Method;
import twoscale.model.Option;
import twoscale.model.SolverOptions;

/** How to solve: a case file's {@code solver} section. Immutable. */
public final class SolverSettings {
  private final SolverOptions options;

  SolverSettings(SolverOptions options) {
    this.options = options;
  }

  /** A method with its defaults: auto, ts, tsi, tsdd, fr, blr or dd. */
  public static SolverSettings method(String name) {
    List<String> labels = Arrays.stream(Method.values()).map(Method::label).toList();
    if (!labels.contains(name)) {
      throw new InputException("solver: the method \"" + name + "\" is not one of " + labels);
    }
    return new SolverSettings(SolverOptions.of(Method.valueOf(name.toUpperCase(Locale.ROOT))));
  }

  /** The same with another limit for the relative residual. The default is 1e-7. */
  public SolverSettings withTolerance(double tolerance) {
    if (!(tolerance > 0 && tolerance < 1)) {
      throw new InputException("solver: the tolerance must lie between 0 and 1, not " + tolerance);
    }
    return new SolverSettings(new SolverOptions(options.method(), tolerance, options.values()));
  }

  /**
   * The same with one option set, such as {@code maxIterations}.
   *
   * @param value a number, a boolean or a string, as in a case file
   */
  public SolverSettings withOption(String key, Object value) {
    List<String> keys = Arrays.stream(Option.values()).map(Option::key).toList();
    if (!keys.contains(key)) {
      throw new InputException(
          "solver: unknown option \"" + key + "\"" + Suggestions.didYouMean(key, keys));
    }
    Option option =
        Arrays.stream(Option.values())
            .filter(each -> each.key().equals(key))
            .findAny()
            .orElseThrow();
    Optional<String> objection = option.objectionTo(value);
    if (objection.isPresent()) {
      throw new InputException("solver: " + objection.get());
    }
    return new SolverSettings(options.with(option, value));
  }

  SolverOptions options() {
    return options;
  }
}
