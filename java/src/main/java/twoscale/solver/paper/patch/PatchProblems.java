package twoscale.solver.paper.patch;

import java.util.LinkedHashMap;
import java.util.Map;
import twoscale.Progress;
import twoscale.elasticity.FineSystem;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.PatchCholesky.Precision;
import twoscale.model.Option;
import twoscale.model.SolverOptions;
import twoscale.parallel.SharedNodes;
import twoscale.solver.paper.sequencing.Variant;
import twoscale.space.Space;

/**
 * The fine-scale problems: one for each enriched vertex, on the nodes where its hat function is
 * positive.
 *
 * <p>The paper solves each with the current field imposed on the patch's boundary. That solution is
 * the current field plus the patch's response to the residual, which is what this class computes.
 */
public final class PatchProblems implements AutoCloseable {
  /** Smaller factors take no time worth saving. */
  private static final double LEAST_MIXED_ENTRIES = 1e7;

  private final FineSystem system;
  private final HatFunctions hats;
  private final SharedNodes sharedHats;
  private final PatchLayout layout;
  private final ScheduledPatches scheduled;
  private final GatheredPatches gathered;
  private boolean factorized;

  /** Lays out and schedules the patches. Collective. */
  public PatchProblems(
      FineSystem system, HatFunctions hats, SolverOptions options, Progress progress) {
    this.system = system;
    this.hats = hats;
    Space space = system.space();
    long[] vertices = new long[hats.count()];
    for (int hat = 0; hat < vertices.length; hat++) {
      vertices[hat] = hats.vertex(hat);
    }
    sharedHats =
        SharedNodes.of(
            space.communicator(),
            vertices,
            vertices.length,
            hat -> space.shared().isShared(space.nodeOfVertex(hats.vertex(hat))));
    int limit = options.integer(Option.MAX_DISTRIBUTED_PATCHES);
    layout = PatchLayout.of(space, options.choice(Option.PATCH_SCHEME), limit);
    if (layout.overLimit() > 0) {
      progress.notice(
          layout.overLimit()
              + " patches that span ranks are each solved by one owner, so that no rank has more"
              + " than solver.maxDistributedPatches ("
              + limit
              + ") distributed ones.");
    }
    Variant variant = Variant.valueOf(options.choice(Option.SEQUENCING));
    Precision precision = precision(options.choice(Option.PATCH_PRECISION), layout.entries());
    scheduled = new ScheduledPatches(space, hats, layout.scheduled(), variant, precision);
    gathered = new GatheredPatches(space, hats, layout.gathered(), precision);
  }

  private static Precision precision(String choice, double entries) {
    boolean mixed = choice.equals("auto") ? entries >= LEAST_MIXED_ENTRIES : choice.equals("mixed");
    return mixed ? Precision.ACCURATE : Precision.DOUBLE;
  }

  /** How many patches there are over all ranks. */
  public long count() {
    return layout.total();
  }

  /** Factorizes the patches whose matrix has changed, and returns how many in all. Collective. */
  public long factorizeChanged() {
    if (factorized && !system.matrixChanged()) {
      return 0;
    }
    boolean[] marked = new boolean[hats.count()];
    for (int hat = 0; hat < marked.length; hat++) {
      marked[hat] =
          system.space().zone().isEnriched(hats.vertex(hat))
              && (!factorized || hasChangedNode(hat));
    }
    sharedHats.any(marked);
    long count = 0;
    for (int hat = 0; hat < marked.length; hat++) {
      count += marked[hat] && sharedHats.owns(hat) ? 1 : 0;
    }
    factorized = false;
    BlockMatrix matrix = system.matrix().local().rows();
    gathered.factorize(matrix, marked, () -> scheduled.factorize(matrix, marked));
    factorized = true;
    return sharedHats.communicator().sum(count);
  }

  private boolean hasChangedNode(int hat) {
    boolean[] changed = system.changedNodes();
    for (int entry = hats.start(hat); entry < hats.start(hat + 1); entry++) {
      if (changed[hats.node(entry)]) {
        return true;
      }
    }
    return false;
  }

  /**
   * Computes each patch's response to the residual. Collective.
   *
   * @param responses a patch field; the entries of vertices that are not enriched are left alone
   */
  public void solve(double[] residual, double[] responses) {
    gathered.solve(residual, responses, () -> scheduled.solve(residual, responses));
  }

  /** The counts of the schedule and of the one-owner scheme. */
  public Map<String, Number> statistics() {
    Map<String, Number> statistics = new LinkedHashMap<>(scheduled.statistics());
    statistics.put("gatheredPatches", layout.gatheredTotal());
    return statistics;
  }

  /** Frees the factors and the communicators. Collective. */
  @Override
  public void close() {
    scheduled.close();
    gathered.close();
  }
}
