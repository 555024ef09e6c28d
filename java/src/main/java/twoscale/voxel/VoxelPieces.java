package twoscale.voxel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Clumps;
import twoscale.mesh.Vectors;
import twoscale.parallel.KeyIndex;

/**
 * The parts of a grid whose voxels are joined by faces, and so can only move as one. In a periodic
 * grid they join across its sides too.
 */
public final class VoxelPieces {
  private final VoxelGrid grid;
  private final int[] pieceOfRun;
  private final long[] sizes;

  /** For each piece, its least i, j and k, and then those beyond its greatest. */
  private final int[] extents;

  /** The shifts, in periods, that take each piece into itself: none, one, or two across. */
  private final Map<Integer, List<double[]>> repeats = new HashMap<>();

  VoxelPieces(VoxelGrid grid) {
    this.grid = grid;
    Clumps clumps = new Clumps(grid.firstRun(grid.lineCount()));
    VoxelGrid.Meeting join = (run, other, length) -> clumps.join(run, other);
    for (int line = 0; line < grid.lineCount(); line++) {
      if (line % grid.count(1) > 0) {
        grid.forEachMeeting(line, line - 1, 1, join);
      }
      if (line >= grid.count(1)) {
        grid.forEachMeeting(line, line - grid.count(1), 1, join);
      }
    }
    Map<Integer, List<double[]>> byRun = grid.isPeriodic() ? joinAcrossSides(clumps) : Map.of();
    pieceOfRun = clumps.numbers();
    byRun.forEach((run, shifts) -> repeats.put(pieceOfRun[run], shifts));
    sizes = new long[clumps.count()];
    extents = new int[6 * sizes.length];
    measure();
  }

  /** A run of one part, and the side across which a part lies beside it. */
  private record Crossing(int run, int part, int axis, int sense) {}

  /** Returns the repeats of the pieces that have any, each by one of its runs. */
  private Map<Integer, List<double[]>> joinAcrossSides(Clumps clumps) {
    int[] parts = clumps.numbers();
    Map<Integer, List<Crossing>> crossings = new TreeMap<>();
    KeyIndex[] seen = {new KeyIndex(), new KeyIndex(), new KeyIndex()};
    for (int axis = 0; axis < 3; axis++) {
      int across = axis;
      forEachAcross(
          axis,
          (high, low, length) -> {
            int known = seen[across].size();
            if (seen[across].intern((long) parts[high] << 32 | parts[low]) == known) {
              clumps.join(high, low);
              crossings
                  .computeIfAbsent(parts[high], part -> new ArrayList<>())
                  .add(new Crossing(high, parts[low], across, 1));
              crossings
                  .computeIfAbsent(parts[low], part -> new ArrayList<>())
                  .add(new Crossing(low, parts[high], across, -1));
            }
          });
    }
    Map<Integer, List<double[]>> found = new HashMap<>();
    Map<Integer, double[]> periods = new HashMap<>();
    crossings.forEach(
        (part, own) -> {
          if (!periods.containsKey(part)) {
            found.put(own.get(0).run(), unroll(part, crossings, periods));
          }
        });
    return found;
  }

  private void forEachAcross(int axis, VoxelGrid.Meeting visitor) {
    int last = grid.count(axis) - 1;
    for (int k = 0; k < (axis == 2 ? 1 : grid.count(2)); k++) {
      for (int j = 0; j < (axis == 1 ? 1 : grid.count(1)); j++) {
        if (axis > 0) {
          int far = axis == 1 ? grid.line(last, k) : grid.line(j, last);
          grid.forEachMeeting(far, grid.line(j, k), 1, visitor);
        } else if (grid.runAt(last, j, k) >= 0 && grid.runAt(0, j, k) >= 0) {
          visitor.visit(grid.runAt(last, j, k), grid.runAt(0, j, k), 1);
        }
      }
    }
  }

