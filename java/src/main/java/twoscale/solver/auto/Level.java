package twoscale.solver.auto;

import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.Operator;
import twoscale.linalg.Parcels;
import twoscale.linalg.Prolongation;
import twoscale.parallel.SharedNodes;

/**
 * One level of the multigrid cycle on one rank: its unknowns and their operator. Each node sits on
 * a <em>site</em>, a node of a nested mesh; an enriched site has several nodes.
 */
public final class Level {
  /** The nodes, apart from the matrix. */
  static final class Nodes {
    final int[] parts;
    final SharedNodes shared;

    /** Each node's site, or null if they are one and the same. */
    final int @Nullable [] sites;

    /** Whether each node's site is enriched, on any rank; null if {@link #sites} is. */
    final boolean @Nullable [] enriched;

    /** A name for each node that all ranks agree on. */
    final IntToLongFunction keys;

    Nodes(
        int[] parts,
        SharedNodes shared,
        int @Nullable [] sites,
        boolean @Nullable [] enriched,
        IntToLongFunction keys) {
      this.parts = parts;
      this.shared = shared;
      this.sites = sites;
      this.enriched = enriched;
      this.keys = keys;
    }

    int count() {
      return parts.length;
    }

    int site(int node) {
      return sites == null ? node : sites[node];
    }
  }

  /** How many meshes lie between this scale's and the finest. */
  final int depth;

  final Nodes nodes;
  final Operator operator;

  /** The nodes whose rows may differ from the step before, on any rank. */
  final boolean[] changed;

  /** The interpolation from this scale to the next finer one, if there is one. */
  final @Nullable Prolongation toFiner;

  Level(
      int depth,
      Nodes nodes,
      Operator operator,
      boolean[] changed,
      @Nullable Prolongation toFiner) {
    this.depth = depth;
    this.nodes = nodes;
    this.operator = operator;
    this.changed = changed;
    this.toFiner = toFiner;
  }

  /** The entries, for patches and direct solves. */
  BlockMatrix matrix() {
    return operator.rows();
  }

  /** A way to mail parts of this level to other ranks. */
  Parcels parcels() {
    return new Parcels(matrix(), nodes.keys, changed, nodes.shared.communicator());
  }
}
