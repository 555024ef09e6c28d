package twoscale.solver.paper.coarse;

import java.util.Arrays;
import twoscale.elasticity.FineSystem;
import twoscale.parallel.SharedNodes;
import twoscale.solver.paper.patch.HatFunctions;
import twoscale.space.ConstraintMap;
import twoscale.space.Space;

/**
 * The interpolation from coarse to fine unknowns, the paper's T.
 *
 * <p>Each hat function gives a <i>classical</i> coarse node, whose three columns are the hat
 * itself. An enriched one also gives an <i>enriched</i> node, whose column for each component is
 * the hat times that component of the patch's solution less its value at the vertex. Every column
 * is zero on prescribed fine components.
 */
public final class CoarseBasis {
  private final FineSystem system;
  private final Space space;
  private final HatFunctions hats;
  private final int[] nodeStart;
  private final SharedNodes shared;
  private final double[] enrichment;

  /** Which fine nodes this rank counts in a sum over all ranks. */
  private final boolean[] owned;

  /** Creates the basis, with a zero enrichment. Collective. */
  public CoarseBasis(FineSystem system, HatFunctions hats) {
    this.system = system;
    this.hats = hats;
    space = system.space();
    nodeStart = new int[hats.count() + 1];
    long[] keys = new long[2 * hats.count()];
    int count = 0;
    for (int hat = 0; hat < hats.count(); hat++) {
      keys[count++] = 2L * hats.vertex(hat);
      if (space.zone().isEnriched(hats.vertex(hat))) {
        keys[count++] = 2L * hats.vertex(hat) + 1;
      }
      nodeStart[hat + 1] = count;
    }
    shared =
        SharedNodes.of(
            space.communicator(),
            Arrays.copyOf(keys, count),
            count,
            node -> space.shared().isShared(space.nodeOfVertex((int) (keys[node] / 2))));
    enrichment = new double[3 * hats.entryCount()];
    owned = new boolean[space.nodeCount()];
    for (int node = 0; node < owned.length; node++) {
      owned[node] = space.shared().owns(node);
    }
  }

  /** Sets the enriched columns to zero. */
  public void clearEnrichment() {
    Arrays.fill(enrichment, 0);
  }

  /**
   * Builds the enriched columns from the patch solutions.
   *
   * @param responses the patch field that each patch adds to the solution
   */
  public void enrich(double[] solution, double[] responses) {
    space
        .threads()
        .forRanges(
            hats.count(),
            (from, to) -> {
              for (int hat = from; hat < to; hat++) {
                if (enrichedNode(hat) >= 0) {
                  enrich(hat, solution, responses);
                }
              }
            });
  }

  private void enrich(int hat, double[] solution, double[] responses) {
    int centre = 3 * fineNode(hat);
    int centreEntry = 3 * hats.entry(hat, fineNode(hat));
    // Prescribed values are part of the patch's solution, although the solver's vectors omit them.
    ConstraintMap prescribed = system.constraints();
    double x = solution[centre] + prescribed.value(centre);
    double y = solution[centre + 1] + prescribed.value(centre + 1);
    double z = solution[centre + 2] + prescribed.value(centre + 2);
    double dx = responses[centreEntry];
    double dy = responses[centreEntry + 1];
    double dz = responses[centreEntry + 2];
    for (int entry = hats.start(hat), end = hats.start(hat + 1); entry < end; entry++) {
      int i = 3 * hats.node(entry);
      int at = 3 * entry;
      double weight = hats.weight(entry);
      enrichment[at] = weight * ((solution[i] - x) + (responses[at] - dx));
      enrichment[at + 1] = weight * ((solution[i + 1] - y) + (responses[at + 1] - dy));
      enrichment[at + 2] = weight * ((solution[i + 2] - z) + (responses[at + 2] - dz));
    }
  }

  /**
   * Adds the patches' responses to a solution, each weighted by its hat function. The result is the
   * field whose enriched unknowns are 1 and whose classical ones are the patch solutions at their
   * vertices.
   */
  public void blend(double[] responses, double[] solution) {
    space
        .threads()
        .forRanges(space.nodeCount(), (from, to) -> blend(responses, solution, from, to));
  }

  private void blend(double[] responses, double[] solution, int from, int to) {
    for (int node = from; node < to; node++) {
      double x = 0, y = 0, z = 0;
      for (int slot = hats.firstSlot(node), end = hats.firstSlot(node + 1); slot < end; slot++) {
        int entry = hats.entryInSlot(slot);
        double weight = hats.weight(entry);
        x += weight * responses[3 * entry];
        y += weight * responses[3 * entry + 1];
        z += weight * responses[3 * entry + 2];
      }
      solution[3 * node] += x;
      solution[3 * node + 1] += y;
      solution[3 * node + 2] += z;
    }
  }

