package twoscale.output.vtk;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import twoscale.model.Case;
import twoscale.output.file.PendingFile;
import twoscale.parallel.Communicator;
import twoscale.parallel.HostCopy;
import twoscale.run.SolvedStep;
import twoscale.run.StepResult;
import twoscale.space.Space;

/** Writes the fields of one step: each rank its pieces, and then one rank their indexes. */
public final class FieldFiles {
  private FieldFiles() {}

  /**
   * Writes the coarse field, if there is a coarse mesh, and the fine one, whose index comes last of
   * all. Collective.
   *
   * @param written hears of each file that this rank has finished
   * @return the von Mises stress of each cell, which is costly to compute again; null if the cells
   *     themselves were not written
   */
  public static float @Nullable [] write(
      Path folder, SolvedStep step, Case.Output options, Consumer<Path> written) {
    Space space = step.space();
    if (space.voxels() == null) {
      Piece coarse = new CoarsePiece(space, step.displacement());
      write(folder, step.result(), space, Grid.COARSE, coarse, options.compress(), written);
    } else if (options.voxels()) {
      Piece voxels = new VoxelPiece(step);
      write(folder, step.result(), space, Grid.VOXELS, voxels, options.compress(), written);
      return null;
    }
    FinePiece fine = options.surface() ? SurfacePiece.of(step) : new FinePiece(step);
    write(folder, step.result(), space, Grid.FINE, fine, options.compress(), written);
    return options.surface() ? null : fine.vonMises();
  }

  private static void write(
      Path folder,
      StepResult step,
      Space space,
      Grid grid,
      Piece piece,
      boolean compress,
      Consumer<Path> written) {
    Communicator communicator = space.communicator();
    HostCopy.releasePages();
    PieceShape shape = piece.shape();
    String name = grid.pieceName(step.index(), communicator.rank());
    String entry = shape.cells() > 0 ? IndexFiles.entry(name, shape) : "";
    byte[][] entries = communicator.gather(entry.getBytes(US_ASCII), 0);
    communicator.collectively(
        () -> {
          // meshio cannot read a piece without cells, so an idle rank writes none.
          if (shape.cells() > 0) {
            try (PendingFile file = PendingFile.create(folder.resolve(name))) {
              piece.write(file, compress, space.threads());
              file.commit();
            }
            written.accept(folder.resolve(name));
          }
        });
    communicator.collectively(
        () -> {
          if (communicator.rank() == 0) {
            String pieces =
                Arrays.stream(entries)
                    .map(bytes -> new String(bytes, US_ASCII))
                    .collect(Collectors.joining());
            Path index = folder.resolve(grid.indexName(step.index()));
            PendingFile.writeText(index, IndexFiles.index(step, shape, pieces));
            written.accept(index);
          }
        });
  }
}
