package twoscale.solver.auto;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.Couplings;
import twoscale.linalg.GatheredMatrix;
import twoscale.linalg.NodeLists;
import twoscale.linalg.Parcels;
import twoscale.linalg.Prolongation;
import twoscale.linalg.RowSchedule;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.SharedNodes;
import twoscale.parallel.Threads;
import twoscale.space.NestedMesh;

/**
 * Builds the next coarser scale, enriched where its hat functions would tie together pieces that
 * barely hold each other, such as the two lips of a crack.
 *
 * <p>There the solution of the patch problem is, in the limit, a rigid motion of each piece. The
 * vertex is enriched with that limit: its hat function times the indicator of each piece. Unlike a
 * computed solution this holds for every load, so it is frozen from the start.
 */
final class Enrichment {
  /** Grains are given up where they would leave a level more than this share of the nodes above. */
  private static final double LARGEST_SHARE = 0.6;

  private final Meshes meshes;
  private final Threads threads;
  private final double threshold;
  private final double unit;

  /** The grain of each node of the latest level, while grains are kept apart. */
  private int @Nullable [] grains;

  /**
   * Prepares to coarsen.
   *
   * @param threshold as {@link Couplings#label} takes it, or 0 for no enrichment
   * @param unit the size of a typical matrix entry
   * @param grains as {@link Grains} gives them. No piece reaches from one into another
   */
  Enrichment(
      Meshes meshes, Threads threads, double threshold, double unit, int @Nullable [] grains) {
    this.grains = grains;
    this.meshes = meshes;
    this.threads = threads;
    this.threshold = threshold;
    this.unit = unit;
  }

  /** The scale below this one. Collective. */
  Level coarsen(Level finer) {
    int depth = finer.depth + 1;
    if (threshold == 0) {
      return galerkin(finer, meshes.plainNodes(depth), meshes.at(depth).toFiner());
    }
    Patches patches = meshes.supports(finer);
    byte[] pieces = new Couplings(finer.matrix(), unit, threads).label(patches.lists(), threshold);
    if (finer.nodes.shared.communicator().size() > 1) {
      relabelSpanning(finer, patches, pieces);
    }
    return split(finer, patches, pieces);
  }

  /** Has the owner of each patch that spans ranks label it, as a whole. Collective. */
  private void relabelSpanning(Level finer, Patches patches, byte[] pieces) {
    Communicator communicator = finer.nodes.shared.communicator();
    int[][] byOwner = patches.spanningByOwner(patch -> true);
    Parcels parcels = finer.parcels();
    for (int owner = 0; owner < byOwner.length; owner++) {
      if (byOwner[owner].length > 0) {
        int[] nodes = Parcels.union(patches.lists(), byOwner[owner], new IntList());
        parcels.add(owner, nodes, patches.lists(), patches::key, byOwner[owner]);
      }
    }
    GatheredMatrix whole = parcels.deliver();
    byte[] labels = new Couplings(whole.matrix, unit, threads).label(whole.patches, threshold);
    byte[][] answers = communicator.allToAll(whole.bySender(labels));
    NodeLists lists = patches.lists();
    for (int owner = 0; owner < byOwner.length; owner++) {
      int at = 0;
      for (int patch : byOwner[owner]) {
        System.arraycopy(answers[owner], at, pieces, lists.start()[patch], lists.size(patch));
        at += lists.size(patch);
      }
    }
  }

