package twoscale.mesh;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;

/**
 * The coarse cells that are refined, known to every rank. As in the paper, it is the union of the
 * patches that the target touches, and every vertex of a refined cell is enriched.
 *
 * <p>An <em>adaptive</em> zone has no border: any cell is graded or cut as its neighbours need, so
 * no point hangs, and a {@link RefinementPlan} can go on from it.
 */
public final class Zone {
  /** The deepest jump that a key can name. */
  public static final int MAX_LEVELS = Lattice.MAX_LEVELS;

  /** A whole coarse cell's corners, in the form that {@link Target} takes. */
  static final int WHOLE_CELL = 0x8421;

  /** What grading and closing make of an untouched piece beside touched ones, on average. */
  private static final int CELLS_PER_CLOSED_PIECE = 5;

  private static final int CELLS_PER_GRADED_PIECE = 12;

  /** The fine cells for each regular one of a plan, on average. */
  private static final double CELLS_PER_PLANNED_CELL = 1.5;

  private final int levels;
  private final @Nullable Target target;
  private final @Nullable RefinementPlan plan;
  private final boolean adaptive;

  /** Of each coarse cell; empty in a uniform zone. */
  private final long[] fineCells;

  private final boolean[] enriched;

  private Zone(Mesh coarse, int levels, @Nullable Target target, long[] fineCells) {
    this(coarse, levels, target, null, false, fineCells);
  }

  private Zone(
      Mesh coarse,
      int levels,
      @Nullable Target target,
      @Nullable RefinementPlan plan,
      boolean adaptive,
      long[] fineCells) {
    this.plan = plan;
    this.adaptive = adaptive;
    this.levels = levels;
    this.target = target;
    this.fineCells = fineCells;
    enriched = isUniform() ? new boolean[0] : verticesOfSplitCells(coarse, fineCells);
  }

  /** Every cell split {@code levels} times. */
  public static Zone everywhere(Mesh coarse, int levels) {
    return new Zone(coarse, levels, null, new long[0]);
  }

  /** The cells around a target. Collective. */
  public static Zone touching(
      Mesh coarse, int levels, Target target, Communicator communicator, Threads threads) {
    if (levels == 0) {
      return everywhere(coarse, 0);
    }
    long[] fineCells = new long[coarse.cellCount()];
    int ranks = communicator.size();
    int rank = communicator.rank();
    communicator.collectively(
        () ->
            threads.forEach(
                (fineCells.length - rank + ranks - 1) / ranks,
                k ->
                    fineCells[rank + k * ranks] = count(coarse, rank + k * ranks, target, levels)));
    communicator.sum(fineCells);
    boolean[] covering = verticesOfSplitCells(coarse, fineCells);
    for (int cell = 0; cell < fineCells.length; cell++) {
      int corners = 0;
      for (int corner = 0; corner < 4; corner++) {
        corners += covering[coarse.vertex(cell, corner)] ? 1 : 0;
      }
      long graded = levels > 1 && corners > 1 ? 8L * corners : 8;
      fineCells[cell] = Math.max(fineCells[cell], corners > 0 ? graded : 1);
    }
    return new Zone(coarse, levels, target, fineCells);
  }

  /** The adaptive zone of a plan. Collective. */
  public static Zone planned(Mesh coarse, RefinementPlan plan, Communicator communicator) {
    long[] fineCells = plan.addedCells(coarse, communicator);
    Arrays.setAll(fineCells, cell -> 1 + (long) (CELLS_PER_PLANNED_CELL * fineCells[cell]));
    return new Zone(coarse, plan.levels(communicator), null, plan, true, fineCells);
  }

  /** The same splits, as the start of adaptive refinement. */
  public Zone adaptive(Mesh coarse) {
    return new Zone(coarse, levels, target, plan, true, fineCells);
  }

  private static boolean[] verticesOfSplitCells(Mesh coarse, long[] fineCells) {
    boolean[] vertices = new boolean[coarse.vertexCount()];
    for (int cell = 0; cell < fineCells.length; cell++) {
      for (int corner = 0; fineCells[cell] > 1 && corner < 4; corner++) {
        vertices[coarse.vertex(cell, corner)] = true;
      }
    }
    return vertices;
  }

  private static long count(Mesh coarse, int cell, Target target, int levels) {
    double[] corners = coarse.corners(cell);
    return target.touches(cell, corners, WHOLE_CELL, levels)
        ? countTouched(target, cell, corners, WHOLE_CELL, levels)
        : 1;
  }

  private static long countTouched(
      Target target, int cell, double[] corners, int supports, int splitsLeft) {
    if (splitsLeft == 1) {
      return 8;
    }
    double[] xyz = RegularSplit.tenPoints(corners);
    int diagonal = RegularSplit.diagonal(xyz);
    long count = 0;
    for (int child = 0; child < 8; child++) {
      int childSupports = 0;
      for (int corner = 0; corner < 4; corner++) {
        int point = RegularSplit.point(diagonal, child, corner);
        int ends =
            (supports >> (4 * RegularSplit.end(point, 0)))
                | (supports >> (4 * RegularSplit.end(point, 1)));
        childSupports |= (ends & 15) << (4 * corner);
      }
      double[] piece = RegularSplit.child(xyz, diagonal, child);
      if (target.touches(cell, piece, childSupports, splitsLeft - 1)) {
        count += countTouched(target, cell, piece, childSupports, splitsLeft - 1);
      } else {
        count += splitsLeft == 2 ? CELLS_PER_CLOSED_PIECE : CELLS_PER_GRADED_PIECE;
      }
    }
    return count;
  }

  /** The jump from the coarse cells to the finest. */
  public int levels() {
    return levels;
  }

  /** Whether every cell is split {@link #levels} times. */
  public boolean isUniform() {
    return target == null && plan == null;
  }

  public boolean isAdaptive() {
    return adaptive;
  }

  /** Whether a cell is graded and cut to conform to its neighbours. */
  boolean conforms(int cell) {
    return adaptive || isRefined(cell);
  }

  @Nullable RefinementPlan plan() {
    return plan;
  }

  public boolean isRefined(int cell) {
    return estimatedFineCells(cell) > 1;
  }

  public boolean isEnriched(int vertex) {
    return isUniform() ? levels > 0 : enriched[vertex];
  }

  /** Exact for uniform refinement; otherwise the graded and closing cells are guessed. */
  public long estimatedFineCells(int cell) {
    return isUniform() ? 1L << (3 * levels) : fineCells[cell];
  }

  @Nullable Target target() {
    return target;
  }
}
