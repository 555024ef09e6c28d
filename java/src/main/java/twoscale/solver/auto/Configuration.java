package twoscale.solver.auto;

import twoscale.mesh.MeshShape;

/**
 * Every choice that shapes a {@link Cycle}, from what was measured of the problem and from a
 * strength that rises when the iteration stagnates. docs/auto.md gives the reasons.
 */
record Configuration(int strength, Hardness hardness) {
  static final int STRONGEST = 4;

  /** Below this contrast no patch falls into pieces, so none is examined. */
  private static final double MILD_CONTRAST = 10;

  /** Above this, single precision loses the rigid motions of a stiff piece in soft material. */
  private static final double EXTREME_CONTRAST = 1e4;

  /** Above this, single nodes can leave an error in soft material that no test of a solve sees. */
  private static final double DECEPTIVE_CONTRAST = 2e6;

  /** An ordinary link has about a tenth of its nodes' stiffness. */
  private static final double WEAK_LINK = 0.04;

  /** From this ratio on, single nodes relax too poorly to be worth trying. */
  private static final double NEARLY_INCOMPRESSIBLE = 0.493;

  /** From about 10:1 on, single nodes take twice the iterations of an isotropic material. */
  private static final double STRONG_ANISOTROPY = 1.8;

  /** Single precision holds the matrix and its inverse between this and its reciprocal. */
  private static final double LARGEST_SINGLE = 1e20;

  /** A uniform split leaves about a seventh. A larger scale costs more to repeat than it saves. */
  private static final double LARGEST_REPEATED_SHARE = 0.22;

  /** From this share of flat cells on, it pays to look for the nodes that they tie. */
  private static final double SOME_FLAT = 0.02;

  /** A factorization of so many operations for each fine node costs about as much as iterating. */
  private static final double CHEAP_FLOPS = 2e4;

  /** And one of so many costs less than setting up another scale. */
  private static final double NEGLIGIBLE_FLOPS = 1.5e9;

  /** A wall of so many linear cells can be thinned without locking. */
  private static final double THICK_WALL = 2.5;

  /** Each thinning lengthens the rows, which multiplies a factorization's cost by about this. */
  private static final double FILL_PER_THINNING = 5;

  /** So many nodes are factorized in a few hundredths of a second. */
  private static final int ALWAYS_QUICK = 2000;

  /** Which vertex patches a scale solves. */
  enum Coverage {
    NONE,
    /** Those around enriched vertices. */
    ENRICHED,
    ALL
  }

  /** The patches of one scale, on the vertices of the mesh so many splits coarser. */
  record PatchChoice(Coverage coverage, int jump) {}

  /** The weakest configuration that is worth trying, from a given strength up. */
  static Configuration first(int strength, Hardness hardness) {
    return new Configuration(
        Math.max(strength, hardness.poisson() >= NEARLY_INCOMPRESSIBLE ? 2 : 0), hardness);
  }

  /** The next one that differs from this. */
  Configuration stronger() {
    return new Configuration(strength == 0 && threshold() == 0 ? 2 : strength + 1, hardness);
  }

  /** The threshold for {@link Enrichment}. */
  double threshold() {
    return hardness.contrast() > MILD_CONTRAST || hardness.porous() ? WEAK_LINK : 0;
  }

  /**
   * Whether a scale's matrix and vectors are held in single precision.
   *
   * @param repeats whether its blocks repeat, so that a copy of them takes little memory
   */
  boolean isSingle(int depth, boolean repeats) {
    double size = hardness.largestEntry();
    if (strength >= 2 || size > LARGEST_SINGLE || size < hardness.contrast() / LARGEST_SINGLE) {
      return false;
    }
    // Above coarser scales in double, which take most of the time, a whole copy would gain little.
    return hardness.contrast() <= EXTREME_CONTRAST || (depth == 0 && strength == 0 && repeats);
  }

  /**
   * The degree of the interpolation between nested meshes. A linear one locks in thin walls and in
   * rubber. Elsewhere it suits linear cells, and enrichment, which would be costly on wider
   * patches.
   */
  int degree() {
    if (hardness.shape().isThin()) {
      return 2;
    }
    return threshold() > 0 && hardness.poisson() < NEARLY_INCOMPRESSIBLE ? 1 : hardness.order();
  }

  /** Whether to solve directly on a scale whose mesh has so many splits and nodes. */
  boolean isCoarsest(int depth, int splits, long nodes, int ranks) {
    // One rank factorizes while the others wait, so it must keep in step with a rank's share too.
    double share = (double) hardness.nodes() / ranks;
    boolean quick = strength > 1 || nodes <= Math.max(ALWAYS_QUICK, 4 * Math.sqrt(share));
    return (quick && isSmall(depth, nodes))
        || (splits < degree() && isWorthFactorizing(splits, nodes, ranks));
  }

