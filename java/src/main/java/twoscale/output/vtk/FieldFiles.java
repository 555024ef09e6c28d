package twoscale.output.vtk;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import twoscale.output.file.PendingFile;
import twoscale.parallel.Communicator;
import twoscale.run.SolvedStep;
import twoscale.run.StepResult;
import twoscale.space.Space;

/** Writes the fields of one step: each rank its pieces, and then one rank their indexes. */
public final class FieldFiles {
  private FieldFiles() {}

  /**
   * Writes the fine and the coarse field. The fine index comes last of all. Collective.
   *
   * @return the von Mises stress of each cell, which is costly to compute again
   */
  public static float[] write(Path folder, SolvedStep step) {
    Space space = step.space();
    write(folder, step.result(), space, Grid.COARSE, new CoarsePiece(space, step.displacement()));
    FinePiece fine = new FinePiece(step);
    write(folder, step.result(), space, Grid.FINE, fine);
    return fine.vonMises();
  }

  private static void write(Path folder, StepResult step, Space space, Grid grid, Piece piece) {
    Communicator communicator = space.communicator();
    communicator.collectively(
        () -> {
          // meshio cannot read a piece without cells, so an idle rank writes none.
          if (space.cellCount() > 0) {
            String name = grid.pieceName(step.index(), communicator.rank());
            try (PendingFile file = PendingFile.create(folder.resolve(name))) {
              piece.write(file, space.threads());
              file.commit();
            }
          }
        });
    communicator.collectively(
        () -> {
          if (communicator.rank() == 0) {
            List<String> pieces =
                Arrays.stream(space.cellRanks())
                    .distinct()
                    .sorted()
                    .mapToObj(rank -> grid.pieceName(step.index(), rank))
                    .toList();
            PendingFile.writeText(
                folder.resolve(grid.indexName(step.index())),
                IndexFiles.index(step, piece.fields(), pieces));
          }
        });
  }
}
