package twoscale.cli;

import java.util.function.LongSupplier;

/**
 * Says after which steps the summary and the state are written. Both hold every step so far, so
 * writing them after each of many quick steps would cost the square of their number.
 */
final class CheckpointPace {
  private static final int ALWAYS = 20;
  private static final long LEAST_NANOS = 1_000_000_000L;

  /** The run goes on for so many times as long as listing its steps took. */
  private static final int WORK_PER_LISTING = 20;

  private final LongSupplier clock;
  private long next;

  /**
   * Creates a pace.
   *
   * @param clock gives nanoseconds
   */
  CheckpointPace(LongSupplier clock) {
    this.clock = clock;
    next = clock.getAsLong();
  }

  /** Whether this rank wants a checkpoint after the step with this index. */
  boolean isDue(int step) {
    return step < ALWAYS || clock.getAsLong() - next >= 0;
  }

  /** Runs the part of a checkpoint whose cost grows with the steps. */
  void run(Runnable listing) {
    long start = clock.getAsLong();
    listing.run();
    next = start + Math.max(LEAST_NANOS, WORK_PER_LISTING * (clock.getAsLong() - start));
  }
}
