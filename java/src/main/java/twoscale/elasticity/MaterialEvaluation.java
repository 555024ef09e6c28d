package twoscale.elasticity;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Solid;
import twoscale.parallel.IntList;
import twoscale.parallel.Threads;
import twoscale.space.CellKernels;
import twoscale.space.PointBatch;
import twoscale.space.Space;
import twoscale.space.VolumeRegion;
import twoscale.voxel.VoxelShare;

/** Finds which of a problem's materials each cell has, in batches of cells. */
final class MaterialEvaluation {
  private static final int BATCH = PointBatch.CAPACITY;
  private static final int SMALLEST_PART = 8 * BATCH;
  private static final int PARTS_PER_THREAD = 4;

  /** From so many conditions on, it pays to bound each over a batch's centroids too. */
  private static final int MANY = 4;

  private static final int NONE = -1;

  private final Space space;
  private final List<Solid> list;
  private final VolumeRegion[] regions;
  private final boolean needsPositions;
  private final int[] indices;

  /**
   * For each coarse cell, the last material that has it in a group; empty if none names a group.
   */
  private int[] lastByGroup = new int[0];

  /** The materials that name no group, ascending. */
  private final int[] ungrouped;

  /** Positive for each material whose region has a cell. Threads only ever write a one. */
  private final long[] selects;

  /** The barycentric weights of the place in each cell, if that is not its centroid. */
  private final double @Nullable [] place;

  /** Those of an image, all of whose voxel has the material at its centre. */
  private final @Nullable VoxelShare image;

  private double anisotropy = 1;

  /** Prepares to find each cell's index in the table that {@link #run} returns. */
  MaterialEvaluation(Space space, ElasticProblem problem, double @Nullable [] place) {
    this.place = place;
    this.space = space;
    list = problem.materials();
    regions = new VolumeRegion[list.size()];
    boolean varies = false;
    for (int m = 0; m < regions.length; m++) {
      Solid material = list.get(m);
      regions[m] = VolumeRegion.of(space.coarse(), material.region(), material.place());
      varies |= regions[m].condition() != null || !material.isUniform();
    }
    needsPositions = varies;
    selects = new long[regions.length];
    VoxelShare voxels = space.voxels();
    image = voxels != null && voxels.grid().isImage() ? voxels : null;
    // An image's regions were checked before its loose pieces were dropped.
    Arrays.fill(selects, image == null ? 0 : 1);
    ungrouped = paintGroups();
    boolean alike = !needsPositions && lastByGroup.length == 0;
    indices = new int[alike ? Math.min(1, space.cellCount()) : space.cellCount()];
  }

  /** Each cell's row after the {@link #run}; only the first cell's if all must be alike. */
  int[] indices() {
    return indices;
  }

  /** Gives coarse cells to the materials that name groups, and returns the other materials. */
  private int[] paintGroups() {
    IntList others = new IntList();
    for (int m = 0; m < regions.length; m++) {
      if (regions[m].groups().isEmpty() || regions[m].condition() != null) {
        others.add(m);
      }
      if (!regions[m].groups().isEmpty() && lastByGroup.length == 0) {
        lastByGroup = new int[space.coarseCells().length];
        Arrays.fill(lastByGroup, NONE);
      }
      for (Group group : regions[m].groups()) {
        selects[m] = 1;
        int material = m;
        space.forEachOwnCell(group, cell -> lastByGroup[cell] = material);
      }
    }
    return others.toArray();
  }

  /** Returns the distinct materials, in rows of so many values. Collective. */
  MaterialTable run(int stride) {
    Threads threads = space.threads();
    int most = threads.count() == 1 ? 1 : PARTS_PER_THREAD * threads.count();
    Batch[] parts = new Batch[Math.min(most, 1 + indices.length / SMALLEST_PART)];
    Arrays.setAll(parts, k -> new Batch(stride, k, parts.length));
    space.communicator().collectively(() -> threads.forEach(parts.length, k -> parts[k].run()));
    space.communicator().sum(selects);
    for (int m = 0; m < selects.length; m++) {
      if (selects[m] == 0 && place == null) {
        throw new InputException(
            list.get(m).place() + ": the region selects nothing: it holds no cell's centroid");
      }
    }
    int rows = 0;
    for (Batch part : parts) {
      rows += part.sampler.table().count();
      anisotropy = Math.max(anisotropy, part.sampler.anisotropy());
    }
    MaterialTable table = new MaterialTable(stride, rows);
    int[][] merged = new int[parts.length][];
    for (int k = 0; k < parts.length; k++) {
      merged[k] = table.addAll(parts[k].sampler.table());
    }
    threads.forEach(parts.length - 1, k -> parts[k + 1].renumber(merged[k + 1]));
    return table;
  }

