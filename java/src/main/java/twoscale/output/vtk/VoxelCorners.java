package twoscale.output.vtk;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import twoscale.parallel.Communicator;
import twoscale.space.Space;
import twoscale.voxel.VoxelBox;
import twoscale.voxel.VoxelShare;

/**
 * The displacement at every corner of a rank's box, x running fastest. A corner on the box's side
 * may belong to other ranks' voxels alone. It gets their value, since a reader takes such a corner
 * from any piece that has it. One that no solid voxel has is at rest.
 */
final class VoxelCorners {
  /** A corner's three places and then its displacement. */
  private static final int WIDTH = 6;

  private final VoxelShare share;
  private final VoxelBox box;
  private final double[] displacement;

  /** A point of the space plus one, minus one minus a place in {@link #foreign}, or zero. */
  private final int[] sources;

  private final double[] foreign;

  /** Collective. */
  VoxelCorners(Space space, VoxelShare share, double[] displacement) {
    this.share = share;
    this.displacement = displacement;
    box = share.box();
    sources = new int[(box.length(0) + 1) * (box.length(1) + 1) * (box.length(2) + 1)];
    long[] keys = space.keys();
    space.threads().forRanges(space.pointCount(), (from, to) -> enter(keys, from, to));
    foreign =
        Arrays.stream(swapSides(space.communicator())).flatMapToDouble(Arrays::stream).toArray();
    for (int at = 0; at < foreign.length; at += WIDTH) {
      int index = index((int) foreign[at], (int) foreign[at + 1], (int) foreign[at + 2]);
      sources[index] = sources[index] == 0 ? -1 - (at + 3) : sources[index];
    }
  }

  int count() {
    return sources.length;
  }

  /** Writes three values for each corner of a range. */
  void displacements(int from, int to, double[] out) {
    Arrays.fill(out, 0, 3 * (to - from), 0);
    for (int corner = from; corner < to; corner++) {
      int source = sources[corner];
      if (source > 0) {
        System.arraycopy(displacement, 3 * (source - 1), out, 3 * (corner - from), 3);
      } else if (source < 0) {
        System.arraycopy(foreign, -1 - source, out, 3 * (corner - from), 3);
      }
    }
  }

  private int index(int i, int j, int k) {
    return i
        - box.low(0)
        + (box.length(0) + 1) * (j - box.low(1) + (box.length(1) + 1) * (k - box.low(2)));
  }

  private void enter(long[] keys, int from, int to) {
    int[] at = new int[3];
    for (int point = from; point < to; point++) {
      boolean isCorner = true;
      for (int axis = 0; axis < 3; axis++) {
        int place = VoxelShare.place(keys[point], axis);
        at[axis] = place / share.order();
        isCorner &= place % share.order() == 0 && at[axis] >= box.low(axis);
      }
      if (isCorner && !isOnlyFollowed(keys[point], at)) {
        sources[index(at[0], at[1], at[2])] = point + 1;
      }
    }
  }

  /** Whether a node lies in the void on a low side, for the sake of its copy on the high one. */
  private boolean isOnlyFollowed(long key, int[] at) {
    if (at[0] > 0 && at[1] > 0 && at[2] > 0) {
      return false;
    }
    boolean[] solid = {false};
    share.forEachPieceAt(key, piece -> solid[0] = true);
    return !solid[0];
  }

  /** Sends each rank what this one knows of the corners that their boxes have in common. */
  private double[][] swapSides(Communicator communicator) {
    int[] mine = new int[6];
    Arrays.setAll(mine, i -> i < 3 ? box.low(i) : box.high(i - 3));
    int[][] boxes = communicator.allGather(mine);
    double[][] sent = new double[boxes.length][];
    Arrays.setAll(sent, rank -> rank == communicator.rank() ? new double[0] : within(boxes[rank]));
    return communicator.allToAll(sent);
  }

  private double[] within(int[] other) {
    DoubleStream.Builder found = DoubleStream.builder();
    for (int k = Math.max(box.low(2), other[2]); k <= Math.min(box.high(2), other[5]); k++) {
      for (int j = Math.max(box.low(1), other[1]); j <= Math.min(box.high(1), other[4]); j++) {
        for (int i = Math.max(box.low(0), other[0]); i <= Math.min(box.high(0), other[3]); i++) {
          int at = 3 * (sources[index(i, j, k)] - 1);
          if (at >= 0) {
            found.add(i).add(j).add(k);
            found.add(displacement[at]).add(displacement[at + 1]).add(displacement[at + 2]);
          }
        }
      }
    }
    return found.build().toArray();
  }
}
