package twoscale.space;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.model.Field;
import twoscale.model.Region;

/** The cells of a material or a body force: some coarse cells, and a test of fine centroids. */
public final class VolumeRegion {
  private final @Nullable BitSet coarseCells;
  private final @Nullable Field condition;

  private VolumeRegion(@Nullable BitSet coarseCells, @Nullable Field condition) {
    this.coarseCells = coarseCells;
    this.condition = condition;
  }

  /**
   * Resolves a region, or throws the same {@link InputException} on every rank.
   *
   * @param place where the user wrote it, to start error messages
   */
  public static VolumeRegion of(Mesh coarse, Region region, String place) {
    if (region instanceof Region.Everywhere) {
      return new VolumeRegion(null, null);
    }
    if (region instanceof Region.Where where) {
      return new VolumeRegion(null, where.condition());
    }
    if (region instanceof Region.Point) {
      throw new InputException(
          place + ": a point has no volume; give a group of cells or {\"where\": FORMULA}");
    }
    BitSet cells = new BitSet(coarse.cellCount());
    for (Group group : GroupLookup.find(coarse, region, place, 3)) {
      for (int cell : group.members()) {
        cells.set(cell);
      }
    }
    return new VolumeRegion(cells, null);
  }

  static VolumeRegion of(BitSet coarseCells) {
    return new VolumeRegion(coarseCells, null);
  }

  /** Whether fine cells of this coarse cell may be in the region. */
  public boolean includesCoarseCell(int cell) {
    return coarseCells == null || coarseCells.get(cell);
  }

  /** What must also be other than zero at a fine cell's centroid, if anything. */
  public @Nullable Field condition() {
    return condition;
  }
}
