package twoscale.elasticity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import twoscale.Timings;
import twoscale.bindings.InstructionSets;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.Operator;
import twoscale.linalg.Prolongation;
import twoscale.linalg.RowSchedule;
import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Region;
import twoscale.parallel.Communicator;
import twoscale.space.Hierarchy;
import twoscale.space.NestedMesh;
import twoscale.testing.Child;
import twoscale.testing.Ranks;
import twoscale.voxel.VoxelGrid;

/** A matrix that keeps each distinct block once, against the forces of its cells one by one. */
class RepeatedBlocksTest {
  private static final Region BASE = Specimen.where((x, y, z) -> z < 1e-9);

  /** Six cells of no special shape, far enough from the origin for their copies to round apart. */
  private static Mesh skewed() {
    Mesh mesh = Box.mesh(new double[] {30, -7, 0}, new double[] {31, -6, 1}, new int[] {1, 1, 1});
    Random random = new Random(3);
    double[] xyz = mesh.coordinates();
    Arrays.setAll(xyz, i -> xyz[i] + (i % 3 == 2 && xyz[i] == 0 ? 0 : 0.2 * random.nextDouble()));
    return mesh;
  }

  @Test
  void everyInstructionSetMatchesTheCells() {
    for (String set : InstructionSets.supported()) {
      ProcessBuilder job = Ranks.command(1, RepeatedBlocksTest.class, "compare");
      job.environment().put("TWOSCALE_SIMD", set);
      Child.run(job).expect(0);
    }
  }

  static void compare(Communicator ranks) {
    check(new Specimen(skewed(), 5, Specimen.EVERYWHERE, 1, ranks), 0.05);
    check(new Specimen(skewed(), 4, Specimen.EVERYWHERE, 2, ranks), 0.2);
    // Graded and closing cells, and hanging points, beside regular ones.
    check(
        new Specimen(Specimen.box(5, 1, 1, 1), 5, Specimen.where((x, y, z) -> x < 1.1), 1, ranks),
        0.2);
    double[] corner = {1.3, 0.7, 1};
    check(
        new Specimen(VoxelGrid.ofBox(new int[] {33, 31, 32}, new double[3], corner), 1, ranks),
        0.01);
    check(
        new Specimen(VoxelGrid.ofBox(new int[] {17, 15, 16}, new double[3], corner), 2, ranks),
        0.01);
  }

  private static void check(Specimen specimen, double mostDistinct) {
    specimen.hold("base", BASE, "xyz");
    ElasticProblem uniform =
        specimen.problem().withMaterials(List.copyOf(specimen.problem().materials()));
    FineSystem system = FineSystem.assemble(specimen.mesh, uniform, new Timings());
    BlockMatrix matrix = system.matrix().local().rows();

    assertThat(matrix.blockCount()).isLessThan((int) (mostDistinct * matrix.columns().length));
    assertMatchesCells(system);

    specimen.material(
        Specimen.where((x, y, z) -> z > 0.5 + 0.3 * Math.sin(9 * x)), Field.constant(3), 0.4);
    specimen.material(Specimen.where((x, y, z) -> z > 0.2 && z < 0.3), Field.constant(5), 0.4);
    system.update(specimen.hold("side", Specimen.where((x, y, z) -> z > 0.99), "y").problem());
    assertMatchesCells(system);
    int mixed = matrix.blockCount();
    double[] table = matrix.values();

    // The blocks that no entry names any more are dropped, and the new ones take their room.
    system.update(uniform);
    assertMatchesCells(system);
    assertThat(matrix.blockCount()).isLessThan(mixed);
    assertThat(matrix.values()).isSameAs(table);
    assertCoarsensExactly(system);
  }

  private static void assertMatchesCells(FineSystem system) {
    double[] u = new Random(1).doubles(system.rhs().length, -1, 1).toArray();
    system.constraints().clearPrescribed(u);
    double[] byMatrix = new double[u.length];
    double[] byCells = new double[u.length];
    system.matrix().residual(system.rhs(), u, byMatrix);
    double norm = system.residualByCells(u, byCells);
    system.matrix().combine(1, byMatrix, -1, byCells);
    assertThat(system.matrix().norm(byCells)).isLessThan(1e-12 * norm);
  }

  private static void assertCoarsensExactly(FineSystem system) {
    Hierarchy hierarchy = system.constraints().hierarchy();
    NestedMesh mesh = hierarchy.coarser(hierarchy.finest(), system.space().order());
    Prolongation p = mesh.toFiner();
    Operator coarse = system.matrix().local().coarsen(p, new RowSchedule(mesh.parts()));
    assertThat(coarse.rows().blocks()).isNotNull();
    double[] x = new Random(2).doubles(3L * p.coarseSize(), -1, 1).toArray();
    double[] fine = new double[3 * p.fineSize()];
    forEachWeight(p, (row, column, weight) -> fine[row] += weight * x[column]);
    double[] forces = new double[fine.length];
    system.matrix().multiply(fine, forces);
    double[] difference = new double[x.length];
    coarse.multiply(x, difference);
    double largest = Arrays.stream(difference).max().orElseThrow();
    forEachWeight(p, (row, column, weight) -> difference[column] -= weight * forces[row]);
    assertThat(Arrays.stream(difference).map(Math::abs).max().orElseThrow())
        .isLessThan(1e-13 * largest);
  }

  private interface WeightVisitor {
    void visit(int row, int column, double weight);
  }

  private static void forEachWeight(Prolongation p, WeightVisitor visitor) {
    for (int row = 0; row < 3 * p.fineSize(); row++) {
      for (int k = p.rowStart()[row / 3]; k < p.rowStart()[row / 3 + 1]; k++) {
        visitor.visit(row, 3 * p.columns()[k] + row % 3, p.weights()[k]);
      }
    }
  }
}
