package twoscale.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import twoscale.parallel.Communicator;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.Threads;
import twoscale.space.Space;
import twoscale.space.Transfer;
import twoscale.testing.Ranks;

/** Random plans, down to the deepest level, on partitions that change from round to round. */
class RefinementPlanTest {
  private static final Mesh BOX =
      Box.mesh(new double[3], new double[] {1, 2, 3}, new int[] {2, 1, 2});

  @Test
  void onThreeRanks() {
    Ranks.run(3, RefinementPlanTest.class, "refine");
  }

  static void refine(Communicator ranks) {
    try (Threads threads = new Threads(1)) {
      for (int order = 1; order <= 2; order++) {
        Random random = new Random(order);
        Zone start = Zone.everywhere(BOX, 0).adaptive(BOX);
        Space shared = space(start, order, random, ranks, threads);
        Space alone = space(start, order, random, Communicator.self(), threads);
        while (alone.zone().levels() < FineMesh.mostLevels(order)) {
          Space finer = space(marked(shared), order, random, ranks, threads);
          assertThat(Transfer.of(shared, polynomial(shared), finer))
              .containsExactly(polynomial(finer), within(1e-12));
          shared = finer;
          alone = space(marked(alone), order, random, Communicator.self(), threads);
          assertThat(fingerprint(shared)).isEqualTo(fingerprint(alone));
        }
        requireConforming(alone);
        RefinementPlan saved = RefinementPlan.splitting(shared.regularCells().splitKeys());
        Space again = space(Zone.planned(BOX, saved, ranks), order, random, ranks, threads);
        assertThat(fingerprint(again)).isEqualTo(fingerprint(alone));
      }
    }
  }

  private static Space space(
      Zone zone, int order, Random random, Communicator ranks, Threads threads) {
    int[] cellRanks = random.ints(BOX.cellCount(), 0, ranks.size()).toArray();
    return new Space(BOX, zone, cellRanks, order, ranks, threads);
  }

  /** Splits a few leaves that their corners' keys pick, and those at the origin twice. */
  private static Zone marked(Space space) {
    RegularCells regular = space.regularCells();
    byte[] splits = new byte[regular.leafCount()];
    for (int cell = 0; cell < space.cellCount(); cell++) {
      boolean atOrigin = false;
      for (int i = 4 * cell; i < 4 * cell + 4; i++) {
        atOrigin |= Vectors.length(Vectors.at(space.coordinates(), space.cells()[i])) == 0;
      }
      int leaf = regular.leafOf(cell);
      int wanted = atOrigin ? 2 : Math.floorMod(name(space, cell), 97) == 0 ? 1 : 0;
      int possible = FineMesh.mostLevels(space.order()) - regular.depth(leaf);
      splits[leaf] = (byte) Math.max(splits[leaf], Math.min(wanted, possible));
    }
    return Zone.planned(BOX, regular.plan(splits), space.communicator());
  }

  private static long name(Space space, int cell) {
    return Arrays.stream(space.cells(), 4 * cell, 4 * cell + 4)
        .mapToLong(point -> KeyIndex.mix(space.keys()[point]))
        .sum();
  }

  private static long fingerprint(Space space) {
    long sum = 0;
    for (int cell = 0; cell < space.cellCount(); cell++) {
      sum += KeyIndex.mix(name(space, cell)) >>> 24;
    }
    return space.communicator().sum(sum);
  }

  /** A field that the space holds exactly. */
  private static double[] polynomial(Space space) {
    double[] xyz = space.coordinates();
    double[] values = new double[xyz.length];
    Arrays.setAll(
        values, i -> 1 + xyz[i] * (space.order() == 1 ? 2 : xyz[i / 3 * 3] - xyz[i / 3 * 3 + 2]));
    return values;
  }

  /** The faces that only one cell has make up the box's surface, and keys name points uniquely. */
  private static void requireConforming(Space space) {
    assertThat(space.pointCount()).isEqualTo(space.nodeCount());
    assertThat(Arrays.stream(space.keys()).distinct().count()).isEqualTo(space.nodeCount());
    Map<String, Double> open = new HashMap<>();
    double volume = 0;
    for (int cell = 0; cell < space.cellCount(); cell++) {
      assertThat(Tetrahedron.volume(space.coordinates(), space.cells(), cell)).isPositive();
      volume += Tetrahedron.volume(space.coordinates(), space.cells(), cell);
      for (int face = 0; face < 4; face++) {
        int[] corners = Tetrahedron.face(space.cells(), cell, face);
        Arrays.sort(corners);
        double[] area = Vectors.area(space.coordinates(), corners[0], corners[1], corners[2]);
        if (open.remove(Arrays.toString(corners)) == null) {
          open.put(Arrays.toString(corners), Vectors.length(area));
        }
      }
    }
    assertThat(volume).isCloseTo(6, within(1e-10));
    assertThat(open.values().stream().mapToDouble(Double::doubleValue).sum())
        .isCloseTo(22, within(1e-10));
  }
}
