package twoscale.output;

import java.nio.file.Path;
import java.util.List;
import twoscale.model.Case;
import twoscale.output.file.Signature;
import twoscale.output.vtk.Grid;
import twoscale.run.state.SavedState;

/** The names that a run will write to, and whose a file of such a name is. */
record ResultNames(Case source, int ranks) {
  boolean includes(String name) {
    Case.Output output = source.output();
    return switch (name) {
      case Staging.SUMMARY -> true;
      case Staging.REPORT -> output.report();
      case Staging.COLLECTION -> output.fields();
      case SavedState.FILE_NAME -> output.state();
      default ->
          output.fields()
              && Grid.of(source).stream()
                  .anyMatch(grid -> grid.hasName(name, source.steps().size(), ranks));
    };
  }

  /**
   * The grids by which a step may be listed: this run's, and then that of a run that it resumes.
   */
  List<Grid> listedGrids() {
    return Grid.of(source).get(0) == Grid.VOXELS
        ? List.of(Grid.VOXELS, Grid.FINE)
        : List.of(Grid.FINE, Grid.VOXELS);
  }

  /** Whether this or any earlier release wrote the file. */
  static boolean isOurs(Path file) {
    return switch (String.valueOf(file.getFileName())) {
      case Staging.SUMMARY -> SummaryJson.wrote(file);
      case SavedState.FILE_NAME -> Signature.head(file).startsWith(SavedState.FIRST_LINE);
      default -> Signature.isOn(file);
    };
  }
}
