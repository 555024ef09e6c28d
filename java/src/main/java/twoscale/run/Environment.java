package twoscale.run;

import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Supplier;
import twoscale.Progress;
import twoscale.Timings;
import twoscale.linalg.Blas;
import twoscale.parallel.Communicator;
import twoscale.parallel.HostCopy;
import twoscale.parallel.Job;
import twoscale.parallel.Threads;
import twoscale.run.memory.MemoryBudget;

/** Where a run takes place: its ranks, threads and memory, and who hears of its progress. */
public record Environment(
    Communicator communicator,
    Threads threads,
    MemoryBudget memory,
    Progress progress,
    Timings timings,
    Efforts efforts) {

  /**
   * Sets up this process's part in the job. The caller closes the threads. Collective.
   *
   * @param threads for each rank; by default its share of the host's cores
   * @param hostBytes the memory of each host; by default what the system says
   */
  public static Environment open(OptionalInt threads, OptionalLong hostBytes, Progress progress) {
    Communicator world = Communicator.world();
    int count = threads.orElseGet(() -> Job.defaultThreads(world));
    Blas.setThreads(count);
    MemoryBudget memory = MemoryBudget.of(world, hostBytes);
    return new Environment(
        world, new Threads(count), memory, progress, new Timings(), new Efforts());
  }

  /** The same place with another listener. */
  Environment with(Progress listener) {
    return new Environment(communicator, threads, memory, listener, timings, efforts);
  }

  /** Runs a part of the phase {@code solve}, whose effort is counted apart. Collective. */
  <T> T solving(Supplier<T> work) {
    return timed("solve", () -> efforts.solving(work));
  }

  /** Runs a phase and times it until the slowest rank is done. Collective. */
  public <T> T timed(String phase, Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    HostCopy.releasePages();
    communicator.barrier();
    timings.addSince(phase, start);
    return result;
  }

  /** Runs a phase and times it until the slowest rank is done. Collective. */
  public void time(String phase, Runnable work) {
    long start = System.nanoTime();
    work.run();
    HostCopy.releasePages();
    communicator.barrier();
    timings.addSince(phase, start);
  }
}
