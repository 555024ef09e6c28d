package twoscale.run;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import twoscale.InputException;
import twoscale.mesh.Mesh;
import twoscale.model.Case;
import twoscale.model.Field;
import twoscale.model.Region;
import twoscale.model.Solid;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.Threads;
import twoscale.space.PointBatch;
import twoscale.space.VolumeRegion;
import twoscale.voxel.VoxelGrid;

/** Finds the voxels of an image that have a material in any step. */
final class SolidVoxels {
  private final VoxelGrid grid;

  /** The place of each material's condition. */
  private final Map<Field, String> conditions;

  /** Positive for each condition that holds anywhere. Threads only ever write a one. */
  private final long[] selects;

  private SolidVoxels(VoxelGrid grid, Map<Field, String> conditions) {
    this.grid = grid;
    this.conditions = conditions;
    selects = new long[conditions.size()];
  }

  /** Each rank tests some of the lines. Collective. */
  static VoxelGrid of(VoxelGrid grid, List<Case.Step> steps, Environment environment) {
    Mesh frame = grid.frame();
    Map<Field, String> conditions = new LinkedHashMap<>();
    Set<Region> seen = new HashSet<>();
    boolean everywhere = false;
    for (Case.Step step : steps) {
      for (Solid material : step.problem().materials()) {
        if (seen.add(material.region())) {
          VolumeRegion region = VolumeRegion.of(frame, material.region(), material.place());
          if (region.condition() == null || !region.groups().isEmpty()) {
            everywhere = true;
          } else {
            conditions.putIfAbsent(region.condition(), material.place());
          }
        }
      }
    }
    SolidVoxels solid = new SolidVoxels(grid, conditions);
    int[][] lines = conditions.isEmpty() ? new int[0][] : solid.lines(environment);
    return everywhere ? grid : grid.withLines(lines);
  }

  private int[][] lines(Environment environment) {
    Communicator communicator = environment.communicator();
    int first = Threads.bound(grid.lineCount(), communicator.rank(), communicator.size());
    int count =
        Threads.bound(grid.lineCount(), communicator.rank() + 1, communicator.size()) - first;
    int[][] shares = new int[environment.threads().count()][];
    communicator.collectively(
        () ->
            environment
                .threads()
                .forEach(
                    shares.length,
                    k ->
                        shares[k] =
                            lines(
                                first + Threads.bound(count, k, shares.length),
                                first + Threads.bound(count, k + 1, shares.length))));
    communicator.sum(selects);
    int index = 0;
    for (String place : conditions.values()) {
      if (selects[index++] == 0) {
        throw new InputException(
            place
                + ": the region selects nothing: it holds no voxel's centre. `twoscale mesh IMAGE` lists the values");
      }
    }
    return communicator.allGather(Arrays.stream(shares).flatMapToInt(Arrays::stream).toArray());
  }

  /** A range of lines, in the form that {@link VoxelGrid#withLines} takes. */
  private int[] lines(int from, int to) {
    IntList lines = new IntList();
    IntList ends = new IntList();
    PointBatch centres = new PointBatch();
    double[] holds = new double[PointBatch.CAPACITY];
    int length = grid.count(0);
    double[] along = new double[length];
    Arrays.setAll(along, i -> grid.position(0, i + 0.5));
    boolean[] solid = new boolean[length + 1];
    for (int line = from; line < to; line++) {
      Arrays.fill(solid, false);
      for (int first = 0; first < length; first += PointBatch.CAPACITY) {
        int count = Math.min(PointBatch.CAPACITY, length - first);
        System.arraycopy(along, first, centres.x, 0, count);
        Arrays.fill(centres.y, 0, count, grid.position(1, line % grid.count(1) + 0.5));
        Arrays.fill(
            centres.z, 0, count, grid.position(2, Math.floorDiv(line, grid.count(1)) + 0.5));
        mark(centres, count, holds, solid, first);
      }
      ends.clear();
      for (int i = 0; i <= length; i++) {
        if (solid[i] != (ends.size() % 2 == 1)) {
          ends.add(i);
        }
      }
      lines.add(ends.size() / 2);
      for (int k = 0; k < ends.size(); k++) {
        lines.add(ends.get(k));
      }
    }
    return lines.toArray();
  }

  private void mark(PointBatch centres, int count, double[] holds, boolean[] solid, int first) {
    int index = 0;
    for (Map.Entry<Field, String> condition : conditions.entrySet()) {
      centres.evaluate(
          condition.getKey(), count, holds, condition.getValue() + ": the region's condition");
      boolean any = false;
      for (int i = 0; i < count; i++) {
        solid[first + i] |= holds[i] != 0;
        any |= holds[i] != 0;
      }
      if (any && selects[index] == 0) {
        selects[index] = 1;
      }
      index++;
    }
  }
}
