package twoscale.io;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.Progress;
import twoscale.analysis.ApiBridge;
import twoscale.analysis.Geometry;
import twoscale.analysis.Problem;
import twoscale.input.CaseFile;
import twoscale.input.MeshFiles;
import twoscale.input.cad.CadOptions;
import twoscale.input.image.ImageFiles;

/** Reads meshes, images and case files. A mistake in one is a {@link twoscale.InputException}. */
public final class ProblemFiles {
  private ProblemFiles() {}

  /** Reads a mesh with its groups, or meshes a CAD model, as a case's {@code mesh.file} does. */
  public static Geometry readMesh(Path file) {
    return readMesh(file, Progress.SILENT);
  }

  /** The same, with a listener for what in the file was ignored or repaired. */
  public static Geometry readMesh(Path file, Progress progress) {
    return ApiBridge.geometry(MeshFiles.read(file, progress));
  }

  /**
   * Meshes a STEP, IGES, BREP or STL model, as a case's {@code mesh.size} and {@code mesh.unit} do.
   *
   * @param size of the cells away from curved faces; null to follow the geometry
   * @param unit "m", "cm", "mm", "um", "in" or "ft"; null for the file's own
   */
  public static Geometry meshCad(
      Path file, @Nullable Double size, @Nullable String unit, Progress progress) {
    return ApiBridge.geometry(MeshFiles.read(file, CadOptions.checked(size, unit), progress));
  }

  /**
   * Reads an image from a file or a folder of slices, as a case's {@code mesh.image} does.
   *
   * @param voxel a voxel's edges along x, y and z; null for those that the file states
   */
  public static Geometry readImage(Path file, double @Nullable [] voxel, Progress progress) {
    return ApiBridge.geometry(
        ImageFiles.read(file, voxel == null ? null : ApiBridge.checkedVoxel(voxel), progress));
  }

  /**
   * Reads a case file, or a deck whose name ends in {@code .inp}, as one problem for each step.
   * They share a fine mesh, so an analysis solves them warm. The file's {@code output} section is
   * not used.
   *
   * @param overrides as for {@code --set}, such as {@code refinement.levels=2}
   */
  public static List<Problem> readCase(Path file, String... overrides) {
    return readCase(file, List.of(overrides), Progress.SILENT);
  }

  /** The same, with a listener for what in the files was ignored or repaired. */
  public static List<Problem> readCase(Path file, List<String> overrides, Progress progress) {
    return ApiBridge.problems(CaseFile.read(file, overrides, progress));
  }
}
