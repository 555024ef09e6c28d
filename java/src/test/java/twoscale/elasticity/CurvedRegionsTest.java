package twoscale.elasticity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static twoscale.elasticity.Specimen.named;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import twoscale.Progress;
import twoscale.input.MeshFiles;
import twoscale.input.formula.Formula;
import twoscale.input.formula.Parameters;
import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.UniformRefinement;
import twoscale.mesh.Vectors;
import twoscale.model.Region;
import twoscale.parallel.Communicator;
import twoscale.space.Drift;
import twoscale.space.Space;
import twoscale.testing.Cli;

/** Conditions on curved faces, against the mesh's own groups and against exact areas. */
class CurvedRegionsTest {
  /** A quarter of a tube from radius 5 to 10, 8 long. */
  private static final UnaryOperator<double[]> TUBE =
      p -> {
        double angle = Math.PI / 2 * p[1];
        double radius = 5 + 5 * p[0];
        return new double[] {radius * Math.cos(angle), radius * Math.sin(angle), 8 * p[2]};
      };

  /** A piece of a hollow ball from radius 5 to 10. */
  private static final UnaryOperator<double[]> SHELL =
      p -> {
        double[] ray = {1, 2 * p[1] - 1, 2 * p[2] - 1};
        return Vectors.plusMultiple(new double[3], (5 + 5 * p[0]) / Vectors.length(ray), ray);
      };

  @Test
  void convexAndConcaveFacesAreSelectedWhole() {
    for (Space space : spaces(TUBE)) {
      assertSame(space, formula("hypot(x,y) > 10-1e-6"), "xmax");
      assertSame(space, formula("x^2 + y^2 >= 99.9"), "xmax");
      assertSame(space, formula("abs(hypot(x,y) - 10) < 1e-6"), "xmax");
      assertSame(space, formula("hypot(x,y) < 5+1e-6"), "xmin");
      assertSame(space, formula("!(abs(hypot(x,y) - 5) > 1e-6)"), "xmin");
      assertSame(space, Specimen.where((x, y, z) -> Math.hypot(x, y) > 10 - 1e-6), "xmax");
      assertSame(space, Specimen.where((x, y, z) -> Math.abs(Math.hypot(x, y) - 5) < 1e-6), "xmin");
    }
    for (Space space : spaces(SHELL)) {
      assertSame(space, formula("sqrt(x^2+y^2+z^2) > 10-1e-6"), "xmax");
      assertSame(space, formula("abs(sqrt(x^2+y^2+z^2) - 5) < 1e-6"), "xmin");
    }
  }

  @Test
  void theFlatEndsOfADiscAndOfABoreAreLeftOut() {
    for (String file : List.of("disc.msh", "disc2.msh")) {
      String path = "java/src/test/resources/twoscale/faults/where-on-curved-face/" + file;
      for (Space space : spaces(MeshFiles.read(Cli.ROOT.resolve(path), Progress.SILENT))) {
        assertSame(space, formula("hypot(x,y) > 20-1e-6"), "rim");
      }
    }
    Space fine = new Specimen(mapped(TUBE, 2, false), 4).mesh;
    assertSame(fine, formula("hypot(x,y) < 5+1e-6"), "xmin");
  }

  @Test
  void aConditionStillSelectsPartOfACurvedFace() {
    for (boolean tenNodes : new boolean[] {false, true}) {
      Space space = new Specimen(mapped(TUBE, 3, tenNodes), 3).mesh;
      double whole = footprint(space, named("xmax")).size();
      String rim = "hypot(x,y) > 10-1e-6 && ";
      assertThat(footprint(space, formula(rim + "z < 1.01")).size())
          .isCloseTo(whole / 8, withinPercentage(0.1));
      // Both lie between the rows of vertices at z = 0 and z = 8/3.
      assertThat(footprint(space, formula(rim + "abs(z - 1.5) < 0.51")).size())
          .isCloseTo(whole / 8, withinPercentage(0.1));
      assertThat(footprint(space, formula(rim + "abs(z - 1.5) > 0.49")).size())
          .isCloseTo(7 * whole / 8, withinPercentage(0.1));
      // A round hole inside one pair of facets, which reaches none of their vertices.
      Region holed = formula(rim + "(x - 7.07)^2 + (y - 7.07)^2 + (z - 4)^2 > 1.2^2");
      Drift drift = space.selector().drift(((Region.Where) holed).condition(), "");
      assertThat(whole - drift.settled()).isCloseTo(Math.PI * 1.44, withinPercentage(15));
      assertThat(drift.selected()).isLessThan(drift.settled());
    }
  }

