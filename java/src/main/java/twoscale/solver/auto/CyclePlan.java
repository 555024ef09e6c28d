package twoscale.solver.auto;

import java.util.ArrayList;
import java.util.List;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.parallel.Threads;
import twoscale.solver.auto.Configuration.Coverage;
import twoscale.solver.auto.Configuration.PatchChoice;

/** Forms every level's matrix on all ranks, and chooses its patches. */
final class CyclePlan {
  private static final int CHEAP_PIECES = 3;

  private final Configuration configuration;
  private final Meshes meshes;
  private final Threads threads;
  private final Timings timings;
  private final boolean piecesAreCheap;
  private final List<PlannedLevel> levels = new ArrayList<>();

  /** For the system as it now stands. Collective. */
  CyclePlan(FineSystem system, Configuration configuration, Meshes meshes, Timings timings) {
    this.configuration = configuration;
    this.meshes = meshes;
    this.timings = timings;
    threads = system.space().threads();
    // The summary has these keys even if the fine scale is solved directly.
    List.of("coarseAssembly", "patchFactorization").forEach(phase -> timings.add(phase, 0));
    long before = System.nanoTime();
    int[] grains = Grains.of(system, configuration.hardness());
    timings.addSince("coarseAssembly", before);
    // A grain is coupled to the soft phase all around. A further scale costs less than such
    // factors, unless its nodes relax poorly.
    piecesAreCheap = grains == null || configuration.hasFragilePieces();
    Enrichment enrichment =
        new Enrichment(
            meshes,
            threads,
            configuration.threshold(),
            configuration.hardness().largestEntry(),
            grains);
    Level level =
        new Level(0, meshes.plainNodes(0), system.matrix().local(), system.changedNodes(), null);
    while (!isCoarsest(level)) {
      long start = System.nanoTime();
      Level coarser = enrichment.coarsen(level);
      timings.addSince("coarseAssembly", start);
      boolean isLast = isCoarsest(coarser);
      start = System.nanoTime();
      addSmoothed(level, coarser, isLast);
      timings.addSince("patchFactorization", start);
      level = coarser;
    }
    add(level, Patches.none(level.nodes), new boolean[0], 0, 1);
  }

  private boolean isCoarsest(Level level) {
    int depth = level.depth;
    // A few nodes at each site cost the factors little, since most are coupled to few others.
    long pieces = level.nodes.shared.globalCount() / (piecesAreCheap ? CHEAP_PIECES : 1);
    long nodes = Math.max(meshNodes(depth), pieces);
    long start = System.nanoTime();
    int ranks = meshes.at(0).shared().communicator().size();
    boolean coarsest =
        configuration.isCoarsest(depth, meshes.at(depth).splits(), nodes, ranks)
            || (!meshes.isNested(depth + 1) && nodes < Meshes.FEWEST_TO_THIN)
            || !meshes.has(depth + 1);
    if (!coarsest) {
      meshes.at(depth + 1);
    }
    timings.addSince("hierarchy", start);
    return coarsest;
  }

  private long meshNodes(int depth) {
    return meshes.at(depth).shared().globalCount();
  }

  private void addSmoothed(Level level, Level coarser, boolean isLast) {
    int depth = level.depth;
    PatchChoice choice =
        configuration.patches(depth, meshes.at(depth).splits(), isLast, meshNodes(depth + 1));
    int jump = meshes.isNested(depth + choice.jump()) ? choice.jump() : 1;
    Patches patches =
        choice.coverage() == Coverage.NONE
            ? Patches.none(level.nodes)
            : meshes.patches(level, jump);
    boolean[] chosen =
        choice.coverage() == Coverage.ENRICHED
            ? PatchSelection.enriched(patches, coarser)
            : PatchSelection.all(patches);
    double share =
        depth == 0 ? 1 : (double) level.nodes.shared.globalCount() / meshNodes(depth - 1);
    add(level, patches, chosen, jump, configuration.cycles(depth, isLast, share));
  }

  private void add(Level level, Patches patches, boolean[] chosen, int jump, int repeats) {
    Clusters clusters =
        new Clusters(
            configuration.clusters(meshes.at(level.depth).splits()),
            configuration.hardness().largestEntry(),
            threads);
    levels.add(
        new PlannedLevel(level, patches, chosen, jump, clusters, repeats, meshNodes(level.depth)));
  }

  /** From the finest to the one that is solved directly. */
  List<PlannedLevel> levels() {
    return levels;
  }

  CycleShape shape() {
    long nodes = 0;
    long enriched = 0;
    for (PlannedLevel planned : levels) {
      nodes = planned.level().nodes.shared.globalCount();
      enriched += nodes - planned.meshNodes();
    }
    return new CycleShape(levels.size(), nodes, enriched);
  }

  /**
   * The sizes that the summary gives.
   *
   * @param directNodes of the problem that is solved directly
   * @param enrichedNodes that enrichment added, over all scales
   */
  record CycleShape(int scales, long directNodes, long enrichedNodes) {}
}
