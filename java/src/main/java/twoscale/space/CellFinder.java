package twoscale.space;

import twoscale.mesh.BoundingBox;
import twoscale.mesh.Element;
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
        ? NearestPoint.in(space.element(), space.coordinates(), space.cellPoints(), cell, position)
            .distance()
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
