package twoscale.parallel;

import java.util.Arrays;
import twoscale.bindings.MpiApi;

/**
 * What one rank has computed and sent. It hardly depends on how many ranks share a core.
 *
 * @param busySeconds the CPU time, outside MPI, of the thread that runs the solve. That thread
 *     takes part in every loop of {@link Threads}; Java's compilers and collector have their own
 * @param messages sent to single other ranks
 * @param bytes in those messages, and given to collective calls
 */
public record Effort(double busySeconds, double messages, double bytes, double collectives) {
  public static final Effort NONE = new Effort(0, 0, 0, 0);

  /** The largest of each figure on any rank, and its mean over the ranks. */
  public record OverRanks(Effort slowest, Effort mean) {}

  /** Since the calling thread began. */
  public static Effort soFar() {
    Mpi.await();
    long[] meter = new long[4];
    MpiApi.mpiReadMeter(meter);
    return new Effort(
        1e-9 * (double) meter[0], (double) meter[1], (double) meter[2], (double) meter[3]);
  }

  /** Since an earlier reading on the same thread. */
  public static Effort since(Effort start) {
    return soFar().plus(-1, start);
  }

  /** Where another native library adds its traffic. */
  public static long meterAddress() {
    return MpiApi.mpiMeterAddress();
  }

  /** The sum with a multiple of another. */
  public Effort plus(double factor, Effort other) {
    return new Effort(
        busySeconds + factor * other.busySeconds,
        messages + factor * other.messages,
        bytes + factor * other.bytes,
        collectives + factor * other.collectives);
  }

  /** Collective. */
  public OverRanks over(Communicator ranks) {
    double[] largest = {busySeconds, messages, bytes, collectives};
    double[] mean = largest.clone();
    ranks.max(largest);
    ranks.sum(mean);
    Arrays.setAll(mean, k -> mean[k] / ranks.size());
    return new OverRanks(of(largest), of(mean));
  }

  private static Effort of(double[] figures) {
    return new Effort(figures[0], figures[1], figures[2], figures[3]);
  }
}
