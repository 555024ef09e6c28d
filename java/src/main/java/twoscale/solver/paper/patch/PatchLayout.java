package twoscale.solver.paper.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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
 * @param overLimit how many of these the scheme would have distributed, but for the limit
 * @param entries roughly how many entries all the factors have
 */
record PatchLayout(
    List<PatchEntry> scheduled,
    List<OwnedPatch> gathered,
    long total,
    long gatheredTotal,
    long overLimit,
    double entries) {
  /** With fewer fine cells, MUMPS on several ranks is slower than our kernel on one. */
  private static final long LEAST_SHARED_WEIGHT = 500_000;

  /** A patch that spans ranks, and the one that solves it. */
  record OwnedPatch(int vertex, int owner) {}

  /**
   * Lays out the patches.
   *
   * @param scheme a value of {@code solver.patchScheme}
   * @param maxDistributed the most distributed patches that a rank may take part in; the others
   *     that span ranks are gathered
   */
  static PatchLayout of(Space space, String scheme, int maxDistributed) {
    return of(
        allPatches(space),
        space.communicator().rank(),
        space.communicator().size(),
        scheme,
        maxDistributed);
  }

  /** The same for one of some ranks, from every patch in order of vertex. */
  static PatchLayout of(
      List<PatchEntry> patches, int rank, int rankCount, String scheme, int maxDistributed) {
    double entries = patches.stream().mapToDouble(PatchLayout::cost).sum();
    int[] distributed = new int[rankCount];
    double[] load = new double[rankCount];
    List<PatchEntry> scheduled = new ArrayList<>();
    List<PatchEntry> ownerless = new ArrayList<>();
    long overLimit = 0;
    for (PatchEntry patch : patches) {
      int[] ranks = patch.ranks();
      boolean tooLarge = patch.weight() >= LEAST_SHARED_WEIGHT && cost(patch) > entries / rankCount;
      boolean wanted = scheme.equals("auto") ? tooLarge : scheme.equals("distributed");
      if (ranks.length == 1 || (wanted && reserve(ranks, distributed, maxDistributed))) {
        for (int member : ranks) {
          load[member] += cost(patch) / ranks.length;
        }
        if (Arrays.binarySearch(ranks, rank) >= 0) {
          scheduled.add(patch);
        }
      } else {
        ownerless.add(patch);
        overLimit += wanted ? 1 : 0;
      }
    }
    List<OwnedPatch> gathered = chooseOwners(ownerless, load, rank);
    return new PatchLayout(
        scheduled, gathered, patches.size(), ownerless.size(), overLimit, entries);
  }

  private static List<PatchEntry> allPatches(Space space) {
    List<PatchEntry> patches = new ArrayList<>();
    Topology topology = space.coarse().topology();
    for (int vertex = 0; vertex < space.coarse().vertexCount(); vertex++) {
      if (space.zone().isEnriched(vertex)) {
        int[] cells = topology.cellsAround(vertex);
        long weight = 0;
        for (int cell : cells) {
          weight += space.zone().estimatedFineCells(cell);
        }
        patches.add(new PatchEntry(vertex, weight, ranksOf(cells, space.cellRanks())));
      }
    }
    return patches;
  }

  /** Roughly the entries of the patch's factor do. The root has the same bits on every host. */
  private static double cost(PatchEntry patch) {
    return patch.weight() * Math.sqrt((double) patch.weight());
  }

  /** Evens the ranks' loads out, largest patch first, and returns the patches of one rank. */
  private static List<OwnedPatch> chooseOwners(List<PatchEntry> patches, double[] load, int rank) {
    patches.sort(Comparator.comparingLong(patch -> -patch.weight()));
    List<OwnedPatch> mine = new ArrayList<>();
    for (PatchEntry patch : patches) {
      int owner = leastLoaded(patch.ranks(), load);
      load[owner] += cost(patch);
      if (Arrays.binarySearch(patch.ranks(), rank) >= 0) {
        mine.add(new OwnedPatch(patch.id(), owner));
      }
    }
    mine.sort(Comparator.comparingInt(OwnedPatch::vertex));
    return mine;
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

  private static int leastLoaded(int[] ranks, double[] load) {
    int least = ranks[0];
    for (int rank : ranks) {
      if (load[rank] < load[least]) {
        least = rank;
      }
    }
    return least;
  }
}
