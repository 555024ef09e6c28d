package twoscale.output.report;

import java.util.ArrayList;
import java.util.List;
import twoscale.run.StepResult;

/** The residual of a step against its iterations, as inline SVG with a logarithmic axis. */
final class ConvergencePlot {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 250;
  private static final int LEFT = 52;
  private static final int RIGHT = WIDTH - 16;
  private static final int TOP = 12;
  private static final int BOTTOM = HEIGHT - 40;
  private static final int MOST_POINTS = 200;
  private static final int MOST_MARKERS = 50;

  /** Where a residual of exactly zero is drawn. */
  private static final double FLOOR = 1e-17;

  private final List<Double> history = new ArrayList<>();
  private final int iterations;
  private final double tolerance;
  private final int lowest;
  private final int highest;

  ConvergencePlot(StepResult step, double tolerance) {
    this.tolerance = tolerance;
    history.addAll(step.report().residualHistory());
    if (history.isEmpty()) {
      history.add(step.report().residual());
    }
    iterations = Math.max(1, step.report().iterations());
    double low = exponent(tolerance);
    double high = Math.max(0, low + 1);
    for (double residual : history) {
      if (Double.isFinite(residual)) {
        low = Math.min(low, exponent(residual));
        high = Math.max(high, exponent(residual));
      }
    }
    lowest = (int) Math.floor(low);
    highest = (int) Math.ceil(high);
  }

  void draw(Html html) {
    html.raw("<svg class=\"plot\" viewBox=\"0 0 " + WIDTH + " " + HEIGHT + "\" role=\"img\"");
    html.raw(" aria-label=\"Relative residual against iteration\">");
    for (int power = highest; power >= lowest; power -= (highest - lowest) / 9 + 1) {
      line(html, "grid", y(power));
      label(html, "end", LEFT - 8, y(power) + 4, power == 0 ? "1" : "1e" + power);
    }
    int interval = tickInterval();
    for (int iteration = 0; iteration <= iterations; iteration += interval) {
      label(html, "middle", x(iteration), BOTTOM + 17, Integer.toString(iteration));
    }
    label(html, "middle", (LEFT + RIGHT) / 2.0, HEIGHT - 4, "iteration");
    line(html, "tolerance", y(exponent(tolerance)));
    label(html, "start", LEFT + 6, y(exponent(tolerance)) - 6, "tolerance");
    curve(html);
    html.raw("</svg>\n");
  }

  private void curve(Html html) {
    StringBuilder points = new StringBuilder();
    int size = history.size();
    for (int k = size - 1; k >= 0; k -= size / MOST_POINTS + 1) {
      if (Double.isFinite(history.get(k))) {
        // The last entry belongs to the last iteration, whether or not the first is the start's.
        String x = rounded(x(Math.max(0, iterations - (size - 1 - k))));
        String y = rounded(y(exponent(history.get(k))));
        points.append(x).append(',').append(y).append(' ');
        if (size <= MOST_MARKERS) {
          html.raw("<circle r=\"2.6\" cx=\"" + x + "\" cy=\"" + y + "\"/>");
        }
      }
    }
    html.raw("<polyline points=\"" + points + "\"/>");
  }

  /** The least of 1, 2, 5, 10, 20 and so on that gives at most ten ticks. */
  private int tickInterval() {
    for (int decade = 1; ; decade *= 10) {
      for (int factor : new int[] {1, 2, 5}) {
        if (iterations / (factor * decade) < 10) {
          return factor * decade;
        }
      }
    }
  }

  private double x(int iteration) {
    return LEFT + (RIGHT - LEFT) * (double) iteration / iterations;
  }

  private double y(double exponent) {
    return TOP + (BOTTOM - TOP) * (highest - exponent) / (highest - lowest);
  }

  private static double exponent(double residual) {
    return Math.log10(Math.max(residual, FLOOR));
  }

  static void line(Html html, String kind, double y) {
    html.raw("<path class=\"" + kind + "\" d=\"M" + LEFT + " " + rounded(y) + "H" + RIGHT + "\"/>");
  }

  static void label(Html html, String anchor, double x, double y, String text) {
    html.raw("<text text-anchor=\"" + anchor + "\" x=\"" + rounded(x) + "\" y=\"" + rounded(y));
    html.raw("\">" + text + "</text>");
  }

  static String rounded(double pixels) {
    return Double.toString(Math.round(10 * pixels) / 10.0);
  }
}
