package twoscale.solver.paper.patch;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.GatheredMatrix;
import twoscale.linalg.Parcels;
import twoscale.linalg.PatchCholesky;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.space.Space;

/**
 * The one-owner scheme: the ranks of a patch send their pieces of it to one of them, which solves
 * it as a local patch. It needs no schedule and no communicator of its own.
 *
 * <p>A rank does its other patches between the same two exchanges, so that only the sums of the
 * ranks' work need to be even.
 */
final class GatheredPatches implements AutoCloseable {
  private final Space space;
  private final HatFunctions hats;
  private final Communicator communicator;
  private final PatchCholesky.Precision precision;
  private final int[][] hatsByOwner;

  /** The factors of the patches that this rank owns, by their vertex. */
  private final Map<Long, LocalPatch> factors = new HashMap<>();

  private LocalPatch[] owned = new LocalPatch[0];
  private int[] patchStart = {0};

  /** The ranks that this one sends to or owns for, and where their entries lie in its patches. */
  private int[] partners = new int[0];

  private int[][] entriesFrom = new int[0][];

  /** For each partner, this rank's pieces of its patches, and its pieces of this rank's. */
  private double[][] mine = new double[0][];

  private double[][] theirs = new double[0][];

  /** The owned patches' values, one after the other. */
  private double[] values = new double[0];

  GatheredPatches(
      Space space,
      HatFunctions hats,
      List<PatchLayout.OwnedPatch> patches,
      PatchCholesky.Precision precision) {
    this.space = space;
    this.hats = hats;
    this.precision = precision;
    communicator = space.communicator();
    hatsByOwner = new int[communicator.size()][];
    Arrays.setAll(
        hatsByOwner,
        owner ->
            patches.stream()
                .filter(patch -> patch.owner() == owner)
                .mapToInt(patch -> hats.ofVertex(patch.vertex()))
                .toArray());
  }

  /**
   * Gathers the patches, and factorizes those of the hats that are marked. Collective.
   *
   * @param meanwhile the rank's other work, whose failure is shared too
   */
  void factorize(BlockMatrix matrix, boolean[] marked, Runnable meanwhile) {
    Parcels parcels =
        new Parcels(matrix, node -> space.keys()[node], new boolean[matrix.size()], communicator);
    for (int owner = 0; owner < hatsByOwner.length; owner++) {
      if (hatsByOwner[owner].length > 0) {
        int[] nodes = Parcels.union(hats.patches(), hatsByOwner[owner], new IntList());
        parcels.add(owner, nodes, hats.patches(), hats::vertex, hatsByOwner[owner]);
      }
    }
    GatheredMatrix whole = parcels.deliver();
    partners =
        IntStream.range(0, hatsByOwner.length)
            .filter(rank -> hatsByOwner[rank].length + whole.nodesFrom[rank].length > 0)
            .toArray();
    entriesFrom = Arrays.stream(partners).mapToObj(whole::entriesOf).toArray(int[][]::new);
    patchStart = whole.patches.start();
    makeRoom();
    owned =
        Arrays.stream(whole.patchKeys)
            .mapToObj(vertex -> factors.computeIfAbsent(vertex, any -> new LocalPatch(precision)))
            .toArray(LocalPatch[]::new);
    IntConsumer factorize =
        patch -> {
          if (marked[hats.ofVertex((int) whole.patchKeys[patch])]) {
            owned[patch].factorize(whole.matrix, whole.patches.get(patch));
          }
        };
    communicator.collectively(
        () -> {
          meanwhile.run();
          space.threads().forEach(owned.length, factorize);
        });
  }

  private void makeRoom() {
    mine = new double[partners.length][];
    theirs = new double[partners.length][];
    for (int k = 0; k < partners.length; k++) {
      mine[k] = new double[Arrays.stream(hatsByOwner[partners[k]]).map(this::valuesOf).sum()];
      theirs[k] = new double[3 * entriesFrom[k].length];
    }
    values = new double[3 * patchStart[patchStart.length - 1]];
  }

  /** Solves every patch for the forces, into a patch field, and does the other work. Collective. */
  void solve(double[] forces, double[] field, Runnable meanwhile) {
    for (int k = 0; k < partners.length; k++) {
      int[] sent = hatsByOwner[partners[k]];
      for (int i = 0, offset = 0; i < sent.length; offset += valuesOf(sent[i++])) {
        hats.gather(sent[i], forces, mine[k], offset);
      }
    }
    communicator.exchange(partners, mine, theirs);
    meanwhile.run();
    solveOwned();
    communicator.exchange(partners, theirs, mine);
    for (int k = 0; k < partners.length; k++) {
      int[] sent = hatsByOwner[partners[k]];
      for (int i = 0, offset = 0; i < sent.length; offset += valuesOf(sent[i++])) {
        hats.store(sent[i], mine[k], offset, field);
      }
    }
  }

  private int valuesOf(int hat) {
    return 3 * (hats.start(hat + 1) - hats.start(hat));
  }

  /** Replaces the forces in each partner's message by the solution. */
  private void solveOwned() {
    for (int k = 0; k < partners.length; k++) {
      for (int i = 0; i < entriesFrom[k].length; i++) {
        copyNode(theirs[k], i, values, entriesFrom[k][i]);
      }
    }
    space.threads().forEach(owned.length, i -> owned[i].solve(values, 3 * patchStart[i]));
    for (int k = 0; k < partners.length; k++) {
      for (int i = 0; i < entriesFrom[k].length; i++) {
        copyNode(values, entriesFrom[k][i], theirs[k], i);
      }
    }
  }

  private static void copyNode(double[] source, int from, double[] target, int to) {
    target[3 * to] = source[3 * from];
    target[3 * to + 1] = source[3 * from + 1];
    target[3 * to + 2] = source[3 * from + 2];
  }

  @Override
  public void close() {
    factors.values().forEach(LocalPatch::close);
  }
}
