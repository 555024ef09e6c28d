package twoscale.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.Progress;

class CellRepairTest {
  private static final double[] CORNERS = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};

  private final List<String> notices = new ArrayList<>();

  @Test
  void aCellIsLeftAloneExactlyIfItsJacobianIsPositiveEverywhere() {
    Random random = new Random(1);
    int hidden = 0;
    for (int trial = 0; trial < 1500; trial++) {
      Mesh cell = oneCell();
      for (int i = 0; i < 18; i++) {
        cell.midsides()[i] += random.nextDouble(-0.25, 0.25);
      }
      double least = leastJacobian(cell, 0, 2) <= 0 ? -1 : leastJacobian(cell, 0, 24);
      Mesh result = repair(cell);
      if (least <= 0) {
        hidden += leastJacobian(cell, 0, 2) > 0 ? 1 : 0;
        assertThat(leastJacobian(result, 0, 8)).isGreaterThan(0.049);
      } else if (least > 0.01) {
        assertThat(result).isSameAs(cell);
      }
    }
    assertThat(hidden).as("cells that are inverted only between their nodes").isPositive();
  }

  @Test
  void aThinWallIsRepairedWithItsFacesOnTheGeometry() {
    Mesh wall = wall(0.05, List.of());
    Mesh result = repair(wall);

    assertThat(notices).singleElement().asString().contains("stays on the geometry");
    for (int cell = 0; cell < wall.cellCount(); cell++) {
      assertThat(leastJacobian(result, cell, 8)).isGreaterThan(0.2);
    }
    assertThat(result.coordinates()).isEqualTo(wall.coordinates());
    for (int at = 0; at < wall.midsides().length; at += 3) {
      double[] given = Arrays.copyOfRange(wall.midsides(), at, at + 3);
      double[] now = Arrays.copyOfRange(result.midsides(), at, at + 3);
      if (isOnFace(given, 0.05)) {
        assertThat(now).isEqualTo(given);
      }
      for (int axis = 1; axis < 3; axis++) {
        assertThat(now[axis] == 0).isEqualTo(given[axis] == 0);
      }
    }
    assertThat(repair(result)).isSameAs(result);
    // Saved states hash these numbers, so every machine must get the same ones.
    assertThat(Arrays.hashCode(result.midsides())).isEqualTo(750146488);
  }

  @Test
  void groupsAndTheInterfacesBetweenThemStayInPlace() {
    Mesh plain = wall(0.05, List.of());
    Mesh free = repair(plain);
    int slot =
        IntStream.range(0, 6 * plain.cellCount())
            .filter(i -> middleMoved(plain, free, i / 6, i % 6))
            .findFirst()
            .orElseThrow();
    int cell = slot / 6;
    int[] edge = {end(plain, cell, slot % 6, 0), end(plain, cell, slot % 6, 1)};
    int[] face = {edge[0], edge[1], end(plain, cell, 5 - slot % 6, 0)};
    for (Group group :
        List.of(
            new Group("edge", 1, 1, edge),
            new Group("face", 1, 2, face),
            new Group("cell", 1, 3, new int[] {cell}))) {
      Mesh result = repair(wall(0.05, List.of(group)));
      assertThat(middleMoved(plain, result, cell, slot % 6)).as(group.name()).isFalse();
      assertSound(result);
    }
  }

  @Test
  void anEdgeThatMustGiveWayKeepsMostOfItsBulgeAndTheNoticeSaysHowMuch() {
    Mesh cell = oneCell();
    // Edge 01 bulges by b towards corner 2, which leaves a Jacobian of 1 - 4b at corner 1.
    cell.midsides()[1] = 0.3;
    Mesh result = repair(cell);

    assertThat(result.midsides()[1]).isCloseTo(0.95 / 4, within(1e-3));
    assertThat(notices)
        .singleElement()
        .asString()
        .contains("1 inverted", "up to 0.062", "near (0.500000, 0.300000, 0.00000)", "suffer");
  }

  @Test
  void linearCellsSayHowFarTheyLeaveTheGeometry() {
    Mesh cell = oneCell();
    cell.midsides()[1] = 0.3;
    Curvature.admissible(cell, 1, 1, listener());
    assertThat(notices).singleElement().asString().contains("up to 0.300", "\"order\": 2");
  }

  @Test
  void anyTangleEndsValidAndConforming() {
    for (int seed = 0; seed < 12; seed++) {
      Mesh mesh = Meshes.shaken(3, seed);
      double noise = 0.03 * (1 + seed);
      long salt = seed;
      double[] midsides =
          midsides(
              mesh,
              (a, b) ->
                  new Random(salt + 7919L * Math.min(a, b) + 104729L * Math.max(a, b))
                      .doubles(3, -noise, noise)
                      .toArray());
      int[] pinned = {21};
      List<Group> groups = List.of(new Group("point", 1, 0, pinned));
      Mesh result = repair(new Mesh(mesh.coordinates(), mesh.cells(), groups, midsides));

      assertSound(result);
      for (int i = 0; i < mesh.coordinates().length; i++) {
        double given = mesh.coordinates()[i];
        if (given == 0 || given == 1 || i / 3 == pinned[0]) {
          assertThat(result.coordinates()[i]).isEqualTo(given);
        }
      }
    }
  }

  private static void assertSound(Mesh mesh) {
    Topology topology = mesh.topology();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      assertThat(Tetrahedron.volume(mesh.coordinates(), mesh.cells(), cell)).isPositive();
      assertThat(leastJacobian(mesh, cell, 6)).isPositive();
      for (int edge = 0; edge < 6; edge++) {
        int[] ends = {end(mesh, cell, edge, 0), end(mesh, cell, edge, 1)};
        int first = topology.nextCellWith(ends, 2, -1);
        int same =
            Tetrahedron.edgeBetween(
                topology.corner(first, ends[0]), topology.corner(first, ends[1]));
        assertThat(middle(mesh, cell, edge)).isEqualTo(middle(mesh, first, same));
      }
    }
  }

  private Mesh repair(Mesh mesh) {
    return Curvature.admissible(mesh, 0, 2, listener());
  }

  private Progress listener() {
    return new Progress() {
      @Override
      public void notice(String message) {
        notices.add(message);
      }
    };
  }

  private static Mesh oneCell() {
    double[] ten = RegularSplit.tenPoints(CORNERS);
    return new Mesh(CORNERS, new int[] {0, 1, 2, 3}, List.of(), Arrays.copyOfRange(ten, 12, 30));
  }

  /** A quarter of a pipe of radius 1, in which, as in Gmsh, only edges on the faces are curved. */
  private static Mesh wall(double thickness, List<Group> groups) {
    Mesh flat =
        Box.mesh(new double[] {1, 0, 0}, new double[] {1 + thickness, 1.5, 1}, new int[] {1, 3, 2});
    double[] polar = flat.coordinates();
    double[] xyz = new double[polar.length];
    Arrays.setAll(xyz, i -> bend(polar, i / 3, i / 3)[i % 3]);
    Mesh straight = new Mesh(xyz, flat.cells(), groups, null);
    double[] midsides =
        midsides(
            straight,
            (a, b) -> {
              double[] bulge = new double[3];
              for (int axis = 0; axis < 3 && polar[3 * a] == polar[3 * b]; axis++) {
                bulge[axis] =
                    bend(polar, a, b)[axis] - 0.5 * (xyz[3 * a + axis] + xyz[3 * b + axis]);
              }
              return bulge;
            });
    return new Mesh(xyz, flat.cells(), groups, midsides);
  }

  private static double[] bend(double[] polar, int a, int b) {
    double angle = 0.5 * (polar[3 * a + 1] + polar[3 * b + 1]);
    return new double[] {
      polar[3 * a] * StrictMath.cos(angle),
      polar[3 * a] * StrictMath.sin(angle),
      0.5 * (polar[3 * a + 2] + polar[3 * b + 2])
    };
  }

  private static boolean isOnFace(double[] point, double thickness) {
    double depth = Math.hypot(point[0], point[1]) - 1;
    return Math.abs(depth) < 1e-12 || Math.abs(depth - thickness) < 1e-12;
  }

  private static double[] midsides(Mesh mesh, BiFunction<Integer, Integer, double[]> bulge) {
    double[] xyz = mesh.coordinates();
    double[] midsides = new double[18 * mesh.cellCount()];
    for (int i = 0; i < midsides.length; i++) {
      int a = end(mesh, i / 18, i / 3 % 6, 0);
      int b = end(mesh, i / 18, i / 3 % 6, 1);
      midsides[i] = 0.5 * (xyz[3 * a + i % 3] + xyz[3 * b + i % 3]) + bulge.apply(a, b)[i % 3];
    }
    return midsides;
  }

  private static int end(Mesh mesh, int cell, int edge, int end) {
    return mesh.cells()[4 * cell + Tetrahedron.edgeCorner(edge, end)];
  }

  private static double[] middle(Mesh mesh, int cell, int edge) {
    return Arrays.copyOfRange(mesh.midsides(), 18 * cell + 3 * edge, 18 * cell + 3 * edge + 3);
  }

  private static boolean middleMoved(Mesh before, Mesh after, int cell, int edge) {
    return !Arrays.equals(middle(before, cell, edge), middle(after, cell, edge));
  }

  /** The least Jacobian on a lattice, over the straight cell's, by differences of the map. */
  private static double leastJacobian(Mesh mesh, int cell, int intervals) {
    double least = Double.POSITIVE_INFINITY;
    double[] tangents = new double[12];
    double[] ends = new double[6];
    for (int i = 0; i <= intervals; i++) {
      for (int j = 0; i + j <= intervals; j++) {
        for (int k = 0; i + j + k <= intervals; k++) {
          for (int along = 1; along < 4; along++) {
            for (int side = 0; side < 2; side++) {
              double[] weights = {intervals - i - j - k, i, j, k};
              Arrays.setAll(weights, corner -> weights[corner] / intervals);
              weights[along] += side - 0.5;
              weights[0] -= side - 0.5;
              Curvature.place(mesh, cell, weights, ends, 3 * side);
            }
            for (int axis = 0; axis < 3; axis++) {
              tangents[3 * along + axis] = ends[3 + axis] - ends[axis];
            }
          }
          least = Math.min(least, Tetrahedron.volume(tangents, 0, 1, 2, 3));
        }
      }
    }
    return least / Tetrahedron.volume(mesh.coordinates(), mesh.cells(), cell);
  }
}
