package twoscale.voxel;

import java.util.BitSet;
import twoscale.mesh.MeshCounts;

/** Counts the entities of a grid's mesh without building it. */
final class VoxelCounts {
  private VoxelCounts() {}

  static MeshCounts of(VoxelGrid grid) {
    long voxels = grid.solidCount();
    long[] joins = {voxels - grid.firstRun(grid.lineCount())};
    VoxelGrid.Meeting add = (run, other, length) -> joins[0] += length;
    long vertices = 0;
    BitSet points = new BitSet();
    for (int k = 0; k <= grid.count(2); k++) {
      for (int j = 0; j <= grid.count(1); j++) {
        points.clear();
        for (int around = 0; around < 4; around++) {
          int y = j - around % 2;
          int z = k - around / 2;
          if (y < 0 || y == grid.count(1) || z < 0 || z == grid.count(2)) {
            continue;
          }
          int line = grid.line(y, z);
          for (int run = grid.firstRun(line); run < grid.firstRun(line + 1); run++) {
            points.set(grid.from(run), grid.to(run) + 1);
          }
          if ((around == 1 || around == 2) && j < grid.count(1) && k < grid.count(2)) {
            grid.forEachMeeting(line, grid.line(j, k), 1, add);
          }
        }
        vertices += points.cardinality();
      }
    }
    long cells = 6 * voxels;
    long faces = 2 * cells + 6 * voxels - 2 * joins[0];
    return new MeshCounts(vertices, vertices + faces - cells - 1, faces, cells);
  }
}
