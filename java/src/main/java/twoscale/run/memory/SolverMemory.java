package twoscale.run.memory;

import java.util.function.DoubleSupplier;
import twoscale.model.Method;
import twoscale.model.Option;
import twoscale.model.SolverOptions;

/**
 * What a method is expected to need at its peak, beyond the fine system, summed over ranks. It
 * follows from counts alone, so that a case can be refused before it is built. The constants are
 * fitted to factors of up to a million unknowns and to peaks on up to four ranks.
 */
public record SolverMemory(double heapBytes, double nativeBytes) {
  /** A factor's entry, with its share of the frontal matrices and of the input. */
  private static final double MUMPS_BYTES_PER_ENTRY = 11.7;

  /** In single precision, with those of the coarser scales. */
  private static final double SMOOTHER_BYTES_PER_BLOCK = 50;

  /** A shared unknown's messages, and its share of the owner's matrix, on all scales. */
  private static final double BORDER_BYTES_PER_UNKNOWN = 800;

  /** The factors of auto's patches of jump 2, on all scales. */
  private static final double PATCH_BYTES_PER_NODE = 2500;

  private static final double ENRICHED_BYTES_PER_NODE = 1000;

  /** A uniform split multiplies the nodes by about so much. */
  private static final double NODES_PER_SPLIT = 7.6;

  private static final double TRIPLET_BYTES_PER_UNKNOWN = 450;
  private static final double LOOP_BYTES_PER_FINE_NODE = 900;
  private static final double LOOP_BYTES_PER_COARSE_NODE = 9000;

  /** MUMPS's code and buffers, and those of the BLAS. */
  private static final double LIBRARY_BYTES_PER_RANK = 20e6;

  /** Cells to the power 2/3 over boundary faces, for a cube. */
  private static final double CUBE_COMPACTNESS = 0.275;

  /**
   * The counts that the estimate depends on, over all ranks.
   *
   * @param boundaryFaces of the coarse mesh
   * @param refinedCells how many coarse cells are split
   * @param thinNodes the quadratic nodes of the user's mesh if the body is thin, and else 0
   * @param blocks the distinct ones of the fine matrix
   * @param enrichedShare of auto's patches; it costs samples, and only strength 1 asks for it
   */
  public record Size(
      double coarseVertices,
      double coarseCells,
      double boundaryFaces,
      double refinedCells,
      double fineNodes,
      int order,
      double thinNodes,
      double blocks,
      DoubleSupplier enrichedShare) {
    /** 1 for a cube, and less for a slender body, whose separators are smaller. */
    double compactness() {
      return Math.min(1, Math.cbrt(coarseCells * coarseCells) / boundaryFaces / CUBE_COMPACTNESS);
    }

    /** Quadratic cells have longer rows, and slightly larger separators for as many nodes. */
    double width() {
      return order == 1 ? 1 : 1.1;
    }

    boolean isLocallyRefined() {
      return refinedCells > 0 && refinedCells < coarseCells;
    }

    /** A refined zone is thinner than the body around it, and more so the more nodes it has. */
    double zoneThinness() {
      double growth = Math.min(30, Math.max(1, fineNodes / 25e3));
      return isLocallyRefined() ? 0.65 * Math.pow(growth, -0.2) : 1;
    }

    double patches() {
      return coarseVertices * Math.pow(refinedCells / coarseCells, 0.87);
    }
  }

  static SolverMemory of(SolverOptions options, Size size, int ranks) {
    double compactness = size.compactness() * size.zoneThinness();
    SolverMemory memory =
        switch (options.method()) {
          case FR, BLR -> factorization(3 * size.fineNodes, size.width(), compactness, ranks);
          case DD -> decomposition(3 * size.fineNodes, size.width(), compactness, ranks);
          case TS, TSI, TSDD -> patches(options, size, ranks).plus(coarse(options, size, ranks));
          case AUTO -> auto(options.integer(Option.STRENGTH), size, ranks);
        };
    return options.method() == Method.AUTO
        ? memory
        : memory.plus(new SolverMemory(0, LIBRARY_BYTES_PER_RANK * ranks));
  }

  private static SolverMemory auto(int strength, Size size, int ranks) {
    double nodes = size.fineNodes;
    // The levels of a local refinement shrink more slowly than by eight.
    boolean local = size.isLocallyRefined();
    double bytesPerNode = (local ? 400 : 55) + 240 * (size.order - 1);
    // A thin body is factorized on the user's mesh, and has clusters on every finer one.
    double thinBytes =
        Math.min(nodes, size.thinNodes) * 4000
            + (size.thinNodes > 0 && nodes > size.thinNodes ? 200 * size.order * nodes : 0);
    double patchBytes = local ? Math.min(30e6, 1500 * nodes) : 0;
    double borderBytes =
        BORDER_BYTES_PER_UNKNOWN
            * size.order
            * ranks
            * boundary(3 * nodes, size.compactness(), ranks);
    return new SolverMemory(
        100 * nodes,
        patchBytes
            + borderBytes
            + thinBytes
            + SMOOTHER_BYTES_PER_BLOCK * size.blocks
            + bytesPerNode * nodes
            + strengthBytes(strength, size));
  }

