package twoscale.mesh;

import java.util.Arrays;
import twoscale.bindings.Kernels;
import twoscale.linalg.NativeMemory;
import twoscale.parallel.Threads;

/**
 * What {@link FineMesh} makes of a straight mesh whose every cell is split equally often, but made
 * on threads, with nothing left over, and with the points in their final order. None of them hangs.
 */
public final class EvenMeshKernels {
  /** A thread holds the whole lattice of one coarse cell. */
  private static final int DEEPEST = 6;

  private static final int TASKS_PER_THREAD = 8;

  private final int[] coarseCells;
  private final int[] cellStart;
  private int[] corners = new int[0];
  private int[] cellPoints = new int[0];
  private double[] coordinates = new double[0];
  private long[] keys = new long[0];
  private int[] parts = new int[0];
  private byte[] births = new byte[0];
  private int[] parents = new int[0];

  /** Whether this can make a zone's mesh. */
  public static boolean suits(Mesh coarse, Zone zone, int order) {
    return zone.isUniform()
        && !zone.isAdaptive()
        && zone.levels() + order - 1 <= DEEPEST
        && coarse.cellCount() <= Lattice.MAX_CELLS
        && (!coarse.isCurved() || zone.levels() + order == 1);
  }

  /** Refines the cells that {@code cellRanks} gives to a rank. */
  public EvenMeshKernels(
      Mesh coarse, Zone zone, int[] cellRanks, int order, int rank, Threads threads) {
    Dissection dissection = new Dissection(coarse, zone, cellRanks, rank, threads.count());
    coarseCells = dissection.cells();
    int splits = zone.levels();
    long cells = (long) coarseCells.length << (3 * splits);
    FineMesh.checkedLength(new Element(4, order).size() * cells);
    cellStart = new int[coarseCells.length + 1];
    Arrays.setAll(cellStart, k -> k << (3 * splits));
    NearCells near = new NearCells(coarse, coarseCells);
    long mesh =
        Kernels.evenCreate(
            near.vertices(),
            near.vertices().length / 4,
            coarse.vertexCount(),
            near.own(),
            dissection.parts(),
            coarseCells.length,
            splits + order - 1);
    NativeMemory.require(mesh != 0);
    try {
      allocate(
          (int) cells,
          FineMesh.checkedLength(3 * Kernels.evenPointCount(mesh)) / 3,
          order,
          threads);
      int tasks = TASKS_PER_THREAD * threads.count();
      threads.forEach(
          tasks,
          task ->
              NativeMemory.require(
                  Kernels.evenFill(
                      mesh,
                      near.vertices(),
                      coarse.coordinates(),
                      near.own(),
                      Threads.bound(coarseCells.length, task, tasks),
                      Threads.bound(coarseCells.length, task + 1, tasks),
                      splits,
                      corners,
                      order == 1 ? null : cellPoints,
                      coordinates,
                      keys,
                      parts,
                      births,
                      parents)));
    } finally {
      Kernels.evenFree(mesh);
    }
    near.renameKeys(keys);
  }

  /** The first touch of new memory costs more than filling it. */
  private void allocate(int cells, int points, int order, Threads threads) {
    threads.runAll(
        () -> corners = new int[4 * cells],
        () -> coordinates = new double[3 * points],
        () -> cellPoints = new int[order == 1 ? 0 : 10 * cells],
        () -> keys = new long[points],
        () -> parents = new int[2 * points],
        () -> parts = new int[points],
        () -> births = new byte[points]);
    cellPoints = order == 1 ? corners : cellPoints;
  }

  public int[] coarseCells() {
    return coarseCells;
  }

  public int[] cellStart() {
    return cellStart;
  }

  public int[] corners() {
    return corners;
  }

  public int[] cellPoints() {
    return cellPoints;
  }

  public double[] coordinates() {
    return coordinates;
  }

  public long[] keys() {
    return keys;
  }

  /** The {@link twoscale.linalg.RowSchedule} part of each point. */
  public int[] parts() {
    return parts;
  }

  public byte[] births() {
    return births;
  }

  /** The two points that each but a coarse vertex lies between. */
  public int[] parents() {
    return parents;
  }
}
