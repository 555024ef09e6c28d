package twoscale.space;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.linalg.Prolongation;
import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Zone;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;

/** The kernels on a space's cells and lineage, against plain loops. */
class SpaceKernelsTest {
  private final Random random = new Random(6);

  private Space space(int levels, int order, Threads threads) {
    Mesh coarse = Box.mesh(new double[3], new double[] {3, 1.7, 2.2}, new int[] {3, 3, 1});
    double[] xyz = coarse.coordinates();
    Arrays.setAll(xyz, i -> xyz[i] + 0.1 * random.nextDouble());
    return new Space(
        coarse,
        Zone.everywhere(coarse, levels),
        new int[coarse.cellCount()],
        order,
        Communicator.self(),
        threads);
  }

  @Test
  void flaggedCellsAndCentroidsAreThePlainOnes() {
    try (Threads threads = new Threads(2)) {
      for (int order = 1; order <= 2; order++) {
        Space space = space(4 - order, order, threads);
        byte[] flags = new byte[space.pointCount()];
        random.ints(300, 0, flags.length).forEach(point -> flags[point] = 1);
        int width = space.element().size();
        assertThat(CellKernels.withFlag(space, flags))
            .isEqualTo(
                IntStream.range(0, width * space.cellCount())
                    .filter(at -> flags[space.cellPoints()[at]] != 0)
                    .map(at -> at / width)
                    .distinct()
                    .toArray());
        PointBatch batch = new PointBatch();
        CellKernels.centroids(space, 3, 40, batch);
        double[][] found = {batch.x, batch.y, batch.z};
        for (int i = 0; i < 3 * 38; i++) {
          int cell = 3 + i / 3;
          assertThat(found[i % 3][i / 3])
              .isEqualTo(
                  cell == 40
                      ? 0
                      : Tetrahedron.centroid(space.coordinates(), space.cells(), cell, i % 3));
        }
      }
    }
  }

  @Test
  void halvingsAreTheRowsThatOneByOneWouldGive() {
    try (Threads threads = new Threads(3)) {
      Space space = space(3, 1, threads);
      Lineage lineage = new SplitLineage(space);
      Hierarchy hierarchy = new Hierarchy(space);
      for (NestedMesh mesh = hierarchy.finest();
          mesh.splits() > 0;
          mesh = hierarchy.coarser(mesh, 1)) {
        InterpolationRows quick = new InterpolationRows(mesh, lineage.count(), 2);
        assertThat(lineage.writeLinear(mesh, quick)).isTrue();
        InterpolationRows plain = new InterpolationRows(mesh, lineage.count(), 2);
        for (int id : mesh.origins()) {
          if (lineage.birth(id) < mesh.splits()) {
            plain.add(id, 1);
          } else {
            plain.add(lineage.parent(id, 0), 0.5);
            plain.add(lineage.parent(id, 1), 0.5);
          }
          plain.endRow();
        }
        Prolongation expected = plain.asWritten();
        assertThat(quick.asWritten().rowStart()).isEqualTo(expected.rowStart());
        assertThat(quick.asWritten().columns()).isEqualTo(expected.columns());
        assertThat(quick.asWritten().weights()).isEqualTo(expected.weights());
        assertThat(quick.origins.toArray()).isEqualTo(plain.origins.toArray());
        assertThat(quick.parts).isEqualTo(Arrays.copyOf(plain.parts, expected.coarseSize()));
      }
    }
  }
}
