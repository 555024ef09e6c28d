package twoscale.output.report;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import twoscale.mesh.Vectors;
import twoscale.post.Connections;
import twoscale.post.HotSpot;
import twoscale.post.Probes;
import twoscale.run.StepResult;

/** The parts of the page that change with the step. */
final class StepCards {
  static final int MOST_ROWS = 50;

  private static final double NOISE = 1e-6;

  private StepCards() {}

  /** The verdict and the headline figures. */
  static void figures(Html html, StepResult step) {
    verdict(html, step);
    figure(
        html,
        "Largest von Mises stress",
        Html.number(step.response().maxVonMises(), 4),
        trust(step.response().hotSpots()));
    highestConverged(html, step.response().hotSpots());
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
  }

  private static void highestConverged(Html html, List<HotSpot> spots) {
    for (int k = 0; k < spots.size(); k++) {
      if (spots.get(k).status() == HotSpot.Trend.CONVERGED) {
        if (k > 0) {
          String value = Html.number(spots.get(k).vonMises(), 4);
          figure(html, "Highest converged peak", value, "at hot spot " + (k + 1));
        }
        return;
      }
    }
  }

  private static String trust(List<HotSpot> spots) {
    if (spots.isEmpty()) {
      return "anywhere in the body";
    }
    return switch (spots.get(0).status()) {
      case CONVERGED -> "converged";
      case SINGULAR -> "singular; see the hot spots";
      case UNRESOLVED -> "unresolved; see the hot spots";
    };
  }

  private static void verdict(Html html, StepResult step) {
    String error = "The estimated error is " + percent(step.response().estimatedError());
    html.raw("<p class=\"wide verdict ");
    if (!step.converged()) {
      html.raw("bad\">The solver did not converge. Do not use these results.");
    } else if (step.adaptation().isEmpty()) {
      html.raw("card\">" + error + ". No accuracy was asked for, so the mesh is as it was given.");
    } else {
      String asked = "The accuracy of " + percent(step.adaptation().get().accuracy());
      if (step.shortfall().isPresent()) {
        html.raw("bad\">" + asked + " was not reached: ").text(step.shortfall().get());
      } else {
        html.raw("good\">" + asked + " was reached. " + error + ".");
      }
    }
    html.raw("</p>\n");
  }

  /** The list beside the view, where a click goes to a hot spot. */
  static void hotSpots(Html html, List<HotSpot> spots) {
    html.element("h2", "Hot spots");
    html.raw("<p class=\"note\">");
    html.raw(spots.isEmpty() ? "No peak stands out." : "Peaks of the von Mises stress. Click one.");
    html.raw("</p>\n");
    Set<HotSpot.Trend> trends = EnumSet.noneOf(HotSpot.Trend.class);
    for (int k = 0; k < spots.size(); k++) {
      HotSpot spot = spots.get(k);
      trends.add(spot.status());
      html.raw("<button type=\"button\" data-spot=\"" + k + "\"");
      html.raw(spot.status() == HotSpot.Trend.SINGULAR ? "" : " value=\"" + spot.vonMises() + "\"");
      html.raw("><b>" + (k + 1) + "</b> ");
      html.element("strong", Html.number(spot.vonMises(), 4)).raw(" " + badge(spot.status()) + " ");
      html.element("small", "at " + Html.place(spot.x(), spot.y(), spot.z())).raw("</button>\n");
      ModelMarks.mark(html, "spot", Integer.toString(k + 1), spot.position());
    }
    for (HotSpot.Trend trend : trends) {
      html.raw("<p class=\"note\">");
      html.raw(
          switch (trend) {
            case CONVERGED -> "<b>Converged:</b> the value has settled. Use it.";
            case SINGULAR ->
                "<b>Singular:</b> it grows with every refinement, as at a sharp corner or the edge"
                    + " of a clamp. Ignore the value.";
            case UNRESOLVED -> "<b>Unresolved:</b> the mesh is too coarse there to tell.";
          });
      html.raw("</p>\n");
    }
  }

  private static String badge(HotSpot.Trend trend) {
    return switch (trend) {
      case CONVERGED -> "<span class=\"trend good\">converged</span>";
      case SINGULAR -> "<span class=\"trend bad\">singular</span>";
      case UNRESOLVED -> "<span class=\"trend doubtful\">unresolved</span>";
    };
  }

