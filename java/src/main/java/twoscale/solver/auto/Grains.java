package twoscale.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.CellMaterials;
import twoscale.elasticity.FineSystem;
import twoscale.parallel.IntList;
import twoscale.space.Links;
import twoscale.space.Space;
import twoscale.voxel.VoxelGrid;
import twoscale.voxel.VoxelPieces;
import twoscale.voxel.VoxelShare;

/**
 * Finds a grid's <em>grains</em>: its stiff parts, each joined by the faces of its voxels. The
 * matrix cannot tell two grains that touch at an edge or a corner from one, although they hinge.
 */
final class Grains {
  /** Two moduli are of different phases if none lies between them, and they differ so much. */
  private static final double GAP = 20;

  /** Moduli are counted in half octaves, which a float's leading bits give. */
  private static final int BIN_SHIFT = 22;

  private final Space space;
  private final VoxelShare voxels;
  private final int[] indices;
  private final double[] moduli;

  private Grains(Space space, VoxelShare voxels, CellMaterials materials) {
    this.space = space;
    this.voxels = voxels;
    indices = Objects.requireNonNullElseGet(materials.indices(), () -> new int[space.cellCount()]);
    moduli = materials.law().moduli();
  }

  /** The grain of each row, and zero for the softest phase. Null if there are none. Collective. */
  static int @Nullable [] of(FineSystem system, Hardness hardness) {
    Space space = system.space();
    VoxelShare voxels = space.voxels();
    if (voxels == null || hardness.contrast() < GAP) {
      return null;
    }
    Grains finder = new Grains(space, voxels, system.materials());
    double[] grains = new double[space.nodeCount()];
    int count = 0;
    for (double least : finder.phases(hardness.largestEntry())) {
      count += finder.mark(least, count, grains);
    }
    space.shared().max(grains, 1);
    Space rows = system.constraints().rows();
    double[] ofRows = rows == space ? grains : new double[rows.nodeCount()];
    for (int node = 0; rows != space && node < grains.length; node++) {
      ofRows[system.constraints().row(node)] = grains[node];
    }
    return count == 0 ? null : Arrays.stream(ofRows).mapToInt(grain -> (int) grain).toArray();
  }

  /** A modulus in each gap between two phases, ascending. Collective. */
  private List<Double> phases(double unit) {
    long[] used = new long[1 << (31 - BIN_SHIFT)];
    for (double modulus : moduli) {
      used[Float.floatToRawIntBits((float) (modulus / unit)) >> BIN_SHIFT] = 1;
    }
    space.communicator().max(used);
    List<Double> limits = new ArrayList<>();
    double below = Double.POSITIVE_INFINITY;
    for (int bin = 0; bin < used.length; bin++) {
      double modulus = unit * Float.intBitsToFloat(bin << BIN_SHIFT);
      if (used[bin] > 0 && modulus >= GAP * below) {
        limits.add(modulus / 2);
      }
      below = used[bin] > 0 ? modulus : below;
    }
    return limits;
  }

  /**
   * Numbers the grains above a modulus on from some others, and returns their count. Collective.
   */
  private int mark(double least, int before, double[] grains) {
    IntList stiff = new IntList();
    for (int cell = 0; cell < indices.length; cell++) {
      int first = cell - cell % VoxelShare.CELLS;
      if (moduli[indices[cell]] > least
          && (stiff.size() == 0 || stiff.get(stiff.size() - 1) != first)) {
        stiff.add(first);
      }
    }
    VoxelGrid grid = voxels.grid().withRuns(space.communicator().allGather(runs(stiff)));
    VoxelPieces pieces = grid.pieces();
    int width = space.element().size();
    int[] points = space.cellPoints();
    Links links = space.links();
    for (int k = 0; k < stiff.size(); k++) {
      int first = stiff.get(k);
      int grain =
          before + 1 + pieces.of(grid.runAt(place(first, 0), place(first, 1), place(first, 2)));
      for (int cell = first; cell < first + VoxelShare.CELLS; cell++) {
        for (int at = width * cell;
            moduli[indices[cell]] > least && at < width * (cell + 1);
            at++) {
          int node = links.node(points[at], 0);
          grains[node] = grain > grains[node] ? grain : grains[node];
        }
      }
    }
    return pieces.count();
  }

  /** The runs of some voxels, in the form that {@link VoxelGrid#withRuns} takes. */
  private long[] runs(IntList firstCells) {
    LongStream.Builder ends = LongStream.builder();
    long end = -1;
    for (int k = 0; k < firstCells.size(); k++) {
      int first = firstCells.get(k);
      long key = VoxelShare.key(place(first, 0), place(first, 1), place(first, 2));
      if (key != end && end >= 0) {
        ends.add(end);
      }
      if (key != end) {
        ends.add(key);
      }
      end = key + 1;
    }
    return (end < 0 ? ends : ends.add(end)).build().toArray();
  }

  private int place(int cell, int axis) {
    return VoxelShare.place(space.keys()[space.cells()[4 * cell]], axis) >> (space.order() - 1);
  }
}
