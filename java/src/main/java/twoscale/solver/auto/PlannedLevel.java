package twoscale.solver.auto;

/**
 * A level with all that was chosen for it, before anything is factorized.
 *
 * @param chosen a flag for each patch, the same on all ranks that share it
 * @param jump between the level and the vertices of its patches
 * @param repeats how many times it is cycled for each visit from the level above
 * @param meshNodes over all ranks and without enrichment, so the same in every step
 */
@SuppressWarnings("ArrayRecordComponent")
record PlannedLevel(
    Level level,
    Patches patches,
    boolean[] chosen,
    int jump,
    Clusters clusters,
    int repeats,
    long meshNodes) {
  /** The same on other ranks, with the chosen patches alone. */
  PlannedLevel movedTo(Level other, Patches otherPatches) {
    return new PlannedLevel(
        other, otherPatches, PatchSelection.all(otherPatches), jump, clusters, repeats, meshNodes);
  }
}
