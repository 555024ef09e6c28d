package twoscale.output;

import java.nio.file.Path;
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
      default -> output.fields() && Grid.isFieldName(name, source.steps().size(), ranks);
    };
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
