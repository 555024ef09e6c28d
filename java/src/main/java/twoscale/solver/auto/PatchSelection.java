package twoscale.solver.auto;

import java.util.Arrays;
import java.util.Objects;
import twoscale.linalg.NodeLists;
import twoscale.linalg.Prolongation;

/** Finds the patches that lie on enrichment, which is where single nodes relax badly. */
final class PatchSelection {
  private PatchSelection() {}

  static boolean[] all(Patches patches) {
    boolean[] chosen = new boolean[patches.count()];
    Arrays.fill(chosen, true);
    return chosen;
  }

  /** The patches with a node that depends on enriched vertices alone. Collective. */
  static boolean[] enriched(Patches patches, Level coarser) {
    boolean[] chosen = new boolean[patches.count()];
    boolean[] isEnriched = coarser.nodes.enriched;
    if (isEnriched == null) {
      return chosen;
    }
    Prolongation p = Objects.requireNonNull(coarser.toFiner);
    boolean[] hard = new boolean[p.fineSize()];
    for (int node = 0; node < hard.length; node++) {
      hard[node] = true;
      for (int k = p.rowStart()[node]; k < p.rowStart()[node + 1]; k++) {
        hard[node] &= isEnriched[p.columns()[k]];
      }
    }
    NodeLists lists = patches.lists();
    for (int patch = 0; patch < chosen.length; patch++) {
      chosen[patch] = lists.hasAny(patch, hard);
    }
    patches.vertices().shared.any(chosen);
    return chosen;
  }
}
