package twoscale.solver.paper.sequencing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static twoscale.solver.paper.sequencing.Schedule.IDLE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.parallel.Communicator;
import twoscale.testing.Ranks;

class SequencerTest {
  @Test
  void everyPatchIsScheduledOnceAndNoRankHasTwoAtATime() {
    Random random = new Random(4);
    for (int ranks : new int[] {1, 2, 3, 5, 8, 17, 64, 200, 512}) {
      for (int reach : new int[] {1, 4, ranks}) {
        List<PatchEntry> patches = randomPatches(ranks, reach, random);
        for (Variant variant : Variant.values()) {
          check(patches, Sequencer.simulate(variant, byRank(patches, ranks)));
        }
      }
    }
  }

  private static void check(List<PatchEntry> patches, List<Schedule> schedules) {
    int[] times = new int[patches.size()];
    int[] sequenceOf = new int[patches.size()];
    int sequences = schedules.get(0).statistics().get("sequences").intValue();
    for (int rank = 0; rank < schedules.size(); rank++) {
      Schedule schedule = schedules.get(rank);
      assertThat(schedule.sequences()).hasSize(sequences);
      for (int s = 0; s < sequences; s++) {
        int id = schedule.sequences()[s];
        if (id != IDLE) {
          times[id]++;
          sequenceOf[id] = s;
        }
      }
      for (int id : schedule.remaining()) {
        assertThat(patches.get(id).ranks()).containsExactly(rank);
        times[id]++;
        sequenceOf[id] = -1;
      }
    }
    for (PatchEntry patch : patches) {
      int s = sequenceOf[patch.id()];
      assertThat(times[patch.id()]).isEqualTo(patch.ranks().length);
      for (int rank : patch.ranks()) {
        assertThat(s < 0 || schedules.get(rank).sequences()[s] == patch.id()).isTrue();
      }
      // No sequence is wasteful: in each earlier one, a distributed patch held one of its ranks.
      for (int earlier = 0; patch.isDistributed() && earlier < s; earlier++) {
        boolean blocked = false;
        for (int rank : patch.ranks()) {
          int other = schedules.get(rank).sequences()[earlier];
          blocked |= other != IDLE && patches.get(other).isDistributed();
        }
        assertThat(blocked).isTrue();
      }
    }
    assertThat(schedules.get(0).statistics().get("patches")).isEqualTo((long) patches.size());
  }

  @Test
  void variantsUseTheWeightsAsThePaperDescribes() {
    List<List<PatchEntry>> byRank =
        byRank(
            List.of(
                patch(0, 10, 1, 2),
                patch(1, 30, 1, 2),
                patch(2, 5, 0),
                patch(3, 90, 0),
                patch(4, 20, 0),
                patch(5, 25, 0)),
            3);
    assertThat(Sequencer.simulate(Variant.V0, byRank))
        .extracting(Schedule::sequences)
        .containsExactly(new int[] {2, 3}, new int[] {0, 1}, new int[] {0, 1});
    assertThat(Sequencer.simulate(Variant.V1, byRank))
        .extracting(Schedule::sequences)
        .containsExactly(new int[] {3, 5}, new int[] {1, 0}, new int[] {1, 0});
    Schedule first = Sequencer.simulate(Variant.V2, byRank).get(0);
    assertThat(first.sequences()).containsExactly(5, 2);
    assertThat(first.remaining()).containsExactly(3, 4);
    assertThat(first.statistics())
        .containsEntry("distributedPatches", 2L)
        .containsEntry("patchesPerRankMax", 4L)
        .containsEntry("distributedPatchesPerRankMin", 0L)
        .containsEntry("activePatches", 2.0)
        .containsEntry("activeDistributedPercent", 50.0)
        .containsEntry("activeRanksPercent", 100.0);
  }

  @Test
  void goesOnWhileDistributedPatchesRemain() {
    // Each rank has two patches, but every pair of the three has a rank in common.
    List<PatchEntry> ring = List.of(patch(0, 1, 0, 1), patch(1, 1, 1, 2), patch(2, 1, 0, 2));
    assertThat(Sequencer.simulate(Variant.V2, byRank(ring, 3)).get(0).sequences()).hasSize(3);
  }

  @Test
  void ranksThatDisagreeGetAnErrorAndNotAnEndlessLoop() {
    List<PatchEntry> shared = List.of(patch(0, 1, 0, 1));
    assertThatThrownBy(() -> Sequencer.simulate(Variant.V2, List.of(shared, List.of())))
        .hasMessageContaining("does not list it");
    assertThatThrownBy(() -> Sequencer.simulate(Variant.V2, List.of(List.of(), shared)))
        .hasMessageContaining("lowest rank");
  }

  @Test
  void realRanksFindWhatSimulatedOnesDo() {
    Ranks.run(3, SequencerTest.class, "compareWithSimulation");
  }

  static void compareWithSimulation(Communicator world) {
    for (int seed = 0; seed < 4; seed++) {
      List<List<PatchEntry>> byRank =
          byRank(randomPatches(world.size(), world.size(), new Random(seed)), world.size());
      for (Variant variant : Variant.values()) {
        assertThat(Sequencer.schedule(world, variant, byRank.get(world.rank())))
            .usingRecursiveComparison()
            .isEqualTo(Sequencer.simulate(variant, byRank).get(world.rank()));
      }
    }
  }

  private static PatchEntry patch(int id, long weight, int... ranks) {
    return new PatchEntry(id, weight, ranks);
  }

  /** Each patch lies on up to six ranks, within some reach of each other. */
  private static List<PatchEntry> randomPatches(int ranks, int reach, Random random) {
    List<PatchEntry> patches = new ArrayList<>();
    for (int count = random.nextInt(12 * ranks); patches.size() < count; ) {
      int first = random.nextInt(ranks);
      IntStream holders = random.ints(1 + random.nextInt(6), first, first + reach);
      int[] sorted = holders.map(rank -> rank % ranks).distinct().sorted().toArray();
      patches.add(patch(patches.size(), 1 + random.nextInt(50), sorted));
    }
    return patches;
  }

  private static List<List<PatchEntry>> byRank(List<PatchEntry> patches, int ranks) {
    return IntStream.range(0, ranks)
        .mapToObj(
            rank ->
                patches.stream().filter(p -> Arrays.binarySearch(p.ranks(), rank) >= 0).toList())
        .toList();
  }
}