  /** Gives each piece of each patch a node. Collective. */
  private Level split(Level finer, Patches patches, byte[] pieces) {
    NodeLists lists = patches.lists();
    int[] nodeOfEntry = new int[pieces.length];
    IntList sites = new IntList();
    // A piece's label, and above that its grain.
    IntList labels = new IntList();
    int[] ofNodes = grains;
    for (int patch = 0; patch < patches.count(); patch++) {
      int first = sites.size();
      for (int entry = lists.start()[patch]; entry < lists.start()[patch + 1]; entry++) {
        // All of a patch's soft phase is one piece.
        int grain = ofNodes == null ? 0 : ofNodes[lists.nodes()[entry]];
        int label =
            ofNodes != null && grain == 0 ? 0 : pieces[entry] + Couplings.MOST_PIECES * grain;
        int node = first;
        while (node < sites.size() && labels.get(node) != label) {
          node++;
        }
        if (node == sites.size()) {
          sites.add(patch);
          labels.add(label);
        }
        nodeOfEntry[entry] = node;
      }
    }

    // Nodes follow their sites, which are in schedule order already.
    int[] siteOf = sites.toArray();
    int[] parts = new int[siteOf.length];
    long[] keys = new long[siteOf.length];
    boolean[] enrichedSites = new boolean[patches.count()];
    for (int node = 0; node < siteOf.length; node++) {
      enrichedSites[siteOf[node]] |= labels.get(node) % Couplings.MOST_PIECES > 0;
      parts[node] = patches.vertices().parts[siteOf[node]];
      long key = patches.key(siteOf[node]);
      keys[node] =
          labels.get(node) == 0
              ? key
              : KeyIndex.mix(KeyIndex.mix(key) + labels.get(node)) | Long.MIN_VALUE;
    }
    SharedNodes shared =
        SharedNodes.of(
            finer.nodes.shared.communicator(),
            keys,
            keys.length,
            node -> parts[node] == RowSchedule.SHARED,
            node -> patches.vertices().shared.owner(siteOf[node]));
    if (ofNodes != null) {
      grains = null;
      if ((double) shared.globalCount()
          > LARGEST_SHARE * (double) finer.nodes.shared.globalCount()) {
        return split(finer, patches, pieces);
      }
      grains =
          Arrays.stream(labels.toArray()).map(label -> label / Couplings.MOST_PIECES).toArray();
    }
    patches.vertices().shared.any(enrichedSites);
    boolean[] enriched = new boolean[siteOf.length];
    for (int node = 0; node < siteOf.length; node++) {
      enriched[node] = enrichedSites[siteOf[node]];
    }
    Level.Nodes nodes = new Level.Nodes(parts, shared, siteOf, enriched, node -> keys[node]);
    return galerkin(finer, nodes, prolongation(finer, lists, nodeOfEntry, siteOf.length));
  }

  /** The mesh's own interpolation, with each vertex replaced by its node for the row's piece. */
  private Prolongation prolongation(
      Level finer, NodeLists lists, int[] nodeOfEntry, int coarseSize) {
    NestedMesh mesh = meshes.at(finer.depth + 1);
    int[] siteStart = mesh.toFiner().rowStart();
    int[] vertices = mesh.toFiner().columns();
    boolean plain = finer.nodes.sites == null;
    int[] start = plain ? siteStart : new int[finer.nodes.count() + 1];
    float[] weights = plain ? mesh.toFiner().weights() : new float[nodeOfEntry.length];
    int[] columns = new int[nodeOfEntry.length];
    int[] nextEntry = lists.start().clone();
    for (int node = 0, at = 0; node < finer.nodes.count(); node++) {
      int site = finer.nodes.site(node);
      for (int k = siteStart[site]; k < siteStart[site + 1]; k++, at++) {
        columns[at] = nodeOfEntry[nextEntry[vertices[k]]++];
        if (!plain) {
          weights[at] = mesh.toFiner().weights()[k];
          start[node + 1] = at + 1;
        }
      }
    }
    return new Prolongation(coarseSize, start, columns, weights);
  }

  private Level galerkin(Level finer, Level.Nodes nodes, Prolongation p) {
    boolean[] changed = new boolean[nodes.count()];
    int[] start = p.rowStart();
    int[] columns = p.columns();
    boolean[] rows = finer.changed;
    for (int node = 0; node < rows.length; node++) {
      for (int k = start[node]; rows[node] && k < start[node + 1]; k++) {
        changed[columns[k]] = true;
      }
    }
    nodes.shared.any(changed);
    return new Level(
        finer.depth + 1,
        nodes,
        finer.operator.coarsen(p, new RowSchedule(nodes.parts)),
        changed,
        p);
  }
}
