package twoscale.bench.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One pair of axes and its curves. */
public final class Panel {
  /** How an axis is divided. */
  public enum Scale {
    LOG,
    /** Ticks at powers of two, for cores. */
    LOG2,
    LINEAR
  }

  /** An axis and its label. */
  public record Axis(String label, Scale scale) {
    boolean canShow(double value) {
      return Double.isFinite(value) && (scale == Scale.LINEAR || value > 0);
    }
  }

  record Mark(double x, double y) {}

  final String title;
  final Axis horizontal;
  final Axis vertical;
  final Map<String, List<Mark>> curves = new LinkedHashMap<>();

  public Panel(String title, Axis horizontal, Axis vertical) {
    this.title = title;
    this.horizontal = horizontal;
    this.vertical = vertical;
  }

  /** A point that the axes cannot show is left out. */
  public void add(String curve, double x, double y) {
    if (horizontal.canShow(x) && vertical.canShow(y)) {
      curves.computeIfAbsent(curve, unused -> new ArrayList<>()).add(new Mark(x, y));
    }
  }

  public boolean isEmpty() {
    return curves.isEmpty();
  }
}
