package twoscale.linalg;

import twoscale.parallel.HostCopy;

/** Keeps the peak of memory near what is in use. */
public final class Heap {
  /** Below this, a collection costs more than the memory is worth. */
  private static final long LARGE = 100L << 20;

  /** A program that embeds the solver chooses its own collections. */
  private static final boolean OURS = System.getProperty("twoscale.launcher") != null;

  private Heap() {}

  /**
   * Lets the next arrays take the place of large ones that were just dropped. Left alone, Java
   * would first fill the room that it keeps spare.
   */
  public static void reuseDropped() {
    HostCopy.releasePages();
    Runtime runtime = Runtime.getRuntime();
    if (OURS && runtime.totalMemory() - runtime.freeMemory() > LARGE) {
      System.gc();
    }
  }
}
