package twoscale.run;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import twoscale.parallel.Communicator;
import twoscale.parallel.Effort;

/** Keeps this rank's {@link Effort} for a whole run, and for its solves alone. */
public final class Efforts {
  private Effort start = Effort.NONE;
  private Effort solves = Effort.NONE;

  /** Runs a part of a solve. */
  <T> T solving(Supplier<T> work) {
    Effort before = Effort.soFar();
    T result = work.get();
    solves = solves.plus(1, Effort.since(before));
    return result;
  }

  /** Forgets all so far. */
  void restart() {
    start = Effort.soFar();
    solves = Effort.NONE;
  }

  /** By the names of the same phases' timings. Collective. */
  Map<String, Effort.OverRanks> over(Communicator ranks) {
    Map<String, Effort.OverRanks> phases = new LinkedHashMap<>();
    phases.put("total", Effort.since(start).over(ranks));
    phases.put("solve", solves.over(ranks));
    return phases;
  }
}
