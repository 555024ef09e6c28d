package twoscale.solver.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.Smoother;
import twoscale.parallel.Communicator;

/**
 * Hands a small level, and all below it, to one rank of each group of a few. Those go on with a
 * cycle of their own, which may hand its smaller levels on again.
 */
final class FewerRanks implements CoarsestSolve {
  /** A leader exchanges a message with each of its group. */
  private static final int LARGEST_GROUP = 8;

  /** With fewer nodes on a rank, a level's exchanges take longer than its sweeps. */
  private static final int FEWEST_NODES = 200;

  /** One rank factorizes so many nodes faster than MUMPS does on several. */
  private static final int MOST_NODES_ALONE = 20_000;

  private static final int FEWEST_NODES_FOR_MUMPS = 5000;

  private final Smoother smoother;
  private final Communicator leaders;
  private final Communicator group;
  private final Delegation delegation;
  private final @Nullable Cycle cycle;

  /** How many ranks should hand the first of these levels to one; 1 if it stays where it is. */
  static int groupSize(List<PlannedLevel> levels) {
    PlannedLevel first = levels.get(0);
    int ranks = first.level().nodes.shared.communicator().size();
    long nodes = first.meshNodes();
    long size = 1;
    if (levels.size() == 1) {
      size = nodes <= MOST_NODES_ALONE ? ranks : ranks * (long) FEWEST_NODES_FOR_MUMPS / nodes;
    } else if (first.level().depth > 0 && nodes < (long) FEWEST_NODES * ranks) {
      // Partitioners halve, so runs of a power of two are compact.
      size = Long.highestOneBit(4L * FEWEST_NODES * ranks / Math.max(1, nodes));
    }
    return (int) Math.max(1, Math.min(size, Math.min(ranks, LARGEST_GROUP)));
  }

  /**
   * Moves the levels. Collective.
   *
   * @param smoother holds the first level's vectors on this rank
   * @param builder makes the leaders' cycle
   */
  FewerRanks(
      List<PlannedLevel> levels, Smoother smoother, Function<List<PlannedLevel>, Cycle> builder) {
    this.smoother = smoother;
    Communicator all = levels.get(0).level().nodes.shared.communicator();
    int size = groupSize(levels);
    group = all.split(all.rank() / size, all.rank());
    // The last of a group owns the least of the finer levels' borders.
    boolean leads = group.rank() == group.size() - 1;
    leaders = all.split(leads ? 0 : 1, all.rank());
    Merger merger = new Merger(group, leads ? leaders : Communicator.self(), size);
    List<PlannedLevel> merged = new ArrayList<>();
    merged.add(merger.merge(levels.get(0)));
    delegation = merger.delegation();
    for (PlannedLevel level : levels.subList(1, levels.size())) {
      merged.add(merger.merge(level));
    }
    if (size < all.size()) {
      cycle = leads ? builder.apply(merged) : null;
      all.barrier();
    } else {
      List<Cycle> built =
          all.collectively(() -> leads ? List.of(builder.apply(merged)) : List.<Cycle>of());
      cycle = leads ? built.get(0) : null;
    }
  }

  @Override
  public void solve() {
    // A rank that does not lead gathers no nodes.
    Smoother gathered = cycle == null ? null : cycle.finest();
    smoother.getRhs(delegation.mine);
    delegation.send(gathered);
    if (cycle != null) {
      cycle.apply();
    }
    delegation.fetch(gathered);
    smoother.setCorrection(delegation.mine);
  }

  @Override
  public void close() {
    if (cycle != null) {
      cycle.close();
    }
    leaders.close();
    group.close();
  }
}
