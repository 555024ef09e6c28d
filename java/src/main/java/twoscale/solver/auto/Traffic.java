package twoscale.solver.auto;

import java.util.Map;
import twoscale.linalg.Smoother;
import twoscale.parallel.Communicator;

/** The bytes that the main kernels move and the time they take, to compare with the bandwidth. */
final class Traffic {
  private static final String[] KERNELS = {"fineSweeps", "coarseSweeps", "product"};

  private final double[] bytes = new double[KERNELS.length];
  private final double[] seconds = new double[KERNELS.length];

  /** Records one pass over a scale's local problems, which began at a {@link System#nanoTime}. */
  void sweep(int depth, Smoother smoother, long start) {
    add(Math.min(depth, 1), smoother.sweepBytes(), start);
  }

  /** Records one product with the fine matrix. */
  void product(long moved, long start) {
    add(2, moved, start);
  }

  private void add(int kernel, long moved, long start) {
    bytes[kernel] += (double) moved;
    seconds[kernel] += 1e-9 * (System.nanoTime() - start);
  }

  /** Adds the totals over all ranks to a report, and starts again from zero. Collective. */
  void moveTo(Map<String, Number> statistics, Communicator communicator) {
    communicator.sum(bytes);
    communicator.max(seconds);
    for (int k = 0; k < KERNELS.length; k++) {
      statistics.put("kernel." + KERNELS[k] + ".bytes", (long) bytes[k]);
      statistics.put("kernel." + KERNELS[k] + ".seconds", seconds[k]);
      bytes[k] = 0;
      seconds[k] = 0;
    }
  }
}
