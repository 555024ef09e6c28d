package twoscale.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import twoscale.Progress;
import twoscale.model.Case;
import twoscale.run.memory.HostMemory;
import twoscale.run.memory.MemoryEstimate;

/** Passes a run's news on, keeps its notices, and sums the run up. */
public final class Tally implements Progress {
  /** Keeps a notice that comes in every one of many steps from filling the summary. */
  private static final int MOST_NOTICES = 100;

  private final Environment environment;
  private final List<String> notices = new ArrayList<>();
  private long start;

  /**
   * Starts a tally.
   *
   * @param start the reading of {@link System#nanoTime} at which the run began
   */
  Tally(Environment environment, long start, List<String> earlierNotices) {
    this.environment = environment;
    this.start = start;
    notices.addAll(earlierNotices);
  }

  @Override
  public void phase(String name) {
    environment.progress().phase(name);
  }

  @Override
  public void iteration(int number, double residual) {
    environment.progress().iteration(number, residual);
  }

  @Override
  public void notice(String message) {
    if (notices.size() < MOST_NOTICES && !notices.contains(message)) {
      notices.add(message);
    }
    environment.progress().notice(message);
  }

  /** Forgets the times and notices so far. */
  void restart() {
    start = System.nanoTime();
    notices.clear();
    environment.timings().clear();
  }

  /** Collective. */
  RunResult result(Case definition, MemoryEstimate estimate, History history) {
    Map<String, Double> timings = new LinkedHashMap<>();
    timings.put("total", 1e-9 * (System.nanoTime() - start));
    for (String phase : List.of("assembly", "solve", "output")) {
      timings.put(phase, 0.0);
    }
    timings.putAll(environment.timings().asMap());
    return new RunResult(
        definition.name(),
        definition.mesh().order(),
        definition.solver().method(),
        definition.solver().tolerance(),
        environment.communicator().size(),
        environment.threads().count(),
        history.sizes(),
        environment.communicator().sum(HostMemory.system().peakResidentBytes()),
        (long) estimate.totalBytes(),
        timings,
        definition.steps().size(),
        List.copyOf(history.steps()),
        List.copyOf(notices));
  }
}
