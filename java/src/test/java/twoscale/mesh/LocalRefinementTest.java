package twoscale.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import twoscale.InputException;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Method;
import twoscale.model.Region;
import twoscale.parallel.Communicator;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.Threads;
import twoscale.solver.Problems;
import twoscale.solver.Rig;
import twoscale.space.RefinementTargets;
import twoscale.space.Space;
import twoscale.testing.Ranks;

/** Seeded properties of meshes that are refined around random regions. */
class LocalRefinementTest {
  private static final int SEEDS = 12;

  private static Space refine(Mesh coarse, int levels, Region region, Communicator ranks) {
    Threads threads = new Threads(1);
    Zone zone = RefinementTargets.zone(coarse, levels, List.of(region), ranks, threads);
    // Scattered cells make far more borders than a real partition would.
    int[] cellRanks = new Random(1).ints(coarse.cellCount(), 0, ranks.size()).toArray();
    return new Space(coarse, zone, cellRanks, 1, ranks, threads);
  }

  private static Space random(long seed, Communicator ranks) {
    Region region = new Region.Where(Meshes.randomRegion(seed));
    return refine(Meshes.shaken(4, seed), 1 + (int) (seed % 4), region, ranks);
  }

  @Test
  void eachCoarseCellIsFilledByPositiveCells() {
    for (long seed = 0; seed < SEEDS; seed++) {
      Space space = random(seed, Communicator.self());
      Mesh coarse = space.coarse();
      for (int k = 0; k < space.coarseCells().length; k++) {
        double sum = 0;
        double least = 1;
        for (int cell = space.cellStart()[k]; cell < space.cellStart()[k + 1]; cell++) {
          double volume = Tetrahedron.volume(space.coordinates(), space.cells(), cell);
          sum += volume;
          least = Math.min(least, volume);
        }
        int parent = space.coarseCells()[k];
        int count = space.cellStart()[k + 1] - space.cellStart()[k];
        assertThat(least).as("seed %d", seed).isPositive();
        assertThat(sum)
            .isCloseTo(
                Tetrahedron.volume(coarse.coordinates(), coarse.cells(), parent), within(1e-15));
        assertThat(space.zone().isRefined(parent) ? count >= 8 : count == 1).isTrue();
      }
    }
  }

  /** A face that only one cell has is on the body's surface or on the zone's border. */
  @Test
  void theZoneIsConforming() {
    for (long seed = 0; seed < SEEDS; seed++) {
      Space space = random(seed, Communicator.self());
      Map<List<Integer>, Integer> uses = new HashMap<>();
      for (int i = 0; i < space.cells().length; i++) {
        int[] face = new int[3];
        for (int k = 0; k < 3; k++) {
          face[k] = space.cells()[i - i % 4 + Tetrahedron.faceCorner(i % 4, k)];
        }
        uses.merge(sorted(face, 0), 1, Integer::sum);
      }
      for (int k = 0; k < space.coarseCells().length; k++) {
        for (int side = 0; side < 4; side++) {
          int cell = space.coarseCells()[k];
          int other = space.coarse().topology().neighbour(cell, side);
          boolean open = other < 0 || space.zone().isRefined(other) != space.zone().isRefined(cell);
          int[] faces = open ? space.facesOn(k, side) : new int[0];
          for (int at = 0; at < faces.length; at += 3) {
            uses.merge(sorted(faces, at), 1, Integer::sum);
          }
        }
      }
      assertThat(uses.values().stream().distinct()).as("seed %d", seed).containsExactly(2);
    }
  }

  private static List<Integer> sorted(int[] points, int at) {
    return Arrays.stream(points, at, at + 3).sorted().boxed().toList();
  }

  /** The divergence theorem holds for any nodal values only if the field has no jumps. */
  @Test
  void anyNodalFieldIsContinuous() {
    int hanging = 0;
    for (long seed = 0; seed < SEEDS; seed++) {
      Space space = random(seed, Communicator.self());
      hanging += space.pointCount() - space.nodeCount();
      double[] xyz = space.coordinates();
      double[] nodal = new Random(seed).doubles(3L * space.nodeCount()).toArray();
      for (int i = 0; i < nodal.length; i++) {
        if (xyz[i] == 0 || xyz[i] == 1) {
          nodal[i] = 0;
        }
      }
      double[] field = space.links().expand(nodal);
      double divergence = 0;
      for (int cell = 0; cell < space.cellCount(); cell++) {
        for (int axis = 0; axis < 3; axis++) {
          // With one coordinate replaced by the field, the volume is the derivative's integral.
          double[] corners = Tetrahedron.corners(xyz, space.cells(), cell);
          for (int k = 0; k < 4; k++) {
            corners[3 * k + axis] = field[3 * space.cells()[4 * cell + k] + axis];
          }
          divergence += Tetrahedron.volume(corners, 0, 1, 2, 3);
        }
      }
      assertThat(divergence).as("seed %d", seed).isCloseTo(0, within(1e-13));
    }
    assertThat(hanging).isPositive();
  }

