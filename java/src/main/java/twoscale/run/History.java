package twoscale.run;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import twoscale.run.state.Entries;
import twoscale.run.state.SavedState;

/**
 * The steps solved so far, as a saved state carries them: as {@link Entries}.
 *
 * <pre>
 * "sizes"      five counts
 * "step"       one for each step, made of entries in turn:
 *   "figures"  see StepFigures
 *   "origin"   see StepOrigin
 *   "moments", "hot spot", "tie", "rigid", "means", "adaptation"   see StepFindings
 * </pre>
 *
 * A further result of a step is a further entry of "step". What describes the whole run, such as a
 * mesh that was adapted, is one beside "sizes"; it can be read before any mesh is built. Version 1
 * has the sizes, the number of steps and their figures, without tags.
 *
 * @param origins by the index of the step; version 1 has none
 */
record History(RunResult.Sizes sizes, List<StepResult> steps, Map<Integer, StepOrigin> origins) {

  static final History EMPTY = new History(new RunResult.Sizes(0, 0, 0, 0, 0), List.of(), Map.of());

  byte[] encode() {
    Entries entries = new Entries().add("sizes", this::writeSizes);
    for (StepResult step : steps) {
      entries.add("step", entriesOf(step)::writeTo);
    }
    return entries.toBytes();
  }

  static History decode(SavedState state) throws IOException {
    DataInputStream in = Entries.stream(state.history());
    if (state.version() == 1) {
      return decodeUntagged(in);
    }
    Entries entries = Entries.read(in);
    RunResult.Sizes sizes = readSizes(entries.require("sizes"));
    List<StepResult> steps = new ArrayList<>();
    Map<Integer, StepOrigin> origins = new HashMap<>();
    for (DataInputStream bytes : entries.all("step")) {
      Entries step = Entries.read(bytes);
      Optional<DataInputStream> origin = step.find("origin");
      if (origin.isPresent()) {
        origins.put(steps.size(), StepOrigin.read(origin.get()));
      }
      steps.add(stepOf(step, steps.size(), sizes));
    }
    return new History(sizes, steps, origins);
  }

  private Entries entriesOf(StepResult step) {
    Entries entries = new Entries().add("figures", out -> StepFigures.write(out, step));
    StepFindings.addTo(entries, step);
    StepOrigin origin = origins.get(step.index());
    return origin == null ? entries : entries.add("origin", origin::write);
  }

  private static StepResult stepOf(Entries step, int index, RunResult.Sizes sizes)
      throws IOException {
    return StepFindings.completed(StepFigures.read(step.require("figures"), index, sizes), step);
  }

  private static History decodeUntagged(DataInputStream in) throws IOException {
    RunResult.Sizes sizes = readSizes(in);
    List<StepResult> steps = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      steps.add(StepFigures.read(in, steps.size(), sizes));
    }
    return new History(sizes, steps, Map.of());
  }

  private void writeSizes(DataOutputStream out) throws IOException {
    out.writeLong(sizes.fineUnknowns());
    out.writeLong(sizes.coarseUnknowns());
    out.writeLong(sizes.fineCells());
    out.writeLong(sizes.coarseCells());
    out.writeLong(sizes.patches());
  }

  private static RunResult.Sizes readSizes(DataInputStream in) throws IOException {
    return new RunResult.Sizes(
        in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readLong());
  }
}
