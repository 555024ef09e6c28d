package twoscale.output;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.model.Case;
import twoscale.output.file.Flusher;
import twoscale.output.file.PendingFile;
import twoscale.output.report.Report;
import twoscale.output.vtk.FieldFiles;
import twoscale.parallel.Communicator;
import twoscale.run.RunResult;
import twoscale.run.SolvedStep;
import twoscale.run.StepResult;

/**
 * Writes the results of one run into a folder. Earlier results there stay whole until {@link
 * #finish}; in a folder that has none, each step appears as soon as it is done. Every method but
 * {@link #close} is collective, and a failure on one rank is thrown on all.
 */
public final class ResultWriter implements AutoCloseable {
  private final OutputFolder folder;
  private final Staging staging;
  private final Case.Output options;
  private final Communicator communicator;
  private final Report report;
  private final boolean sparesEarlierResults;

  /** Null where a crash can lose nothing that was there before, and no saved state counts on it. */
  private final @Nullable Flusher flusher;

  private boolean reportWritten;

  private ResultWriter(OutputFolder folder, Path path, Case source, Communicator communicator) {
    this.folder = folder;
    this.staging = new Staging(path, new ResultNames(source, communicator.size()), communicator);
    this.options = source.output();
    this.communicator = communicator;
    this.report = new Report(source);
    this.sparesEarlierResults =
        communicator.any(communicator.rank() == 0 && staging.hasPublishedResults());
    this.flusher = sparesEarlierResults || options.state() ? new Flusher() : null;
  }

  /**
   * Claims the folder. Call it before the solve, so that a bad folder costs no time. Collective.
   */
  public static ResultWriter open(Path path, Case source, Communicator communicator) {
    ResultWriter writer =
        new ResultWriter(OutputFolder.claim(path, communicator), path, source, communicator);
    try {
      writer.staging.requireRoom();
      return writer;
    } catch (RuntimeException e) {
      writer.close();
      throw e;
    }
  }

  /** Writes a step's fields, and keeps what the report shows of them. Collective. */
  public void writeStep(SolvedStep step) {
    float[] vonMises = null;
    if (options.fields()) {
      onRoot(() -> staging.discard(step.result().index()));
      vonMises = FieldFiles.write(staging.path(), step, options, this::startForcing);
    }
    if (options.report()) {
      report.add(step, vonMises);
    }
  }

  /** Records the steps so far, in case the run goes no further. Collective. */
  public void checkpoint(RunResult run) {
    if (run.steps().size() == run.plannedSteps()) {
      // A summary that says "converged" must wait until nothing can fail any more.
      return;
    }
    if (!sparesEarlierResults) {
      awaitDisk();
    }
    onRoot(() -> writeSummary(run, !sparesEarlierResults && flusher != null));
    if (sparesEarlierResults) {
      onRoot(() -> staging.listWaitingSteps(stepsWithFields(run)));
    } else {
      staging.publish(stepsWithFields(run), false, flusher != null);
    }
  }

  /** Writes the report, if the case asks for one. Collective. */
  public void writeReport(RunResult run) {
    if (options.report()) {
      Path file = staging.path().resolve(Staging.REPORT);
      onRoot(
          () -> {
            PendingFile.write(file, out -> report.write(run, out));
            startForcing(file);
          });
      reportWritten = true;
    }
  }

  /** Writes the summary and puts this run's results in the place of earlier ones. Collective. */
  public void finish(RunResult run) {
    awaitDisk();
    onRoot(() -> writeSummary(run, flusher != null));
    staging.publish(stepsWithFields(run), reportWritten, flusher != null);
  }

  /** Waits until the files so far are on the disk, where that matters. Collective. */
  public void awaitDisk() {
    if (flusher != null) {
      communicator.collectively(flusher::await);
    }
  }

  @Override
  public void close() {
    if (communicator.rank() == 0) {
      staging.tidy();
    }
    if (flusher != null) {
      flusher.close();
    }
    folder.close();
  }

  private void startForcing(Path file) {
    if (flusher != null) {
      flusher.start(file);
    }
  }

  private void writeSummary(RunResult run, boolean forced) {
    Path file = staging.path().resolve(Staging.SUMMARY);
    PendingFile.write(file, out -> SummaryJson.write(run, out));
    if (forced) {
      Flusher.force(file);
    }
  }

  private List<StepResult> stepsWithFields(RunResult run) {
    return options.fields() ? run.steps() : List.of();
  }

  private void onRoot(Runnable work) {
    communicator.collectively(
        () -> {
          if (communicator.rank() == 0) {
            work.run();
          }
        });
  }
}
