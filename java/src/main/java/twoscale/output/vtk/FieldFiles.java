package twoscale.output.vtk;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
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
   * Writes the fine and the coarse field. The fine index comes last of all. Collective.
   *
   * @param written hears of each file that this rank has finished
   * @return the von Mises stress of each cell, which is costly to compute again; null if only the
   *     surface was written
   */
  public static float @Nullable [] write(
      Path folder, SolvedStep step, Case.Output options, Consumer<Path> written) {
    Space space = step.space();
    write(
        folder,
        step.result(),
        space,
        Grid.COARSE,
        new CoarsePiece(space, step.displacement()),
        options.compress(),
        written);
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
    long[] sizes = new long[communicator.size()];
    sizes[communicator.rank()] = piece.cells().length;
    communicator.sum(sizes);
    communicator.collectively(
        () -> {
          // meshio cannot read a piece without cells, so an idle rank writes none.
          if (piece.cells().length > 0) {
            String name = grid.pieceName(step.index(), communicator.rank());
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
            List<String> pieces =
                IntStream.range(0, sizes.length)
                    .filter(rank -> sizes[rank] > 0)
                    .mapToObj(rank -> grid.pieceName(step.index(), rank))
                    .toList();
            Path index = folder.resolve(grid.indexName(step.index()));
            PendingFile.writeText(index, IndexFiles.index(step, piece.fields(), pieces));
            written.accept(index);
          }
        });
  }
}
