package twoscale.solver.paper.sequencing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import twoscale.parallel.Communicator;

/**
 * The paper's sequencing algorithm. A sequence is a set of patches that have no rank in common. It
 * is built by passing the ranks' claims from the lowest rank to the highest.
 *
 * <p>A process plays a run of consecutive ranks: its own in a real job, and all of them in a
 * simulated one. The code is the same for both.
 */
public final class Sequencer {
  private final Communicator processes;
  private final Variant variant;
  private final int rankCount;
  private final List<RankPicker> pickers = new ArrayList<>();

  private Sequencer(Communicator processes, Variant variant, List<List<PatchEntry>> played) {
    this.processes = processes;
    this.variant = variant;
    this.rankCount = played.size() * processes.size();
    for (List<PatchEntry> patches : played) {
      pickers.add(
          new RankPicker(processes.rank() * played.size() + pickers.size(), variant, patches));
    }
  }

  /** Collective. Each rank lists all the patches of which it holds a part. */
  public static Schedule schedule(
      Communicator communicator, Variant variant, List<PatchEntry> mine) {
    return new Sequencer(communicator, variant, List.of(mine)).run().get(0);
  }

  /** The schedules that a job would find whose ranks list these patches. */
  public static List<Schedule> simulate(Variant variant, List<List<PatchEntry>> patchesByRank) {
    return new Sequencer(Communicator.self(), variant, patchesByRank).run();
  }

  private List<Schedule> run() {
    // The busiest rank needs at least this many more sequences, so the ranks need not ask sooner.
    for (long left = mostDistributedLeft(); left > 0; left = mostDistributedLeft()) {
      long before = totalDistributedLeft();
      for (long s = 0; s < left; s++) {
        buildSequence();
      }
      if (totalDistributedLeft() == before) {
        throw new IllegalArgumentException("A distributed patch is not listed by its lowest rank");
      }
    }
    Map<String, Number> statistics = SequencingStatistics.of(processes, pickers);
    return pickers.stream().map(picker -> picker.schedule(statistics)).toList();
  }

  private long mostDistributedLeft() {
    return processes.max(
        (long) pickers.stream().mapToInt(RankPicker::distributedLeft).max().orElse(0));
  }

  private long totalDistributedLeft() {
    return processes.sum(pickers.stream().mapToLong(RankPicker::distributedLeft).sum());
  }

  private void buildSequence() {
    long[] heaviestAbove =
        variant == Variant.V2 ? heaviestFromEachRankUp() : new long[pickers.size()];
    // The claims of all ranks, and then the heaviest patch that has been picked.
    long[] relay;
    if (processes.rank() == 0) {
      relay = new long[rankCount + 1];
      Arrays.fill(relay, 0, rankCount, Schedule.IDLE);
    } else {
      relay = processes.receiveLongs(processes.rank() - 1);
    }
    for (int k = 0; k < pickers.size(); k++) {
      long weight = pickers.get(k).pick(relay, Math.max(heaviestAbove[k], relay[rankCount]));
      relay[rankCount] = Math.max(relay[rankCount], weight);
    }
    if (!isLastProcess()) {
      processes.send(relay, processes.rank() + 1);
    }
  }

  /** The paper's COMPUTE_WG, which runs from the highest rank down. */
  private long[] heaviestFromEachRankUp() {
    long heaviest = isLastProcess() ? 0 : processes.receiveLongs(processes.rank() + 1)[0];
    long[] result = new long[pickers.size()];
    for (int k = pickers.size() - 1; k >= 0; k--) {
      heaviest = Math.max(heaviest, pickers.get(k).heaviestDistributedLeft());
      result[k] = heaviest;
    }
    if (processes.rank() > 0) {
      processes.send(new long[] {heaviest}, processes.rank() - 1);
    }
    return result;
  }

  private boolean isLastProcess() {
    return processes.rank() == processes.size() - 1;
  }
}
