package twoscale.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.Progress;
import twoscale.linalg.Prolongation;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;
import twoscale.space.Hierarchy;
import twoscale.space.NestedMesh;
import twoscale.space.Space;

class UniformRefinementTest {
  private static Space fine(Mesh mesh, int refine, int levels) {
    Mesh coarse = UniformRefinement.refine(mesh, refine);
    return new Space(
        coarse,
        Zone.everywhere(coarse, levels),
        new int[coarse.cellCount()],
        1,
        Communicator.self(),
        new Threads(1));
  }

  private static Set<String> cells(Space mesh) {
    return IntStream.range(0, mesh.cellCount())
        .mapToObj(
            cell -> Arrays.toString(Tetrahedron.corners(mesh.coordinates(), mesh.cells(), cell)))
        .collect(Collectors.toSet());
  }

  @Test
  void theFineMeshDoesNotDependOnWhereTheCoarseMeshIs() {
    for (Mesh mesh : List.of(Meshes.shaken(2, 5), Meshes.cube(1))) {
      Set<String> reference = cells(fine(mesh, 0, 2));
      assertThat(reference).hasSize(64 * mesh.cellCount());
      assertThat(cells(fine(mesh, 1, 1))).isEqualTo(reference);
      assertThat(cells(fine(mesh, 2, 0))).isEqualTo(reference);
    }
  }

  @Test
  void aSplitBoxHasTheNodesOfAFinerGrid() {
    assertThat(fine(Meshes.cube(3), 1, 2).nodeCount()).isEqualTo(25 * 25 * 25);
  }

  @Test
  void theOctahedronIsCutOnItsShortestDiagonal() {
    double[] xyz = {0, 0, 0, 1, 0, 0, 0.9, 1, 0, 0.1, 0.2, 0.7};
    for (int[] corners : new int[][] {{0, 1, 2, 3}, {1, 2, 0, 3}, {2, 0, 1, 3}}) {
      Mesh split = UniformRefinement.refine(new Mesh(xyz, corners, List.of(), null), 1);
      // The last four children share the diagonal, here between the middles of 0-2 and 1-3.
      int[] cells = split.cells();
      double length = Tetrahedron.distanceSquared(split.coordinates(), cells[16], cells[17]);
      assertThat(length).isCloseTo(0.1 * 0.1 + 0.4 * 0.4 + 0.35 * 0.35, within(1e-15));
      for (int cell = 0; cell < 8; cell++) {
        assertThat(Tetrahedron.volume(split.coordinates(), cells, cell))
            .isCloseTo(0.7 / 48, within(1e-16));
      }
    }
  }

  @Test
  void groupsFollowTheSplit() {
    Mesh split = UniformRefinement.refine(Meshes.cube(2), 2);
    Group top = split.groups().get(5);
    assertThat(top.name()).isEqualTo("zmax");
    assertThat(top.size()).isEqualTo(8 * 16);
    assertThat(Arrays.stream(top.members()).mapToDouble(v -> split.coordinates()[3 * v + 2]))
        .containsOnly(1.0);
    assertThat(split.groups().get(6).size()).isEqualTo(split.cellCount());
  }

  /** The cube under z → z·(1 + bulge·x), which is quadratic. */
  private static Mesh bent(double bulge) {
    Mesh cube = Meshes.cube(2);
    double[] xyz = cube.coordinates();
    double[] midsides = new double[18 * cube.cellCount()];
    for (int cell = 0; cell < cube.cellCount(); cell++) {
      double[] ten = RegularSplit.tenPoints(Tetrahedron.corners(xyz, cube.cells(), cell));
      System.arraycopy(ten, 12, midsides, 18 * cell, 18);
    }
    for (double[] points : List.of(xyz, midsides)) {
      for (int at = 0; at < points.length; at += 3) {
        points[at + 2] *= 1 + bulge * points[at];
      }
    }
    return new Mesh(xyz, cube.cells(), cube.groups(), midsides);
  }

  @Test
  void curvedNodesLieOnTheQuadraticGeometry() {
    for (int refine = 0; refine <= 2; refine++) {
      double[] xyz = fine(bent(0.4), refine, 2 - refine).coordinates();
      for (int at = 0; at < xyz.length; at += 3) {
        double step = 8 * xyz[at + 2] / (1 + 0.4 * xyz[at]);
        assertThat(step).isCloseTo(Math.rint(step), within(1e-13));
      }
    }
  }

  @Test
  void aCellThatWouldInvertStaysStraightWithANotice() {
    Mesh mesh = bent(0.4);
    double[] midsides = mesh.midsides();
    double[] edge = Arrays.copyOf(midsides, 3);
    for (int at = 0; at < midsides.length; at += 3) {
      if (Arrays.equals(midsides, at, at + 3, edge, 0, 3)) {
        midsides[at + 1] += 0.6;
      }
    }
    List<String> notices = new ArrayList<>();
    Progress listener =
        new Progress() {
          @Override
          public void notice(String message) {
            notices.add(message);
          }
        };
    Space fine = fine(Curvature.admissible(mesh, 3, 1, listener), 0, 3);

    assertThat(notices).singleElement().asString().contains("stay straight");
    assertThat(
            IntStream.range(0, fine.cellCount())
                .mapToDouble(cell -> Tetrahedron.volume(fine.coordinates(), fine.cells(), cell))
                .min()
                .orElseThrow())
        .isPositive();
  }

  @Test
  void everyLevelInterpolatesLinearFieldsEvenBelowTheUsersMesh() {
    Hierarchy hierarchy = new Hierarchy(fine(Meshes.shaken(8, 3), 1, 1));
    NestedMesh level = hierarchy.finest();
    while (level.splits() > -1) {
      assertThat(hierarchy.canCoarsen(level)).isTrue();
      NestedMesh coarser = hierarchy.coarser(level, 1);
      Prolongation p = coarser.toFiner();
      int inexact = 0;
      for (int i = 0; i < 3 * level.nodeCount(); i++) {
        double error = -hierarchy.coordinate(level, i / 3, i % 3) - 5;
        for (int k = p.rowStart()[i / 3]; k < p.rowStart()[i / 3 + 1]; k++) {
          error += p.weights()[k] * (hierarchy.coordinate(coarser, p.columns()[k], i % 3) + 5);
        }
        inexact += Math.abs(error) > (level.splits() > 0 ? 1e-14 : 1e-5) ? 1 : 0;
      }
      // A thinned level has too few vertices near some corners for an exact fit.
      assertThat(inexact).isLessThanOrEqualTo(level.splits() > 0 ? 0 : level.nodeCount() / 20);
      assertThat(coarser.nodeCount()).isLessThan(level.nodeCount() / 3);
      level = coarser;
    }
  }
}
