package twoscale.space;

import java.util.Arrays;
import java.util.function.IntConsumer;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Element;
import twoscale.mesh.NearestPoint;
import twoscale.parallel.IntList;

/**
 * Searches this rank's fine cells by position, through a tree of the bounds of consecutive cells,
 * which lie close together.
 */
public final class CellFinder {
  private static final int RUN = 64;

  private final Space space;
  private final int runs;

  /**
   * A binary tree from index 1. The children of i are 2i and 2i + 1; the last half are the runs.
   */
  private final BoundingBox[] tree;

  public CellFinder(Space space) {
    this.space = space;
    runs = (space.cellCount() + RUN - 1) / RUN;
    tree = new BoundingBox[2 * runs];
    space
        .threads()
        .forRanges(
            runs,
            (from, to) -> {
              for (int run = from; run < to; run++) {
                tree[runs + run] = bounds(RUN * run, end(run));
              }
            });
    for (int box = runs - 1; box > 0; box--) {
      tree[box] = new BoundingBox();
      tree[box].add(tree[2 * box]);
      tree[box].add(tree[2 * box + 1]);
    }
  }

  /** The distance to the nearest cell, or infinity if that is farther than the reach. */
  public double distance(double[] position, double reach) {
    // The cells whose bounds hold the position come first, and leave little to search.
    double least = nearest(position, Math.min(reach, nearest(position, 0)));
    return least <= reach ? least : Double.POSITIVE_INFINITY;
  }

  /** The cells within a distance, ascending. */
  public int[] cellsWithin(double[] position, double reach) {
    IntList found = new IntList();
    visit(
        1,
        position,
        reach,
        cell -> {
          if (distance(position, cell) <= reach) {
            found.add(cell);
          }
        });
    int[] cells = found.toArray();
    Arrays.sort(cells);
    return cells;
  }

  private double nearest(double[] position, double margin) {
    double[] least = {Double.POSITIVE_INFINITY};
    visit(1, position, margin, cell -> least[0] = Math.min(least[0], distance(position, cell)));
    return least[0];
  }

  /** Visits the cells below a box of the tree whose bounds come within a margin of a position. */
  private void visit(int box, double[] position, double margin, IntConsumer visitor) {
    if (runs == 0 || !tree[box].contains(position, margin)) {
      return;
    }
    if (box < runs) {
      visit(2 * box, position, margin, visitor);
      visit(2 * box + 1, position, margin, visitor);
      return;
    }
    for (int cell = RUN * (box - runs); cell < end(box - runs); cell++) {
      if (bounds(cell, cell + 1).contains(position, margin)) {
        visitor.accept(cell);
      }
    }
  }

  private double distance(double[] position, int cell) {
    return NearestPoint.in(space.element(), space.coordinates(), space.cellPoints(), cell, position)
        .distance();
  }

  private int end(int run) {
    return Math.min(space.cellCount(), RUN * (run + 1));
  }

  private BoundingBox bounds(int fromCell, int toCell) {
    BoundingBox bounds = new BoundingBox();
    for (int i = 4 * fromCell; i < 4 * toCell; i++) {
      bounds.add(space.coordinates(), space.cells()[i]);
    }
    for (int cell = fromCell; space.order() > 1 && cell < toCell; cell++) {
      addBulges(cell, bounds);
    }
    return bounds;
  }

  /** A curved cell lies between its corners and the points twice as far out as its middles. */
  private void addBulges(int cell, BoundingBox bounds) {
    Element element = space.element();
    double[] xyz = space.coordinates();
    int[] points = space.cellPoints();
    int start = element.size() * cell;
    double[] outer = new double[3];
    for (int k = 4; k < element.size(); k++) {
      for (int axis = 0; axis < 3; axis++) {
        double ends =
            xyz[3 * points[start + element.end(k, 0)] + axis]
                + xyz[3 * points[start + element.end(k, 1)] + axis];
        outer[axis] = 2 * xyz[3 * points[start + k] + axis] - 0.5 * ends;
      }
      bounds.add(outer, 0);
    }
  }
}
