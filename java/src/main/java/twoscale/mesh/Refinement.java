package twoscale.mesh;

import java.util.Arrays;
import java.util.stream.LongStream;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.Mailbox;
import twoscale.parallel.Threads;

/**
 * Splits a rank's cells down to the target or by the plan, and grades the rest by the rule of one
 * hanging node an edge. The result is the coarsest mesh that obeys the rule, so it is the same for
 * any partition.
 */
final class Refinement {
  /** In an adaptive zone, a leaf with so many split edges is split rather than cut up badly. */
  private static final int CROWDED_EDGES = 5;

  private final Mesh coarse;
  private final Zone zone;
  private final int[] cellRanks;
  private final FinePoints points;
  private final Communicator communicator;
  private final Threads threads;
  private final KeyIndex borderPoints = new KeyIndex();
  private final LongStream.Builder splitKeys = LongStream.builder();
  private int pointsAnnounced;

  Refinement(
      Mesh coarse,
      Zone zone,
      int[] cellRanks,
      FinePoints points,
      Communicator communicator,
      Threads threads) {
    this.coarse = coarse;
    this.zone = zone;
    this.cellRanks = cellRanks;
    this.points = points;
    this.communicator = communicator;
    this.threads = threads;
  }

  /** The leaves, not yet closed. Collective. */
  Leaves refine(int[] coarseCells) {
    RefinementPlan plan = zone.plan();
    KeyIndex marks = plan == null ? null : plan.dealtTo(cellRanks, communicator);
    Leaves leaves =
        communicator.collectively(
            () -> {
              Leaves whole = Leaves.of(coarseCells, points);
              return marks == null ? splitTouched(whole) : splitPlanned(whole, marks);
            });
    if (zone.isUniform()) {
      return leaves;
    }
    while (true) {
      exchangeBorderPoints();
      // A leaf whose children would be the finest has no neighbour that is finer than they.
      int deepest = zone.levels() - (zone.isAdaptive() ? 1 : 2);
      int[] marked = mark(leaves, 0, deepest, this::breaksRule);
      if (!communicator.any(marked.length > 0)) {
        return leaves;
      }
      leaves = split(leaves, marked);
    }
  }

  /** In an adaptive zone, the keys of the cells that {@link #refine} has split. Call it once. */
  long[] splitKeys() {
    return splitKeys.build().toArray();
  }

  private Leaves split(Leaves leaves, int[] marked) {
    for (int i = 0; zone.isAdaptive() && i < marked.length; i++) {
      int cell = leaves.coarseCells[leaves.coarseIndex(marked[i])];
      splitKeys.add(leaves.key(cell, marked[i], points));
    }
    return leaves.split(marked, points);
  }

  private Leaves splitPlanned(Leaves coarseLeaves, KeyIndex marks) {
    Leaves leaves = coarseLeaves;
    // For each leaf of the newest level, the splits that its parent's mark leaves to it; else -1.
    int[] inherited = new int[leaves.count()];
    for (int level = 0; level < zone.levels(); level++) {
      IntList marked = new IntList();
      IntList next = new IntList();
      for (int k = 0; k < leaves.coarseCells.length; k++) {
        for (int leaf = leaves.start[k]; leaf < leaves.start[k + 1]; leaf++) {
          int splits = inherited[leaf];
          if (splits >= 0) {
            splits = Math.max(splits, marks.get(leaves.key(leaves.coarseCells[k], leaf, points)));
          }
          if (splits > 0) {
            marked.add(leaf);
          }
          for (int child = splits > 0 ? 8 : 1; child > 0; child--) {
            next.add(Math.max(-1, splits - 1));
          }
        }
      }
      leaves = split(leaves, marked.toArray());
      inherited = next.toArray();
    }
    return leaves;
  }

  private Leaves splitTouched(Leaves coarseLeaves) {
    Leaves leaves = coarseLeaves;
    Target target = zone.target();
    for (int level = 0; level < zone.levels(); level++) {
      int depth = level;
      int[] marked;
      if (target == null) {
        marked = new int[leaves.count()];
        Arrays.setAll(marked, leaf -> leaf);
      } else {
        marked =
            mark(
                leaves,
                depth,
                depth,
                (all, cell, leaf, ten) ->
                    zone.isRefined(cell)
                        && (depth == 0 || touched(target, all, cell, leaf, depth)));
      }
      leaves = split(leaves, marked);
    }
    if (target != null) {
      target.forget();
    }
    return leaves;
  }

