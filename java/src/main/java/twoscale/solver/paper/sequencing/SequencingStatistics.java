package twoscale.solver.paper.sequencing;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Predicate;
import twoscale.parallel.Communicator;

/** The figures of the paper's sequencing tables. Those named "active" are means over sequences. */
final class SequencingStatistics {
  private final Communicator processes;
  private final List<RankPicker> pickers;
  private final double rankCount;
  private final Map<String, Number> figures = new LinkedHashMap<>();

  private SequencingStatistics(Communicator processes, List<RankPicker> pickers) {
    this.processes = processes;
    this.pickers = pickers;
    this.rankCount = (double) pickers.size() * processes.size();
  }

  /** Collective. */
  static Map<String, Number> of(Communicator processes, List<RankPicker> pickers) {
    SequencingStatistics statistics = new SequencingStatistics(processes, pickers);
    statistics.countPatches("patches", patch -> true);
    statistics.countPatches("distributedPatches", PatchEntry::isDistributed);
    statistics.countActivity();
    return Collections.unmodifiableMap(statistics.figures);
  }

  private void countPatches(String name, Predicate<PatchEntry> counted) {
    LongSummaryStatistics perRank = new LongSummaryStatistics();
    long distinct = 0;
    for (RankPicker picker : pickers) {
      List<PatchEntry> patches = picker.patches().stream().filter(counted).toList();
      perRank.accept(patches.size());
      distinct += patches.stream().filter(patch -> patch.ranks()[0] == picker.rank()).count();
    }
    figures.put(name, processes.sum(distinct));
    figures.put(name + "PerRankMin", processes.min(perRank.getMin()));
    figures.put(name + "PerRankMax", processes.max(perRank.getMax()));
    figures.put(name + "PerRankMean", processes.sum(perRank.getSum()) / rankCount);
  }

  private void countActivity() {
    int sequences = pickers.get(0).chosen().size();
    figures.put("sequences", sequences);
    if (sequences == 0) {
      return;
    }
    long[] patches = new long[sequences];
    long[] distributed = new long[sequences];
    long busyRanks = 0;
    for (RankPicker picker : pickers) {
      for (int s = 0; s < sequences; s++) {
        PatchEntry patch = picker.chosen().get(s);
        if (patch != null) {
          busyRanks++;
          if (patch.ranks()[0] == picker.rank()) {
            patches[s]++;
            distributed[s] += patch.isDistributed() ? 1 : 0;
          }
        }
      }
    }
    processes.sum(patches);
    processes.sum(distributed);
    double allPatches = 0;
    double allDistributed = 0;
    double shares = 0;
    for (int s = 0; s < sequences; s++) {
      allPatches += (double) patches[s];
      allDistributed += (double) distributed[s];
      shares += (double) distributed[s] / patches[s];
    }
    figures.put("activePatches", allPatches / sequences);
    figures.put("activeDistributedPatches", allDistributed / sequences);
    figures.put("activeDistributedPercent", 100 * shares / sequences);
    figures.put("activeRanksPercent", 100.0 * processes.sum(busyRanks) / sequences / rankCount);
  }
}