  /** Adds the interpolation of the values that are prescribed at coarse vertices. */
  public void addPrescribedVertices(double[] solution) {
    double[] coarse = new double[3 * shared.nodeCount()];
    double[] prescribed = system.constraints().values();
    for (int hat = 0; hat < hats.count(); hat++) {
      System.arraycopy(prescribed, 3 * fineNode(hat), coarse, 3 * classicalNode(hat), 3);
    }
    addInterpolated(coarse, solution);
  }

  /** Adds T times a consistent coarse vector to a fine one. */
  void addInterpolated(double[] coarse, double[] fine) {
    space
        .threads()
        .forRanges(space.nodeCount(), (from, to) -> addInterpolated(coarse, fine, from, to));
  }

  private void addInterpolated(double[] coarse, double[] fine, int from, int to) {
    byte[] fixed = system.constraints().fixed();
    for (int node = from; node < to; node++) {
      double x = 0, y = 0, z = 0;
      for (int slot = hats.firstSlot(node), end = hats.firstSlot(node + 1); slot < end; slot++) {
        int entry = hats.entryInSlot(slot);
        int hat = hats.hatInSlot(slot);
        double weight = hats.weight(entry);
        int classical = 3 * classicalNode(hat);
        x += weight * coarse[classical];
        y += weight * coarse[classical + 1];
        z += weight * coarse[classical + 2];
        int enriched = 3 * enrichedNode(hat);
        if (enriched >= 0) {
          x += enrichment[3 * entry] * coarse[enriched];
          y += enrichment[3 * entry + 1] * coarse[enriched + 1];
          z += enrichment[3 * entry + 2] * coarse[enriched + 2];
        }
      }
      fine[3 * node] += (fixed[node] & 1) == 0 ? x : 0;
      fine[3 * node + 1] += (fixed[node] & 2) == 0 ? y : 0;
      fine[3 * node + 2] += (fixed[node] & 4) == 0 ? z : 0;
    }
  }

  /** The transpose of T times consistent forces that are zero where prescribed. Collective. */
  double[] restrict(double[] forces) {
    double[] coarse = new double[3 * shared.nodeCount()];
    space
        .threads()
        .forRanges(
            hats.count(),
            (from, to) -> {
              for (int hat = from; hat < to; hat++) {
                restrict(hat, forces, coarse);
              }
            });
    shared.sum(coarse, 3);
    return coarse;
  }

  private void restrict(int hat, double[] forces, double[] coarse) {
    double x = 0, y = 0, z = 0;
    double enrichedX = 0, enrichedY = 0, enrichedZ = 0;
    for (int entry = hats.start(hat), end = hats.start(hat + 1); entry < end; entry++) {
      if (owned[hats.node(entry)]) {
        int i = 3 * hats.node(entry);
        double weight = hats.weight(entry);
        x += weight * forces[i];
        y += weight * forces[i + 1];
        z += weight * forces[i + 2];
        enrichedX += enrichment[3 * entry] * forces[i];
        enrichedY += enrichment[3 * entry + 1] * forces[i + 1];
        enrichedZ += enrichment[3 * entry + 2] * forces[i + 2];
      }
    }
    set(coarse, classicalNode(hat), x, y, z);
    if (enrichedNode(hat) >= 0) {
      set(coarse, enrichedNode(hat), enrichedX, enrichedY, enrichedZ);
    }
  }

  private static void set(double[] vector, int node, double x, double y, double z) {
    vector[3 * node] = x;
    vector[3 * node + 1] = y;
    vector[3 * node + 2] = z;
  }

  /** Whether a component of a hat's vertex is prescribed, and so is no coarse unknown. */
  boolean isPrescribed(int hat, int component) {
    return (system.constraints().fixed()[fineNode(hat)] >> component & 1) != 0;
  }

  int classicalNode(int hat) {
    return nodeStart[hat];
  }

  /** The hat's enriched node, or -1. */
  int enrichedNode(int hat) {
    return nodeStart[hat + 1] - nodeStart[hat] == 2 ? nodeStart[hat] + 1 : -1;
  }

  /** The enriched columns as a patch field. Its values on prescribed components mean nothing. */
  double[] enrichment() {
    return enrichment;
  }

  HatFunctions hats() {
    return hats;
  }

  /** The coarse nodes. */
  SharedNodes shared() {
    return shared;
  }

  private int fineNode(int hat) {
    return space.nodeOfVertex(hats.vertex(hat));
  }
}
