package twoscale.output.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import twoscale.model.MeanStrain;
import twoscale.output.file.Signature;
import twoscale.run.RunResult;
import twoscale.run.StepResult;

/** The markup of the report. Its figures, tables and plots show without any script. */
final class Page {
  private static final int MOST_NOTICES = 50;

  /** Lets the page run its own scripts, and fetch nothing. */
  private static final String POLICY =
      "default-src 'none'; script-src 'unsafe-inline' blob:; style-src 'unsafe-inline'";

  private static final String VIEW =
      """
      <div id="stage">
      <canvas id="canvas" aria-label="The deformed body"></canvas>
      <p id="view-message">The view needs JavaScript.</p>
      <div id="legend"><b id="legend-title"></b><div id="legend-bar"></div><div id="legend-ticks"></div></div>
      <div id="labels"></div><output id="caption"></output>
      <output id="reading">Click the body to read a value.</output>
      <div id="axes"><i>x</i><i>y</i><i>z</i></div>
      </div>
      <form id="controls">
      <label>Colour<select id="field"></select></label>
      <label>Top of the scale<input id="limit" type="range" min="0.01" max="1" step="any"></label>
      <label><span>Deformation <output id="factor"></output></span>
      <input id="deformation" type="range" min="0" max="3" step="any" value="1"></label>
      <label>Cut<select id="cut"><option value="-1">None</option><option value="0">Across x</option>
      <option value="1">Across y</option><option value="2">Across z</option></select></label>
      <label><span>Position <output id="where"></output></span>
      <input id="position" type="range" min="0" max="1" step="any" value="0.5"></label>
      <label class="check"><input id="flip" type="checkbox">Keep the other side</label>
      <label class="check"><input id="edges" type="checkbox">Show the surface mesh</label>
      <label class="check"><input id="marks" type="checkbox" checked>Mark supports, loads, probes and hot spots</label>
      <label class="check"><input id="crack" type="checkbox" checked>Draw the crack in black</label>
      <button id="focus" type="button">Back to the first view</button>
      <button id="home" type="button">Show the whole body</button>
      <p class="note">Drag to turn, scroll to zoom, right-drag to move. A dashed label is of a hidden place.
      """;

  private Page() {}

