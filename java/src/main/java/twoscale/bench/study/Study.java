package twoscale.bench.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.input.json.JsonReader;
import twoscale.input.json.JsonValue;

/** A study file, at one of its sizes. */
public final class Study {
  private final List<RunGroup> groups;
  private final List<PlotRequest> plots;
  private final Optional<Network> network;

  private Study(List<RunGroup> groups, List<PlotRequest> plots, Optional<Network> network) {
    this.network = network;
    this.groups = groups;
    this.plots = plots;
  }

  public static Study read(Path file, String size) {
    JsonValue root = JsonReader.read(file, "study", Progress.SILENT);
    StudyRules.STUDY.check(root);
    List<RunGroup> all =
        (root.has("runs") ? root.get("runs").items() : List.of(root))
            .stream().map(group -> new RunGroup(file, group, root)).toList();
    List<RunGroup> chosen =
        all.stream()
            .filter(group -> group.sizes().isEmpty() || group.sizes().contains(size))
            .toList();
    if (chosen.isEmpty()) {
      List<String> sizes =
          all.stream().flatMap(group -> group.sizes().stream()).distinct().toList();
      throw new InputException(
          file + ": no runs of size \"" + size + "\"; the sizes are " + String.join(", ", sizes));
    }
    return new Study(
        chosen,
        root.has("plots")
            ? root.get("plots").items().stream()
                .filter(plot -> !plot.has("size") || plot.get("size").text().equals(size))
                .map(plot -> PlotRequest.of(file, plot))
                .toList()
            : List.of(PlotRequest.TIME_AGAINST_CORES),
        root.has("network") ? Optional.of(network(root.get("network"))) : Optional.empty());
  }

  private static Network network(JsonValue given) {
    return new Network(given.get("latency").number(), given.get("bandwidth").number());
  }

  /** Present if the study projects its times. */
  Optional<Network> network() {
    return network;
  }

  List<RunGroup> groups() {
    return groups;
  }

  List<PlotRequest> plots() {
    return plots;
  }

  /** The texts of a value that may be one item, a list of them, or absent. */
  static List<String> texts(JsonValue value) {
    return switch (value.type()) {
      case NULL -> List.of();
      case LIST -> value.items().stream().map(JsonValue::text).toList();
      default -> List.of(value.text());
    };
  }
}
