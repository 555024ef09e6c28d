package twoscale.mesh;

import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.Partitioner;

/** Deals the coarse cells to ranks, balancing fine cells and enriched vertices. */
public final class Partition {
  /** Keeps the sum of the weights, and the partitioner's multiples of it, within 32 bits. */
  private static final long WEIGHT_BUDGET = 1L << 26;

  /** A partition is kept while no part has more than this times the mean. */
  private static final double IMBALANCE = 1.1;

  private Partition() {}

  /** An earlier partition if it still suits the zone, or else a new one. Collective. */
  public static int[] renewed(Mesh coarse, Zone zone, int[] earlier, Communicator communicator) {
    long[] loads = new long[communicator.size()];
    long total = 0;
    long largest = 0;
    for (int cell = 0; cell < earlier.length; cell++) {
      loads[earlier[cell]] += zone.estimatedFineCells(cell);
      total += zone.estimatedFineCells(cell);
      largest = Math.max(largest, loads[earlier[cell]]);
    }
    boolean balanced = (double) largest * loads.length <= IMBALANCE * (double) total;
    return balanced ? earlier : of(coarse, zone, communicator, loads.length);
  }

  /** The part of each coarse cell. Collective. */
  public static int[] of(Mesh coarse, Zone zone, Communicator communicator, int parts) {
    int cellCount = coarse.cellCount();
    if (parts == 1) {
      return new int[cellCount];
    }
    Topology topology = coarse.topology();
    int[] start = new int[cellCount + 1];
    IntList adjacent = new IntList();
    long fineCells = 0;
    for (int cell = 0; cell < cellCount; cell++) {
      for (int face = 0; face < 4; face++) {
        if (topology.neighbour(cell, face) >= 0) {
          adjacent.add(topology.neighbour(cell, face));
        }
      }
      start[cell + 1] = adjacent.size();
      fineCells += zone.estimatedFineCells(cell);
    }
    long unit = zone.isUniform() ? fineCells / cellCount : 1 + fineCells / WEIGHT_BUDGET;
    int[] weight = new int[cellCount];
    int[] enriched = new int[cellCount];
    for (int cell = 0; cell < cellCount; cell++) {
      weight[cell] = (int) Math.max(1, zone.estimatedFineCells(cell) / unit);
      for (int corner = 0; corner < 4; corner++) {
        enriched[cell] += zone.isEnriched(coarse.cells()[4 * cell + corner]) ? 1 : 0;
      }
    }
    return Partitioner.partition(
        communicator,
        start,
        adjacent.toArray(),
        weight,
        zone.isUniform() || zone.isAdaptive() ? null : enriched,
        parts);
  }
}
