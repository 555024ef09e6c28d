package twoscale.space;

import twoscale.bindings.Kernels;

/** All rows of a linear interpolation at once, where every point halves an edge and none hangs. */
final class HalvingKernels {
  private HalvingKernels() {}

  /**
   * Undoes a split of the fine lineage.
   *
   * @param ids that of each of the lineage's points
   * @param rows empty, with room for two entries in each
   */
  static void write(
      FineLineage lineage, int[] ids, int split, NestedMesh finer, InterpolationRows rows) {
    rows.writeAll(
        lineage.countBornBefore(split),
        (nodePlusOne, origins, parts, start, columns, weights) ->
            Kernels.halvingsWrite(
                finer.origins(),
                finer.parts(),
                finer.nodeCount(),
                ids.length,
                ids,
                lineage.births(),
                lineage.parents(),
                split,
                nodePlusOne,
                origins,
                parts,
                start,
                columns,
                weights));
  }
}
