package twoscale.run.memory;

import java.nio.charset.StandardCharsets;
import java.util.OptionalLong;
import twoscale.parallel.Communicator;

/**
 * The memory of the rank that has the least. The same on every rank.
 *
 * @param bytesPerRank that rank's even share of its host or control group
 * @param source what sets that limit, as the end of a sentence
 * @param heapBytes the smallest limit on a Java heap
 */
public record MemoryBudget(double bytesPerRank, String source, long heapBytes) {

  /**
   * Finds the limits of a job. Collective.
   *
   * @param hostBytes the memory of each host, if the user gives it instead
   */
  public static MemoryBudget of(Communicator communicator, OptionalLong hostBytes) {
    return of(communicator, HostMemory.system(), hostBytes, Runtime.getRuntime().maxMemory());
  }

  static MemoryBudget of(
      Communicator communicator, HostMemory host, OptionalLong hostBytes, long heapBytes) {
    HostMemory.GroupLimit group = host.groupLimit();
    long[] mine = {host.hostName().hashCode(), group.group().hashCode(), host.privateBytes()};
    int onHost = 0;
    int inGroup = 0;
    double taken = 0;
    for (long[] other : communicator.allGather(mine)) {
      if (other[0] == mine[0]) {
        onHost++;
        inGroup += other[1] == mine[1] ? 1 : 0;
        taken += other[2];
      }
    }
    // An estimate includes what the job has taken already.
    double available = taken + host.availableBytes();
    MemoryBudget local;
    if (hostBytes.isPresent()) {
      local = share((double) hostBytes.getAsLong(), onHost, "--memory allows", heapBytes);
    } else if ((double) group.bytes() / inGroup < available / onHost) {
      local =
          share((double) group.bytes(), inGroup, "the container's limit (cgroup) is", heapBytes);
    } else {
      local = share(available, onHost, "the host has free", heapBytes);
    }
    return tightest(communicator, local);
  }

  private static MemoryBudget share(double bytes, int ranks, String who, long heapBytes) {
    String sharers = ranks > 1 ? " for " + ranks + " ranks" : "";
    return new MemoryBudget(bytes / ranks, who + " " + Amounts.bytes(bytes) + sharers, heapBytes);
  }

  private static MemoryBudget tightest(Communicator communicator, MemoryBudget local) {
    double least = communicator.min(local.bytesPerRank);
    long holder =
        communicator.min(local.bytesPerRank == least ? communicator.rank() : Long.MAX_VALUE);
    byte[] source =
        communicator.broadcast(local.source.getBytes(StandardCharsets.UTF_8), (int) holder);
    return new MemoryBudget(
        least, new String(source, StandardCharsets.UTF_8), communicator.min(local.heapBytes));
  }
}
