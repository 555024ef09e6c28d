package twoscale.run.memory;

import twoscale.mesh.MeshCounts;
import twoscale.model.Method;
import twoscale.model.SolverOptions;

/**
 * The peak resident memory that a run is expected to reach. The constants are fitted to measured
 * peaks; docs/cli.md has the comparison.
 *
 * @param replicatedBytes what each rank keeps for the whole coarse mesh
 * @param heapBytes the Java objects that are spread over the ranks
 * @param otherBytes native factors, the shared mesh and uncollected garbage, spread over the ranks
 */
public record MemoryEstimate(
    int ranks, double replicatedBytes, double heapBytes, double otherBytes) {

  /** The virtual machine, its compiled code, MPI and the other libraries. */
  private static final double RUNTIME_BYTES = 85e6;

  /** Garbage soon fills the young generation, or in a run of several steps the old one. */
  private static final double GARBAGE_BYTES_PER_NODE = 2500;

  private static final double MOST_GARBAGE = 55e6;

  /** The collector lets the heap outgrow what is alive by this share. */
  private static final double HEAP_SLACK = 0.1;

  /** A mesh with its adjacency. The ranks of a host share the coarse one. */
  private static final double BYTES_PER_MESH_CELL = 70;

  /** The lists of a rank's own coarse cells. */
  private static final double BYTES_PER_OWN_CELL = 20;

  /** On each of several ranks: the vertices, the partition, and the choices of the thinning. */
  private static final double BYTES_PER_COARSE_CELL = 15;

  /** The levels of auto below the user's mesh have long rows. */
  private static final double BYTES_PER_THINNED_VERTEX = 650;

  /** Connectivity and error indicators. */
  private static final double BYTES_PER_FINE_CELL = 30;

  /** Coordinates, keys, loads and the solution. */
  private static final double BYTES_PER_FINE_NODE = 150;

  /** The matrix's column and its block's index. */
  private static final double BYTES_PER_ENTRY = 8;

  /** A distinct block, with its share of those on the coarser scales. */
  private static final double BYTES_PER_BLOCK = 86;

  /** The memory for a solve of so many steps. */
  static MemoryEstimate of(
      ProblemSize size, CaseMemory traits, SolverOptions options, int steps, int ranks) {
    double distinct = traits.distinctShare().applyAsDouble(size);
    SolverMemory solver = SolverMemory.of(options, solverSize(size, traits, distinct), ranks);
    double thinned =
        options.method() == Method.AUTO ? BYTES_PER_THINNED_VERTEX * traits.givenVertices() : 0;
    return of(
        size,
        traits,
        distinct,
        new SolverMemory(solver.heapBytes(), solver.nativeBytes() + thinned),
        steps,
        ranks);
  }

  /** The memory for the fine system alone. */
  static MemoryEstimate withoutSolver(ProblemSize size, CaseMemory traits, int ranks) {
    return of(
        size, traits, traits.distinctShare().applyAsDouble(size), new SolverMemory(0, 0), 1, ranks);
  }

  private static MemoryEstimate of(
      ProblemSize size,
      CaseMemory traits,
      double distinct,
      SolverMemory solver,
      int steps,
      int ranks) {
    double heap =
        (BYTES_PER_FINE_CELL + traits.bytesPerCell()) * size.fineCells()
            + BYTES_PER_FINE_NODE * size.fineNodes()
            + (BYTES_PER_ENTRY + distinct * BYTES_PER_BLOCK) * size.entries()
            + solver.heapBytes();
    double mostGarbage = ranks * MOST_GARBAGE;
    // The search for a region makes garbage however few nodes it finds.
    double garbage =
        (isLocal(size)
                ? mostGarbage
                : Math.min(GARBAGE_BYTES_PER_NODE * size.fineNodes(), mostGarbage))
            + (steps > 1 ? HEAP_SLACK * heap : 0);
    double cells = traits.voxels() ? 0 : (double) size.coarse().cells();
    double mesh = BYTES_PER_MESH_CELL * cells;
    heap += BYTES_PER_OWN_CELL * cells;
    return ranks == 1
        ? new MemoryEstimate(1, mesh, heap, solver.nativeBytes() + garbage)
        : new MemoryEstimate(
            ranks,
            BYTES_PER_COARSE_CELL * cells + BYTES_PER_MESH_CELL * traits.privateCells(),
            heap,
            solver.nativeBytes() + garbage + mesh);
  }

  private static boolean isLocal(ProblemSize size) {
    return size.levels() > 0 && size.refinedCoarseCells() < size.coarse().cells();
  }

  private static SolverMemory.Size solverSize(
      ProblemSize size, CaseMemory traits, double distinct) {
    MeshCounts coarse = size.coarse();
    double boundaryFaces = Math.max(4, 2.0 * coarse.faces() - 4.0 * coarse.cells());
    return new SolverMemory.Size(
        (double) coarse.vertices(),
        (double) coarse.cells(),
        boundaryFaces,
        (double) size.refinedCoarseCells(),
        (double) size.fineNodes(),
        size.order(),
        (double) traits.thinNodes(),
        distinct * size.entries(),
        () -> traits.enrichedShare().applyAsDouble(size));
  }

  /** Summed over ranks. */
  public double totalBytes() {
    return ranks * leastBytesPerRank() + heapBytes + otherBytes;
  }

  public double bytesPerRank() {
    return totalBytes() / ranks;
  }

  double heapBytesPerRank() {
    return replicatedBytes + heapBytes / ranks;
  }

  /** What a rank needs however many there are. */
  double leastBytesPerRank() {
    return RUNTIME_BYTES + replicatedBytes;
  }
}
