package twoscale.run;

import static twoscale.run.StepFigures.readArray;
import static twoscale.run.StepFigures.writeArray;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import twoscale.post.Connections;
import twoscale.post.Connections.Passage;
import twoscale.post.HotSpot;
import twoscale.post.Response;
import twoscale.post.SampleMeans;
import twoscale.run.state.Entries;

/** The entries of a saved step for its moments, hot spots, connections and rounds of refinement. */
final class StepFindings {
  private StepFindings() {}

  static void addTo(Entries entries, StepResult step) {
    Response response = step.response();
    entries.add(
        "moments",
        out ->
            StepFigures.writeMap(
                out, response.reactionMoments(), moment -> writeArray(out, moment)));
    for (HotSpot spot : response.hotSpots()) {
      entries.add("hot spot", out -> write(out, spot));
    }
    for (Passage tie : response.connections().ties()) {
      entries.add("tie", out -> write(out, tie));
    }
    Map<String, double[]> motions = response.connections().rigidMotions();
    if (!motions.isEmpty()) {
      entries.add(
          "rigid", out -> StepFigures.writeMap(out, motions, motion -> writeArray(out, motion)));
    }
    SampleMeans means = response.means();
    if (means != null) {
      entries.add(
          "means",
          out -> {
            writeArray(out, means.stress());
            out.writeDouble(means.onExpansion());
          });
    }
    step.adaptation().ifPresent(rounds -> entries.add("adaptation", out -> write(out, rounds)));
  }

  /** A step with whichever of them its entries have. */
  static StepResult completed(StepResult step, Entries entries) throws IOException {
    Map<String, double[]> moments = Map.of();
    for (DataInputStream in : entries.all("moments")) {
      moments = StepFigures.readMap(in, () -> readArray(in));
    }
    List<HotSpot> spots = new ArrayList<>();
    for (DataInputStream in : entries.all("hot spot")) {
      spots.add(readSpot(in));
    }
    Optional<Adaptation> adaptation = Optional.empty();
    for (DataInputStream in : entries.all("adaptation")) {
      adaptation = Optional.of(readAdaptation(in));
    }
    SampleMeans means = null;
    for (DataInputStream in : entries.all("means")) {
      means = new SampleMeans(readArray(in), in.readDouble());
    }
    return new StepResult(
        step.index(),
        step.parameters(),
        step.report(),
        step.response().with(moments, spots, readConnections(entries), means),
        step.solveSeconds(),
        adaptation);
  }

  private static void write(DataOutputStream out, Passage tie) throws IOException {
    for (String text : List.of(tie.name(), tie.first(), tie.second())) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      out.writeInt(bytes.length);
      out.write(bytes);
    }
    out.writeDouble(tie.area());
    out.writeDouble(tie.largestGap());
    writeArray(out, tie.force());
  }

  private static Connections readConnections(Entries entries) throws IOException {
    List<Passage> ties = new ArrayList<>();
    for (DataInputStream in : entries.all("tie")) {
      ties.add(
          new Passage(
              readText(in),
              readText(in),
              readText(in),
              in.readDouble(),
              in.readDouble(),
              readArray(in)));
    }
    Map<String, double[]> motions = Map.of();
    for (DataInputStream in : entries.all("rigid")) {
      motions = StepFigures.readMap(in, () -> readArray(in));
    }
    return new Connections(ties, motions);
  }

  private static String readText(DataInputStream in) throws IOException {
    return new String(in.readNBytes(Entries.readLength(in)), StandardCharsets.UTF_8);
  }

  private static void write(DataOutputStream out, HotSpot spot) throws IOException {
    for (double value : new double[] {spot.x(), spot.y(), spot.z(), spot.vonMises()}) {
      out.writeDouble(value);
    }
    out.writeUTF(spot.status().name());
  }

  private static HotSpot readSpot(DataInputStream in) throws IOException {
    try {
      return new HotSpot(
          in.readDouble(),
          in.readDouble(),
          in.readDouble(),
          in.readDouble(),
          HotSpot.Trend.valueOf(in.readUTF()));
    } catch (IllegalArgumentException e) {
      throw new IOException("unknown status", e);
    }
  }

  private static void write(DataOutputStream out, Adaptation adaptation) throws IOException {
    out.writeDouble(adaptation.accuracy());
    out.writeInt(adaptation.rounds().size());
    for (Adaptation.Round round : adaptation.rounds()) {
      out.writeLong(round.unknowns());
      out.writeDouble(round.estimatedError());
      writeArray(out, round.energyError().stream().toArray());
      out.writeDouble(round.seconds());
      writeArray(out, round.hotSpotStresses().stream().mapToDouble(Double::doubleValue).toArray());
    }
    out.write(adaptation.shortfall().getBytes(StandardCharsets.UTF_8));
  }

  private static Adaptation readAdaptation(DataInputStream in) throws IOException {
    double accuracy = in.readDouble();
    List<Adaptation.Round> rounds = new ArrayList<>();
    for (int left = Entries.readLength(in); left > 0; left--) {
      long unknowns = in.readLong();
      double estimate = in.readDouble();
      OptionalDouble error = Arrays.stream(readArray(in)).findFirst();
      double seconds = in.readDouble();
      List<Double> stresses = Arrays.stream(readArray(in)).boxed().toList();
      rounds.add(new Adaptation.Round(unknowns, estimate, error, seconds, stresses));
    }
    return new Adaptation(accuracy, rounds, new String(in.readAllBytes(), StandardCharsets.UTF_8));
  }
}
