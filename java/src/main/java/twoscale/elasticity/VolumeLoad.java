package twoscale.elasticity;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import twoscale.mesh.Tetrahedron;
import twoscale.model.ElasticProblem.Vector;
import twoscale.model.Field;
import twoscale.space.PointBatch;
import twoscale.space.Scatter;
import twoscale.space.Space;
import twoscale.space.VolumeRegion;

/**
 * Integrates a force per volume against the shape functions, with four points in each cell: exact
 * for a linear force. An instance is one thread's work space.
 */
final class VolumeLoad {
  /** Each point has this share of all four corners, and {@link #OWN} more of its own. */
  private static final double COMMON = (5 - Math.sqrt(5)) / 20;

  private static final double OWN = 1 - 4 * COMMON;
  private static final int BATCH = PointBatch.CAPACITY / 4;

  private final double[] xyz;
  private final int[] cells;
  private final PointBatch batch = new PointBatch();
  private final double[] values = new double[PointBatch.CAPACITY];
  private final int[] chosen = new int[BATCH];
  private final double[] volumes = new double[BATCH];
  private int count;

  private VolumeLoad(Space space) {
    xyz = space.coordinates();
    cells = space.cells();
  }

  /**
   * Adds a force per volume, times a factor. Returns whether this rank has a cell in the region.
   */
  static boolean add(
      Space space,
      VolumeRegion region,
      Vector density,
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
          VolumeLoad work = new VolumeLoad(space);
          Field condition = region.condition();
          for (int first = from; first < to; first += BATCH) {
            work.choose(space, region, first, Math.min(to, first + BATCH));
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

  /** The volume of this rank's part of the region's coarse cells. */
  static double volume(Space space, VolumeRegion region) {
    double volume = 0;
    for (int local = 0; local < space.coarseCells().length; local++) {
      if (region.includesCoarseCell(space.coarseCells()[local])) {
        for (int cell = space.cellStart()[local]; cell < space.cellStart()[local + 1]; cell++) {
          volume += Tetrahedron.volume(space.coordinates(), space.cells(), cell);
        }
      }
    }
    return volume;
  }

  private void choose(Space space, VolumeRegion region, int from, int to) {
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
          i,
          Tetrahedron.centroid(xyz, cells, chosen[i], 0),
          Tetrahedron.centroid(xyz, cells, chosen[i], 1),
          Tetrahedron.centroid(xyz, cells, chosen[i], 2));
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

  private void integrate(Vector density, double factor, String[] subjects, double[] forces) {
    for (int i = 0; i < count; i++) {
      placePoints(i);
    }
    for (int axis = 0; axis < 3; axis++) {
      if (!PointBatch.isZero(density.component(axis))) {
        batch.evaluate(density.component(axis), 4 * count, values, subjects[axis]);
        scatter(axis, factor, forces);
      }
    }
  }

  private void placePoints(int i) {
    int at = 4 * chosen[i];
    volumes[i] = Tetrahedron.volume(xyz, cells, chosen[i]);
    placeCoordinate(at, 0, batch.x, 4 * i);
    placeCoordinate(at, 1, batch.y, 4 * i);
    placeCoordinate(at, 2, batch.z, 4 * i);
  }

  private void placeCoordinate(int at, int axis, double[] coordinates, int slot) {
    double a = xyz[3 * cells[at] + axis];
    double b = xyz[3 * cells[at + 1] + axis];
    double c = xyz[3 * cells[at + 2] + axis];
    double d = xyz[3 * cells[at + 3] + axis];
    double common = COMMON * (a + b + c + d);
    coordinates[slot] = common + OWN * a;
    coordinates[slot + 1] = common + OWN * b;
    coordinates[slot + 2] = common + OWN * c;
    coordinates[slot + 3] = common + OWN * d;
  }

  private void scatter(int axis, double factor, double[] forces) {
    for (int i = 0; i < count; i++) {
      int at = 4 * chosen[i];
      int slot = 4 * i;
      double weight = 0.25 * factor * volumes[i];
      double common =
          COMMON * (values[slot] + values[slot + 1] + values[slot + 2] + values[slot + 3]);
      forces[3 * cells[at] + axis] += weight * (common + OWN * values[slot]);
      forces[3 * cells[at + 1] + axis] += weight * (common + OWN * values[slot + 1]);
      forces[3 * cells[at + 2] + axis] += weight * (common + OWN * values[slot + 2]);
      forces[3 * cells[at + 3] + axis] += weight * (common + OWN * values[slot + 3]);
    }
  }
}
