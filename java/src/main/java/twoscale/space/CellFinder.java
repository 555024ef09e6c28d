package twoscale.space;

import twoscale.mesh.BoundingBox;
import twoscale.mesh.NearestPoint;
import twoscale.parallel.IntList;

/** Searches this rank's fine cells by position, through the bounds of runs of consecutive cells. */
public final class CellFinder {
  private static final int RUN = 64;

  private final Space space;
  private final BoundingBox[] runs;

  public CellFinder(Space space) {
    this.space = space;
    runs = new BoundingBox[(space.cellCount() + RUN - 1) / RUN];
    space
        .threads()
        .forRanges(
            runs.length,
            (from, to) -> {
              for (int run = from; run < to; run++) {
                runs[run] = bounds(RUN * run, end(run));
              }
            });
  }

  /** The distance to the nearest cell, or infinity if that is farther than the reach. */
  public double distance(double[] position, double reach) {
    double least = Double.POSITIVE_INFINITY;
    for (int run = 0; run < runs.length; run++) {
      if (runs[run].contains(position, Math.min(reach, least))) {
        for (int cell = RUN * run; cell < end(run); cell++) {
          least = Math.min(least, distance(position, cell, Math.min(reach, least)));
        }
      }
    }
    return least <= reach ? least : Double.POSITIVE_INFINITY;
  }

  /** The cells within a distance. */
  public int[] cellsWithin(double[] position, double reach) {
    IntList found = new IntList();
    for (int run = 0; run < runs.length; run++) {
      if (runs[run].contains(position, reach)) {
        for (int cell = RUN * run; cell < end(run); cell++) {
          if (distance(position, cell, reach) <= reach) {
            found.add(cell);
          }
        }
      }
    }
    return found.toArray();
  }

  private double distance(double[] position, int cell, double reach) {
    return bounds(cell, cell + 1).contains(position, reach)
        ? new NearestPoint(position, space.coordinates(), space.cells(), cell).distance()
        : Double.POSITIVE_INFINITY;
  }

  private int end(int run) {
    return Math.min(space.cellCount(), RUN * (run + 1));
  }

  private BoundingBox bounds(int fromCell, int toCell) {
    BoundingBox bounds = new BoundingBox();
    for (int i = 4 * fromCell; i < 4 * toCell; i++) {
      bounds.add(space.coordinates(), space.cells()[i]);
    }
    return bounds;
  }
}
