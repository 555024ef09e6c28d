package twoscale.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one rank. A solver iteration has dozens of parallel loops that each last under a
 * millisecond, so idle workers spin, and then yield, before they sleep, which the JDK's pools do
 * not do. On a busy machine they sleep at once, since a thread that yields loses its turn.
 *
 * <p>The caller takes part in every loop. A loop started from inside another runs on its caller.
 */
public final class Threads implements AutoCloseable {
  private static final long SPIN_NANOS = 20_000;
  private static final long YIELD_NANOS = 3_000_000;

  /** A yield that takes so long has given a whole time slice to another thread. */
  private static final long SLOW_YIELD_NANOS = 1_000_000;

  /** Nobody yields then for so many times as long. */
  private static final int CROWDED_FOR = 8;

  private static final int SMALLEST_RANGE = 256;
  private static final int RANGES_PER_THREAD = 4;

  private final Thread[] workers;
  private final AtomicReference<@Nullable Loop> current = new AtomicReference<>();
  private volatile boolean closed;
  private volatile long crowdedUntil = System.nanoTime();

  /** Work on the indices from {@code from} up to, but without, {@code to}. */
  @FunctionalInterface
  public interface RangeTask {
    void run(int from, int to);
  }

  /** One range's share of a sum. */
  @FunctionalInterface
  public interface RangeSum {
    double of(int from, int to);
  }

  /** Adds what it finds in one range to a list. */
  @FunctionalInterface
  public interface RangeList {
    void addTo(int from, int to, IntList list);
  }

  public Threads(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("The number of threads must be positive, not " + count);
    }
    workers = new Thread[count - 1];
    for (int i = 0; i < workers.length; i++) {
      workers[i] = new Thread(this::serve, "twoscale-worker-" + (i + 1));
      workers[i].setDaemon(true);
      workers[i].start();
    }
  }

  public int count() {
    return workers.length + 1;
  }

  /** Runs the tasks, handed out in ascending order, and throws the error of the lowest failure. */
  public void forEach(int tasks, IntConsumer task) {
    Loop loop = tasks > 1 && workers.length > 0 ? new Loop(tasks, task) : null;
    if (loop == null || !current.compareAndSet(null, loop)) {
      for (int i = 0; i < tasks; i++) {
        task.accept(i);
      }
      return;
    }
    for (Thread worker : workers) {
      LockSupport.unpark(worker);
    }
    loop.work();
    long start = System.nanoTime();
    while (loop.unfinished.get() > 0) {
      pause(start, loop);
    }
    current.set(null);
    loop.rethrow();
  }

  /** Runs the task on one range for each thread, where every range costs a pass over other data. */
  public void forShares(int size, RangeTask task) {
    forEach(count(), k -> task.run(bound(size, k, count()), bound(size, k + 1, count())));
  }

  /** Runs some different tasks. */
  public void runAll(Runnable... tasks) {
    forEach(tasks.length, k -> tasks[k].run());
  }

  /** Covers the indices below {@code size} with ranges. */
  public void forRanges(int size, RangeTask task) {
    int ranges = rangeCount(size);
    forEach(ranges, i -> task.run(bound(size, i, ranges), bound(size, i + 1, ranges)));
  }

  /** Sums over ranges. The rounding is the same from call to call. */
  public double sum(int size, RangeSum part) {
    int ranges = rangeCount(size);
    double[] parts = new double[ranges];
    forEach(ranges, i -> parts[i] = part.of(bound(size, i, ranges), bound(size, i + 1, ranges)));
    double sum = 0;
    for (double value : parts) {
      sum += value;
    }
    return sum;
  }

  /** Joins the lists of ranges, in their order. */
  public int[] list(int size, RangeList part) {
    int ranges = rangeCount(size);
    IntList[] parts = new IntList[ranges];
    forEach(
        ranges,
        i -> {
          parts[i] = new IntList();
          part.addTo(bound(size, i, ranges), bound(size, i + 1, ranges), parts[i]);
        });
    int length = 0;
    for (IntList list : parts) {
      length = Math.addExact(length, list.size());
    }
    int[] all = new int[length];
    for (int i = 0, at = 0; i < ranges; at += parts[i++].size()) {
      parts[i].copyTo(all, at);
    }
    return all;
  }

  /** Where one of some equal shares of {@code size} indices starts. */
  public static int bound(int size, int share, int shares) {
    return (int) ((long) size * share / shares);
  }

  @Override
  public void close() {
    closed = true;
    for (Thread worker : workers) {
      LockSupport.unpark(worker);
    }
  }

  private int rangeCount(int size) {
    return Math.max(1, Math.min(size / SMALLEST_RANGE, RANGES_PER_THREAD * count()));
  }

  private void serve() {
    long idleSince = System.nanoTime();
    while (!closed) {
      Loop loop = current.get();
      if (loop != null && loop.next.get() < loop.tasks) {
        loop.work();
        idleSince = System.nanoTime();
      } else {
        pause(idleSince, this);
      }
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield, never a result.
  private void pause(long idleSince, Object blocker) {
    long now = System.nanoTime();
    long idle = now - idleSince;
    if (idle < SPIN_NANOS) {
      Thread.onSpinWait();
    } else if (idle < YIELD_NANOS && now - crowdedUntil >= 0) {
      Thread.yield();
      long back = System.nanoTime();
      if (back - now > SLOW_YIELD_NANOS) {
        crowdedUntil = back + CROWDED_FOR * (back - now);
      }
    } else {
      LockSupport.park(blocker);
    }
  }

  private static final class Loop {
    final int tasks;
    final AtomicInteger next = new AtomicInteger();
    final AtomicInteger unfinished;
    private final IntConsumer task;
    private final Thread caller = Thread.currentThread();
    private volatile int failedTask = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Loop(int tasks, IntConsumer task) {
      this.tasks = tasks;
      this.task = task;
      unfinished = new AtomicInteger(tasks);
    }

    void work() {
      for (int i = next.getAndIncrement(); i < tasks; i = next.getAndIncrement()) {
        try {
          if (i < failedTask) {
            task.accept(i);
          }
        } catch (RuntimeException | Error e) {
          fail(i, e);
        }
        if (unfinished.decrementAndGet() == 0) {
          LockSupport.unpark(caller);
        }
      }
    }

    private synchronized void fail(int index, Throwable error) {
      if (index < failedTask) {
        failedTask = index;
        failure = error;
      }
    }

    synchronized void rethrow() {
      if (failure instanceof RuntimeException e) {
        throw e;
      }
      if (failure instanceof Error e) {
        throw e;
      }
    }
  }
}
