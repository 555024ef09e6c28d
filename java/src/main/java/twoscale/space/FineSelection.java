package twoscale.space;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** This rank's share of what the region of a support or a load selects on the fine mesh. */
public final class FineSelection {
  private final int dimension;
  private final int[] simplices;
  private final BitSet points;
  private int[] unsplitEdges = new int[0];
  private @Nullable VolumeRegion cells;

  FineSelection(int dimension, int[] simplices, BitSet points) {
    this.dimension = dimension;
    this.simplices = simplices;
    this.points = points;
  }

  FineSelection withUnsplitEdges(int[] ends) {
    unsplitEdges = ends;
    return this;
  }

  FineSelection withCells(VolumeRegion region) {
    cells = region;
    return this;
  }

  /** 2 for faces, 1 for edges, 0 for points and 3 for {@link #cells}. The same on every rank. */
  public int dimension() {
    return dimension;
  }

  /**
   * The faces, edges or points, each as the points of an {@link twoscale.mesh.Element} of the
   * space's order, and each on one rank only. Faces on the boundary face outward.
   */
  public int[] simplices() {
    return simplices;
  }

  /** The cells, in dimension 3. */
  public @Nullable VolumeRegion cells() {
    return cells;
  }

  /** Both ends of each edge whose midside node is in the region, but is no point of the space. */
  public int[] unsplitEdges() {
    return unsplitEdges;
  }

  /**
   * A copy of the points in the region, as far as this rank's own cells tell. A node set may add
   * some that lie on none of the simplices.
   */
  public BitSet points() {
    return (BitSet) points.clone();
  }
}
