package twoscale.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import twoscale.model.Field;
import twoscale.model.Region;
import twoscale.model.Support;
import twoscale.voxel.VoxelGrid;
import twoscale.voxel.VoxelPieces;

/** The supports that stop a periodic sample's rigid motions, and so carry no force. */
final class Pins {
  private static final Field ZERO = Field.constant(0);

  private Pins() {}

  /** One node of each set of pieces that touch, and a second for a lone fibre, which could spin. */
  static List<Support> of(VoxelGrid grid, String place) {
    VoxelPieces pieces = grid.pieces();
    int[] sets = pieces.touching();
    int[] members = new int[sets.length];
    Arrays.stream(sets).forEach(set -> members[set]++);
    List<Support> pins = new ArrayList<>();
    for (int line = 0; line < grid.lineCount(); line++) {
      for (int run = grid.firstRun(line); run < grid.firstRun(line + 1); run++) {
        int piece = pieces.of(run);
        if (members[sets[piece]] > 0) {
          int[] at = {grid.from(run), line % grid.count(1), line / grid.count(1)};
          pins.add(new Support(place, "pin", corner(grid, at), ZERO, ZERO, ZERO));
          if (members[sets[piece]] == 1 && pieces.repeats(piece).size() == 1) {
            pins.add(againstSpin(grid, at, pieces.repeats(piece).get(0), place));
          }
          members[sets[piece]] = 0;
        }
      }
    }
    return List.copyOf(pins);
  }

  /** Holds the next corner across the fibre, along the axis that a spin would move it most. */
  private static Support againstSpin(VoxelGrid grid, int[] at, double[] repeat, String place) {
    double[] sizes = new double[3];
    Arrays.setAll(
        sizes,
        axis ->
            Math.abs(repeat[axis])
                * (grid.position(axis, grid.count(axis)) - grid.position(axis, 0)));
    int along = sizes[0] >= Math.max(sizes[1], sizes[2]) ? 0 : sizes[1] >= sizes[2] ? 1 : 2;
    int[] next = at.clone();
    int across = (along + 1) % 3;
    next[across] = (next[across] + 1) % grid.count(across);
    int held = (along + 2) % 3;
    return new Support(
        place,
        "pin",
        corner(grid, next),
        held == 0 ? ZERO : null,
        held == 1 ? ZERO : null,
        held == 2 ? ZERO : null);
  }

  private static Region corner(VoxelGrid grid, int[] at) {
    double[] position = grid.corner(at[0], at[1], at[2]);
    return new Region.Point(position[0], position[1], position[2]);
  }
}
