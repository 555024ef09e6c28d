package twoscale.output.report;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.space.Space;

/**
 * A stand-in of bounded size for a distributed mesh of triangles or tetrahedra. A mesh that fits is
 * kept as it is. In a larger one, neighbouring points merge and the simplices that collapse are
 * dropped, which leaves no holes.
 */
final class Sketch {
  /** How many simplices a thread takes at a time. */
  private static final int BLOCK = 1 << 14;

  /** Many short calls reach compiled code sooner than one long loop. */
  private static final int SHORT_RUN = 128;

  private final Communicator communicator;
  private final int[] points;
  private final int[] mergedInto;
  private final int size;
  private final int[] localCorners;
  private final long simplexCount;

  /** What each of the points contributes to the one it is merged into; null if none merge. */
  private final double @Nullable [] shares;

  /**
   * The simplices of one rank.
   *
   * @param corners {@code width} points for each simplex
   * @param weights how strongly each point draws a merged point to itself
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Simplices(Space space, int[] corners, int width, Supplier<float[]> weights) {}

  private Sketch(Simplices source, int[] points, int pointLimit, boolean simplified) {
    this.communicator = source.space().communicator();
    this.points = points;
    mergedInto = new int[source.space().pointCount()];
    if (simplified) {
      PointClusters clusters =
          new PointClusters(communicator, source.space().coordinates(), points, pointLimit);
      clusters.label(mergedInto);
      size = clusters.count();
    } else {
      int first = (int) communicator.exclusiveSum(points.length);
      for (int k = 0; k < points.length; k++) {
        mergedInto[points[k]] = first + k;
      }
      size = (int) communicator.sum((long) points.length);
    }
    localCorners = survivors(source);
    simplexCount = communicator.sum((long) localCorners.length / source.width());
    shares = simplified ? shares(source.weights().get()) : null;
  }

  /** Sketches the simplices, which use exactly these points, within both limits. Collective. */
  static Sketch of(Simplices source, int[] points, int pointLimit, long simplexLimit) {
    boolean tooLarge = source.space().communicator().sum((long) points.length) > pointLimit;
    Sketch sketch = new Sketch(source, points, pointLimit, tooLarge);
    while (sketch.simplexCount > simplexLimit) {
      double share = 0.9 * simplexLimit / sketch.simplexCount;
      sketch = new Sketch(source, points, Math.max(1, (int) (share * sketch.size)), true);
    }
    return sketch;
  }

  /** The number of points, over all ranks. */
  int size() {
    return size;
  }

  long simplexCount() {
    return simplexCount;
  }

  boolean isSimplified() {
    return shares != null;
  }

  /** The corners of each rank's simplices, on rank 0. Collective. */
  int[][] gatherCorners() {
    return communicator.gather(localCorners, 0);
  }

  /** Carries a field with so many values for each fine point over to the sketch. Collective. */
  double[] sample(double[] field, int width) {
    double[] sampled = new double[width * size];
    for (int from = 0; from < points.length; from += SHORT_RUN) {
      addShares(field, width, from, Math.min(points.length, from + SHORT_RUN), sampled);
    }
    communicator.sum(sampled);
    return sampled;
  }

  private void addShares(double[] field, int width, int from, int to, double[] sampled) {
    for (int k = from; k < to; k++) {
      double share = shares == null ? 1 : shares[k];
      for (int c = 0; c < width; c++) {
        sampled[width * mergedInto[points[k]] + c] += share * field[width * points[k] + c];
      }
    }
  }

  /** Collective. */
  private double[] shares(float[] weights) {
    double[] totals = new double[size];
    for (int point : points) {
      totals[mergedInto[point]] += weights[point];
    }
    communicator.sum(totals);
    double[] fractions = new double[points.length];
    for (int k = 0; k < points.length; k++) {
      fractions[k] = weights[points[k]] / totals[mergedInto[points[k]]];
    }
    return fractions;
  }

  private int[] survivors(Simplices source) {
    int[] corners = source.corners();
    int width = source.width();
    int[][] blocks = new int[corners.length / width / BLOCK + 1][];
    source
        .space()
        .threads()
        .forEach(
            blocks.length,
            block -> {
              int from = block * BLOCK * width;
              blocks[block] =
                  survivors(
                      corners, from, from + Math.min(BLOCK * width, corners.length - from), width);
            });
    return concatenate(blocks);
  }

  /** The merged corners of those simplices whose corners still all differ. */
  private int[] survivors(int[] corners, int from, int to, int width) {
    IntList kept = new IntList();
    for (int at = from; at < to; at += width) {
      keepIfDistinct(corners, at, width, kept);
    }
    return kept.toArray();
  }

  private void keepIfDistinct(int[] corners, int at, int width, IntList kept) {
    int a = mergedInto[corners[at]];
    int b = mergedInto[corners[at + 1]];
    int c = mergedInto[corners[at + 2]];
    int d = width == 4 ? mergedInto[corners[at + 3]] : -1;
    if (a != b && a != c && b != c && a != d && b != d && c != d) {
      kept.add(a);
      kept.add(b);
      kept.add(c);
      if (width == 4) {
        kept.add(d);
      }
    }
  }

  /** Joins the parts in order. */
  static int[] concatenate(int[][] parts) {
    int length = 0;
    for (int[] part : parts) {
      length += part.length;
    }
    int[] whole = new int[length];
    int at = 0;
    for (int[] part : parts) {
      System.arraycopy(part, 0, whole, at, part.length);
      at += part.length;
    }
    return whole;
  }
}