  /** The largest {@link Elasticity#anisotropy} that the run met. */
  double anisotropy() {
    return anisotropy;
  }

  /** A range of cells, with one thread's buffers. */
  private final class Batch {
    private final MaterialSampler sampler;
    private final int from;
    private final int to;
    private final PointBatch centroids = new PointBatch();
    private final PointBatch picked = new PointBatch();
    private final double[] holds = new double[BATCH];
    private final int[] byGroup = new int[BATCH];
    private final double[] min = new double[3];
    private final double[] max = new double[3];
    private final int[] chosen = new int[BATCH];
    private final boolean[] done = new boolean[BATCH];

    /** For each material, its index if it is uniform and has been met; zero if not. Plus one. */
    private final int[] uniform = new int[list.size()];

    private int first;
    private int count;

    Batch(int stride, int part, int parts) {
      sampler = new MaterialSampler(space, stride);
      from = Threads.bound(indices.length, part, parts);
      to = Threads.bound(indices.length, part + 1, parts);
    }

    void run() {
      int[] start = space.cellStart();
      int found = Arrays.binarySearch(start, from);
      int k = found >= 0 ? found : -found - 2;
      for (first = from; first < to; first += count) {
        // A batch is whole coarse cells, or a part of one.
        int last = k;
        while (start[last + 1] < to && start[last + 2] - first <= BATCH) {
          last++;
        }
        count = Math.min(BATCH, Math.min(to, start[last + 1]) - first);
        boolean oneGroup = findGroups(k, last);
        if (!(oneGroup && needsPositions && encloseCoarseCells(k, last) && settle())) {
          if (needsPositions) {
            findCentroids();
          }
          fill();
        }
        k = first + count < start[last + 1] ? last : last + 1;
      }
    }

    void renumber(int[] merged) {
      for (int cell = from; cell < to; cell++) {
        indices[cell] = merged[indices[cell]];
      }
    }

    /** Returns whether the groups give all cells of the batch the same material, or none. */
    private boolean findGroups(int firstCoarse, int lastCoarse) {
      int[] start = space.cellStart();
      boolean same = true;
      for (int k = firstCoarse; k <= lastCoarse; k++) {
        int material = lastByGroup.length == 0 ? NONE : lastByGroup[k];
        int end = Math.min(count, start[k + 1] - first);
        Arrays.fill(byGroup, Math.max(0, start[k] - first), end, material);
        same &= material == byGroup[0];
      }
      return same;
    }

    /** Returns false if they are curved, or so many that centroids cost no more. */
    private boolean encloseCoarseCells(int firstCoarse, int lastCoarse) {
      Mesh coarse = space.coarse();
      if (coarse.isCurved() || 8 * (lastCoarse - firstCoarse) > count) {
        return false;
      }
      clearBox();
      double[] xyz = coarse.coordinates();
      for (int i = 4 * firstCoarse; i < 4 * (lastCoarse + 1); i++) {
        int at = 3 * coarse.vertex(space.coarseCells()[i / 4], i % 4);
        widenBox(xyz[at], xyz[at + 1], xyz[at + 2]);
      }
      return true;
    }

    private void clearBox() {
      Arrays.fill(min, Double.POSITIVE_INFINITY);
      Arrays.fill(max, Double.NEGATIVE_INFINITY);
    }

    private void widenBox(double x, double y, double z) {
      for (int axis = 0; axis < 3; axis++) {
        double value = axis == 0 ? x : axis == 1 ? y : z;
        min[axis] = value < min[axis] ? value : min[axis];
        max[axis] = value > max[axis] ? value : max[axis];
      }
    }

    /** Fills the batch without a look at its cells, if one material is proved for all its box. */
    private boolean settle() {
      int winner = byGroup[0];
      for (int u = ungrouped.length - 1; u >= 0; u--) {
        int m = ungrouped[u];
        Field.Extent extent = m > winner || selects[m] == 0 ? extent(m) : Field.Extent.NOWHERE;
        if (extent == Field.Extent.EVERYWHERE) {
          markSelected(m);
          winner = Math.max(winner, m);
        } else if (extent != Field.Extent.NOWHERE) {
          return false;
        }
      }
      int index = winner == NONE ? -1 : sampler.uniformIn(list.get(winner), min, max, first);
      Arrays.fill(indices, first, first + count, index);
      return index >= 0;
    }

