package twoscale.voxel;

import twoscale.mesh.Box;
import twoscale.mesh.Element;
import twoscale.mesh.FineMesh;
import twoscale.parallel.Threads;

/** Builds a rank's cells from its share of a grid. Nothing here communicates. */
public final class VoxelCells {
  /** Four corners for each of a voxel's cells, with a bit for each axis. */
  static final int[] CORNERS =
      Box.mesh(new double[3], new double[] {1, 1, 1}, new int[] {1, 1, 1}).cells();

  private final VoxelShare share;
  private final VoxelPoints points;
  private final int[] lines;

  /** How many solid voxels come before each of the lines, and then how many there are. */
  private final int[] before;

  public VoxelCells(VoxelGrid grid, int order, int rank, int ranks, Threads threads) {
    VoxelGrid.requireSmall(new int[] {grid.count(0), grid.count(1), grid.count(2)}, order);
    share = new VoxelShare(grid, VoxelBox.share(grid, rank, ranks), order);
    points = new VoxelPoints(share, threads);
    lines = points.lines();
    before = new int[lines.length + 1];
    long[] count = {0};
    for (int at = 0; at < lines.length; at++) {
      share.box().forEachRun(grid, grid.line(y(at), z(at)), (from, to) -> count[0] += to - from);
      before[at + 1] = (int) count[0];
    }
    FineMesh.checkedLength(count[0] * VoxelShare.CELLS * new Element(4, order).size());
  }

  private int y(int at) {
    return share.box().low(1) + lines[at] % share.box().length(1);
  }

  private int z(int at) {
    return share.box().low(2) + lines[at] / share.box().length(1);
  }

  public VoxelShare share() {
    return share;
  }

  public VoxelPoints points() {
    return points;
  }

  /** A new array with an element's points for each cell. */
  public int[] cellPoints(Element element, Threads threads) {
    int[] steps = new int[VoxelShare.CELLS * element.size()];
    for (int i = 0; i < steps.length; i++) {
      for (int end = 0; end < share.order(); end++) {
        int corner = CORNERS[i / element.size() * 4 + element.end(i % element.size(), end)];
        steps[i] += points.step(corner & 1, corner >> 1 & 1, corner >> 2);
      }
    }
    int[] cells = new int[steps.length * before[lines.length]];
    threads.forRanges(lines.length, (from, to) -> fill(from, to, steps, cells));
    return cells;
  }

  private void fill(int fromLine, int toLine, int[] steps, int[] cells) {
    int order = share.order();
    int[] next = {steps.length * before[fromLine]};
    for (int at = fromLine; at < toLine; at++) {
      int y = y(at);
      int z = z(at);
      share
          .box()
          .forEachRun(
              share.grid(),
              share.grid().line(y, z),
              (from, to) -> {
                int first = points.indexOf(order * from, order * y, order * z);
                next[0] = fillRun(first, to - from, steps, cells, next[0]);
              });
    }
  }

  private int fillRun(int first, int voxels, int[] steps, int[] cells, int start) {
    int[] table = points.table();
    int at = start;
    for (int voxel = 0, index = first; voxel < voxels; voxel++, index += share.order()) {
      for (int step : steps) {
        cells[at++] = table[index + step];
      }
    }
    return at;
  }
}