  @FunctionalInterface
  private interface LeafTest {
    boolean test(Leaves leaves, int coarseCell, int leaf, int[] scratch);
  }

  /** Lists those of the refined zone's leaves with a depth in a closed range that pass a test. */
  private int[] mark(Leaves leaves, int least, int deepest, LeafTest test) {
    return threads.list(
        leaves.coarseCells.length,
        (from, to, marked) -> {
          int[] scratch = new int[10];
          for (int k = from; k < to; k++) {
            int cell = leaves.coarseCells[k];
            int end = zone.conforms(cell) ? leaves.start[k + 1] : 0;
            for (int leaf = leaves.start[k]; leaf < end; leaf++) {
              int depth = leaves.depths[leaf];
              if (depth >= least && depth <= deepest && test.test(leaves, cell, leaf, scratch)) {
                marked.add(leaf);
              }
            }
          }
        });
  }

  private boolean touched(Target target, Leaves leaves, int cell, int leaf, int depth) {
    int supports = 0;
    for (int corner = 0; corner < 4; corner++) {
      int point = leaves.corners[4 * leaf + corner];
      supports |=
          Lattice.support(points.lattice().positionIn(cell, points.key(point))) << (4 * corner);
    }
    double[] corners = Tetrahedron.corners(points.coordinates(), leaves.corners, leaf);
    return target.touches(cell, corners, supports, zone.levels() - depth);
  }

  /** Whether a neighbour has split an edge that only this leaf's children would have. */
  private boolean breaksRule(Leaves leaves, int cell, int leaf, int[] ten) {
    int edges = Integer.bitCount(leaves.splitEdges(leaf, points, ten));
    if (edges == 0 || (zone.isAdaptive() && edges >= CROWDED_EDGES)) {
      return edges > 0;
    }
    for (int point = 4; point < 10; point++) {
      if (ten[point] < 0) {
        continue;
      }
      if (points.find(ten[point], ten[RegularSplit.end(point, 0)]) >= 0
          || points.find(ten[point], ten[RegularSplit.end(point, 1)]) >= 0) {
        return true;
      }
      for (int other = 4; other < point; other++) {
        if (ten[other] >= 0 && points.find(ten[point], ten[other]) >= 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** Tells the ranks around each coarse edge and face about its new points. Collective. */
  private void exchangeBorderPoints() {
    Mailbox mail = new Mailbox(communicator);
    for (int point = pointsAnnounced; point < points.count(); point++) {
      if (points.is(FinePoints.BORDER, point)) {
        borderPoints.put(points.key(point), point);
        if (points.birth(point) > 0) {
          announce(point, mail);
        }
      }
    }
    // A sender lists parents before their children, so each edge's ends are known when it comes.
    for (long[] words : mail.deliver()) {
      for (int i = 0; i < words.length; i += 3) {
        int a = borderPoints.get(words[i + 1]);
        int b = borderPoints.get(words[i + 2]);
        int point = points.middle((int) words[i], a, b);
        borderPoints.put(points.key(point), point);
      }
    }
    pointsAnnounced = points.count();
  }

  private void announce(int point, Mailbox mail) {
    long key = points.key(point);
    int[] vertices = new int[4];
    int count =
        points
            .lattice()
            .vertices(Lattice.cell(key), Lattice.support(Lattice.position(key)), vertices);
    IntList told = new IntList();
    told.add(communicator.rank());
    for (int cell = Lattice.cell(key);
        cell >= 0;
        cell = coarse.topology().nextCellWith(vertices, count, cell)) {
      if (!told.contains(cellRanks[cell])) {
        told.add(cellRanks[cell]);
        mail.add(cellRanks[cell], cell);
        mail.add(cellRanks[cell], points.key(points.parent(point, 0)));
        mail.add(cellRanks[cell], points.key(points.parent(point, 1)));
      }
    }
  }
}