    private Field.Extent extent(int m) {
      Field condition = regions[m].condition();
      return condition == null ? Field.Extent.EVERYWHERE : condition.extentIn(min, max);
    }

    private void markSelected(int m) {
      if (selects[m] == 0) {
        selects[m] = 1;
      }
    }

    private void findVoxelsCentre(VoxelShare voxels, int i) {
      if (i > 0 && (first + i) % VoxelShare.CELLS != 0) {
        centroids.set(i, centroids.x[i - 1], centroids.y[i - 1], centroids.z[i - 1]);
        return;
      }
      long key = space.keys()[space.cells()[4 * (first + i)]];
      centroids.set(
          i, voxels.imageCentre(key, 0), voxels.imageCentre(key, 1), voxels.imageCentre(key, 2));
    }

    private void findCentroids() {
      if (image == null && place == null) {
        CellKernels.centroids(space, first, first + count, centroids);
      }
      for (int i = 0; image != null && i < count; i++) {
        findVoxelsCentre(image, i);
      }
      for (int i = 0; image == null && place != null && i < count; i++) {
        MaterialSampler.locate(space, first + i, place, centroids, i);
      }
    }

    private void fill() {
      Arrays.fill(done, false);
      int left = count;
      boolean bounded = needsPositions && ungrouped.length >= MANY;
      clearBox();
      for (int i = 0; bounded && i < count; i++) {
        widenBox(centroids.x[i], centroids.y[i], centroids.z[i]);
      }
      for (int u = ungrouped.length - 1; u >= 0; u--) {
        int m = ungrouped[u];
        if ((left > 0 || selects[m] == 0) && !(bounded && extent(m) == Field.Extent.NOWHERE)) {
          int selected = select(m);
          assign(m, selected);
          left -= selected;
        }
      }
      // The cells that are left, a run of one material at a time.
      for (int i = 0; left > 0 && i < count; ) {
        int m = byGroup[i];
        int selected = 0;
        for (; i < count && byGroup[i] == m; i++) {
          if (!done[i]) {
            chosen[selected++] = first + i;
          }
        }
        assign(m, selected);
      }
    }

    /** Lists the cells of a material's region that no later material took. */
    private int select(int m) {
      Field condition = regions[m].condition();
      if (condition != null) {
        condition.evaluate(centroids.x, centroids.y, centroids.z, count, holds);
      }
      int selected = 0;
      for (int i = 0; i < count; i++) {
        if (condition != null && !Double.isFinite(holds[i])) {
          String point = MaterialSampler.centroid(space, first + i);
          throw MaterialRows.refusal(list.get(m), "region", holds[i], point, "be finite");
        }
        if (condition == null || holds[i] != 0) {
          markSelected(m);
          if (!done[i] && byGroup[i] < m) {
            done[i] = true;
            chosen[selected++] = first + i;
          }
        }
      }
      return selected;
    }

    private void assign(int m, int selected) {
      if (selected == 0) {
        return;
      }
      if (m == NONE) {
        throw uncovered(MaterialSampler.centroid(space, chosen[0]));
      }
      if (uniform[m] == 0 && list.get(m).isUniform()) {
        uniform[m] = 1 + sampler.uniformIn(list.get(m), min, max, chosen[0]);
      }
      if (uniform[m] == 0 && selected == count) {
        sampler.assign(list.get(m), chosen, selected, centroids, indices);
        return;
      }
      for (int k = 0; k < selected; k++) {
        int i = chosen[k] - first;
        indices[chosen[k]] = uniform[m] - 1;
        if (uniform[m] == 0) {
          picked.set(k, centroids.x[i], centroids.y[i], centroids.z[i]);
        }
      }
      if (uniform[m] == 0) {
        sampler.assign(list.get(m), chosen, selected, picked, indices);
      }
    }
  }

  private InputException uncovered(String point) {
    String place = list.isEmpty() ? "materials" : list.get(list.size() - 1).place();
    return new InputException(
        place
            + ": the cell at "
            + point
            + " has no material. Widen a region, or start the list with a material that has none");
  }
}
