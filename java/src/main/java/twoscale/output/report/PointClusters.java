package twoscale.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import twoscale.parallel.Communicator;

/**
 * Groups the points of all ranks into boxes that hold about equally many, so that a finely meshed
 * zone gets small boxes. The ranks halve the same boxes in step and exchange only counts.
 */
final class PointClusters {
  private static final int BITS_PER_AXIS = 11;
  private static final int INDEX_BITS = 31;

  /** Halving leaves a box about two thirds full, so it may hold this much more than the mean. */
  private static final double HEADROOM = 1.6;

  /** A range of this rank's entries, and the number of points in the box on all ranks. */
  private record Bin(int from, int to, long population) {}

  private final Communicator communicator;

  /** For each point, its position on the Morton curve above its index. */
  private final long[] entries;

  private final List<Bin> clusters = new ArrayList<>();

  /** Groups the given points into at most so many clusters. Collective. */
  PointClusters(Communicator communicator, double[] coordinates, int[] points, int limit) {
    this.communicator = communicator;
    this.entries = encode(coordinates, points);
    long total = communicator.sum((long) points.length);
    double capacity = HEADROOM * total / limit;
    List<Bin> open = List.of(new Bin(0, points.length, total));
    for (int bit = Long.SIZE - 1; bit >= INDEX_BITS && !open.isEmpty(); bit--) {
      open = halve(open, bit, capacity, limit);
    }
    clusters.addAll(open);
  }

  int count() {
    return clusters.size();
  }

  /** Sets the cluster of each grouped point. Clusters have the same numbers on every rank. */
  void label(int[] clusterOfPoint) {
    for (int cluster = 0; cluster < clusters.size(); cluster++) {
      Bin box = clusters.get(cluster);
      for (int k = box.from(); k < box.to(); k++) {
        clusterOfPoint[(int) entries[k] & Integer.MAX_VALUE] = cluster;
      }
    }
  }

  /** Halves each box; returns the halves that are still too full, and keeps the others. */
  private List<Bin> halve(List<Bin> boxes, int bit, double capacity, int limit) {
    int[] middles = new int[boxes.size()];
    long[] lower = new long[boxes.size()];
    for (int k = 0; k < middles.length; k++) {
      middles[k] = partition(entries, boxes.get(k).from(), boxes.get(k).to(), bit);
      lower[k] = (long) middles[k] - boxes.get(k).from();
    }
    communicator.sum(lower);
    List<Bin> open = new ArrayList<>();
    for (int k = 0; k < middles.length; k++) {
      Bin box = boxes.get(k);
      int unvisited = middles.length - k;
      if (clusters.size() + open.size() + unvisited >= limit) {
        clusters.add(box);
      } else {
        file(new Bin(box.from(), middles[k], lower[k]), capacity, open);
        file(new Bin(middles[k], box.to(), box.population() - lower[k]), capacity, open);
      }
    }
    return open;
  }

  private void file(Bin box, double capacity, List<Bin> open) {
    if (box.population() > 0) {
      (box.population() > capacity ? open : clusters).add(box);
    }
  }

  /** Moves the entries whose bit is clear to the front, without a branch, and returns their end. */
  private static int partition(long[] entries, int from, int to, int bit) {
    int middle = from;
    for (int k = from; k < to; k++) {
      long entry = entries[k];
      entries[k] = entries[middle];
      entries[middle] = entry;
      middle += (int) (~entry >>> bit) & 1;
    }
    return middle;
  }

  private long[] encode(double[] coordinates, int[] points) {
    double[] low = new double[3];
    double[] high = new double[3];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    for (int point : points) {
      enclose(coordinates, point, low, high);
    }
    communicator.min(low);
    communicator.max(high);
    // A cube, so that the boxes are not stretched like the body.
    double side = Math.max(high[0] - low[0], Math.max(high[1] - low[1], high[2] - low[2]));
    double scale = ((1 << BITS_PER_AXIS) - 1) / side;
    long[] spread = new long[1 << BITS_PER_AXIS];
    for (int value = 1; value < spread.length; value++) {
      spread[value] = spread[value >> 1] << 3 | (value & 1);
    }
    long[] encoded = new long[points.length];
    for (int k = 0; k < points.length; k++) {
      encoded[k] = entry(coordinates, points[k], low, scale, spread);
    }
    return encoded;
  }

  private static void enclose(double[] coordinates, int point, double[] low, double[] high) {
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], coordinates[3 * point + axis]);
      high[axis] = Math.max(high[axis], coordinates[3 * point + axis]);
    }
  }

  private static long entry(
      double[] coordinates, int point, double[] low, double scale, long[] spread) {
    long code = 0;
    for (int axis = 0; axis < 3; axis++) {
      code |= spread[(int) ((coordinates[3 * point + axis] - low[axis]) * scale)] << axis;
    }
    return code << INDEX_BITS | point;
  }
}
