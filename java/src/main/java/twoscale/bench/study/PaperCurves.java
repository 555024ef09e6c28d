package twoscale.bench.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import twoscale.bench.table.Panel;
import twoscale.bench.table.Panel.Axis;
import twoscale.bench.table.Panel.Scale;
import twoscale.input.json.JsonValue;

/**
 * The paper's measurements, from a CSV file with the columns problem, series, cores, unit, value.
 */
final class PaperCurves {
  private record Datum(String problem, String series, double cores, String unit, double value) {}

  private PaperCurves() {}

  static Panel panel(Path study, JsonValue request) {
    List<String> problems = Study.texts(request.get("problem"));
    List<String> series = Study.texts(request.get("series"));
    List<Datum> all = read(study, request.get("file"));
    List<Datum> points =
        all.stream()
            .filter(point -> problems.contains(point.problem()))
            .filter(point -> series.isEmpty() || series.contains(point.series()))
            .toList();
    if (points.isEmpty()) {
      throw request.error("the file has no curve of this problem and series");
    }
    if (request.has("weakFrom")) {
      return weak(points, all, request.get("weakFrom"));
    }
    boolean efficiency = request.get("efficiency").flag();
    Panel panel =
        new Panel(
            "Salzman and Moës" + (problems.size() == 1 ? ": " + problems.get(0) : ""),
            new Axis("cores", Scale.LOG2),
            efficiency
                ? new Axis("strong efficiency, %", Scale.LINEAR)
                : new Axis(points.get(0).unit(), Scale.LOG));
    Map<String, Datum> firstOfCurve = new HashMap<>();
    for (Datum point : points) {
      String curve = point.series() + (problems.size() == 1 ? "" : ", " + point.problem());
      Datum first = firstOfCurve.computeIfAbsent(curve, unused -> point);
      double percent = 100 * first.cores() * first.value() / (point.cores() * point.value());
      panel.add(curve, point.cores(), efficiency ? percent : point.value());
    }
    return panel;
  }

  /** The time of a problem an eighth the size on an eighth of the cores, over each point's own. */
  private static Panel weak(List<Datum> points, List<Datum> all, JsonValue smaller) {
    Panel panel =
        new Panel(
            "Salzman and Moës: eightfold from " + smaller.text(),
            new Axis("cores", Scale.LOG2),
            new Axis("weak efficiency, %", Scale.LINEAR));
    for (Datum point : points) {
      for (Datum base : all) {
        if (base.problem().equals(smaller.text())
            && base.series().equals(point.series())
            && base.unit().equals("seconds")
            && 8 * base.cores() == point.cores()) {
          panel.add(point.series(), point.cores(), 100 * base.value() / point.value());
        }
      }
    }
    if (panel.isEmpty()) {
      throw smaller.error("the file has no seconds of this problem on an eighth of the cores");
    }
    return panel;
  }

  private static List<Datum> read(Path study, JsonValue name) {
    Path file = study.resolveSibling(name.text());
    try {
      return Files.readAllLines(file).stream()
          .skip(1)
          .filter(line -> !line.isBlank())
          .map(line -> point(line, name))
          .toList();
    } catch (IOException e) {
      throw name.error(file + " cannot be read");
    }
  }

  private static Datum point(String line, JsonValue name) {
    String[] cells = line.split(",", -1);
    try {
      return new Datum(
          cells[0], cells[1], Double.parseDouble(cells[2]), cells[3], Double.parseDouble(cells[4]));
    } catch (NumberFormatException | ArrayIndexOutOfBoundsException e) {
      throw name.error("expected problem, series, cores, unit and value, but found: " + line);
    }
  }
}
