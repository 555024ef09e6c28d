package twoscale.mesh;

import org.jspecify.annotations.Nullable;
import twoscale.ResourceException;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;

/**
 * One rank's share of the fine mesh as refinement leaves it, coarse cell by coarse cell, with its
 * points in the order of their making. It covers the whole body: a cell outside the refined zone is
 * its own only fine cell.
 */
public final class FineMesh {
  private final Element element;
  private final FinePoints points;
  private final Closure closure;
  private final Leaves leaves;
  private final @Nullable RegularCells regularCells;
  private final int[] cellParts;
  private final int[] cellPoints;

  /** Refines the cells that {@code cellRanks} gives to this rank. Collective. */
  public FineMesh(
      Mesh coarse,
      Zone zone,
      int[] cellRanks,
      int order,
      Communicator communicator,
      Threads threads) {
    if (coarse.cellCount() > Lattice.MAX_CELLS || zone.levels() > mostLevels(order)) {
      throw new ResourceException(
          "The coarse mesh may have at most "
              + Lattice.MAX_CELLS
              + " cells and the jump at most "
              + mostLevels(order)
              + " levels. Move splits between mesh.refine and refinement.levels.");
    }
    element = new Element(4, order);
    int rank = communicator.rank();
    Dissection dissection = new Dissection(coarse, zone, cellRanks, rank, threads.count());
    cellParts = dissection.parts();
    // A hanging point must lie on its unrefined neighbour, which is straight if it is linear.
    Mesh geometry =
        zone.isUniform() || zone.isAdaptive() || order > 1
            ? coarse
            : Curvature.straightened(coarse, cell -> !zone.isRefined(cell));
    int capacity = communicator.collectively(() -> expectedPoints(zone, dissection.cells()));
    points = new FinePoints(geometry, zone, cellRanks, rank, capacity);
    Refinement refinement = new Refinement(coarse, zone, cellRanks, points, communicator, threads);
    Leaves open = refinement.refine(dissection.cells());
    closure = new Closure(points);
    leaves = zone.isUniform() && !zone.isAdaptive() ? open : closure.close(open, zone, threads);
    regularCells =
        zone.isAdaptive()
            ? new RegularCells(refinement.splitKeys(), open, points, closure.leafStart())
            : null;
    cellPoints =
        order == 1 ? leaves.corners : communicator.collectively(() -> leaves.withMiddles(points));
  }

  /** The deepest jump that the keys can name: the middles of quadratic cells take one level. */
  public static int mostLevels(int order) {
    return Lattice.MAX_LEVELS + 1 - order;
  }

  private int expectedPoints(Zone zone, int[] coarseCells) {
    long cells = 0;
    for (int cell : coarseCells) {
      cells += zone.estimatedFineCells(cell);
    }
    int words = checkedLength(element.size() * cells);
    return (element.order() == 1 ? words / 20 : words / 6) + 64;
  }

  /** An array's length, or a refusal if it is too large. */
  public static int checkedLength(long length) {
    if (length > Integer.MAX_VALUE - 16) {
      throw new ResourceException(
          "One rank's share of the fine mesh is too large for 32-bit indices. Use more ranks.");
    }
    return (int) length;
  }

  public Element element() {
    return element;
  }

  /** Null unless the zone is adaptive. */
  public @Nullable RegularCells regularCells() {
    return regularCells;
  }

  /** Every point that was made. Some may be in no cell. */
  public FinePoints points() {
    return points;
  }

  /** This rank's coarse cells. */
  public int[] coarseCells() {
    return leaves.coarseCells;
  }

  /** The {@link twoscale.linalg.RowSchedule} part of each of {@link #coarseCells}. */
  public int[] cellParts() {
    return cellParts;
  }

  /** Where the fine cells of each of {@link #coarseCells} start, and then where the last end. */
  public int[] cellStart() {
    return leaves.start;
  }

  /** Four points for each cell, in positive order. */
  public int[] corners() {
    return leaves.corners;
  }

  /** The {@link #element}'s points for each cell. For order 1 it is {@link #corners} itself. */
  public int[] cellPoints() {
    return cellPoints;
  }

  /** Whether a point lies on an unrefined cell, and is none of that cell's own. */
  public boolean hangs(int point) {
    return points.is(FinePoints.ON_UNREFINED, point) && points.birth(point) >= element.order();
  }

  /** Whether a point lies on a vertex, edge or face that a cell of another rank has too. */
  public boolean isOnBorder(int point) {
    return points.is(FinePoints.BORDER, point);
  }

  /** One of the four corners of the cell whose centroid this point is. */
  public int cornerAround(int centroid, int corner) {
    return closure.cornerAround(centroid, corner);
  }
}