  @Test
  void aLinearFieldIsReproduced() {
    ElasticProblem.Vector linear =
        new ElasticProblem.Vector(
            (x, y, z) -> 1 + 2 * x - y, (x, y, z) -> 0.5 * z + x, (x, y, z) -> 3 * y - z);
    for (long seed = 0; seed < 6; seed++) {
      List<Region> region = List.of(new Region.Where(Meshes.randomRegion(seed)));
      try (Rig rig =
          new Rig(
              Communicator.self(), Meshes.shaken(4, seed), 3, region, Problems.driven(linear))) {
        double[] u = rig.system().constraints().displacement(rig.solve(Method.FR).solution());
        double[] xyz = rig.system().space().coordinates();
        double worst = 0;
        for (int i = 0; i < u.length; i++) {
          int at = i - i % 3;
          double exact = linear.component(i % 3).at(xyz[at], xyz[at + 1], xyz[at + 2]);
          worst = Math.max(worst, Math.abs(u[i] - exact));
        }
        assertThat(worst).as("seed %d", seed).isLessThan(1e-11);
      }
    }
  }

  @Test
  void aBandFarThinnerThanTheFinestCellsIsRefinedToTheLastLevel() {
    Field band = Meshes.formula("abs(x + 0.3*y - 0.4321) < 1e-7");
    Space space = refine(Meshes.cube(3), 3, new Region.Where(band), Communicator.self());
    double finest = 1.0 / space.coarse().cellCount() / 512;
    int crossed = 0;
    int larger = 0;
    for (int cell = 0; cell < space.cellCount(); cell++) {
      double[] corners = Tetrahedron.corners(space.coordinates(), space.cells(), cell);
      int above = 0;
      for (int k = 0; k < 12; k += 3) {
        above += corners[k] + 0.3 * corners[k + 1] > 0.4321 ? 1 : 0;
      }
      boolean isFinest = Tetrahedron.volume(corners, 0, 1, 2, 3) < 1.001 * finest;
      larger += isFinest ? 0 : 1;
      if (above % 4 != 0) {
        crossed++;
        assertThat(isFinest).isTrue();
      }
    }
    assertThat(crossed).isPositive();
    assertThat(larger).isPositive();
  }

  @Test
  void groupsAndPointsAreTargetsToo() {
    for (Region region : List.of(new Region.Named("zmin"), new Region.Point(0.5, 0.5, 0))) {
      Space space = refine(Meshes.cube(4), 3, region, Communicator.self());
      double finest = 1.0 / space.coarse().cellCount() / 512;
      for (int cell = 0; cell < space.cellCount(); cell++) {
        double[] corners = Tetrahedron.corners(space.coordinates(), space.cells(), cell);
        double volume = Tetrahedron.volume(corners, 0, 1, 2, 3);
        for (int k = 0; k < 12; k += 3) {
          if (corners[k] == 0.5 && corners[k + 1] == 0.5 && corners[k + 2] == 0) {
            assertThat(volume).isCloseTo(finest, within(1e-18));
          } else if (corners[k + 2] == 1) {
            assertThat(volume).isCloseTo(512 * finest, within(1e-16));
          }
        }
      }
    }
  }

  @Test
  void aRegionOutsideTheBodyIsRefused() {
    Region outside = new Region.Where(Meshes.formula("x > 1"));
    assertThatThrownBy(() -> refine(Meshes.cube(2), 2, outside, Communicator.self()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("selects nothing");
  }

  @Test
  void theMeshIsTheSameOnAnyNumberOfRanks() {
    Ranks.run(4, LocalRefinementTest.class, "matchesOneRank");
  }

  static void matchesOneRank(Communicator world) {
    for (long seed = 0; seed < 8; seed++) {
      try (Communicator ranks = world.split(world.rank() / (2 + (int) seed % 3), 0)) {
        assertThat(fingerprint(random(seed, ranks)))
            .as("seed %d", seed)
            .isEqualTo(fingerprint(random(seed, Communicator.self())));
      }
    }
  }

  /** The numbers of nodes and cells, and a hash of every cell's keys and coordinates. */
  private static List<Long> fingerprint(Space space) {
    long[] sums = {space.cellCount(), 0};
    for (int cell = 0; cell < space.cellCount(); cell++) {
      long hash = Arrays.hashCode(Tetrahedron.corners(space.coordinates(), space.cells(), cell));
      for (int k = 0; k < 4; k++) {
        hash = KeyIndex.mix(hash + space.keys()[space.cells()[4 * cell + k]]);
      }
      sums[1] += hash >>> 24;
    }
    space.communicator().sum(sums);
    return new ArrayList<>(List.of(space.shared().globalCount(), sums[0], sums[1]));
  }
}
