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

  private static final long BIRTH = System.nanoTime();
  private static long spent;

  private Heap() {}

  /**
   * Lets the next arrays take the place of large ones that were just dropped. Left alone, Java
   * would first fill the room that it keeps spare, and malloc would hold on to what the kernels
   * have freed.
   */
  public static synchronized void reuseDropped() {
    Runtime runtime = Runtime.getRuntime();
    long start = System.nanoTime();
    if (OURS
        && runtime.totalMemory() - runtime.freeMemory() > LARGE
        && spent <= (start - BIRTH) / 10 + ALLOWANCE_NANOS) {
      System.gc();
      Kernels.releaseFreedMemory();
      spent += System.nanoTime() - start;
    }
  }
}
