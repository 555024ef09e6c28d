package twoscale.voxel;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import twoscale.ResourceException;
import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.mesh.MeshCounts;
import twoscale.mesh.Voxels;
import twoscale.parallel.IntList;

/**
 * A grid of equal voxels, each solid or void. The voxels along x at one y and z are a
 * <em>line</em>, and each line lists its <em>runs</em> of solid ones, so void takes no room. Every
 * rank holds it.
 */
public final class VoxelGrid {
  /** A point's key has twenty bits for each axis, and coarser scales reach beyond the grid. */
  public static final int MOST_POINTS_ALONG = 1 << 18;

  private final Frame frame;
  private final int[] lineStart;

  /** Each run's first voxel, and the one after its last. */
  private final int[] runs;

  private @Nullable VoxelPieces pieces;
  private @Nullable MeshCounts meshCounts;

  /**
   * Where the grid is.
   *
   * @param imageSplits how often an image's voxels were halved to give these; -1 without an image
   * @param periodic whether each side continues at the opposite one
   */
  private record Frame(
      List<Integer> counts,
      List<Double> min,
      List<Double> max,
      int imageSplits,
      boolean periodic) {}

  private final int[] counts;
  private final double[] min;
  private final double[] max;

  private VoxelGrid(Frame frame, int[] lineStart, int[] runs) {
    this.frame = frame;
    this.lineStart = lineStart;
    this.runs = runs;
    counts = frame.counts().stream().mapToInt(Integer::intValue).toArray();
    min = frame.min().stream().mapToDouble(Double::doubleValue).toArray();
    max = frame.max().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** An image's grid, all solid. */
  public static VoxelGrid of(Voxels image) {
    int[] counts = {image.count(0), image.count(1), image.count(2)};
    double[] max = new double[3];
    Arrays.setAll(max, axis -> counts[axis] * image.size(axis));
    return solid(counts, new double[3], max, 0);
  }

  /** A box's bricks, all solid. */
  public static VoxelGrid ofBox(int[] bricks, double[] min, double[] max) {
    return solid(bricks, min, max, -1);
  }

  private static VoxelGrid solid(int[] counts, double[] min, double[] max, int imageSplits) {
    requireSmall(counts, 1);
    int[] lineStart = new int[counts[1] * counts[2] + 1];
    Arrays.setAll(lineStart, line -> line);
    int[] runs = new int[2 * counts[1] * counts[2]];
    Arrays.setAll(runs, i -> i % 2 * counts[0]);
    Frame frame =
        new Frame(
            Arrays.stream(counts).boxed().toList(),
            Arrays.stream(min).boxed().toList(),
            Arrays.stream(max).boxed().toList(),
            imageSplits,
            false);
    return new VoxelGrid(frame, lineStart, runs);
  }

  /** Refuses a grid with too many points, if each voxel's edge is cut into so many. */
  static void requireSmall(int[] counts, double cuts) {
    if (cuts * Arrays.stream(counts).max().orElseThrow() > MOST_POINTS_ALONG
        || cuts * cuts * counts[1] * counts[2] > 1 << 28) {
      throw new ResourceException(
          "the case is too large: a grid may have "
              + MOST_POINTS_ALONG
              + " intervals between its points along one axis, and 2^28 in a section across x");
    }
  }

  /**
   * The same grid with other solid voxels.
   *
   * @param pieces for line after line, the number of its runs and then both ends of each
   */
  public VoxelGrid withLines(int[][] pieces) {
    return withLines(frame, pieces);
  }

  private static VoxelGrid withLines(Frame frame, int[][] pieces) {
    int[] start = new int[frame.counts().get(1) * frame.counts().get(2) + 1];
    int words = Math.toIntExact(Arrays.stream(pieces).mapToLong(piece -> piece.length).sum());
    int[] ends = new int[words - (start.length - 1)];
    int line = 0;
    for (int[] piece : pieces) {
      for (int at = 0; at < piece.length; at += 1 + 2 * piece[at], line++) {
        System.arraycopy(piece, at + 1, ends, 2 * start[line], 2 * piece[at]);
        start[line + 1] = start[line] + piece[at];
      }
    }
    return new VoxelGrid(frame, start, ends);
  }

  /**
   * The same grid with other solid voxels.
   *
   * @param ends in any order, the {@link VoxelShare#key} of each run's first voxel and of the one
   *     after its last. Runs may meet, but not overlap
   */
  public VoxelGrid withRuns(long[][] ends) {
    long[] sorted = Arrays.stream(ends).flatMapToLong(Arrays::stream).sorted().toArray();
    int[] start = new int[lineStart.length];
    IntList kept = new IntList();
    for (int at = 0; at < sorted.length; at++) {
      if (at + 1 < sorted.length && sorted[at] == sorted[at + 1]) {
        at++;
      } else {
        kept.add(VoxelShare.place(sorted[at], 0));
        start[1 + line(VoxelShare.place(sorted[at], 1), VoxelShare.place(sorted[at], 2))] =
            kept.size() / 2;
      }
    }
    for (int line = 1; line < start.length; line++) {
      start[line] = Math.max(start[line], start[line - 1]);
    }
    return new VoxelGrid(frame, start, kept.toArray());
  }

  /** The same grid with only some of its {@link #pieces}. */
  public VoxelGrid keeping(IntPredicate piece) {
    VoxelPieces all = pieces();
    int[] start = new int[lineStart.length];
    IntList kept = new IntList();
    for (int line = 0; line < lineCount(); line++) {
      for (int run = lineStart[line]; run < lineStart[line + 1]; run++) {
        if (piece.test(all.of(run))) {
          kept.add(from(run));
          kept.add(to(run));
        }
      }
      start[line + 1] = kept.size() / 2;
    }
    return new VoxelGrid(frame, start, kept.toArray());
  }

  /** The same grid, repeated without end. */
  public VoxelGrid periodic() {
    return new VoxelGrid(
        new Frame(frame.counts(), frame.min(), frame.max(), frame.imageSplits(), true),
        lineStart,
        runs);
  }

  /** The same body with each voxel cut into eight, so many times. */
  public VoxelGrid split(int times) {
    if (times == 0) {
      return this;
    }
    requireSmall(counts, Math.scalb(1.0, times));
    IntList lines = new IntList();
    for (int k = 0; k < counts[2] << times; k++) {
      for (int j = 0; j < counts[1] << times; j++) {
        int line = line(j >> times, k >> times);
        lines.add(lineStart[line + 1] - lineStart[line]);
        for (int at = 2 * lineStart[line]; at < 2 * lineStart[line + 1]; at++) {
          lines.add(runs[at] << times);
        }
      }
    }
    return withLines(
        new Frame(
            frame.counts().stream().map(count -> count << times).toList(),
            frame.min(),
            frame.max(),
            isImage() ? frame.imageSplits() + times : -1,
            frame.periodic()),
        new int[][] {lines.toArray()});
  }

  public int count(int axis) {
    return counts[axis];
  }

  public boolean isPeriodic() {
    return frame.periodic();
  }

  /** Whether it comes from an image, whose voxels each have one material. */
  public boolean isImage() {
    return frame.imageSplits() >= 0;
  }

  /** How often the image's voxels were halved to give these. */
  public int imageSplits() {
    return frame.imageSplits();
  }

  /** A coordinate so many voxels from the grid's lowest corner. */
  public double position(int axis, double voxels) {
    return voxels == counts[axis]
        ? max[axis]
        : min[axis] + (max[axis] - min[axis]) * voxels / counts[axis];
  }

  /** The corner so many voxels from the lowest one. */
  public double[] corner(int i, int j, int k) {
    return new double[] {position(0, i), position(1, j), position(2, k)};
  }

  /** One brick around the whole grid, which has the box's groups. */
  public Mesh frame() {
    return Box.mesh(corner(0, 0, 0), corner(counts[0], counts[1], counts[2]), new int[] {1, 1, 1});
  }

  public int lineCount() {
    return lineStart.length - 1;
  }

  public int line(int j, int k) {
    return j + counts[1] * k;
  }

  /** A line's runs end where those of the next start. */
  public int firstRun(int line) {
    return lineStart[line];
  }

  /** A run's first voxel. */
  public int from(int run) {
    return runs[2 * run];
  }

  /** The voxel after a run's last. */
  public int to(int run) {
    return runs[2 * run + 1];
  }

  /** The run that has a voxel, or -1 if that is void or outside. */
  public int runAt(int i, int j, int k) {
    if (j < 0 || j >= counts[1] || k < 0 || k >= counts[2]) {
      return -1;
    }
    int line = line(j, k);
    int found = Arrays.binarySearch(runs, 2 * lineStart[line], 2 * lineStart[line + 1], i);
    int at = found >= 0 ? found : -found - 2;
    return at >= 2 * lineStart[line] && at % 2 == 0 ? at / 2 : -1;
  }

  public long solidCount() {
    long count = 0;
    for (int at = 0; at < runs.length; at += 2) {
      count += runs[at + 1] - runs[at];
    }
    return count;
  }

  public boolean hasVoid() {
    return solidCount() < (long) counts[0] * lineCount();
  }

  /** The parts whose voxels are joined by faces, found at the first call. */
  public synchronized VoxelPieces pieces() {
    if (pieces == null) {
      pieces = new VoxelPieces(this);
    }
    return pieces;
  }

  /** Those of six cells for each solid voxel. The edges are right to within the body's holes. */
  public synchronized MeshCounts meshCounts() {
    if (meshCounts == null) {
      meshCounts = VoxelCounts.of(this);
    }
    return meshCounts;
  }

  /** Two runs of neighbouring lines, and for how many voxels they lie side by side. */
  @FunctionalInterface
  interface Meeting {
    void visit(int run, int other, int length);
  }

  /** Visits the runs of two lines that lie side by side for at least so many voxels. */
  void forEachMeeting(int line, int otherLine, int least, Meeting visitor) {
    int other = lineStart[otherLine];
    for (int run = lineStart[line];
        run < lineStart[line + 1] && other < lineStart[otherLine + 1]; ) {
      int length = Math.min(to(run), to(other)) - Math.max(from(run), from(other));
      if (length >= least) {
        visitor.visit(run, other, length);
      }
      if (to(run) < to(other)) {
        run++;
      } else {
        other++;
      }
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VoxelGrid grid
        && frame.equals(grid.frame)
        && Arrays.equals(lineStart, grid.lineStart)
        && Arrays.equals(runs, grid.runs);
  }

  @Override
  public int hashCode() {
    return frame.hashCode() + Arrays.hashCode(runs);
  }
}
