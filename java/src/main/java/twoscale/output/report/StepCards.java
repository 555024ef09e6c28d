package twoscale.output.report;

import java.util.Map;
import twoscale.post.Probes;
import twoscale.run.StepResult;

/** The parts of the page that change with the step. */
final class StepCards {
  static final int MOST_ROWS = 50;

  private StepCards() {}

  /** The headline figures. */
  static void figures(Html html, StepResult step) {
    figure(
        html,
        "Largest von Mises stress",
        Html.number(step.response().maxVonMises(), 4),
        "in one cell");
    figure(
        html,
        "Largest displacement",
        Html.number(step.response().maxDisplacement(), 4),
        "in magnitude");
    figure(
        html, "Strain energy", Html.number(step.response().strainEnergy(), 5), "of the whole body");
    String errorNote =
        step.response().energyError().isPresent()
            ? "true error: " + percent(step.response().energyError().getAsDouble())
            : "in the energy norm";
    figure(html, "Estimated error", percent(step.response().estimatedError()), errorNote);
    String residual = "residual " + Html.number(step.report().residual(), 2);
    figure(
        html,
        "Iterations",
        Html.count(step.report().iterations()),
        step.converged() ? residual : residual + ": not converged");
  }

  /** The convergence plot, the reactions and the probes. */
  static void details(Html html, StepResult step, double tolerance) {
    html.raw("<section class=\"card\"><h2>Convergence</h2>");
    new ConvergencePlot(step, tolerance).draw(html);
    html.raw("</section>\n<section class=\"card\"><h2>Reactions</h2>");
    reactions(html, step);
    html.raw("</section>\n");
    if (!step.response().probes().isEmpty()) {
      html.raw("<section class=\"card wide\"><h2>Probes</h2>");
      probes(html, step.response().probes());
      html.raw("</section>\n");
    }
  }

  private static void reactions(Html html, StepResult step) {
    html.table("Support", "x", "y", "z");
    double[] balance = step.response().totalLoad().clone();
    int rows = 0;
    for (Map.Entry<String, double[]> reaction : step.response().reactions().entrySet()) {
      if (rows++ < MOST_ROWS) {
        html.row(reaction.getKey(), reaction.getValue());
      }
      for (int axis = 0; axis < 3; axis++) {
        balance[axis] += reaction.getValue()[axis];
      }
    }
    html.raw("<tfoot>")
        .row("Applied load", step.response().totalLoad())
        .row("Out of balance", balance);
    html.raw("</tfoot>").endTable();
    noteOmitted(html, rows);
    html.raw("<p class=\"note\">A reaction is the force that the support puts on the body.</p>");
  }

  private static void probes(Html html, Map<String, Probes.Reading> probes) {
    html.table("Probe", "u x", "u y", "u z", "σ xx", "σ yy", "σ zz", "σ xy", "σ yz", "σ xz");
    probes.entrySet().stream()
        .limit(MOST_ROWS)
        .forEach(
            probe ->
                html.row(
                    probe.getKey(), probe.getValue().displacement(), probe.getValue().stress()));
    html.endTable();
    noteOmitted(html, probes.size());
  }

  static void noteOmitted(Html html, int rows) {
    if (rows > MOST_ROWS) {
      html.raw("<p class=\"note\">" + (rows - MOST_ROWS) + " more are in summary.json.</p>");
    }
  }

  private static void figure(Html html, String title, String value, String note) {
    html.raw("<div class=\"card figure\">").element("h2", title).element("strong", value);
    html.element("span", note).raw("</div>\n");
  }

  private static String percent(double share) {
    return Html.number(100 * share, 3) + (Double.isFinite(share) ? " %" : "");
  }
}
