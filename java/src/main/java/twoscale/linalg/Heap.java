package twoscale.linalg;

import twoscale.bindings.Kernels;

/** Keeps the peak of memory near what is in use. */
public final class Heap {
  /** Below this, a collection costs more than the memory is worth. */
  private static final long LARGE = 100L << 20;

  /** A program that embeds the solver chooses its own collections. */
  private static final boolean OURS = System.getProperty("twoscale.launcher") != null;

  /** Beyond this, many short steps or many small objects may lose a tenth of the time at most. */
  private static final long ALLOWANCE_NANOS = 200_000_000;

  /** A collection is skipped unless it may free one byte in so many. */
  private static final int LEAST_GAIN = 8;

  private static final long BIRTH = System.nanoTime();
  private static long spent;

  /** What was in use after the last collection here, less what has been dropped since. */
  private static long live;

  private Heap() {}

  /**
   * Lets the next arrays take the place of large ones that were just dropped. Left alone, Java
   * would first fill the room that it keeps spare, and malloc would hold on to what the kernels
   * have freed.
   */
  public static void reuseDropped() {
    reuseDropped(Long.MAX_VALUE);
  }

  /** The same where no more than so many bytes of what has lived for a while were dropped. */
  public static synchronized void reuseDropped(long bytes) {
    live = Math.max(0, live - bytes);
    long start = System.nanoTime();
    if (!OURS || used() <= LARGE || spent > (start - BIRTH) / 10 + ALLOWANCE_NANOS) {
      return;
    }
    if (used() - live > used() / LEAST_GAIN) {
      System.gc();
      live = used();
    }
    Kernels.releaseFreedMemory();
    spent += System.nanoTime() - start;
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