  /** What a strength adds to the default: patches, and a larger direct solve. */
  private static double strengthBytes(int strength, Size size) {
    double nodes = size.fineNodes;
    double patches = PATCH_BYTES_PER_NODE * nodes;
    return switch (strength) {
      case 0 -> 0;
      // The share is larger on the coarser scales.
      case 1 -> ENRICHED_BYTES_PER_NODE * Math.pow(size.enrichedShare.getAsDouble(), 0.65) * nodes;
      case 2 ->
          patches + directBytes(Math.min(nodes / NODES_PER_SPLIT, 15 * Math.sqrt(nodes)), size);
      // The patches take the place of some of the direct solve's work space.
      case 3 -> patches + 0.85 * directBytes(nodes / NODES_PER_SPLIT, size);
      default -> directBytes(nodes, size);
    };
  }

  private static double directBytes(double nodes, Size size) {
    double compactness = size.compactness() * size.zoneThinness();
    SolverMemory factor = factorization(3 * nodes, size.width(), compactness, 1);
    return 1.28 * Math.sqrt(size.zoneThinness()) * (factor.heapBytes + factor.nativeBytes);
  }

  private static SolverMemory patches(SolverOptions options, Size size, int ranks) {
    double heap = LOOP_BYTES_PER_FINE_NODE * size.fineNodes;
    double count = size.patches();
    if (count == 0) {
      return new SolverMemory(heap, 0);
    }
    double nodesEach = 1 + Math.max(0, size.fineNodes - size.coarseVertices) / count;
    // Under local refinement a few large patches hold most of the entries.
    double bytes =
        count * 270 * growth(nodesEach, 1.7, 350, 1.5) * (size.isLocallyRefined() ? 1.4 : 1);
    double spanning =
        Math.min(1, ranks * boundary(3 * count, size.compactness(), ranks) / (6 * count));
    boolean distributed = options.choice(Option.PATCH_SCHEME).equals("distributed");
    // Floats take half, but MUMPS holds doubles, and some patches of a high contrast need them.
    double stored = options.choice(Option.PATCH_PRECISION).equals("double") ? 1 : 0.55;
    double each = distributed ? stored * (1 - spanning) + 3 * spanning : stored * (1 + spanning);
    return new SolverMemory(heap, bytes * each);
  }

  private static SolverMemory coarse(SolverOptions options, Size size, int ranks) {
    double unknowns = 3 * size.coarseVertices;
    double nodesPerVertex = 1 + size.patches() / size.coarseVertices;
    int coarseRanks = Math.min(ranks, options.integer(Option.COARSE_RANKS));
    SolverMemory solver =
        options.method() == Method.TSDD
            ? decomposition(unknowns, nodesPerVertex, size.compactness(), ranks)
            : factorization(unknowns, nodesPerVertex, size.compactness(), coarseRanks);
    double heap = LOOP_BYTES_PER_COARSE_NODE * nodesPerVertex * size.coarseVertices;
    return solver.plus(new SolverMemory(heap, 0));
  }

  /** MUMPS on a mesh with so many classical unknowns, each of which stands for {@code width}. */
  private static SolverMemory factorization(
      double unknowns, double width, double compactness, int ranks) {
    double imbalance = ranks == 1 ? 1 : ranks == 2 ? 1.3 : 1.5;
    return new SolverMemory(
        width * width * TRIPLET_BYTES_PER_UNKNOWN * unknowns,
        width * width * MUMPS_BYTES_PER_ENTRY * imbalance * entries(unknowns, compactness));
  }

  /** Each domain has about two dense squares of its boundary in the heap, and two in MUMPS. */
  private static SolverMemory decomposition(
      double unknowns, double width, double compactness, int ranks) {
    double entries =
        Math.min(entries(unknowns, compactness), 2 * ranks * entries(unknowns / ranks, 1));
    double dense =
        ranks * 2 * Double.BYTES * Math.pow(width * boundary(unknowns, compactness, ranks), 2);
    return new SolverMemory(
        width * width * TRIPLET_BYTES_PER_UNKNOWN * unknowns + dense,
        width * width * MUMPS_BYTES_PER_ENTRY * entries + dense);
  }

  /** The entries of a Cholesky factor under nested dissection. */
  private static double entries(double unknowns, double compactness) {
    return 7 * Math.pow(compactness, 0.8) * growth(unknowns, 1.41, 1e6, 1.36);
  }

  /** How many of one rank's unknowns it shares with others. */
  private static double boundary(double unknowns, double compactness, int ranks) {
    double innerSides = 1 - 1 / Math.cbrt(ranks);
    double shape = Math.max(Math.pow(compactness, 1.5), innerSides);
    return 11 * innerSides * shape * Math.pow(unknowns / ranks, 2.0 / 3);
  }

  /** A power law that flattens beyond a knee, as fill tends to its limit of 4/3. */
  private static double growth(double size, double exponent, double knee, double lateExponent) {
    return Math.pow(Math.min(size, knee), exponent)
        * Math.pow(Math.max(1, size / knee), lateExponent);
  }

  private SolverMemory plus(SolverMemory other) {
    return new SolverMemory(heapBytes + other.heapBytes, nativeBytes + other.nativeBytes);
  }
}