  private boolean isSmall(int depth, long nodes) {
    return switch (strength) {
      // Factorizing costs the square of the size, so these keep it in step with the fine scale.
      case 0, 1 -> depth > 0 && nodes <= 4 * Math.sqrt((double) hardness.nodes());
      case 2 -> depth > 0 && nodes <= 30 * Math.sqrt((double) hardness.nodes());
      case 3 -> depth > 0;
      default -> true;
    };
  }

  /**
   * The next scale would be linear on the user's mesh or thinner still, and too stiff for a wall
   * that is less than a few of its cells thick. The same wall has small separators.
   */
  private boolean isWorthFactorizing(int splits, long nodes, int ranks) {
    MeshShape shape = hardness.shape();
    double flops = 300 * Math.pow(nodes * shape.nodesAcross(splits), 1.5);
    flops *= Math.pow(FILL_PER_THINNING, Math.max(0, -splits));
    // The other ranks wait for the factor. So it is weighed against one rank's share wherever a
    // further scale adds no iterations, and on a thinned level, which is dense.
    boolean dispensable =
        splits < 0 || (splits == 0 && shape.wall() >= THICK_WALL && threshold() == 0);
    double cheap = CHEAP_FLOPS * hardness.nodes() / (dispensable ? ranks : 1);
    if (splits > 0) {
      double locking = Math.max(Math.pow(shape.wall(), -3), 1 + 50 * shape.flatShare());
      return flops <= Math.max(NEGLIGIBLE_FLOPS, Math.min(100, locking) * cheap);
    }
    // Linear cells are too stiff already, so thinning can only make them a few times stiffer.
    return flops
        <= Math.min(10, Math.pow(Math.scalb(shape.wall(), splits) / THICK_WALL, -3)) * cheap;
  }

  /** Along a material's stiff directions, one sweep relaxes too little. */
  boolean hasThreeSweeps() {
    return hardness.anisotropy() >= STRONG_ANISOTROPY;
  }

  /** Which clusters a scale so many splits from the user's mesh relaxes. */
  Clusters.Reach clusters(int splits) {

    boolean flat = hardness.shape().flatShare() >= SOME_FLAT;
    if (splits >= hardness.order()) {
      // Refinement turns each flat cell into layers of them. Quadratic interpolation leaves the
      // error in those layers as the slowest, however few they are.
      return flat || degree() > 1 ? Clusters.Reach.LAYERS : Clusters.Reach.NONE;
    }
    return flat ? Clusters.Reach.SLIVERS : Clusters.Reach.NONE;
  }

  /**
   * The patches of a scale whose mesh has so many splits. The last is the one above the direct
   * solve, which has so many nodes.
   */
  PatchChoice patches(int depth, int splits, boolean isLast, long coarserNodes) {
    if (strength >= 2) {
      return new PatchChoice(Coverage.ALL, 2);
    }
    if (strength == 0 && !needsPatches(splits)) {
      return new PatchChoice(Coverage.NONE, 0);
    }
    boolean small = isSmall(depth + 1, coarserNodes) || coarserNodes < Meshes.FEWEST_TO_THIN;
    if (isLast && small && depth + 1 >= hardness.order() && !hardness.shape().isThin()) {
      return new PatchChoice(Coverage.ALL, 1);
    }
    if (strength == 1) {
      return new PatchChoice(Coverage.ENRICHED, 2);
    }
    boolean fragile = depth > 0 && hasFragilePieces();
    return fragile ? new PatchChoice(Coverage.ENRICHED, 1) : new PatchChoice(Coverage.NONE, 0);
  }

  /**
   * Elsewhere patches cost more than the iterations that they save. Struts and the pieces above a
   * thinned scale relax poorly without them.
   */
  private boolean needsPatches(int splits) {
    return hardness.porous()
        || hardness.contrast() > DECEPTIVE_CONTRAST
        || (splits <= 0 && threshold() > 0);
  }

  /** Nearly free pieces make nearly dependent nodes, which relax poorly. */
  boolean hasFragilePieces() {
    return hardness.contrast() > EXTREME_CONTRAST;
  }

  /** How many times a scale is cycled for each visit from the scale above. */
  int cycles(int depth, boolean isLast, double shareOfFiner) {
    // Repeating a deeper one saves no iteration, and doubles the messages of all below it.
    return depth == 1 && !isLast && shareOfFiner <= LARGEST_REPEATED_SHARE ? 2 : 1;
  }

  /** What this strength adds, for the user. */
  String description() {
    return switch (strength) {
      case 0 -> "the default";
      case 1 -> "patches of jump 2 around the enriched vertices";
      case 2 -> "patches of jump 2 everywhere, double precision and a larger coarse problem";
      case 3 -> "a direct solve one level below the fine mesh";
      default -> "a direct solve on the fine mesh";
    };
  }
}
