package twoscale.post;

import java.util.Arrays;
import java.util.function.IntConsumer;
import twoscale.elasticity.MaterialLaw;
import twoscale.linalg.VectorKernels;
import twoscale.mesh.Tetrahedron;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;
import twoscale.space.Space;

/**
 * The most stressed cells of all ranks, known to each. Their number is bounded, so the search for
 * peaks among them costs little on any mesh, and it does not depend on the partition.
 */
public final class PeakCells {
  /** For linear cells; quadratic ones are dearer to solve, and four times as many are taken. */
  private static final int MOST_CELLS = 1 << 15;

  /** Cells below this share of the highest stress are of no interest. */
  private static final float LEAST_SHARE = 0.05f;

  /** The bits of a float that a bin of the histogram leaves out: it has 32 bins to an octave. */
  private static final int BIN_SHIFT = 18;

  private static final int BINS = 160;

  /** The bits of a float that a {@link #level} leaves out. */
  private static final int LEVEL_SHIFT = 9;

  private static final int RUN = 16;

  /** The stress, its error, the cell's size and its centre. */
  private static final int WIDTH = 6;

  private final int[] mine;
  private final int[] rankStart;
  private final int rank;
  private final double floor;
  private final double[] values;
  private final long[] corners;

  /**
   * Gathers the cells. Collective.
   *
   * @param peaks the largest von Mises stress in each of this rank's cells
   * @param errors each cell's estimated error in the energy norm
   */
  PeakCells(Stresses stresses, float[] peaks, float[] errors) {
    Space space = stresses.space();
    Communicator communicator = space.communicator();
    rank = communicator.rank();
    float[] tops = tops(space, peaks);
    int best = best(space, peaks, tops);
    float highest = (float) communicator.max(best < 0 ? 0 : peaks[best]);
    floor = floor(space, peaks, tops, highest);
    int also = best >= 0 && level(peaks[best]) == level(highest) ? best : -1;
    mine = highest > 0 && Float.isFinite(highest) ? above(peaks, tops, floor, also) : new int[0];
    double[] myValues = new double[WIDTH * mine.length];
    long[] myCorners = new long[4 * mine.length];
    MaterialLaw law = stresses.materials().law();
    for (int i = 0; i < mine.length; i++) {
      int cell = mine[i];
      myValues[WIDTH * i] = peaks[cell];
      myValues[WIDTH * i + 1] = stressError(space, law, cell, errors[cell]);
      myValues[WIDTH * i + 2] = Math.cbrt(6 * volume(space, cell));
      for (int k = 0; k < 4; k++) {
        myCorners[4 * i + k] = space.keys()[space.cells()[4 * cell + k]];
      }
      for (int axis = 0; axis < 3; axis++) {
        myValues[WIDTH * i + 3 + axis] =
            Tetrahedron.centroid(space.coordinates(), space.cells(), cell, axis);
      }
    }
    double[][] allValues = communicator.allGather(myValues);
    long[][] allCorners = communicator.allGather(myCorners);
    rankStart = new int[allValues.length + 1];
    for (int from = 0; from < allValues.length; from++) {
      rankStart[from + 1] = rankStart[from] + allValues[from].length / WIDTH;
    }
    values = new double[WIDTH * count()];
    corners = new long[4 * count()];
    for (int from = 0; from < allValues.length; from++) {
      System.arraycopy(allValues[from], 0, values, WIDTH * rankStart[from], allValues[from].length);
      System.arraycopy(allCorners[from], 0, corners, 4 * rankStart[from], allCorners[from].length);
    }
  }

  /** The root mean square error of a cell's stress, from its error in the energy norm. */
  public static double stressError(Space space, MaterialLaw law, int cell, double error) {
    // A von Mises stress s has a work of at least s²/3G.
    law.select(cell);
    return error * Math.sqrt(3 * law.shearModulus() / volume(space, cell));
  }

  private static double volume(Space space, int cell) {
    return Math.abs(Tetrahedron.volume(space.coordinates(), space.cells(), cell));
  }

  /** A stress to about four digits, so that rounding does not choose among equal peaks. */
  static int level(double stress) {
    return (Float.floatToRawIntBits((float) stress) + (1 << (LEVEL_SHIFT - 1))) >>> LEVEL_SHIFT;
  }

  /** Breaks ties between cells. */
  private static long name(Space space, int cell) {
    long sum = 0;
    for (int k = 0; k < 4; k++) {
      sum += KeyIndex.mix(space.keys()[space.cells()[4 * cell + k]]);
    }
    return sum;
  }

  long name(int cell) {
    long sum = 0;
    for (int k = 0; k < 4; k++) {
      sum += KeyIndex.mix(corner(cell, k));
    }
    return sum;
  }

