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
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.space.Space;

/**
 * The one-owner scheme: the ranks of a patch send their pieces of it to one of them, which solves
 * it as a local patch. It needs no schedule and no communicator of its own.
 */
final class GatheredPatches implements AutoCloseable {
  private final Space space;
  private final HatFunctions hats;
  private final Communicator communicator;
  private final int[][] hatsByOwner;

  /** The factors of the patches that this rank owns, by their vertex. */
  private final Map<Long, LocalPatch> factors = new HashMap<>();

  private LocalPatch[] owned = new LocalPatch[0];
  private int[] patchStart = {0};

  /** The ranks that this one sends to or owns for, and where their entries lie in its patches. */
  private int[] partners = new int[0];

  private int[][] entriesFrom = new int[0][];

  GatheredPatches(Space space, HatFunctions hats, List<PatchLayout.OwnedPatch> patches) {
    this.space = space;
    this.hats = hats;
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

  /** Gathers the patches, and factorizes those of the hats that are marked. Collective. */
  void factorize(BlockMatrix matrix, boolean[] marked) {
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
    owned =
        Arrays.stream(whole.patchKeys)
            .mapToObj(vertex -> factors.computeIfAbsent(vertex, any -> new LocalPatch()))
            .toArray(LocalPatch[]::new);
    IntConsumer factorize =
        patch -> {
          if (marked[hats.ofVertex((int) whole.patchKeys[patch])]) {
            owned[patch].factorize(whole.matrix, whole.patches.get(patch));
          }
        };
    communicator.collectively(() -> space.threads().forEach(owned.length, factorize));
  }

  /** Solves every patch for the forces, into a patch field. Collective. */
  void solve(double[] forces, double[] field) {
    double[][] mine = new double[partners.length][];
    double[][] theirs = new double[partners.length][];
    for (int k = 0; k < partners.length; k++) {
      int[] sent = hatsByOwner[partners[k]];
      mine[k] = new double[Arrays.stream(sent).map(this::valuesOf).sum()];
      theirs[k] = new double[3 * entriesFrom[k].length];
      for (int i = 0, offset = 0; i < sent.length; offset += valuesOf(sent[i++])) {
        hats.gather(sent[i], forces, mine[k], offset);
      }
    }
    communicator.exchange(partners, mine, theirs);
    solveOwned(theirs);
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
  private void solveOwned(double[][] messages) {
    double[] values = new double[3 * patchStart[owned.length]];
    for (int k = 0; k < partners.length; k++) {
      for (int i = 0; i < entriesFrom[k].length; i++) {
        System.arraycopy(messages[k], 3 * i, values, 3 * entriesFrom[k][i], 3);
      }
    }
    space
        .threads()
        .forEach(
            owned.length,
            patch -> {
              double[] own =
                  Arrays.copyOfRange(values, 3 * patchStart[patch], 3 * patchStart[patch + 1]);
              owned[patch].solve(own);
              System.arraycopy(own, 0, values, 3 * patchStart[patch], own.length);
            });
    for (int k = 0; k < partners.length; k++) {
      for (int i = 0; i < entriesFrom[k].length; i++) {
        System.arraycopy(values, 3 * entriesFrom[k][i], messages[k], 3 * i, 3);
      }
    }
  }

  @Override
  public void close() {
    factors.values().forEach(LocalPatch::close);
  }
}
