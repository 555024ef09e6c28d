package twoscale.run;

import static twoscale.run.state.Entries.readLength;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import twoscale.post.Connections;
import twoscale.post.Probes;
import twoscale.post.Response;
import twoscale.solver.SolveReport;

/**
 * The bytes of the figures that every saved step has. Version 1 of the format fixes their layout; a
 * further figure gets an entry of its own in {@link History}.
 */
final class StepFigures {
  private StepFigures() {}

  static void write(DataOutputStream out, StepResult step) throws IOException {
    writeMap(out, step.parameters(), out::writeDouble);
    out.writeBoolean(step.converged());
    out.writeInt(step.report().iterations());
    out.writeDouble(step.report().residual());
    writeArray(
        out, step.report().residualHistory().stream().mapToDouble(Double::doubleValue).toArray());
    out.writeLong(step.report().patchesFactorized());
    out.writeDouble(step.response().strainEnergy());
    writeArray(out, step.response().energyError().stream().toArray());
    out.writeDouble(step.response().estimatedError());
    out.writeDouble(step.response().maxDisplacement());
    out.writeDouble(step.response().maxVonMises());
    writeMap(out, step.response().reactions(), force -> writeArray(out, force));
    writeArray(out, step.response().totalLoad());
    writeMap(
        out,
        step.response().probes(),
        reading -> {
          writeArray(out, reading.displacement());
          writeArray(out, reading.stress());
        });
    writeMap(out, step.report().statistics(), number -> writeNumber(out, number));
    out.writeDouble(step.solveSeconds());
  }

  static StepResult read(DataInputStream in, int index, RunResult.Sizes sizes) throws IOException {
    Map<String, Double> parameters = readMap(in, in::readDouble);
    boolean converged = in.readBoolean();
    int iterations = in.readInt();
    double residual = in.readDouble();
    List<Double> residuals = Arrays.stream(readArray(in)).boxed().toList();
    long factorized = in.readLong();
    Response response =
        new Response(
            in.readDouble(),
            readOptional(in),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            readMap(in, () -> readArray(in)),
            Map.of(),
            readArray(in),
            readMap(in, () -> new Probes.Reading(readArray(in), readArray(in))),
            List.of(),
            Connections.NONE,
            null);
    SolveReport report =
        new SolveReport(
            converged,
            iterations,
            residual,
            residuals,
            sizes.coarseUnknowns(),
            sizes.patches(),
            factorized,
            readMap(in, () -> readNumber(in)));
    return new StepResult(index, parameters, report, response, in.readDouble(), Optional.empty());
  }

  private static OptionalDouble readOptional(DataInputStream in) throws IOException {
    return Arrays.stream(readArray(in)).findFirst();
  }

  private static void writeNumber(DataOutputStream out, Number number) throws IOException {
    boolean whole = number instanceof Integer || number instanceof Long;
    out.writeBoolean(whole);
    out.writeLong(whole ? number.longValue() : Double.doubleToLongBits(number.doubleValue()));
  }

  private static Number readNumber(DataInputStream in) throws IOException {
    if (in.readBoolean()) {
      return in.readLong();
    }
    return in.readDouble();
  }

  static void writeArray(DataOutputStream out, double[] values) throws IOException {
    out.writeInt(values.length);
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  static double[] readArray(DataInputStream in) throws IOException {
    double[] values = new double[readLength(in)];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readDouble();
    }
    return values;
  }

  static <T> void writeMap(DataOutputStream out, Map<String, T> map, ValueWriter<T> encoder)
      throws IOException {
    out.writeInt(map.size());
    for (Map.Entry<String, T> entry : map.entrySet()) {
      byte[] name = entry.getKey().getBytes(StandardCharsets.UTF_8);
      out.writeInt(name.length);
      out.write(name);
      encoder.write(entry.getValue());
    }
  }

  static <T> Map<String, T> readMap(DataInputStream in, ValueReader<T> decoder) throws IOException {
    Map<String, T> map = new LinkedHashMap<>();
    for (int left = readLength(in); left > 0; left--) {
      map.put(new String(in.readNBytes(readLength(in)), StandardCharsets.UTF_8), decoder.read());
    }
    return map;
  }

  interface ValueWriter<T> {
    void write(T value) throws IOException;
  }

  interface ValueReader<T> {
    T read() throws IOException;
  }
}