  /** The highest stress in each run of {@link #RUN} cells, so that most need no second look. */
  private static float[] tops(Space space, float[] peaks) {
    float[] tops = new float[(peaks.length + RUN - 1) / RUN];
    VectorKernels.largestOfRuns(peaks, RUN, tops, space.threads());
    return tops;
  }

  /** Visits the cells, ascending, of the runs whose top is not below a stress. */
  private static void forRunsFrom(double stress, float[] peaks, float[] tops, IntConsumer visitor) {
    for (int run = 0; run < tops.length; run++) {
      int end = tops[run] < stress ? 0 : Math.min(peaks.length, RUN * (run + 1));
      for (int cell = RUN * run; cell < end; cell++) {
        visitor.accept(cell);
      }
    }
  }

  private static int best(Space space, float[] peaks, float[] tops) {
    int level = 0;
    for (float top : tops) {
      level = Math.max(level, level(top));
    }
    int highest = level;
    int[] best = {-1};
    forRunsFrom(
        Float.intBitsToFloat(Math.max(0, highest - 1) << LEVEL_SHIFT),
        peaks,
        tops,
        cell -> {
          if (level(peaks[cell]) == highest
              && (best[0] < 0 || name(space, cell) < name(space, best[0]))) {
            best[0] = cell;
          }
        });
    return best[0];
  }

  /** The cells that reach a stress, and one more unless it is -1. */
  private static int[] above(float[] peaks, float[] tops, double floor, int also) {
    IntList cells = new IntList();
    forRunsFrom(
        also < 0 ? floor : Math.min(floor, peaks[also]),
        peaks,
        tops,
        cell -> {
          if (peaks[cell] >= floor || cell == also) {
            cells.add(cell);
          }
        });
    return cells.toArray();
  }

  /** The lowest stress that few enough cells reach. It may be above the highest. Collective. */
  private static float floor(Space space, float[] peaks, float[] tops, float highest) {
    int top = bin(highest);
    // Each run has a cell at its top, so too many runs prove that the lower bins do not count.
    long[] counts = new long[BINS];
    for (float peak : tops) {
      count(peak, top, counts);
    }
    float below = floorOfBins(space, counts, highest, 1);
    Arrays.fill(counts, 0);
    forRunsFrom(below, peaks, tops, cell -> count(peaks[cell], top, counts));
    space.communicator().sum(counts);
    return floorOfBins(space, counts, highest, 0);
  }

  private static void count(float peak, int top, long[] counts) {
    counts[Math.max(0, Math.min(BINS - 1, top - bin(peak)))]++;
  }

  /** The start of the lowest bin that there is room for, or of one so many further down. */
  private static float floorOfBins(Space space, long[] counts, float highest, int further) {
    int top = bin(highest);
    long room = (long) MOST_CELLS * space.order() * space.order();
    int taken = 0;
    while (top - taken > bin(LEAST_SHARE * highest) && counts[taken] <= room) {
      room -= counts[taken++];
    }
    return Float.intBitsToFloat(
        ((top - taken - further + 1) << BIN_SHIFT) - (1 << (BIN_SHIFT - 1)));
  }

  /** Round numbers lie in the middle of a bin. */
  private static int bin(float stress) {
    return (Float.floatToRawIntBits(stress) + (1 << (BIN_SHIFT - 1))) >>> BIN_SHIFT;
  }

  public int count() {
    return rankStart[rankStart.length - 1];
  }

  /** Every cell with at least this stress is here. */
  double floor() {
    return floor;
  }

  /** The cell's index in this rank's space, or -1 if another rank has it. */
  public int local(int cell) {
    return cell >= rankStart[rank] && cell < rankStart[rank + 1]
        ? mine[cell - rankStart[rank]]
        : -1;
  }

  /** The largest von Mises stress in a cell. */
  public double stress(int cell) {
    return values[WIDTH * cell];
  }

  /** The estimated error of a cell's stress. */
  public double error(int cell) {
    return values[WIDTH * cell + 1];
  }

  /** The edge of a cube that holds six such cells. */
  public double size(int cell) {
    return values[WIDTH * cell + 2];
  }

  public double[] centre(int cell) {
    return Arrays.copyOfRange(values, WIDTH * cell + 3, WIDTH * cell + 6);
  }

  /** From a position to a cell's centre, in sizes of the cell. */
  public double distance(int cell, double[] position) {
    double x = values[WIDTH * cell + 3] - position[0];
    double y = values[WIDTH * cell + 4] - position[1];
    double z = values[WIDTH * cell + 5] - position[2];
    return Math.sqrt(x * x + y * y + z * z) / size(cell);
  }

  /** The key of a cell's corner. */
  long corner(int cell, int corner) {
    return corners[4 * cell + corner];
  }
}
