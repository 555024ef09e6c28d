package twoscale.solver.paper.sequencing;

/**
 * A patch, described in the same way by each rank that holds a part of it.
 *
 * @param id not negative, and unique over all ranks
 * @param weight what it costs to solve; the paper takes its number of fine cells
 * @param ranks those that hold a part, ascending
 */
@SuppressWarnings("ArrayRecordComponent")
public record PatchEntry(int id, long weight, int[] ranks) {
  public boolean isDistributed() {
    return ranks.length > 1;
  }
}