  /** Places each part of a piece in a period. One that is met again elsewhere shows a repeat. */
  private static List<double[]> unroll(
      int first, Map<Integer, List<Crossing>> crossings, Map<Integer, double[]> periods) {
    List<double[]> shifts = new ArrayList<>();
    periods.put(first, new double[3]);
    for (Deque<Integer> waiting = new ArrayDeque<>(List.of(first)); !waiting.isEmpty(); ) {
      int part = waiting.remove();
      for (Crossing crossing : crossings.getOrDefault(part, List.of())) {
        double[] period = Objects.requireNonNull(periods.get(part)).clone();
        period[crossing.axis()] += crossing.sense();
        double[] earlier = periods.putIfAbsent(crossing.part(), period);
        if (earlier == null) {
          waiting.add(crossing.part());
        } else if (shifts.size() < 2) {
          double[] shift = Vectors.minus(period, earlier);
          if (Vectors.length(shifts.isEmpty() ? shift : Vectors.cross(shift, shifts.get(0))) > 0) {
            shifts.add(shift);
          }
        }
      }
    }
    return shifts;
  }

  private void measure() {
    Arrays.setAll(extents, i -> i % 6 < 3 ? Integer.MAX_VALUE : 0);
    for (int line = 0; line < grid.lineCount(); line++) {
      for (int run = grid.firstRun(line); run < grid.firstRun(line + 1); run++) {
        sizes[pieceOfRun[run]] += grid.to(run) - grid.from(run);
        int at = 6 * pieceOfRun[run];
        widen(at, grid.from(run), grid.to(run));
        widen(at + 1, line % grid.count(1), line % grid.count(1) + 1);
        widen(at + 2, line / grid.count(1), line / grid.count(1) + 1);
      }
    }
  }

  private void widen(int at, int from, int to) {
    extents[at] = Math.min(extents[at], from);
    extents[at + 3] = Math.max(extents[at + 3], to);
  }

  public int count() {
    return sizes.length;
  }

  public int of(int run) {
    return pieceOfRun[run];
  }

  /** The number of a piece's voxels. */
  public long size(int piece) {
    return sizes[piece];
  }

  public int largest() {
    int largest = 0;
    for (int piece = 1; piece < sizes.length; piece++) {
      largest = sizes[piece] > sizes[largest] ? piece : largest;
    }
    return largest;
  }

  public BoundingBox bounds(int piece) {
    BoundingBox bounds = new BoundingBox();
    for (int at = 6 * piece; at < 6 * piece + 6; at += 3) {
      bounds.add(grid.corner(extents[at], extents[at + 1], extents[at + 2]), 0);
    }
    return bounds;
  }

  /**
   * In a periodic grid, the shifts that take a piece into itself, in periods along x, y and z. A
   * grain has none and a fibre one; of a sheet or a network, two that are not parallel are given.
   */
  public List<double[]> repeats(int piece) {
    return repeats.getOrDefault(piece, List.of());
  }

  /** The set of each piece, if those that meet at an edge or a corner are put in one. */
  public int[] touching() {
    Clumps sets = new Clumps(count());
    VoxelGrid.Meeting join = (run, other, length) -> sets.join(of(run), of(other));
    int last = grid.count(0) - 1;
    for (int line = 0; line < grid.lineCount() && sets.count() > 1; line++) {
      for (int around = 0; around < 9; around++) {
        int j = line % grid.count(1) + around % 3 - 1;
        int k = line / grid.count(1) + around / 3 - 1;
        int y = Math.floorMod(j, grid.count(1));
        int z = Math.floorMod(k, grid.count(2));
        if (grid.isPeriodic() || (y == j && z == k)) {
          grid.forEachMeeting(line, grid.line(y, z), 0, join);
          int high = grid.runAt(last, line % grid.count(1), line / grid.count(1));
          if (grid.isPeriodic() && high >= 0 && grid.runAt(0, y, z) >= 0) {
            join.visit(high, grid.runAt(0, y, z), 0);
          }
        }
      }
    }
    return sets.numbers();
  }
}