  /** Everything up to the text of the style sheet. */
  static String head(String title) {
    return new Html()
        .raw("<!DOCTYPE html>\n<!-- " + Signature.TEXT + " -->\n<html lang=\"en\">\n<head>\n")
        .raw("<meta charset=\"utf-8\">\n")
        .raw("<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">\n")
        .raw("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
        .element("title", title + " – twoscale")
        .raw("\n<style>\n")
        .toString();
  }

  /** The body up to its scripts. The last of the steps is the one in sight at first. */
  static String body(
      RunResult run, List<StepResult> steps, @Nullable Scene model, ModelCards cards) {
    Html html = new Html().raw("<body>\n<main>\n");
    boolean homogenizes = cards.homogenizes();
    header(html, run, homogenizes ? null : steps);
    warnings(html, run.warnings());
    if (homogenizes) {
      run.effective()
          .ifPresent(found -> EffectiveCards.write(html, found, cards.materialRegions()));
      html.raw("<header>").element("h2", "The fields under a unit mean strain");
      stepChoice(html, "Load case", run, steps, step -> MeanStrain.NAMES.get(step.index()));
      html.raw("</header>\n");
    }
    StepResult last = steps.get(steps.size() - 1);
    for (StepResult step : steps) {
      openStep(html, "figures", step, last);
      StepCards.figures(html, step);
      html.raw("</div>\n");
    }
    view(html, model, steps);
    for (StepResult step : steps) {
      openStep(html, "cards", step, last);
      StepCards.details(html, step, !homogenizes);
      cards.tables(html, step.index());
      html.raw("</div>\n");
    }
    html.raw("<div class=\"cards\">\n");
    cards.selections(html, run);
    notices(html, run.notices().stream().filter(text -> !run.warnings().contains(text)).toList());
    html.raw("</div>\n<details id=\"solver\"><summary>Solver, times and memory</summary>\n");
    for (StepResult step : steps) {
      openStep(html, "cards", step, last);
      StepCards.convergence(html, step, run.tolerance());
      html.raw("</div>\n");
    }
    html.raw("<div class=\"cards\">\n");
    times(html, run.timings());
    sizes(html, run);
    html.raw(
        "</div>\n</details>\n<footer>Values are in the units of the case file. The view is drawn with");
    return html.raw(" three.js (MIT licence).</footer>\n</main>\n").toString();
  }

  /** With steps, it has the choice among them. */
  private static void header(Html html, RunResult run, @Nullable List<StepResult> steps) {
    html.raw("<header>").element("h1", run.name());
    int warnings = run.warnings().size();
    boolean missed = run.steps().stream().anyMatch(step -> step.shortfall().isPresent());
    String colour = !run.converged() ? "bad" : warnings > 0 || missed ? "doubtful" : "good";
    html.raw("<span class=\"badge " + colour + "\">");
    html.raw(run.converged() ? "Converged" : "Not converged");
    html.raw(run.converged() && missed ? ", short of the accuracy" : "");
    html.raw(
        warnings == 0 ? "" : ", with " + warnings + (warnings == 1 ? " warning" : " warnings"));
    html.raw("</span>");
    if (steps != null) {
      String title = steps.size() < run.steps().size() ? "Some of the steps" : "Step";
      stepChoice(html, title, run, steps, step -> stepLabel(step, run));
    }
    html.raw("</header>\n");
  }

  private static void stepChoice(
      Html html,
      String title,
      RunResult run,
      List<StepResult> steps,
      Function<StepResult, String> labels) {
    html.raw("<label id=\"steps\"" + (run.plannedSteps() > 1 ? "" : " hidden") + ">");
    html.raw(title);
    html.raw("<select id=\"step\" autocomplete=\"off\">");
    for (int k = 0; k < steps.size(); k++) {
      html.raw("<option value=\"" + steps.get(k).index() + "\"");
      html.raw(k == steps.size() - 1 ? " selected>" : ">");
      html.text(labels.apply(steps.get(k))).raw("</option>");
    }
    html.raw("</select></label>");
  }

  /** The step's number, and those of its parameters that vary during the run. */
  private static String stepLabel(StepResult step, RunResult run) {
    StringJoiner label = new StringJoiner(", ", ": ", "").setEmptyValue("");
    for (Map.Entry<String, Double> parameter : step.parameters().entrySet()) {
      String name = parameter.getKey();
      if (run.steps().stream()
          .anyMatch(other -> !Objects.equals(other.parameters().get(name), parameter.getValue()))) {
        label.add(name + " = " + Html.number(parameter.getValue(), 6));
      }
    }
    return (step.index() + 1) + " of " + run.plannedSteps() + label;
  }

  private static void openStep(Html html, String kind, StepResult step, StepResult inSight) {
    html.raw("<div class=\"" + kind + "\" data-step=\"" + step.index() + "\"");
    html.raw(step.index() == inSight.index() ? ">\n" : " hidden>\n");
  }

  private static void view(Html html, @Nullable Scene model, List<StepResult> steps) {
    double[] origin = model == null ? new double[3] : model.origin();
    html.raw("<section id=\"view\" class=\"card\" data-origin=\"");
    html.raw(origin[0] + " " + origin[1] + " " + origin[2] + "\">\n");
    for (StepResult step : steps) {
      openStep(html, "spots", step, steps.get(steps.size() - 1));
      StepCards.hotSpots(html, step.response().hotSpots());
      html.raw("</div>\n");
    }
    html.raw(VIEW);
    html.text(model == null ? "" : model.caveat()).raw("</p>\n</form>\n</section>\n");
  }

  private static void times(Html html, Map<String, Double> timings) {
    double longest = Double.MIN_NORMAL;
    for (double seconds : timings.values()) {
      longest = Math.max(longest, seconds);
    }
    html.raw("<section class=\"card times\"><h2>Times</h2>").table("Phase", "", "Seconds");
    for (Map.Entry<String, Double> phase : timings.entrySet()) {
      long percent = Math.round(100 * phase.getValue() / longest);
      html.raw("<tr>").element("td", plainName(phase.getKey()));
      html.raw("<td><div class=\"bar\" style=\"width:" + percent + "%\"></div></td>");
      html.element("td", Html.number(Math.rint(1000 * phase.getValue()) / 1000, 4)).raw("</tr>\n");
    }
    html.endTable().raw("<p class=\"note\">Wall time until this page was written. Finer phases");
    html.raw(" are parts of the first ones.</p></section>\n");
  }

  private static String plainName(String phase) {
    return switch (phase) {
      case "total" -> "The whole run";
      case "input" -> "Reading the case and the mesh";
      case "assembly" -> "Building the equations";
      case "solve" -> "Solving them";
      case "output" -> "Writing the results";
      case "solverSetup" -> "Preparing the solver";
      case "hierarchy" -> "Building coarser meshes for the solver";
      case "stiffness" -> "Computing the stiffness";
      case "residual" -> "Checking the balance of forces";
      case "transfers" -> "Moving values between meshes";
      default ->
          Character.toUpperCase(phase.charAt(0))
              + phase.substring(1).replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT);
    };
  }

  private static void sizes(Html html, RunResult run) {
    RunResult.Sizes sizes = run.sizes();
    html.raw("<section class=\"card\"><h2>Size and memory</h2>").table();
    html.row("Cells", run.order() == 1 ? "linear" : "quadratic");
    html.row("Method", run.method().label());
    html.row("Ranks × threads", run.ranks() + " × " + run.threads());
    html.row("Fine unknowns", Html.count(sizes.fineUnknowns()));
    html.row("Fine cells", Html.count(sizes.fineCells()));
    html.row("Coarse unknowns", Html.count(sizes.coarseUnknowns()));
    html.row("Coarse cells", Html.count(sizes.coarseCells()));
    html.row("Patches", Html.count(sizes.patches()));
    html.row("Peak memory, all ranks", Html.count(run.peakMemoryBytes() / 1_000_000) + " MB");
    html.endTable().raw("</section>\n");
  }

  private static void warnings(Html html, List<String> warnings) {
    if (!warnings.isEmpty()) {
      html.raw(
          "<section class=\"card warnings\"><h2>Read this before you use the results</h2><ul>");
      warnings.forEach(warning -> html.element("li", warning + "."));
      html.raw("</ul></section>\n");
    }
  }

  static void notices(Html html, List<String> notices) {
    if (!notices.isEmpty()) {
      html.raw("<section class=\"card wide\"><h2>Notices</h2><ul>");
      notices.stream().limit(MOST_NOTICES).forEach(notice -> html.element("li", notice));
      html.raw("</ul></section>\n");
    }
  }
}
