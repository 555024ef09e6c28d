package twoscale.bench.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import twoscale.Progress;
import twoscale.bench.run.CaseInputs;
import twoscale.bench.run.Solve;
import twoscale.input.json.JsonReader;
import twoscale.input.json.JsonType;
import twoscale.input.json.JsonValue;

/**
 * A part at one size.
 *
 * @param scale the factor on Gmsh's cell sizes
 * @param key names its files, and changes with anything that would change them
 */
public record Workpiece(
    String name, String size, Path geometry, double scale, double clampedBelowX, String key) {

  /** Reads a part's file, for some of its sizes or, if none are given, for all. */
  public static List<Workpiece> read(Path file, List<String> sizes) {
    JsonValue part = JsonReader.read(file, "part file", Progress.SILENT);
    JsonValue scales = member(part, "scales", JsonType.OBJECT);
    Path geometry = file.resolveSibling(member(part, "geometry", JsonType.STRING).text());
    double limit = member(part, "clampedBelowX", JsonType.NUMBER).number();
    String name = Solve.plainName(file);
    return (sizes.isEmpty() ? scales.members().keySet() : sizes)
        .stream()
            .map(
                size -> {
                  double scale = member(scales, size, JsonType.NUMBER).number();
                  if (!(scale > 0) || !size.matches("[A-Za-z0-9_]+")) {
                    throw scales.get(size).error("needs a plain name and a factor above 0");
                  }
                  String digest = digest(CaseInputs.checksum(geometry) + " " + scale + " " + limit);
                  String key = name + "-" + size + "-" + digest;
                  return new Workpiece(name, size, geometry.toAbsolutePath(), scale, limit, key);
                })
            .toList();
  }

  static String digest(String identity) {
    return UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString().substring(0, 8);
  }

  private static JsonValue member(JsonValue object, String name, JsonType type) {
    if (!object.has(name)) {
      throw object.error("has no \"" + name + "\", only " + object.members().keySet());
    }
    JsonValue value = object.get(name);
    if (value.type() != type) {
      throw value.error("cannot be " + value.describe());
    }
    return value;
  }
}