  @Test
  void aConditionLeavesOutACurvedFaceWhole() {
    Space space = new Specimen(mapped(TUBE, 3, false), 2).mesh;
    Region allButRim = formula("hypot(x,y) < 10-1e-6");
    assertThat(
            space
                .selector()
                .support(allButRim, "")
                .points()
                .intersects(space.selector().support(named("xmax"), "").points()))
        .isFalse();
  }

  @Test
  void curvedEdgesAreSelectedWhole() {
    for (Space space : spaces(TUBE)) {
      for (int radius : new int[] {5, 10}) {
        Footprint edge =
            footprint(space, formula("abs(hypot(x,y) - " + radius + ") < 1e-6 && z > 8-1e-6"));
        assertThat(edge.dimension()).isEqualTo(1);
        assertThat(edge.size()).isCloseTo(Math.PI / 2 * radius, withinPercentage(1.2));
      }
    }
  }

  @Test
  void aHoleInAFlatFaceStaysAHole() {
    Space space = new Specimen(Specimen.box(1, 1, 1, 1), 3).mesh;
    // The hole takes one node, and the six triangles around it.
    Footprint rest = footprint(space, formula("z > 1-1e-9 && hypot(x-0.25, y-0.625) > 0.05"));
    assertThat(rest.size()).isCloseTo(1 - 6.0 / 128, within(1e-12));
  }

  private static void assertSame(Space space, Region condition, String group) {
    Footprint expected = footprint(space, named(group));
    Footprint found = footprint(space, condition);
    assertThat(found.count()).isEqualTo(expected.count());
    assertThat(found.size()).isCloseTo(expected.size(), withinPercentage(1e-9));
    assertThat(space.selector().support(condition, "").points())
        .isEqualTo(space.selector().support(named(group), "").points());
    if (condition instanceof Region.Where where) {
      Drift drift = space.selector().drift(where.condition(), "");
      assertThat(drift.unrefined()).isCloseTo(drift.selected(), withinPercentage(2));
      assertThat(drift.settled()).isCloseTo(drift.selected(), withinPercentage(2));
    }
  }

  private static Footprint footprint(Space space, Region region) {
    return Footprint.of(space, space.selector().support(region, ""), "", "", "");
  }

  private static Region formula(String text) {
    return new Region.Where(new Parameters().bind(Formula.parse(text, "")));
  }

  private static List<Space> spaces(UnaryOperator<double[]> map) {
    List<Space> spaces = spaces(mapped(map, 3, false));
    spaces.addAll(spaces(mapped(map, 3, true)));
    return spaces;
  }

  /** Unrefined, uniform, split beforehand and locally refined, in both orders. */
  private static List<Space> spaces(Mesh mesh) {
    Communicator world = Communicator.world();
    Region corner = formula("y < 2");
    return new ArrayList<>(
        List.of(
            new Specimen(mesh, 0, Specimen.EVERYWHERE, 2, world).mesh,
            new Specimen(mesh, 2).mesh,
            new Specimen(UniformRefinement.refine(mesh, 1), 1, corner, 2, world).mesh,
            new Specimen(mesh, 2, corner, 1, world).mesh));
  }

  /** The image of the unit cube, one brick thick along x. */
  private static Mesh mapped(UnaryOperator<double[]> map, int bricks, boolean tenNodes) {
    Mesh cube = Box.mesh(new double[3], new double[] {1, 1, 1}, new int[] {1, bricks, bricks});
    double[] xyz = new double[cube.coordinates().length];
    for (int vertex = 0; vertex < cube.vertexCount(); vertex++) {
      System.arraycopy(map.apply(Vectors.at(cube.coordinates(), vertex)), 0, xyz, 3 * vertex, 3);
    }
    double[] midsides = new double[18 * cube.cellCount()];
    for (int i = 0; i < 6 * cube.cellCount(); i++) {
      double[] middle = new double[3];
      for (int end = 0; end < 2; end++) {
        int vertex = cube.cells()[4 * (i / 6) + Tetrahedron.edgeCorner(i % 6, end)];
        middle = Vectors.plusMultiple(middle, 0.5, Vectors.at(cube.coordinates(), vertex));
      }
      System.arraycopy(map.apply(middle), 0, midsides, 3 * i, 3);
    }
    return new Mesh(xyz, cube.cells(), cube.groups(), tenNodes ? midsides : null);
  }
}
