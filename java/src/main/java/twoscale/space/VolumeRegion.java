package twoscale.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.model.Field;
import twoscale.model.Region;
import twoscale.parallel.IntList;

/** The cells of a material or a body force: some coarse cells, and a test of fine centroids. */
public final class VolumeRegion {
  private final List<Group> groups;
  private final @Nullable Field condition;

  /** Built when first asked for, since its size is that of the mesh and not of the groups. */
  private volatile @Nullable BitSet coarseCells;

  private VolumeRegion(List<Group> groups, @Nullable Field condition) {
    this.groups = groups;
    this.condition = condition;
  }

  /**
   * Resolves a region, or throws the same {@link InputException} on every rank.
   *
   * @param place where the user wrote it, to start error messages
   */
  public static VolumeRegion of(Mesh coarse, Region region, String place) {
    if (region instanceof Region.Everywhere) {
      return new VolumeRegion(List.of(), null);
    }
    List<Group> groups = new ArrayList<>();
    for (Region part : region.parts()) {
      if (part instanceof Region.Point || part instanceof Region.FaceNear) {
        throw new InputException(
            place
                + (part instanceof Region.Point ? ": a point" : ": a face")
                + " has no volume; give a group of cells or {\"where\": FORMULA}");
      }
      if (part.cellConditions().isEmpty()) {
        groups.addAll(GroupLookup.find(coarse, part, place, 3));
      }
    }
    List<Field> conditions = region.cellConditions();
    return new VolumeRegion(
        groups,
        switch (conditions.size()) {
          case 0 -> null;
          case 1 -> conditions.get(0);
          default -> new AnyOf(conditions);
        });
  }

  /** Other than zero where one of some conditions is, and not finite where one is not. */
  private record AnyOf(List<Field> conditions) implements Field {
    @Override
    public double at(double x, double y, double z) {
      return conditions.stream().mapToDouble(each -> Math.abs(each.at(x, y, z))).sum();
    }

    @Override
    public void evaluate(double[] x, double[] y, double[] z, int count, double[] values) {
      double[] each = new double[count];
      Arrays.fill(values, 0, count, 0);
      for (Field condition : conditions) {
        condition.evaluate(x, y, z, count, each);
        for (int i = 0; i < count; i++) {
          values[i] += Math.abs(each[i]);
        }
      }
    }
  }

  /** The groups of coarse cells that are wholly in the region. */
  public List<Group> groups() {
    return groups;
  }

  static VolumeRegion of(BitSet coarseCells) {
    int[] members = coarseCells.stream().toArray();
    return new VolumeRegion(List.of(new Group("", Group.UNNUMBERED, 3, members)), null);
  }

  /** Whether fine cells of this coarse cell may be in the region. */
  public boolean includesCoarseCell(int cell) {
    return groups.isEmpty() || condition != null || hasInGroup(cell);
  }

  /** Whether a coarse cell is in one of the groups, and so in the region whatever the condition. */
  public boolean hasInGroup(int cell) {
    BitSet cells = coarseCells;
    if (cells == null) {
      cells = new BitSet();
      for (Group group : groups) {
        group.forEachMember(cells::set);
      }
      coarseCells = cells;
    }
    return cells.get(cell);
  }

  /** Whether it has the voxel whose cells start with this one. A grid's one group has them all. */
  boolean hasVoxelOf(Space space, int cell) {
    return condition == null
        || !groups.isEmpty()
        || condition.at(space.centre(cell, 0), space.centre(cell, 1), space.centre(cell, 2)) != 0;
  }

  /** The cells of the {@link #groups} that a space has, as ascending indices into its own. */
  public int[] coarseCellsOf(Space space) {

    IntList found = new IntList();
    for (Group group : groups) {
      space.forEachOwnCell(group, found::add);
    }
    return Arrays.stream(found.toArray()).sorted().distinct().toArray();
  }

  /** What must be other than zero at the centroid of a fine cell in no group, if anything. */
  public @Nullable Field condition() {
    return condition;
  }
}
