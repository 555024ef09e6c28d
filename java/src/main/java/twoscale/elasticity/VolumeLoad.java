package twoscale.elasticity;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.space.PointBatch;
import twoscale.space.Scatter;
import twoscale.space.Space;
import twoscale.space.VolumeRegion;

/** Integrates a force per volume against the shape functions. An instance serves one thread. */
final class VolumeLoad {
  private final Space space;
  private final VolumeRegion region;
  private final CellSamples samples;
  private final PointBatch batch = new PointBatch();
  private final double[] values = new double[PointBatch.CAPACITY];
  private final int[] chosen;
  private int count;

  private VolumeLoad(Space space, VolumeRegion region) {
    this.space = space;
    this.region = region;
    samples = CellSamples.of(space);
    chosen = new int[PointBatch.CAPACITY / samples.perCell()];
  }

  /**
   * Adds a force per volume, times a factor. Returns whether this rank has a cell in the region.
   */
  static boolean add(
      Space space,
      VolumeRegion region,
      ElasticProblem.Vector density,
      double factor,
      String place,
      double[] forces) {
    String[] subjects = PointBatch.componentSubjects(place, "the force");
    String conditionSubject = place + ": the region's condition";
    AtomicBoolean found = new AtomicBoolean();
    Scatter.add(
        space.threads(),
        space.cellCount(),
        forces,
        (from, to, into) -> {
          VolumeLoad work = new VolumeLoad(space, region);
          Field condition = region.condition();
          for (int first = from; first < to; first += work.chosen.length) {
            work.choose(first, Math.min(to, first + work.chosen.length));
            if (condition != null) {
              work.keepWhere(condition, conditionSubject);
            }
            if (work.count > 0 && !found.get()) {
              found.set(true);
            }
            work.integrate(density, factor, subjects, into);
          }
        });
    return found.get();
  }

  /** The number of this rank's fine cells in a region, and their volume. */
  static double[] countAndVolume(Space space, VolumeRegion region, String place) {
    VolumeLoad work = new VolumeLoad(space, region);
    Field condition = region.condition();
    String subject = place + ": the region's condition";
    double[] sums = new double[2];
    for (int first = 0; first < space.cellCount(); first += work.chosen.length) {
      work.choose(first, Math.min(space.cellCount(), first + work.chosen.length));
      if (condition != null) {
        work.keepWhere(condition, subject);
      }
      sums[0] += work.count;
      sums[1] += work.samples.place(work.chosen, work.count, work.batch);
    }
    return sums;
  }

  private void choose(int from, int to) {
    int[] start = space.cellStart();
    int found = Arrays.binarySearch(start, from);
    count = 0;
    for (int local = found >= 0 ? found : -found - 2; start[local] < to; local++) {
      if (region.includesCoarseCell(space.coarseCells()[local])) {
        int end = Math.min(to, start[local + 1]);
        for (int cell = Math.max(from, start[local]); cell < end; cell++) {
          chosen[count++] = cell;
        }
      }
    }
  }

  private void keepWhere(Field condition, String subject) {
    for (int i = 0; i < count; i++) {
      batch.set(
          i, space.centre(chosen[i], 0), space.centre(chosen[i], 1), space.centre(chosen[i], 2));
    }
    batch.evaluate(condition, count, values, subject);
    int kept = 0;
    for (int i = 0; i < count; i++) {
      if (values[i] != 0) {
        chosen[kept++] = chosen[i];
      }
    }
    count = kept;
  }

  private void integrate(
      ElasticProblem.Vector density, double factor, String[] subjects, double[] forces) {
    samples.place(chosen, count, batch);
    for (int axis = 0; axis < 3; axis++) {
      if (!PointBatch.isZero(density.component(axis))) {
        batch.evaluate(density.component(axis), samples.perCell() * count, values, subjects[axis]);
        samples.spread(chosen, count, values, factor, axis, forces);
      }
    }
  }
}
