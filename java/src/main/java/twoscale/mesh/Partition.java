package twoscale.mesh;

import java.util.function.IntToLongFunction;
import twoscale.parallel.Communicator;
import twoscale.parallel.Partitioner;

/** Deals the coarse cells to ranks, balancing fine cells and enriched vertices. */
public final class Partition {
  /** Keeps the sum of the weights, and the partitioner's multiples of it, within 32 bits. */
  private static final long WEIGHT_BUDGET = 1L << 26;

  /** A partition is kept while no part has more than this times the mean. */
  private static final double IMBALANCE = 1.1;

  /** Another replaces it only if that shrinks the largest part by this factor. */
  private static final double WORTH_MOVING = 1.02;

  private Partition() {}

  /**
   * An earlier partition if it still suits the zone, or else a better one if there is any.
   * Collective.
   *
   * @param fineCells of each coarse cell
   */
  public static int[] renewed(
      Mesh coarse,
      Zone zone,
      IntToLongFunction fineCells,
      int[] earlier,
      Communicator communicator,
      int parts) {
    double before = imbalance(earlier, fineCells, parts);
    if (before <= IMBALANCE) {
      return earlier;
    }
    int[] other = of(coarse, zone, fineCells, communicator, parts);
    return WORTH_MOVING * imbalance(other, fineCells, parts) < before ? other : earlier;
  }

  /** The most fine cells of a part, over the mean. */
  private static double imbalance(int[] cellParts, IntToLongFunction fineCells, int parts) {
    long[] loads = new long[parts];
    for (int cell = 0; cell < cellParts.length; cell++) {
      loads[cellParts[cell]] += fineCells.applyAsLong(cell);
    }
    long total = 0;
    long largest = 0;
    for (long load : loads) {
      total += load;
      largest = Math.max(largest, load);
    }
    return (double) largest * parts / (double) total;
  }

  /** The part of each coarse cell, by the zone's estimate of its fine cells. Collective. */
  public static int[] of(Mesh coarse, Zone zone, Communicator communicator, int parts) {
    return of(coarse, zone, zone::estimatedFineCells, communicator, parts);
  }

  private static int[] of(
      Mesh coarse, Zone zone, IntToLongFunction fineCells, Communicator communicator, int parts) {
    int cellCount = coarse.cellCount();
    if (parts == 1) {
      return new int[cellCount];
    }
    long total = 0;
    for (int cell = 0; cell < cellCount; cell++) {

      total += fineCells.applyAsLong(cell);
    }
    long unit = zone.isUniform() ? total / cellCount : 1 + total / WEIGHT_BUDGET;
    int[] weight = new int[cellCount];
    int[] enriched = zone.isUniform() || zone.isAdaptive() ? null : new int[cellCount];
    for (int cell = 0; cell < cellCount; cell++) {
      weight[cell] = (int) Math.max(1, fineCells.applyAsLong(cell) / unit);
      for (int corner = 0; enriched != null && corner < 4; corner++) {
        enriched[cell] += zone.isEnriched(coarse.vertex(cell, corner)) ? 1 : 0;
      }
    }
    return Partitioner.partition(
        communicator, coarse.topology()::neighbours, weight, enriched, parts);
  }
}