  /** The solver's residual against its iterations. */
  static void convergence(Html html, StepResult step, double tolerance) {
    html.raw("<section class=\"card\"><h2>Convergence</h2>");
    new ConvergencePlot(step, tolerance).draw(html);
    html.raw("<p class=\"note\">Iterations: " + Html.count(step.report().iterations()));
    html.raw(". Residual: " + Html.number(step.report().residual(), 2) + ".</p></section>\n");
  }

  /** The plots of the refinement, the reactions if the user gave supports, and the probes. */
  static void details(Html html, StepResult step, boolean supported) {
    if (step.adaptation().isPresent()) {
      RoundPlots.draw(html, step.adaptation().get());
    }
    if (supported) {
      html.raw("<section class=\"card wide\"><h2>Reactions</h2>");
      reactions(html, step);
      html.raw("</section>\n");
    }
    connections(html, step.response().connections());
    if (!step.response().probes().isEmpty()) {
      html.raw("<section class=\"card wide\"><h2>Probes</h2>");
      probes(html, step.response().probes());
      html.raw("</section>\n");
    }
  }

  private static void reactions(Html html, StepResult step) {
    html.table("Support", "Force x", "Force y", "Force z", "Moment x", "Moment y", "Moment z");
    double[] balance = step.response().totalLoad().clone();
    int rows = 0;
    for (Map.Entry<String, double[]> reaction : step.response().reactions().entrySet()) {
      if (rows++ < MOST_ROWS) {
        double[] moment =
            step.response().reactionMoments().getOrDefault(reaction.getKey(), new double[0]);
        html.row(reaction.getKey(), tidy(reaction.getValue()), tidy(moment));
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
    html.raw("<p class=\"note\">A reaction is the force that the support puts on the body.");
    html.raw(" Its moment is about the centroid of the support.</p>");
  }

  private static void connections(Html html, Connections connections) {
    if (!connections.ties().isEmpty()) {
      html.raw("<section class=\"card wide\"><h2>Ties</h2>");
      html.table("Tie", "Force x", "Force y", "Force z", "Area", "Largest gap");
      for (Connections.Passage tie : ModelCards.first(connections.ties(), MOST_ROWS)) {
        html.row(tie.name(), tidy(tie.force()), new double[] {tie.area(), tie.largestGap()});
      }
      noteOmitted(html.endTable(), connections.ties().size());
      html.raw(
          "<p class=\"note\">The force is that which the second side puts on the first.</p></section>\n");
    }
    if (!connections.rigidMotions().isEmpty()) {
      html.raw("<section class=\"card wide\"><h2>Rigid regions</h2>");
      html.table("Support", "u x", "u y", "u z", "Rotation x", "Rotation y", "Rotation z");
      connections.rigidMotions().entrySet().stream()
          .limit(MOST_ROWS)
          .forEach(
              one ->
                  html.row(
                      one.getKey(),
                      tidy(Vectors.at(one.getValue(), 0)),
                      tidy(Vectors.at(one.getValue(), 1))));
      noteOmitted(html.endTable(), connections.rigidMotions().size());
      html.raw("</section>\n");
    }
  }

  /** Hides the solver's noise in the components that are nothing beside the others. */
  private static double[] tidy(double[] vector) {
    double[] tidied = vector.clone();
    for (int axis = 0; axis < vector.length; axis++) {
      tidied[axis] = Math.abs(vector[axis]) < NOISE * Vectors.length(vector) ? 0 : vector[axis];
    }
    return tidied;
  }

  private static void probes(Html html, Map<String, Probes.Reading> probes) {
    html.table(
        "Probe", "u x", "u y", "u z", "σ xx", "σ yy", "σ zz", "σ xy", "σ yz", "σ xz", "Von Mises");
    probes.entrySet().stream()
        .limit(MOST_ROWS)
        .forEach(
            probe ->
                html.row(
                    probe.getKey(),
                    probe.getValue().displacement(),
                    probe.getValue().stress(),
                    new double[] {probe.getValue().vonMises()}));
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
