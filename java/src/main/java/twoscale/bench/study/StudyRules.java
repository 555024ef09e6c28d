package twoscale.bench.study;

import static twoscale.input.json.Key.optional;
import static twoscale.input.json.Key.required;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import twoscale.input.json.JsonType;
import twoscale.input.json.Key;
import twoscale.input.json.Range;
import twoscale.input.json.Rule;
import twoscale.input.json.Section;
import twoscale.model.Method;

/** Every key of a study file. */
final class StudyRules {
  private static final int MAX_ITEMS = 1000;
  private static final Rule TEXT = new Rule.Simple(JsonType.STRING, "a string");
  private static final Rule FLAG = new Rule.Simple(JsonType.BOOLEAN, "true or false");
  private static final Rule SCALE = new Rule.Choice(List.of("log", "linear"));
  private static final Rule VALUE =
      new Rule.Either(
          "a number, a string, true or false",
          List.of(new Rule.Numeric(Range.FINITE, false), TEXT, FLAG));
  private static final Rule METHOD =
      new Rule.Choice(Arrays.stream(Method.values()).map(Method::label).toList());

  private static final List<Key> GROUP =
      List.of(
          optional("size", some(TEXT), "Values of --size that select these runs; all if absent."),
          optional("label", TEXT, "Names these runs in tables and plots."),
          optional("case", TEXT, "The case file, relative to the study."),
          optional("methods", some(METHOD), "The case's own if absent."),
          optional("refine", some(whole(0, 20)), "Values of mesh.refine."),
          optional("levels", some(whole(0, 20)), "Values of refinement.levels."),
          optional("ranks", some(whole(1, 1 << 20)), "1 if absent."),
          optional("threads", some(whole(1, 1 << 10)), "For each rank; 1 if absent."),
          optional("tolerances", some(new Rule.Numeric(Range.open(0, 1), false)), "Residuals."),
          optional("set", new Rule.MapOf(some(VALUE)), "Values of any other key of the case."),
          optional("parts", some(whole(1, 1 << 16)), "Solve nothing; partition into these."));

  private static final Rule POSITIVE =
      new Rule.Numeric(Range.open(0, Double.POSITIVE_INFINITY), false);

  private static final Rule NETWORK =
      Section.of(
          required("latency", POSITIVE, "Seconds for each message."),
          required("bandwidth", POSITIVE, "Bytes a second for each rank."));

  private static final Rule PAPER =
      Section.of(
          required("file", TEXT, "The paper's curves, relative to the study."),
          required("problem", some(TEXT), "Values of its column problem."),
          optional("series", some(TEXT), "Values of its column series; all if absent."),
          optional("efficiency", FLAG, "Draw strong efficiency in place of seconds."),
          optional(
              "weakFrom", TEXT, "Draw weak efficiency against this problem, an eighth the size."));

  private static final Rule PLOT =
      Section.of(
          required("name", TEXT, "The file, without .svg."),
          optional("size", TEXT, "The value of --size at which it is drawn; all if absent."),
          optional("title", TEXT, "The heading."),
          optional("table", new Rule.Choice(Tables.NAMES), "runs if absent."),
          required("x", TEXT, "A column."),
          required("y", some(TEXT), "Columns."),
          optional("series", some(TEXT), "The columns that tell curves apart."),
          optional("where", new Rule.MapOf(some(VALUE)), "Only rows with these values."),
          optional("xScale", SCALE, "log if absent."),
          optional("yScale", SCALE, "log if absent."),
          optional("yLabel", TEXT, "The first column's name if absent."),
          optional("paper", PAPER, "Curves to draw beside ours."));

  static final Rule STUDY = study();

  private StudyRules() {}

  private static Rule study() {
    List<Key> keys = new ArrayList<>(GROUP);
    keys.add(optional("description", TEXT, "What the study shows."));
    keys.add(optional("network", NETWORK, "For the projected times."));
    keys.add(optional("runs", list(new Section(GROUP)), "Groups; the top level gives defaults."));
    keys.add(optional("plots", list(PLOT), "Time against cores if absent."));
    return new Section(keys);
  }

  private static Rule whole(int least, int most) {
    return new Rule.Numeric(Range.closed(least, most), true);
  }

  private static Rule list(Rule item) {
    return new Rule.ListOf(item, 1, MAX_ITEMS);
  }

  private static Rule some(Rule item) {
    return new Rule.Either(item.wanted() + ", or a list of them", List.of(item, list(item)));
  }
}
