package twoscale.solver.paper.patch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import twoscale.solver.paper.patch.PatchLayout.OwnedPatch;
import twoscale.solver.paper.sequencing.PatchEntry;

class PatchLayoutTest {
  private static PatchEntry patch(int vertex, long weight, int... ranks) {
    return new PatchEntry(vertex, weight, ranks);
  }

  @Test
  void ownersMakeUpForUnevenLocalPatches() {
    List<PatchEntry> patches =
        List.of(
            patch(0, 900, 0),
            patch(1, 400, 0, 1),
            patch(2, 900, 0, 1),
            patch(3, 400, 0, 1),
            patch(4, 400, 0));
    for (int rank = 0; rank < 2; rank++) {
      assertThat(PatchLayout.of(patches, rank, 2, "owner", 10).gathered())
          .containsExactly(new OwnedPatch(1, 1), new OwnedPatch(2, 1), new OwnedPatch(3, 0));
    }
  }

  @Test
  void autoDistributesOnlyWhatIsLargeAndMoreThanARanksShare() {
    List<PatchEntry> large = List.of(patch(0, 4_000_000, 0, 1), patch(1, 1_000_000, 0, 1));
    PatchLayout layout = PatchLayout.of(large, 0, 2, "auto", 10);
    assertThat(layout.scheduled()).extracting(PatchEntry::id).containsExactly(0);
    assertThat(layout.gathered()).extracting(OwnedPatch::vertex).containsExactly(1);
    assertThat(layout.overLimit()).isZero();
    assertThat(PatchLayout.of(large, 0, 2, "auto", 0).overLimit()).isEqualTo(1);

    List<PatchEntry> small = List.of(patch(0, 4000, 0, 1), patch(1, 1000, 0, 1));
    assertThat(PatchLayout.of(small, 0, 2, "auto", 10).scheduled()).isEmpty();
    assertThat(PatchLayout.of(small, 0, 2, "distributed", 10).scheduled()).hasSize(2);
  }
}
