package twoscale.bench.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import twoscale.bench.run.CaseInputs;
import twoscale.bench.run.Solve;
import twoscale.bench.table.Row;
import twoscale.input.json.JsonValue;
import twoscale.model.Case;

/** Every combination of the values that one group of a study lists. */
final class RunGroup {
  private static final int MAX_RUNS = 10_000;

  /**
   * A case with one choice of its settings.
   *
   * @param description the columns that say which
   */
  record Variation(Path file, List<String> settings, CaseInputs inputs, Row description) {}

  /** A solve, and the columns that say which. */
  record Planned(Solve solve, Row description) {}

  private final Path study;
  private final JsonValue group;
  private final JsonValue defaults;

  RunGroup(Path study, JsonValue group, JsonValue defaults) {
    this.study = study;
    this.group = group;
    this.defaults = defaults;
    if (get("case").isNull()) {
      throw group.error("the key \"case\" is missing");
    }
  }

  /** Empty for a group that belongs to every size. */
  List<String> sizes() {
    return Study.texts(get("size"));
  }

  /** Empty for a group of solves. */
  List<Integer> parts() {
    return wholeNumbers("parts");
  }

  List<Variation> problems() {
    Path file = study.resolveSibling(get("case").text());
    return settings().stream().map(settings -> problem(file, settings)).toList();
  }

  List<Planned> solves() {
    List<Planned> solves = new ArrayList<>();
    for (Variation problem : problems()) {
      String own = problem.inputs().definition().solver().method().label();
      for (String method : orElse(Study.texts(get("methods")), own)) {
        for (int ranks : orElse(wholeNumbers("ranks"), 1)) {
          for (int threads : orElse(wholeNumbers("threads"), 1)) {
            String digest = problem.inputs().digest();
            Solve solve =
                new Solve(problem.file(), method, ranks, threads, problem.settings(), digest);
            Row row = problem.description().copy().put("method", method).put("ranks", ranks);
            solves.add(new Planned(solve, row.put("threads", threads).put("cores", solve.cores())));
            requireFew(solves.size());
          }
        }
      }
    }
    return solves;
  }

  private Variation problem(Path file, Map<String, String> values) {
    List<String> settings =
        values.entrySet().stream().map(entry -> entry.getKey() + "=" + entry.getValue()).toList();
    CaseInputs inputs = CaseInputs.read(file, settings);
    Case definition = inputs.definition();
    int fineLevel = definition.mesh().refine() + definition.mesh().levels();
    Row row = new Row().put("label", String.join("", Study.texts(get("label"))));
    row.put("case", definition.name());
    row.put("problem", "L" + fineLevel + " from L" + definition.mesh().refine());
    row.put("fineLevel", fineLevel).put("refine", definition.mesh().refine());
    row.put("levels", definition.mesh().levels()).put("tolerance", definition.solver().tolerance());
    for (String key : extraSettings().keySet()) {
      String text = values.getOrDefault(key, "");
      row.put(key, text.matches("-?\\d+(\\.\\d*)?([eE][-+]?\\d+)?") ? Double.valueOf(text) : text);
    }
    return new Variation(file, settings, inputs, row);
  }

  private List<Map<String, String>> settings() {
    // The other keys come first, since one of them may replace the whole mesh or solver.
    Map<String, JsonValue> choices = extraSettings();
    choices.putIfAbsent("mesh.refine", get("refine"));
    choices.putIfAbsent("refinement.levels", get("levels"));
    choices.putIfAbsent("solver.tolerance", get("tolerances"));
    choices.values().removeIf(JsonValue::isNull);
    List<Map<String, String>> combinations = List.of(Map.of());
    for (Map.Entry<String, JsonValue> choice : choices.entrySet()) {
      List<Map<String, String>> longer = new ArrayList<>();
      for (Map<String, String> before : combinations) {
        for (String value : Study.texts(choice.getValue())) {
          Map<String, String> next = new LinkedHashMap<>(before);
          next.put(choice.getKey(), value);
          longer.add(next);
          requireFew(longer.size());
        }
      }
      combinations = longer;
    }
    return combinations;
  }

  private Map<String, JsonValue> extraSettings() {
    Map<String, JsonValue> settings = new LinkedHashMap<>(defaults.get("set").members());
    settings.putAll(group.get("set").members());
    return settings;
  }

  private void requireFew(int runs) {
    if (runs > MAX_RUNS) {
      throw group.error("too many combinations; the limit is " + MAX_RUNS + " runs in a group");
    }
  }

  private JsonValue get(String key) {
    return (group.has(key) ? group : defaults).get(key);
  }

  private List<Integer> wholeNumbers(String key) {
    return Study.texts(get(key)).stream().map(text -> (int) Double.parseDouble(text)).toList();
  }

  private static <T> List<T> orElse(List<T> values, T fallback) {
    return values.isEmpty() ? List.of(fallback) : values;
  }
}
