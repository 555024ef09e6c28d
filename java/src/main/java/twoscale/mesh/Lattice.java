package twoscale.mesh;

import twoscale.parallel.SharedNodes;

/**
 * Names every possible fine point by a key that does not depend on the partition.
 *
 * <p>A point's <em>position</em> in a coarse cell is its barycentric weights, as four 16-bit whole
 * numbers that sum to 2048. Its <em>key</em> is the lowest coarse cell that contains it (27 bits)
 * and its last three weights in that cell (12 bits each). Saved states hold these keys.
 */
public final class Lattice {
  /** The centroid of a closing cell needs one more bit than the finest midpoint. */
  static final int MAX_LEVELS = 10;

  static final int MAX_CELLS = 1 << 27;
  static final int ONE = 1 << (MAX_LEVELS + 1);

  private final Ints cells;
  private final Topology topology;

  public Lattice(Mesh coarse) {
    cells = coarse.cellVertices;
    topology = coarse.topology();
  }

  /** The lowest coarse cell that contains the point. */
  static int cell(long key) {
    return (int) (key >>> 36);
  }

  /** The rank where the holders of a key meet: that of its cell, if it names a point. */
  public static int home(long key, int[] cellRanks, int ranks) {
    int cell = cell(key);
    return cell < cellRanks.length ? cellRanks[cell] : SharedNodes.anyHome(key, ranks);
  }

  /** The point's position in the lowest coarse cell that contains it. */
  static long position(long key) {
    long second = (key >>> 24) & 4095;
    long third = (key >>> 12) & 4095;
    long fourth = key & 4095;
    return (ONE - second - third - fourth) | second << 16 | third << 32 | fourth << 48;
  }

  /** How many splits made the regular cell that has this centroid. */
  static int depthOfCentroid(long key) {
    // The sum of its corners is an odd multiple of its edge in at least one weight.
    return MAX_LEVELS - 1 - Long.numberOfTrailingZeros((key | key >>> 12 | key >>> 24) & 4095);
  }

  public static int weight(long position, int corner) {
    return (int) (position >>> (16 * corner)) & 0xFFFF;
  }

  /** The corners with a positive weight, as four bits. */
  static int support(long position) {
    int bits = 0;
    for (int corner = 0; corner < 4; corner++) {
      bits |= Math.min(1, weight(position, corner)) << corner;
    }
    return bits;
  }

  /** The key of a point, given the lowest cell that contains it and its position there. */
  static long key(int lowestCell, long position) {
    return (long) lowestCell << 36
        | (long) weight(position, 1) << 24
        | (long) weight(position, 2) << 12
        | weight(position, 3);
  }

  public long keyOfVertex(int vertex) {
    int first = topology.firstCorner(vertex);
    return key(first / 4, (long) ONE << (16 * (first % 4)));
  }

  /** The position of a point in any coarse cell that contains it. */
  public long positionIn(int cell, long key) {
    return moved(position(key), cell(key), cell);
  }

  /** A position in one coarse cell, as a position in another that contains the point too. */
  long moved(long position, int from, int to) {
    if (from == to) {
      return position;
    }
    long result = 0;
    for (int corner = 0; corner < 4; corner++) {
      long weight = weight(position, corner);
      if (weight != 0) {
        result |= weight << (16 * topology.corner(to, cells.get(4 * from + corner)));
      }
    }
    return result;
  }

  /** Lists the vertices at some corners of a cell, and returns their number. */
  int vertices(int cell, int support, int[] vertices) {
    int count = 0;
    for (int corner = 0; corner < 4; corner++) {
      if ((support >> corner & 1) != 0) {
        vertices[count++] = cells.get(4 * cell + corner);
      }
    }
    return count;
  }

  /** Lists the coarse vertices with a positive weight at a point, and returns their number. */
  public int weights(long key, int[] vertices, double[] weights) {
    long position = position(key);
    int count = 0;
    for (int corner = 0; corner < 4; corner++) {
      if (weight(position, corner) != 0) {
        vertices[count] = cells.get(4 * cell(key) + corner);
        weights[count++] = (double) weight(position, corner) / ONE;
      }
    }
    return count;
  }
}
