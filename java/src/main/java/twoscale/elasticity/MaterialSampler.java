package twoscale.elasticity;

import java.util.Arrays;
import java.util.List;
import twoscale.mesh.Numbers;
import twoscale.model.Field;
import twoscale.model.Law;
import twoscale.model.Solid;
import twoscale.space.PointBatch;
import twoscale.space.Space;

/** Evaluates a material's fields in batches of cells, into a table of its own. For one thread. */
final class MaterialSampler {
  private final Space space;
  private final MaterialTable table;
  private final MaterialRows rows;
  private final double[][][] values = new double[MaterialRows.PLACES][MaterialRows.MOST_FIELDS][];
  private final PointBatch batch = new PointBatch();
  private int[] cells = new int[0];

  MaterialSampler(Space space, int stride) {
    this.space = space;
    table = new MaterialTable(stride, 4);
    rows = new MaterialRows(table, values, this::centroid);
  }

  MaterialTable table() {
    return table;
  }

  double anisotropy() {
    return rows.anisotropy();
  }

  /**
   * The index of a material that is proved to be the same all over a box, or else -1.
   *
   * @param cell one in the box, for messages
   */
  int uniformIn(Solid solid, double[] min, double[] max, int cell) {
    List<Field> fields = solid.fields();
    for (int field = 0; field < fields.size(); field++) {
      Field one = fields.get(field);
      double value = one.valueIn(min, max);
      if (Double.isNaN(value) && !one.isConstant()) {
        return -1;
      }
      room(0, field)[0] = value;
    }
    cells = new int[] {cell};
    return rows.add(solid, 0, false);
  }

  /** Gives the first of some cells their index in the table, from the material at their points. */
  void assign(Solid solid, int[] chosen, int count, PointBatch points, int[] indices) {
    cells = chosen;
    List<Field> fields = solid.fields();
    evaluate(fields, 0, points, count);
    // The plain isotropic constants need no second look, and are often all that varies.
    boolean sampled = false;
    for (int field = solid.law() instanceof Law.Isotropic ? 3 : 0; field < fields.size(); field++) {
      sampled |= table.stride() > MaterialTable.KIND && !fields.get(field).isConstant();
    }
    for (int point = 0; sampled && point < 4; point++) {
      double[] place = FourPoints.place(point);
      for (int i = 0; i < count; i++) {
        locate(space, chosen[i], place, batch, i);
      }
      evaluate(fields, 1 + point, batch, count);
    }
    for (int from = 0; from < count; ) {
      int index = rows.add(solid, from, sampled);
      for (int to = sampled ? from + 1 : endOfRun(fields, from, count); from < to; from++) {
        indices[chosen[from]] = index;
      }
    }
  }

  /** The first slot after one in which any field has another value, or else the count. */
  private int endOfRun(List<Field> fields, int first, int count) {
    int end = count;
    for (int field = 0; field < fields.size(); field++) {
      if (!fields.get(field).isConstant()) {
        double[] found = values[0][field];
        int slot = first + 1;
        while (slot < end && found[slot] == found[first]) {
          slot++;
        }
        end = slot;
      }
    }
    return end;
  }

  /** Puts a place in a cell, which is given by the weights of the corners, into a batch. */
  static void locate(Space space, int cell, double[] place, PointBatch batch, int slot) {
    int start = space.element().size() * cell;
    double[] xyz = space.coordinates();
    batch.set(
        slot,
        space.element().interpolate(xyz, space.cellPoints(), start, place, 0),
        space.element().interpolate(xyz, space.cellPoints(), start, place, 1),
        space.element().interpolate(xyz, space.cellPoints(), start, place, 2));
  }

  private void evaluate(List<Field> fields, int place, PointBatch points, int count) {
    for (int field = 0; field < fields.size(); field++) {
      Field one = fields.get(field);
      if (one.isConstant()) {
        Arrays.fill(room(place, field), 0, count, one.at(0, 0, 0));
      } else {
        one.evaluate(points.x, points.y, points.z, count, room(place, field));
      }
    }
  }

  private double[] room(int place, int field) {
    if (values[place][field] == null) {
      values[place][field] = new double[PointBatch.CAPACITY];
    }
    return values[place][field];
  }

  private String centroid(int slot) {
    return centroid(space, cells[slot]);
  }

  static String centroid(Space space, int cell) {
    return Numbers.point(space.centre(cell, 0), space.centre(cell, 1), space.centre(cell, 2));
  }
}
