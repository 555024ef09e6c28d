package twoscale.elasticity;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.parallel.Threads;
import twoscale.space.PointBatch;
import twoscale.space.Scatter;
import twoscale.space.Space;
import twoscale.space.VolumeRegion;

/**
 * Integrates a force per volume against the shape functions, at a cost that follows the size of the
 * region's groups and not that of the mesh.
 */
final class VolumeLoad {
  private static final int SMALLEST_SHARE = 4096;

  private final Space space;
  private final VolumeRegion region;
  private final @Nullable Field condition;
  private final String place;

  /** The region's coarse cells, as indices into the space's; null for all. */
  private final int @Nullable [] locals;

  /** How many fine cells come before each of them, and then how many there are. */
  private final int[] before;

  VolumeLoad(Space space, VolumeRegion region, String place) {
    this.space = space;
    this.region = region;
    this.place = place;
    condition = region.condition();
    locals = region.groups().isEmpty() || condition != null ? null : region.coarseCellsOf(space);
    int[] start = space.cellStart();
    before = locals == null ? start : new int[locals.length + 1];
    for (int k = 0; locals != null && k < locals.length; k++) {
      before[k + 1] = before[k] + start[locals[k] + 1] - start[locals[k]];
    }
  }

  String place() {
    return place;
  }

  /**
   * Adds a force per volume, times a factor. Returns whether this rank has a cell in the region.
   *
   * @param masses if given, the force is per mass. It is then shared out as other programs do, so
   *     that a spin gives their answer on the same mesh
   */
  boolean add(
      ElasticProblem.Vector value, double factor, @Nullable CellMaterials masses, double[] forces) {
    String[] subjects =
        PointBatch.componentSubjects(place, masses == null ? "the force" : "the acceleration");
    AtomicBoolean found = new AtomicBoolean();
    Scatter.add(
        space.threads(),
        before[before.length - 1],
        forces,
        (from, to, into) -> {
          for (Walk walk = new Walk(from, to); walk.next(); ) {
            found.lazySet(true);
            for (int axis = 0; axis < 3; axis++) {
              if (!PointBatch.isZero(value.component(axis))) {
                walk.evaluate(value.component(axis), subjects[axis], masses);
                walk.samples.spread(
                    walk.chosen, walk.count, walk.values, factor, axis, masses != null, into);
              }
            }
          }
        });
    return found.get();
  }

  /** The number of this rank's fine cells in the region, and their volume. */
  double[] countAndVolume() {
    int size = before[before.length - 1];
    Mesh coarse = space.coarse();
    if (condition == null && space.voxels() != null) {
      return new double[] {
        size, size == 0 ? 0 : size * Tetrahedron.volume(space.coordinates(), space.cells(), 0)
      };
    }
    if (condition == null && !coarse.isCurved()) {
      double volume = 0;
      for (int k = 0; k < before.length - 1; k++) {
        volume += coarse.volume(space.coarseCells()[local(k)]);
      }
      return new double[] {size, volume};
    }
    int shares = Math.min(space.threads().count(), 1 + size / SMALLEST_SHARE);
    double[][] parts = new double[shares][2];
    space
        .threads()
        .forEach(
            shares,
            k -> {
              Walk walk =
                  new Walk(Threads.bound(size, k, shares), Threads.bound(size, k + 1, shares));
              while (walk.next()) {
                parts[k][0] += walk.count;
                parts[k][1] += walk.volume;
              }
            });
    for (int k = 1; k < shares; k++) {
      parts[0][0] += parts[k][0];
      parts[0][1] += parts[k][1];
    }
    return parts[0];
  }

  private int local(int k) {
    return locals == null ? k : locals[k];
  }

  /** Goes through a range of the fine cells of the region's coarse ones. For one thread. */
  private final class Walk {
    private final LoadKernels samples = new LoadKernels(space);
    private final PointBatch batch = new PointBatch(PointBatch.LARGE);
    private final double[] values = new double[PointBatch.LARGE];
    private final int[] chosen = new int[PointBatch.LARGE / samples.perCell()];
    private final int[] parents = new int[chosen.length];
    private final String subject = place + ": the region's condition";
    private final int end;
    private int next;
    private int coarse;
    private int count;
    private double volume;

    Walk(int from, int to) {
      next = from;
      end = to;
      int found = Arrays.binarySearch(before, from);
      coarse = found >= 0 ? found : -found - 2;
    }

    /** Places the samples of some more cells of the region, if there are any. */
    boolean next() {
      count = 0;
      while (count == 0 && next < end) {
        while (count < chosen.length && next < end) {
          coarse += next == before[coarse + 1] ? 1 : 0;
          int run = Math.min(chosen.length - count, Math.min(end, before[coarse + 1]) - next);
          Arrays.fill(parents, count, count + run, space.coarseCells()[local(coarse)]);
          listFrom(space.cellStart()[local(coarse)] + next - before[coarse], run);
          next += run;
        }
        if (condition != null) {
          keepWhere(condition);
        }
      }
      volume = samples.place(chosen, count, batch);
      return count > 0;
    }

    private void listFrom(int first, int run) {
      int[] list = chosen;
      for (int k = 0, at = count; k < run; k++) {
        list[at + k] = first + k;
      }
      count += run;
    }

    private void keepWhere(Field holds) {
      for (int i = 0; i < count; i++) {
        batch.set(
            i, space.centre(chosen[i], 0), space.centre(chosen[i], 1), space.centre(chosen[i], 2));
      }
      batch.evaluate(holds, count, values, subject);
      int kept = 0;
      for (int i = 0; i < count; i++) {
        if (values[i] != 0 || region.hasInGroup(parents[i])) {
          chosen[kept++] = chosen[i];
        }
      }
      count = kept;
    }

    void evaluate(Field field, String what, @Nullable CellMaterials masses) {
      int size = samples.perCell();
      batch.evaluate(field, size * count, values, what);
      for (int i = 0; masses != null && i < count; i++) {
        double density = masses.density(chosen[i]);
        if (density < 0) {
          throw new InputException(
              place
                  + ": the material at "
                  + MaterialSampler.centroid(space, chosen[i])
                  + " has no density, which this load needs. Give it one, or 0 if it has no mass");
        }
        for (int at = size * i; at < size * (i + 1); at++) {
          values[at] *= density;
        }
      }
    }
  }
}
