package twoscale.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import twoscale.elasticity.Footprint;
import twoscale.elasticity.Mixture;
import twoscale.mesh.Vectors;
import twoscale.model.MeanStrain;
import twoscale.output.file.Signature;
import twoscale.parallel.Effort;
import twoscale.post.Connections;
import twoscale.post.Effective;
import twoscale.post.HotSpot;
import twoscale.post.Probes;
import twoscale.post.SampleMeans;
import twoscale.run.Adaptation;
import twoscale.run.RunResult;
import twoscale.run.StepResult;

/** Writes {@code summary.json}. JSON has no NaN or infinity, so those become null. */
final class SummaryJson {
  private static final int VERSION = 1;

  /** JSON has no comment to hold a signature, so the first keys and their layout stand for one. */
  private static final String START =
      "(?s)\\{\n  \"version\": \\d+,\n  \"case\": \".*\n  \"converged\": .*\n  \"tolerance\": .*";

  private final JsonGenerator json;

  private SummaryJson(JsonGenerator json) {
    this.json = json;
  }

  static boolean wrote(Path file) {
    return Signature.head(file).matches(START);
  }

  static void write(RunResult run, OutputStream out) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      Separators separators =
          Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
      json.setPrettyPrinter(
          new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n")));
      new SummaryJson(json).run(run);
      json.writeRaw('\n');
    }
  }

  private void run(RunResult run) throws IOException {
    json.writeStartObject();
    json.writeNumberField("version", VERSION);
    json.writeStringField("case", run.name());
    json.writeBooleanField("converged", run.converged());
    json.writeNumberField("order", run.order());
    json.writeStringField("method", run.method().label());
    number("tolerance", run.tolerance());
    json.writeNumberField("ranks", run.ranks());
    json.writeNumberField("threads", run.threads());
    RunResult.Sizes sizes = run.sizes();
    fineAndCoarse("dofs", sizes.fineUnknowns(), sizes.coarseUnknowns());
    fineAndCoarse("cells", sizes.fineCells(), sizes.coarseCells());
    json.writeNumberField("patches", sizes.patches());
    json.writeNumberField("peakMemoryBytes", run.peakMemoryBytes());
    json.writeNumberField("estimatedMemoryBytes", run.estimatedMemoryBytes());
    numbers("timings", run.timings());
    efforts(run.efforts());
    strings("notices", run.notices());
    strings("warnings", run.warnings());
    selections(run.selections());
    if (run.effective().isPresent()) {
      effective(run.effective().get());
    }
    json.writeNumberField("plannedSteps", run.plannedSteps());
    json.writeArrayFieldStart("steps");
    for (StepResult step : run.steps()) {
      step(step);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void step(StepResult step) throws IOException {
    json.writeStartObject();
    numbers("parameters", step.parameters());
    json.writeBooleanField("converged", step.converged());
    json.writeNumberField("iterations", step.report().iterations());
    number("residual", step.report().residual());
    json.writeArrayFieldStart("residualHistory");
    for (double residual : step.report().residualHistory()) {
      value(residual);
    }
    json.writeEndArray();
    json.writeNumberField("patchesFactorized", step.report().patchesFactorized());
    number("solveSeconds", step.solveSeconds());
    number("strainEnergy", step.response().strainEnergy());
    if (step.response().energyError().isPresent()) {
      number("energyError", step.response().energyError().getAsDouble());
    }
    number("estimatedError", step.response().estimatedError());
    number("maxDisplacement", step.response().maxDisplacement());
    number("maxVonMises", step.response().maxVonMises());
    SampleMeans means = step.response().means();
    if (means != null) {
      json.writeStringField("meanStrain", MeanStrain.NAMES.get(step.index()));
      array("meanStress", means.stress());
    }
    array("totalLoad", step.response().totalLoad());
    vectors("reactions", step.response().reactions());
    vectors("reactionMoments", step.response().reactionMoments());
    connections(step.response().connections());
    json.writeObjectFieldStart("probes");
    for (Map.Entry<String, Probes.Reading> probe : step.response().probes().entrySet()) {
      json.writeObjectFieldStart(probe.getKey());
      array("displacement", probe.getValue().displacement());
      array("stress", probe.getValue().stress());
      number("vonMises", probe.getValue().vonMises());
      json.writeEndObject();
    }
    json.writeEndObject();
    hotSpots(step.response().hotSpots());
    if (step.adaptation().isPresent()) {
      adaptation(step.adaptation().get());
    }
    numbers("statistics", step.report().statistics());
    json.writeEndObject();
  }

  private void efforts(Map<String, Effort.OverRanks> phases) throws IOException {
    json.writeObjectFieldStart("effort");
    for (Map.Entry<String, Effort.OverRanks> phase : phases.entrySet()) {
      json.writeObjectFieldStart(phase.getKey());
      effort("slowest", phase.getValue().slowest());
      effort("mean", phase.getValue().mean());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void effort(String name, Effort effort) throws IOException {
    json.writeObjectFieldStart(name);
    number("busySeconds", effort.busySeconds());
    json.writeNumberField("messages", Math.round(effort.messages()));
    json.writeNumberField("bytes", Math.round(effort.bytes()));
    json.writeNumberField("collectives", Math.round(effort.collectives()));
    json.writeEndObject();
  }

  private void effective(Effective effective) throws IOException {
    matrix("effectiveStiffness", effective.stiffness());
    json.writeObjectFieldStart("engineeringConstants");
    array("young", effective.young());
    array("poisson", effective.poisson());
    array("shear", effective.shear());
    number("bulk", effective.bulk());
    json.writeEndObject();
    double[] expansion = effective.expansion();
    if (expansion != null) {
      array("effectiveExpansion", expansion);
    }
    Mixture mixture = effective.mixture();
    number("sampleVolume", mixture.volume());
    array("volumeFractions", mixture.fractions());
    number("voidFraction", mixture.voidFraction());
    matrix("voigtStiffness", mixture.voigt());
    matrix("reussStiffness", mixture.reuss());
  }

  private void matrix(String name, double[] entries) throws IOException {
    json.writeArrayFieldStart(name);
    for (int at = 0; at < entries.length; at += 6) {
      values(Arrays.copyOfRange(entries, at, at + 6));
    }
    json.writeEndArray();
  }

  private void connections(Connections connections) throws IOException {
    json.writeArrayFieldStart("ties");
    for (Connections.Passage tie : connections.ties()) {
      json.writeStartObject();
      json.writeStringField("name", tie.name());
      strings("between", List.of(tie.first(), tie.second()));
      number("area", tie.area());
      number("largestGap", tie.largestGap());
      array("force", tie.force());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeObjectFieldStart("rigidMotions");
    for (Map.Entry<String, double[]> motion : connections.rigidMotions().entrySet()) {
      json.writeObjectFieldStart(motion.getKey());
      array("displacement", Vectors.at(motion.getValue(), 0));
      array("rotation", Vectors.at(motion.getValue(), 1));
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void hotSpots(List<HotSpot> spots) throws IOException {
    json.writeArrayFieldStart("hotSpots");
    for (HotSpot spot : spots) {
      json.writeStartObject();
      array("position", spot.position());
      number("vonMises", spot.vonMises());
      json.writeStringField("status", spot.status().label());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void adaptation(Adaptation adaptation) throws IOException {
    number("accuracy", adaptation.accuracy());
    json.writeBooleanField("accuracyReached", adaptation.reached());
    if (!adaptation.reached()) {
      json.writeStringField("shortfall", adaptation.shortfall());
    }
    json.writeArrayFieldStart("rounds");
    for (Adaptation.Round round : adaptation.rounds()) {
      json.writeStartObject();
      json.writeNumberField("unknowns", round.unknowns());
      number("estimatedError", round.estimatedError());
      if (round.energyError().isPresent()) {
        number("energyError", round.energyError().getAsDouble());
      }
      number("seconds", round.seconds());
      array(
          "hotSpotStresses",
          round.hotSpotStresses().stream().mapToDouble(Double::doubleValue).toArray());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void vectors(String name, Map<String, double[]> vectors) throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, double[]> vector : vectors.entrySet()) {
      array(vector.getKey(), vector.getValue());
    }
    json.writeEndObject();
  }

  private void strings(String name, List<String> texts) throws IOException {
    json.writeArrayFieldStart(name);
    for (String text : texts) {
      json.writeString(text);
    }
    json.writeEndArray();
  }

  private void selections(List<Footprint> selections) throws IOException {
    json.writeArrayFieldStart("selections");
    for (Footprint selection : selections) {
      json.writeStartObject();
      json.writeStringField("name", selection.name());
      json.writeStringField("kind", selection.kind());
      json.writeNumberField(selection.parts(), selection.count());
      if (selection.dimension() > 0) {
        number(selection.measure(), selection.size());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void fineAndCoarse(String name, long fine, long coarse) throws IOException {
    json.writeObjectFieldStart(name);
    json.writeNumberField("fine", fine);
    json.writeNumberField("coarse", coarse);
    json.writeEndObject();
  }

  private void numbers(String name, Map<String, ? extends Number> values) throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, ? extends Number> entry : values.entrySet()) {
      Number value = entry.getValue();
      if (value instanceof Integer || value instanceof Long) {
        json.writeNumberField(entry.getKey(), value.longValue());
      } else {
        number(entry.getKey(), value.doubleValue());
      }
    }
    json.writeEndObject();
  }

  private void array(String name, double[] values) throws IOException {
    json.writeFieldName(name);
    values(values);
  }

  private void values(double[] values) throws IOException {
    json.writeStartArray();
    for (double value : values) {
      value(value);
    }
    json.writeEndArray();
  }

  private void number(String name, double value) throws IOException {
    json.writeFieldName(name);
    value(value);
  }

  private void value(double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(value);
    } else {
      json.writeNull();
    }
  }
}
