package twoscale.space;

import org.jspecify.annotations.Nullable;
import twoscale.linalg.RowSchedule;
import twoscale.mesh.Element;
import twoscale.mesh.EvenMeshKernels;
import twoscale.mesh.FineMesh;
import twoscale.mesh.FinePoints;
import twoscale.mesh.Lattice;
import twoscale.mesh.Mesh;
import twoscale.mesh.RegularCells;
import twoscale.mesh.Zone;
import twoscale.parallel.Communicator;
import twoscale.parallel.SharedNodes;
import twoscale.parallel.Threads;
import twoscale.voxel.VoxelCells;
import twoscale.voxel.VoxelGrid;
import twoscale.voxel.VoxelPoints;
import twoscale.voxel.VoxelShare;

/**
 * A rank's fine cells and points in their final order. {@link Space} explains each part.
 *
 * @param originals the node that each of a periodic grid's copies follows
 */
@SuppressWarnings("ArrayRecordComponent")
record NumberedMesh(
    int[] coarseCells,
    int[] cellStart,
    int[] corners,
    int[] cellPoints,
    double[] coordinates,
    long[] keys,
    int[] parts,
    SharedNodes shared,
    FineLineage lineage,
    @Nullable RegularCells regularCells,
    @Nullable VoxelShare voxels,
    int[] originals) {

  /** This rank's share of a grid's solid voxels. Collective. */
  static NumberedMesh of(VoxelGrid grid, int order, Communicator communicator, Threads threads) {
    VoxelCells cells =
        communicator.collectively(
            () -> new VoxelCells(grid, order, communicator.rank(), communicator.size(), threads));
    int[] corners = communicator.collectively(() -> cells.cellPoints(new Element(4, 1), threads));
    VoxelPoints points = cells.points();
    int[] parts = points.parts();
    return new NumberedMesh(
        new int[corners.length == 0 ? 0 : 1],
        corners.length == 0 ? new int[1] : new int[] {0, corners.length / 4},
        corners,
        order == 1
            ? corners
            : communicator.collectively(() -> cells.cellPoints(new Element(4, 2), threads)),
        points.coordinates(),
        points.keys(),
        parts,
        SharedNodes.of(
            communicator, points.keys(), parts.length, node -> parts[node] == RowSchedule.SHARED),
        new FineLineage(new byte[0], new int[0]),
        null,
        cells.share(),
        points.originals());
  }

  /** Refines the cells that {@code cellRanks} gives to this rank. Collective. */
  static NumberedMesh of(
      Mesh coarse,
      Zone zone,
      int[] cellRanks,
      int order,
      Communicator communicator,
      Threads threads) {
    if (!EvenMeshKernels.suits(coarse, zone, order)) {
      return of(
          new FineMesh(coarse, zone, cellRanks, order, communicator, threads),
          communicator,
          threads);
    }
    EvenMeshKernels mesh =
        communicator.collectively(
            () ->
                new EvenMeshKernels(coarse, zone, cellRanks, order, communicator.rank(), threads));
    int[] parts = mesh.parts();
    return new NumberedMesh(
        mesh.coarseCells(),
        mesh.cellStart(),
        mesh.corners(),
        mesh.cellPoints(),
        mesh.coordinates(),
        mesh.keys(),
        parts,
        SharedNodes.of(
            communicator,
            mesh.keys(),
            parts.length,
            node -> parts[node] == RowSchedule.SHARED,
            node -> Lattice.home(mesh.keys()[node], cellRanks, communicator.size())),
        new FineLineage(mesh.births(), mesh.parents()),
        null,
        null,
        new int[0]);
  }

  /** Numbers any mesh, in its own arrays of cells. Collective. */
  static NumberedMesh of(FineMesh mesh, Communicator communicator, Threads threads) {
    Numbering numbering = new Numbering(mesh, communicator);
    renumber(mesh.corners(), numbering.newIndex, threads);
    if (mesh.element().order() > 1) {
      renumber(mesh.cellPoints(), numbering.newIndex, threads);
    }
    FinePoints points = mesh.points();
    double[] coordinates = new double[3 * numbering.oldIndex.length];
    long[] keys = new long[numbering.oldIndex.length];
    threads.forRanges(
        keys.length,
        (from, to) -> {
          for (int point = from; point < to; point++) {
            int old = numbering.oldIndex[point];
            keys[point] = points.key(old);
            System.arraycopy(points.coordinates(), 3 * old, coordinates, 3 * point, 3);
          }
        });
    return new NumberedMesh(
        mesh.coarseCells(),
        mesh.cellStart(),
        mesh.corners(),
        mesh.cellPoints(),
        coordinates,
        keys,
        numbering.parts,
        numbering.shared,
        new FineLineage(mesh, numbering),
        mesh.regularCells(),
        null,
        new int[0]);
  }

  /** Gives some points their new index, in place, and returns them. */
  static int[] renumber(int[] points, int[] newIndex, Threads threads) {
    return renumber(points, points.length, newIndex, threads);
  }

  /** The same for the first so many. */
  static int[] renumber(int[] points, int count, int[] newIndex, Threads threads) {
    threads.forRanges(
        count,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            points[i] = newIndex[points[i]];
          }
        });
    return points;
  }
}
