package twoscale.output.vtk;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import twoscale.voxel.VoxelBox;
import twoscale.voxel.VoxelGrid;

/** A box of a grid's voxels, in the attributes of VTK's image data. */
record ImageExtent(VoxelGrid grid, VoxelBox box) {
  /** The attribute that places the piece. */
  String ofPiece() {
    return attribute("Extent", this::range);
  }

  /** The attributes of a file that holds this piece alone. */
  String ofFile() {
    return attribute("WholeExtent", this::range) + placement();
  }

  /** The attributes of the whole grid. */
  String ofIndex() {
    return attribute("WholeExtent", axis -> "0 " + grid.count(axis)) + placement();
  }

  private String range(int axis) {
    return box.low(axis) + " " + box.high(axis);
  }

  private String placement() {
    return attribute("Origin", axis -> Double.toString(grid.position(axis, 0)))
        + attribute("Spacing", axis -> Double.toString(spacing(axis)));
  }

  private double spacing(int axis) {
    return (grid.position(axis, grid.count(axis)) - grid.position(axis, 0)) / grid.count(axis);
  }

  private static String attribute(String name, IntFunction<String> ofAxis) {
    return IntStream.range(0, 3)
        .mapToObj(ofAxis)
        .collect(Collectors.joining(" ", " " + name + "=\"", "\""));
  }
}
