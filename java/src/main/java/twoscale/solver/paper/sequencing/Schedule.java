package twoscale.solver.paper.sequencing;

import java.util.Map;

/**
 * The order in which one rank treats its patches. All the ranks of a distributed patch meet it in
 * the same sequence, so following the schedule cannot deadlock.
 *
 * @param sequences the patch, distributed or local, for each sequence, or {@link #IDLE}; as long on
 *     every rank
 * @param remaining the local patches that are left after the last sequence
 * @param statistics the figures of the paper's sequencing tables; the same on every rank
 */
@SuppressWarnings("ArrayRecordComponent")
public record Schedule(int[] sequences, int[] remaining, Map<String, Number> statistics) {
  public static final int IDLE = -1;
}
