package twoscale.output;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import twoscale.output.file.Flusher;
import twoscale.output.file.PendingFile;
import twoscale.output.file.WriteErrors;
import twoscale.output.vtk.Grid;
import twoscale.output.vtk.IndexFiles;
import twoscale.parallel.Communicator;
import twoscale.run.StepResult;

/**
 * The subfolder in which new results wait until they may replace the earlier ones. Publishing only
 * renames and deletes, so it needs no disk space. The first rank sees to the lists, and finds the
 * names of the pieces. The ranks share the work on those, of which each has about as many as it
 * wrote.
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
  private final FileChores chores;

  Staging(Path folder, ResultNames names, Communicator communicator) {
    chores = new FileChores(communicator, folder);
    this.names = names;
    this.folder = folder;
    this.path = folder.resolve("twoscale-unfinished");
  }

  Path path() {
    return path;
  }

  /**
   * Refuses a folder in which publishing would fail, or would replace a file of the user's.
   * Collective.
   */
  void requireRoom() {
    for (Path place : List.of(folder, path)) {
      List<String> taken = new ArrayList<>();
      chores.onFirstRank(() -> taken.addAll(OutputFolder.taken(place, names::includes)));
      List<String> mine = chores.share(taken);
      chores.onEachRank(() -> OutputFolder.requireOurs(place, mine, ResultNames::isOurs));
    }
    chores.onFirstRank(
        () -> {
          try {
            Files.createDirectories(path);
          } catch (IOException e) {
            throw WriteErrors.unusable(folder, e);
          }
        });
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
    SortedMap<Integer, Grid> waiting = new TreeMap<>();
    for (StepResult step : steps) {
      for (Grid grid : names.listedGrids()) {
        if (IndexFiles.isOf(step, path.resolve(grid.indexName(step.index())))) {
          waiting.putIfAbsent(step.index(), grid);
        }
      }
    }
    if (!waiting.isEmpty()) {
      PendingFile.writeText(path.resolve(COLLECTION), IndexFiles.collection(waiting));
    }
  }

  /**
   * Makes the waiting summary, and these steps' fields, the folder's results. A step is taken from
   * here, or kept where an earlier part of a resumed run published it. Our other files go.
   * Collective.
   *
   * @param forced whether the waiting files were forced to the disk, so that their names must be
   *     too
   */
  void publish(List<StepResult> steps, boolean withReport, boolean forced) {
    Arrivals plan = new Arrivals();
    chores.onFirstRank(() -> prepare(plan, steps, withReport, forced));
    List<String> pieces = new ArrayList<>(chores.share(plan.pieces));
    chores.onEachRank(
        () -> {
          // A run that was killed while it published may have moved some.
          pieces.removeIf(piece -> !Files.exists(path.resolve(piece)));
          OutputFolder.requireOurs(folder, pieces, ResultNames::isOurs);
        });

    // The earlier lists go before any piece is replaced, lest a crash leave them listing a mix.
    deleteOurs(folder, plan.kept);
    chores.onEachRank(() -> moveIn(pieces, forced));
    chores.onFirstRank(() -> moveIn(plan.lists, forced));
    deleteOurs(path, Set.of());
  }

  /** What the first rank finds is to be published. */
  private static final class Arrivals {
    final List<String> pieces = new ArrayList<>();

    /** Each after those that it lists. */
    final List<String> lists = new ArrayList<>();

    /** What stays in the folder, unless one of the pieces replaces it. */
    final Set<String> kept = new HashSet<>();
  }

  private void prepare(Arrivals plan, List<StepResult> steps, boolean withReport, boolean forced)
      throws IOException {
    SortedMap<Integer, Grid> listed = new TreeMap<>();
    for (StepResult step : steps) {
      for (Grid grid : names.listedGrids()) {
        if (locate(step, grid, plan)) {
          listed.put(step.index(), grid);
          locate(step, Grid.COARSE, plan);
          break;
        }
      }
    }
    plan.kept.addAll(plan.pieces);
    if (!listed.isEmpty()) {
      PendingFile.writeText(path.resolve(COLLECTION), IndexFiles.collection(listed));
      if (forced) {
        Flusher.force(path.resolve(COLLECTION));
      }
      plan.lists.add(COLLECTION);
    }
    if (withReport) {
      plan.lists.add(REPORT);
    }
    plan.lists.add(SUMMARY);
    // The user may have put a file there while the run went on.
    OutputFolder.requireOurs(folder, plan.lists, ResultNames::isOurs);
    if (forced) {
      Flusher.forceNames(path);
    }
  }

  /** Sorts a step's files into those that must move and those that stay; false if it has none. */
  private boolean locate(StepResult step, Grid grid, Arrivals plan) throws IOException {
    String index = grid.indexName(step.index());
    if (IndexFiles.isOf(step, path.resolve(index))) {
      plan.pieces.addAll(IndexFiles.pieces(path.resolve(index)));
      plan.lists.add(index);
      return true;
    }
    if (IndexFiles.isOf(step, folder.resolve(index))) {
      plan.kept.addAll(IndexFiles.pieces(folder.resolve(index)));
      plan.kept.add(index);
      return true;
    }
    return false;
  }

  private void moveIn(List<String> arriving, boolean forced) throws IOException {
    for (String name : arriving) {
      Files.move(path.resolve(name), folder.resolve(name), ATOMIC_MOVE);
    }
    if (forced && !arriving.isEmpty()) {
      Flusher.forceNames(folder);
    }
  }

  /** Deletes the summary, then the other lists, and then the rest. Collective. */
  private void deleteOurs(Path from, Set<String> kept) {
    List<String> rest = new ArrayList<>();
    chores.onFirstRank(
        () -> {
          Files.deleteIfExists(from.resolve(SUMMARY));
          List<String> lists = new ArrayList<>();
          for (String name : OutputFolder.names(from)) {
            if (!kept.contains(name) && isOurName(name)) {
              (Grid.isPiece(name) || PendingFile.isLeftover(name) ? rest : lists).add(name);
            }
          }
          deleteIfOurs(from, lists);
        });
    List<String> mine = chores.share(rest);
    chores.onEachRank(() -> deleteIfOurs(from, mine));
  }

  private static void deleteIfOurs(Path from, List<String> candidates) throws IOException {
    for (String name : candidates) {
      if (PendingFile.isLeftover(name) || ResultNames.isOurs(from.resolve(name))) {
        Files.deleteIfExists(from.resolve(name));
      }
    }
  }

  private static boolean isOurName(String name) {
    return ENTRY_FILES.contains(name) || Grid.isFieldName(name) || PendingFile.isLeftover(name);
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
