package twoscale.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import twoscale.Progress;
import twoscale.model.Case;
import twoscale.post.Effective;
import twoscale.run.memory.HostMemory;
import twoscale.run.memory.MemoryEstimate;
import twoscale.space.Space;

/** Passes a run's news on, keeps its notices and warnings, and sums the run up. */
public final class Tally implements Progress {
  /** Keeps a notice that comes in every one of many steps from filling the summary. */
  private static final int MOST_NOTICES = 100;

  private final Environment environment;
  private final List<String> notices = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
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
    keep(message, notices);
    environment.progress().notice(message);
  }

  /** A warning from the mesh or the solver is listed among the notices too. */
  @Override
  public void warning(String message) {
    keep(message, notices);
    finding(message);
  }

  /** Keeps a warning, and passes it on unless it was given before. */
  void finding(String message) {
    if (keep(message, warnings)) {
      environment.progress().warning(message);
    }
  }

  /** Starts the review of a case. Collective. */
  Review review(Case definition, Space space) {
    return new Review(definition, space, this, environment.progress());
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private static boolean keep(String message, List<String> kept) {
    return kept.size() < MOST_NOTICES && !kept.contains(message) && kept.add(message);
  }

  /** Forgets the times, notices and warnings so far. */
  void restart() {
    start = System.nanoTime();
    notices.clear();
    warnings.clear();
    environment.timings().clear();
    environment.efforts().restart();
  }

  /** Collective. */
  RunResult result(
      Case definition,
      MemoryEstimate estimate,
      History history,
      Review review,
      Optional<Effective> effective) {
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
        environment.efforts().over(environment.communicator()),
        definition.steps().size(),
        List.copyOf(history.steps()),
        List.copyOf(notices),
        review.warnings(),
        review.selections(),
        effective);
  }
}
