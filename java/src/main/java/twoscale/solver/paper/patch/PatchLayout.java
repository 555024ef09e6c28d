package twoscale.solver.paper.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import twoscale.mesh.Topology;
import twoscale.solver.paper.sequencing.PatchEntry;
import twoscale.space.Space;

/**
 * Which ranks solve each of this rank's patches. Every rank derives it from the replicated coarse
 * mesh, so they agree without a message.
 *
 * @param scheduled the patches that lie on this rank alone, and those solved by MUMPS on their
 *     ranks; their identifiers are their vertices
 * @param gathered the patches that span ranks and are solved by one of them, in order of vertex
 * @param total how many patches there are over all ranks
 * @param gatheredTotal how many of those are gathered
 */
record PatchLayout(
    List<PatchEntry> scheduled, List<OwnedPatch> gathered, long total, long gatheredTotal) {
  /** A patch that spans ranks, and the one that solves it. */
  record OwnedPatch(int vertex, int owner) {}

  /**
   * Lays out the patches.
   *
   * @param maxDistributed the most distributed patches that a rank may take part in; the others
   *     that span ranks are gathered
   */
  static PatchLayout of(Space space, int maxDistributed) {
    int rank = space.communicator().rank();
    int[] distributed = new int[space.communicator().size()];
    long[] ownedWeight = new long[distributed.length];
    List<PatchEntry> scheduled = new ArrayList<>();
    List<OwnedPatch> gathered = new ArrayList<>();
    long total = 0;
    long gatheredTotal = 0;
    Topology topology = space.coarse().topology();
    for (int vertex = 0; vertex < space.coarse().vertexCount(); vertex++) {
      if (!space.zone().isEnriched(vertex)) {
        continue;
      }
      total++;
      int[] cells = topology.cellsAround(vertex);
      int[] ranks = ranksOf(cells, space.cellRanks());
      long weight = 0;
      for (int cell : cells) {
        weight += space.zone().estimatedFineCells(cell);
      }
      boolean mine = Arrays.binarySearch(ranks, rank) >= 0;
      if (ranks.length == 1 || reserve(ranks, distributed, maxDistributed)) {
        if (mine) {
          scheduled.add(new PatchEntry(vertex, weight, ranks));
        }
      } else {
        int owner = leastLoaded(ranks, ownedWeight);
        ownedWeight[owner] += weight;
        gatheredTotal++;
        if (mine) {
          gathered.add(new OwnedPatch(vertex, owner));
        }
      }
    }
    return new PatchLayout(scheduled, gathered, total, gatheredTotal);
  }

  private static int[] ranksOf(int[] cells, int[] cellRanks) {
    int[] ranks = new int[cells.length];
    for (int i = 0; i < cells.length; i++) {
      ranks[i] = cellRanks[cells[i]];
    }
    Arrays.sort(ranks);
    int count = 1;
    for (int i = 1; i < ranks.length; i++) {
      if (ranks[i] != ranks[count - 1]) {
        ranks[count++] = ranks[i];
      }
    }
    return Arrays.copyOf(ranks, count);
  }

  private static boolean reserve(int[] ranks, int[] taken, int limit) {
    for (int rank : ranks) {
      if (taken[rank] >= limit) {
        return false;
      }
    }
    for (int rank : ranks) {
      taken[rank]++;
    }
    return true;
  }

  private static int leastLoaded(int[] ranks, long[] load) {
    int least = ranks[0];
    for (int rank : ranks) {
      if (load[rank] < load[least]) {
        least = rank;
      }
    }
    return least;
  }
}
