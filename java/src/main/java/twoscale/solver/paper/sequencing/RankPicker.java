package twoscale.solver.paper.sequencing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One rank's patches and its choices among them: the paper's PICK and PICK_FIRST. */
final class RankPicker {
  private final int rank;
  private final Variant variant;
  private final List<PatchEntry> patches;
  private final Map<Integer, PatchEntry> distributed = new LinkedHashMap<>();
  private final List<PatchEntry> local = new ArrayList<>();
  private final List<@Nullable PatchEntry> chosen = new ArrayList<>();

  RankPicker(int rank, Variant variant, List<PatchEntry> patches) {
    this.rank = rank;
    this.variant = variant;
    this.patches = new ArrayList<>(patches);
    if (variant != Variant.V0) {
      this.patches.sort(Comparator.comparingLong(PatchEntry::weight).reversed());
    }
    for (PatchEntry patch : this.patches) {
      if (patch.id() < 0 || Arrays.binarySearch(patch.ranks(), rank) < 0) {
        throw new IllegalArgumentException(
            "Rank "
                + rank
                + " cannot hold patch "
                + patch.id()
                + " of ranks "
                + Arrays.toString(patch.ranks()));
      }
      if (patch.isDistributed()) {
        distributed.put(patch.id(), patch);
      } else {
        local.add(patch);
      }
    }
  }

  int rank() {
    return rank;
  }

  List<PatchEntry> patches() {
    return patches;
  }

  /** The choice in each sequence so far; null where the rank is idle. */
  List<@Nullable PatchEntry> chosen() {
    return chosen;
  }

  int distributedLeft() {
    return distributed.size();
  }

  /** Holds for the variants that sort. */
  long heaviestDistributedLeft() {
    return distributed.isEmpty() ? 0 : distributed.values().iterator().next().weight();
  }

  /**
   * Takes this rank's patch for one sequence, after all lower ranks have taken theirs.
   *
   * @param claims for each rank, the patch that it is already bound to, or idle; updated
   * @param weightLimit what a local patch should weigh less than, so as not to delay the others
   * @return the patch's weight, or zero
   */
  long pick(long[] claims, long weightLimit) {
    PatchEntry patch = claims[rank] == Schedule.IDLE ? firstFree(claims) : claimed(claims[rank]);
    if (patch != null) {
      distributed.remove(patch.id());
      for (int other : patch.ranks()) {
        claims[other] = patch.id();
      }
    } else if (!local.isEmpty()) {
      patch = local.remove(variant == Variant.V2 ? firstLighterOrLast(weightLimit) : 0);
    }
    chosen.add(patch);
    return patch == null ? 0 : patch.weight();
  }

  private PatchEntry claimed(long id) {
    PatchEntry patch = distributed.get((int) id);
    if (patch == null) {
      throw new IllegalArgumentException(
          "Another rank shares patch " + id + " with rank " + rank + ", which does not list it");
    }
    return patch;
  }

  /** A patch that reaches a lower rank was that rank's to pick, and it has made its choice. */
  private @Nullable PatchEntry firstFree(long[] claims) {
    for (PatchEntry patch : distributed.values()) {
      if (patch.ranks()[0] == rank && allFree(patch.ranks(), claims)) {
        return patch;
      }
    }
    return null;
  }

  private static boolean allFree(int[] ranks, long[] claims) {
    for (int other : ranks) {
      if (claims[other] != Schedule.IDLE) {
        return false;
      }
    }
    return true;
  }

  private int firstLighterOrLast(long weightLimit) {
    int index = 0;
    while (index < local.size() - 1 && local.get(index).weight() >= weightLimit) {
      index++;
    }
    return index;
  }

  Schedule schedule(Map<String, Number> statistics) {
    int[] sequences = new int[chosen.size()];
    for (int s = 0; s < sequences.length; s++) {
      PatchEntry patch = chosen.get(s);
      sequences[s] = patch == null ? Schedule.IDLE : patch.id();
    }
    return new Schedule(sequences, local.stream().mapToInt(PatchEntry::id).toArray(), statistics);
  }
}
