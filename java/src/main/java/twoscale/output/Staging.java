package twoscale.output;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import twoscale.output.file.Flusher;
import twoscale.output.file.PendingFile;
import twoscale.output.file.WriteErrors;
import twoscale.output.vtk.Grid;
import twoscale.output.vtk.IndexFiles;
import twoscale.run.StepResult;

/**
 * The subfolder in which new results wait until they may replace the earlier ones. Publishing only
 * renames and deletes, so it needs no disk space. One rank does it all.
 */
final class Staging {
  static final String SUMMARY = "summary.json";
  static final String REPORT = "report.html";
  static final String COLLECTION = "solution.pvd";

  /** In the order of publishing: whoever finds a summary finds everything else. */
  private static final List<String> ENTRY_FILES = List.of(COLLECTION, REPORT, SUMMARY);

  private final Path folder;
  private final Path path;
  private final ResultNames names;

  Staging(Path folder, ResultNames names) {
    this.names = names;
    this.folder = folder;
    this.path = folder.resolve("twoscale-unfinished");
  }

  Path path() {
    return path;
  }

  /** Refuses a folder in which publishing would fail, or would replace a file of the user's. */
  void requireRoom() {
    OutputFolder.requireReplaceable(folder, names::includes, ResultNames::isOurs);
    OutputFolder.requireReplaceable(path, names::includes, ResultNames::isOurs);
    try {
      Files.createDirectories(path);
    } catch (IOException e) {
      throw WriteErrors.unusable(folder, e);
    }
  }

  boolean hasPublishedResults() {
    return ENTRY_FILES.stream().anyMatch(name -> ResultNames.isOurs(folder.resolve(name)));
  }

  /** Forgets a step that a killed run left here, so that its index never lists mixed pieces. */
  void discard(int step) {
    try {
      for (Grid grid : Grid.values()) {
        Files.deleteIfExists(path.resolve(grid.indexName(step)));
      }
    } catch (IOException e) {
      throw WriteErrors.failed(path, e);
    }
  }

  /** Lists the steps that wait here, for a look at a run that is unfinished. */
  void listWaitingSteps(List<StepResult> steps) {
    List<Integer> waiting =
        steps.stream()
            .filter(step -> IndexFiles.isOf(step, path.resolve(Grid.FINE.indexName(step.index()))))
            .map(StepResult::index)
            .toList();
    if (!waiting.isEmpty()) {
      PendingFile.writeText(path.resolve(COLLECTION), IndexFiles.collection(waiting));
    }
  }

  /**
   * Makes the waiting summary, and these steps' fields, the folder's results. A step is taken from
   * here, or kept where an earlier part of a resumed run published it. Our other files go.
   *
   * @param forced whether the waiting files were forced to the disk, so that their names must be
   *     too
   */
  void publish(List<StepResult> steps, boolean withReport, boolean forced) {
    try {
      Set<String> kept = new HashSet<>();
      List<String> arriving = new ArrayList<>();
      List<Integer> listed = new ArrayList<>();
      for (StepResult step : steps) {
        if (locate(step, Grid.FINE, kept, arriving)) {
          listed.add(step.index());
          locate(step, Grid.COARSE, kept, arriving);
        }
      }
      if (!listed.isEmpty()) {
        PendingFile.writeText(path.resolve(COLLECTION), IndexFiles.collection(listed));
        if (forced) {
          Flusher.force(path.resolve(COLLECTION));
        }
        arriving.add(COLLECTION);
      }
      if (withReport) {
        arriving.add(REPORT);
      }
      arriving.add(SUMMARY);
      // The user may have put a file there while the run went on.
      OutputFolder.requireReplaceable(folder, Set.copyOf(arriving)::contains, ResultNames::isOurs);
      if (forced) {
        Flusher.forceNames(path);
      }

      // The earlier lists go before any piece is replaced, lest a crash leave them listing a mix.
      Files.deleteIfExists(folder.resolve(SUMMARY));
      deleteOurs(folder, kept);
      for (String name : arriving) {
        Files.move(path.resolve(name), folder.resolve(name), ATOMIC_MOVE);
      }
      if (forced) {
        Flusher.forceNames(folder);
      }
      deleteOurs(path, Set.of());
    } catch (IOException e) {
      throw WriteErrors.failed(folder, e);
    }
  }

  /** Sorts a step's files into those that must move and those that stay; false if it has none. */
  private boolean locate(StepResult step, Grid grid, Set<String> kept, List<String> arriving)
      throws IOException {
    String index = grid.indexName(step.index());
    if (IndexFiles.isOf(step, path.resolve(index))) {
      for (String piece : IndexFiles.pieces(path.resolve(index))) {
        // A run that was killed while it published may have moved some.
        (Files.exists(path.resolve(piece)) ? arriving : kept).add(piece);
      }
      arriving.add(index);
      return true;
    }
    if (IndexFiles.isOf(step, folder.resolve(index))) {
      kept.addAll(IndexFiles.pieces(folder.resolve(index)));
      kept.add(index);
      return true;
    }
    return false;
  }

  private static void deleteOurs(Path from, Set<String> kept) throws IOException {
    List<String> lists = new ArrayList<>();
    List<String> pieces = new ArrayList<>();
    for (String name : OutputFolder.names(from)) {
      if (!kept.contains(name) && isOurs(from, name)) {
        (name.endsWith(".vtu") ? pieces : lists).add(name);
      }
    }
    lists.addAll(pieces);
    for (String name : lists) {
      Files.deleteIfExists(from.resolve(name));
    }
  }

  private static boolean isOurs(Path from, String name) {
    boolean ourName = ENTRY_FILES.contains(name) || Grid.isFieldName(name);
    return PendingFile.isLeftover(name) || (ourName && ResultNames.isOurs(from.resolve(name)));
  }

  /** Deletes the subfolder, unless finished steps wait in it. */
  void tidy() {
    try {
      OutputFolder.deleteIfEmpty(path);
    } catch (IOException e) {
      // An empty folder harms nobody.
    }
  }
}
