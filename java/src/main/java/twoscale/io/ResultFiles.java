package twoscale.io;

import java.nio.file.Path;
import twoscale.analysis.Analysis;
import twoscale.analysis.ApiBridge;
import twoscale.output.ResultWriter;

/** Writes what the command line writes. */
public final class ResultFiles {
  private ResultFiles() {}

  /**
   * Writes the summary, the fields and the report of an analysis's last solve, in the place of any
   * earlier results in the directory. Collective.
   *
   * @throws twoscale.InputException if the directory cannot be used
   * @throws twoscale.ResourceException if the disk is full
   */
  public static void write(Analysis analysis, Path directory) {
    ApiBridge.LastSolve last = ApiBridge.lastSolve(analysis);
    try (ResultWriter writer =
        ResultWriter.open(directory, last.definition(), last.step().space().communicator())) {
      writer.writeStep(last.step());
      writer.writeReport(last.result());
      writer.finish(last.result());
    }
  }
}
