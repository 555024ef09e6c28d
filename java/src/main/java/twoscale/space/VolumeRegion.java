package twoscale.space;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.model.Field;
import twoscale.model.Region;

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
    if (region instanceof Region.Where where) {
      return new VolumeRegion(List.of(), where.condition());
    }
    if (region instanceof Region.Point) {
      throw new InputException(
          place + ": a point has no volume; give a group of cells or {\"where\": FORMULA}");
    }
    return new VolumeRegion(GroupLookup.find(coarse, region, place, 3), null);
  }

  /** The groups of coarse cells that make up the region, if it is made of any. */
  public List<Group> groups() {
    return groups;
  }

  static VolumeRegion of(BitSet coarseCells) {
    int[] members = coarseCells.stream().toArray();
    return new VolumeRegion(List.of(new Group("", Group.UNNUMBERED, 3, members)), null);
  }

  /** Whether fine cells of this coarse cell may be in the region. */
  public boolean includesCoarseCell(int cell) {
    if (groups.isEmpty()) {
      return true;
    }
    BitSet cells = coarseCells;
    if (cells == null) {
      cells = new BitSet();
      for (Group group : groups) {
        for (int member : group.members()) {
          cells.set(member);
        }
      }
      coarseCells = cells;
    }
    return cells.get(cell);
  }

  /** What must also be other than zero at a fine cell's centroid, if anything. */
  public @Nullable Field condition() {
    return condition;
  }
}
