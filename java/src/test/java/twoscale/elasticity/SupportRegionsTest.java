package twoscale.elasticity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static twoscale.elasticity.Specimen.EVERYWHERE;
import static twoscale.elasticity.Specimen.ZERO;
import static twoscale.elasticity.Specimen.box;
import static twoscale.elasticity.Specimen.group;
import static twoscale.elasticity.Specimen.named;
import static twoscale.elasticity.Specimen.vertices;
import static twoscale.elasticity.Specimen.where;
import static twoscale.elasticity.Specimen.withGroups;

import java.util.List;
import org.junit.jupiter.api.Test;
import twoscale.elasticity.Specimen.Condition;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.mesh.Numbers;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.UniformRefinement;
import twoscale.model.ElasticProblem.Vector;
import twoscale.model.Field;
import twoscale.model.Region;
import twoscale.parallel.Communicator;
import twoscale.space.VolumeRegion;

class SupportRegionsTest {
  private static final Mesh CUBE = box(2, 2, 2, 1);

  /** Asserts that a region moves x at just the nodes that satisfy a condition, on every rank. */
  private static void assertHolds(Specimen specimen, Region region, Condition expected) {
    specimen.support("tested", region, Field.constant(1), null, null);
    specimen.hold("all", EVERYWHERE, "yz");
    double[] values = specimen.constraints().values();
    for (int node = 0; node < specimen.mesh.nodeCount(); node++) {
      assertThat(values[3 * node] == 1)
          .as("the node at %s", Numbers.point(specimen.mesh.coordinates(), node))
          .isEqualTo(specimen.holdsAt(expected, node));
    }
  }

  private static void assertHolds(Mesh mesh, Region region, Condition expected) {
    assertHolds(new Specimen(mesh, 2), region, expected);
  }

  @Test
  void aConditionIsTestedOnFineBoundaryFaces() {
    assertHolds(
        CUBE,
        where((x, y, z) -> x < 0.3),
        (x, y, z) -> x < 0.3 && x * y * z * (2 - y) * (2 - z) == 0);
  }

  @Test
  void aConditionFallsBackToEdgesAndThenToVertices() {
    Condition face = (x, y, z) -> z == 0;
    Condition edge = (x, y, z) -> z == 2 && x == 0.5;
    Condition vertex = (x, y, z) -> x == 2 && y == 2 && z == 1;
    Condition lower = (x, y, z) -> edge.holds(x, y, z) || vertex.holds(x, y, z);
    assertHolds(CUBE, where((x, y, z) -> face.holds(x, y, z) || lower.holds(x, y, z)), face);
    assertHolds(CUBE, where(lower), edge);
    assertHolds(CUBE, where(vertex), vertex);
  }

  @Test
  void groupsOfEveryDimensionHoldTheirFineNodes() {
    Condition[] conditions = {
      (x, y, z) -> x == 1 && y == 1 && z == 2,
      (x, y, z) -> x == 1 && y == 1,
      (x, y, z) -> y == 1,
      (x, y, z) -> z <= 1
    };
    for (int dimension = 0; dimension < 4; dimension++) {
      Mesh mesh = withGroups(CUBE, group(CUBE, "g", 40, dimension, conditions[dimension]));
      assertHolds(mesh, named("g"), conditions[dimension]);
      assertHolds(
          UniformRefinement.refine(mesh, 1), new Region.Numbered(40), conditions[dimension]);
    }
  }

  @Test
  void aNumberUsedInSeveralDimensionsMeansTheOneThatSuits() {
    Mesh mesh = withGroups(CUBE, group(CUBE, "", 1, 3, (x, y, z) -> z <= 1));
    assertHolds(mesh, new Region.Numbered(1), (x, y, z) -> x == 0);
    VolumeRegion cells = VolumeRegion.of(mesh, new Region.Numbered(1), "materials[0]");
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      assertThat(cells.includesCoarseCell(cell))
          .isEqualTo(Tetrahedron.centroid(mesh.coordinates(), mesh.cells(), cell, 2) < 1);
    }
  }

  @Test
  void nodeSetsStandForWhatTheySpan() {
    List<Condition> conditions =
        List.of(
            (x, y, z) -> z == 0,
            (x, y, z) -> z == 0 || (z == 2 && x == 1),
            (x, y, z) -> x == 2 && y == 2 && z != 1 && z % 1 == 0,
            (x, y, z) -> x == 1 && y == 1,
            (x, y, z) -> true);
    for (Condition condition : conditions) {
      Mesh mesh = withGroups(CUBE, Group.nodeSet("set", vertices(CUBE, condition)));
      assertHolds(mesh, named("set"), condition);
      assertHolds(new Specimen(UniformRefinement.refine(mesh, 1), 1), named("set"), condition);
    }
  }

  @Test
  void aPointIsACoarseVertexOrAFineNode() {
    assertHolds(CUBE, new Region.Point(1, 1, 1 + 1e-6), (x, y, z) -> x == 1 && y == 1 && z == 1);
    assertHolds(CUBE, new Region.Point(0.25, 0, 1), (x, y, z) -> x == 0.25 && y == 0 && z == 1);
  }

  @Test
  void hangingPointsTakeNoConstraint() {
    Region corner = where((x, y, z) -> x + y + z < 0.4);
    Specimen specimen = new Specimen(box(4, 2, 2, 1), 2, corner, Communicator.world());
    long hanging = specimen.mesh.pointCount() - specimen.mesh.nodeCount();
    assertThat(Communicator.world().sum(hanging)).isPositive();
    assertHolds(specimen, named("zmin"), (x, y, z) -> z == 0);
  }

  @Test
  void valuesReachEveryRankThatSharesANode() {
    Field tilt = (x, y, z) -> -1 - x + 0.5 * y;
    Specimen specimen = new Specimen(CUBE, 1).support("base", named("zmin"), ZERO, tilt, ZERO);
    double[] values = specimen.constraints().values();
    double[] expected =
        specimen.sample(new Vector(ZERO, (x, y, z) -> z == 0 ? tilt.at(x, y, z) : 0, ZERO));
    assertThat(values).containsExactly(expected, within(0.0));
  }
}
