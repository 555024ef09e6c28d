package twoscale.analysis;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.Mesh;
import twoscale.mesh.Tetrahedron;
import twoscale.mesh.Voxels;
import twoscale.model.ImageField;
import twoscale.model.MeshSource;
import twoscale.model.Region;
import twoscale.voxel.VoxelGrid;

/**
 * A mesh of tetrahedra or an image, before any refinement. {@code twoscale.io.ProblemFiles} reads
 * one from a file.
 */
public final class Geometry {
  private final MeshSource source;
  private final @Nullable ImageField image;

  Geometry(MeshSource source) {
    this.source = source;
    image = null;
  }

  Geometry(Voxels voxels) {
    source = new MeshSource.Voxelled(VoxelGrid.of(voxels));
    image = new ImageField(voxels);
  }

  /**
   * An image with its lowest corner at the origin, and the groups of a {@link #box}. Voxels that
   * get no material are void. The arrays are copied.
   *
   * @param counts the voxels along x, y and z
   * @param voxel a voxel's edges along x, y and z
   * @param values that of voxel (i, j, k) at i + nx·(j + ny·k)
   */
  public static Geometry image(int[] counts, double[] voxel, double[] values) {
    if (counts.length != 3
        || Arrays.stream(counts).anyMatch(count -> count < 1)
        || (double) counts[0] * counts[1] * counts[2] != values.length) {
      throw new InputException(
          "image: the counts must be three numbers whose product is that of the values, "
              + values.length
              + ", not "
              + Arrays.toString(counts));
    }
    double[] copy = values.clone();
    for (int index = 0; index < copy.length; index++) {
      if (!Double.isFinite(copy[index])) {
        throw new InputException("image: value " + index + " is " + copy[index]);
      }
    }
    return new Geometry(new Voxels(counts, checkedVoxel(voxel), index -> copy[index]));
  }

  static double[] checkedVoxel(double[] voxel) {
    if (voxel.length != 3
        || !Arrays.stream(voxel).allMatch(edge -> edge >= 1e-30 && edge <= 1e30)) {
      throw new InputException(
          "image: a voxel's edges must be three numbers from 1e-30 to 1e30, not "
              + Arrays.toString(voxel));
    }
    return voxel.clone();
  }

  /** This image's voxels that have one of these values, for a problem on this geometry. */
  public Part labels(double... values) {
    if (values.length == 0) {
      throw new InputException("labels: name at least one value");
    }
    return new Part(
        new Region.Labels(requireImage().among(Arrays.stream(values).boxed().toList())));
  }

  /**
   * The value of this image's voxel at a position. It is for what is evaluated inside cells, such
   * as materials: a face between two voxels has no one value.
   */
  public ScalarField voxelValue() {
    return requireImage()::at;
  }

  private ImageField requireImage() {
    if (image == null) {
      throw new InputException("the geometry is no image, so it has no voxels");
    }
    return image;
  }

  /**
   * A box of bricks, each cut into six tetrahedra. Its faces are the groups xmin, xmax, ymin, ymax,
   * zmin and zmax.
   *
   * @param bricks how many along each axis
   */
  public static Geometry box(double[] min, double[] max, int[] bricks) {
    if (min.length != 3 || max.length != 3 || bricks.length != 3) {
      throw new InputException("box: min, max and bricks must have three numbers each");
    }
    for (int axis = 0; axis < 3; axis++) {
      double side = max[axis] - min[axis];
      if (!(side > 0 && Double.isFinite(side))) {
        throw new InputException(
            "box: max " + Arrays.toString(max) + " must exceed min " + Arrays.toString(min));
      }
      if (bricks[axis] < 1) {
        throw new InputException("box: bricks must be 1 or more, not " + Arrays.toString(bricks));
      }
    }
    return new Geometry(new MeshSource.Bricks(min.clone(), max.clone(), bricks.clone()));
  }

  /**
   * A conforming mesh without groups. The arrays are copied.
   *
   * @param coordinates x, y and z of each vertex; every vertex must be in a cell
   * @param cells four vertices, counted from 0, for each cell, in either orientation
   */
  public static Geometry tetrahedra(double[] coordinates, int[] cells) {
    if (cells.length == 0 || cells.length % 4 != 0 || coordinates.length % 3 != 0) {
      throw new InputException(
          "mesh: there must be 3 coordinates for each vertex and 4 vertices for each of one or more"
              + " cells, not "
              + coordinates.length
              + " and "
              + cells.length
              + " numbers");
    }
    requireAllVerticesUsed(coordinates.length / 3, cells);
    int[] oriented = cells.clone();
    for (int cell = 0; cell < cells.length / 4; cell++) {
      orient(coordinates, oriented, cell);
    }
    return new Geometry(
        new MeshSource.Given(new Mesh(coordinates.clone(), oriented, List.of(), null)));
  }

  private static void requireAllVerticesUsed(int vertexCount, int[] cells) {
    boolean[] used = new boolean[vertexCount];
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] < 0 || cells[i] >= vertexCount) {
        throw new InputException(
            "mesh: cell " + i / 4 + " has vertex " + cells[i] + ", but there are " + vertexCount);
      }
      used[cells[i]] = true;
    }
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      if (!used[vertex]) {
        throw new InputException("mesh: vertex " + vertex + " is in no cell");
      }
    }
  }

  private static void orient(double[] coordinates, int[] cells, int cell) {
    int at = 4 * cell;
    double longestSquared = 0;
    for (int edge = 0; edge < 6; edge++) {
      int from = cells[at + Tetrahedron.edgeCorner(edge, 0)];
      int to = cells[at + Tetrahedron.edgeCorner(edge, 1)];
      longestSquared = Math.max(longestSquared, Tetrahedron.distanceSquared(coordinates, from, to));
    }
    double volume = Tetrahedron.volume(coordinates, cells, cell);
    if (!(Math.abs(volume) > 1e-13 * Math.pow(longestSquared, 1.5))) {
      throw new InputException(
          "mesh: cell " + cell + " is flat, or has a corner that is not finite");
    }
    if (volume < 0) {
      int last = cells[at + 3];
      cells[at + 3] = cells[at + 2];
      cells[at + 2] = last;
    }
  }

  /** The number of tetrahedra. An image has six for each voxel. */
  public long cellCount() {
    return source.counts().cells();
  }

  MeshSource source() {
    return source;
  }
}
