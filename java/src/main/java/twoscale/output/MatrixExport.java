package twoscale.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import twoscale.elasticity.FineSystem;
import twoscale.output.file.PendingFile;
import twoscale.output.file.WriteErrors;
import twoscale.output.matrix.Encoder;
import twoscale.output.matrix.MatrixFiles;
import twoscale.output.matrix.MatrixMarketEncoder;
import twoscale.output.matrix.NumpyEncoder;
import twoscale.output.matrix.ProlongationRows;
import twoscale.output.matrix.StiffnessRows;
import twoscale.output.matrix.Unknowns;
import twoscale.parallel.Communicator;
import twoscale.space.Hierarchy;
import twoscale.space.NestedMesh;
import twoscale.space.Space;

/** Writes the fine system on its free unknowns, with what a multigrid solver needs besides. */
public final class MatrixExport {
  private static final String PROLONGATION = "prolongation-";

  /** More than any mesh that can be numbered has. */
  private static final int MOST_PROLONGATIONS = 64;

  /** The file format. */
  public enum Format {
    /** Matrix Market. */
    TEXT,
    /** NumPy arrays. */
    BINARY;

    private Encoder encoder() {
      return this == TEXT ? new MatrixMarketEncoder() : new NumpyEncoder();
    }
  }

  private MatrixExport() {}

  /**
   * Throws what writing would throw later, before any time is spent. Collective.
   *
   * @param depth how often the smallest cells are split, which bounds the number of prolongations
   */
  @SuppressWarnings("try")
  public static void requireRoom(
      Path folder, long depth, Format format, Communicator communicator) {
    try (OutputFolder claimed = OutputFolder.claim(folder, communicator)) {
      replacesOurs(folder, depth, format.encoder(), communicator);
    }
  }

  /** Writes the files and returns their names. None appears until all are whole. Collective. */
  @SuppressWarnings("try")
  public static List<String> write(Path folder, FineSystem system, Format format) {
    Space space = system.space();
    Communicator communicator = space.communicator();
    try (OutputFolder claimed = OutputFolder.claim(folder, communicator);
        MatrixFiles files =
            new MatrixFiles(folder, format::encoder, communicator, space.threads())) {
      Unknowns unknowns = new Unknowns(space.shared(), system.constraints().fixed());
      files.addSparse("matrix", new StiffnessRows(system.matrix().local().rows(), unknowns));
      files.addTable(
          "rhs", unknowns, 1, (node, component, column) -> system.rhs()[3 * node + component]);
      files.addTable(
          "unknowns",
          unknowns,
          4,
          (node, component, column) ->
              column < 3 ? space.coordinates()[3 * node + column] : component);
      List<ProlongationRows> prolongations = prolongations(space, unknowns);
      for (int k = 0; k < prolongations.size(); k++) {
        files.addSparse(PROLONGATION + (k + 1), prolongations.get(k));
      }
      List<String> names =
          files.commit(replacesOurs(folder, prolongations.size(), format.encoder(), communicator));
      communicator.collectively(
          () -> {
            if (communicator.rank() == 0) {
              deleteStale(folder, names, format.encoder());
            }
          });
      return names;
    }
  }

  /**
   * Whether an earlier export is in the way. Anything else that is there is refused. Collective.
   */
  private static boolean replacesOurs(
      Path folder, long prolongations, Encoder format, Communicator communicator) {
    String end = format.extension();
    Set<String> tables = Set.of("rhs" + end, "unknowns" + end);
    Set<String> names = new HashSet<>(tables);
    names.add("matrix" + end);
    for (int k = 1; k <= Math.min(prolongations, MOST_PROLONGATIONS); k++) {
      names.add(PROLONGATION + k + end);
    }
    Predicate<Path> ours =
        file ->
            tables.contains(String.valueOf(file.getFileName()))
                ? format.wroteTable(file, folder.resolve("matrix" + end))
                : format.wroteSparse(file);
    return communicator.any(
        communicator.collectively(
            () ->
                communicator.rank() == 0
                    && OutputFolder.requireReplaceable(folder, names::contains, ours)));
  }

  /** From the coarsest level that has a free unknown up to the fine mesh. Collective. */
  private static List<ProlongationRows> prolongations(Space space, Unknowns finest) {
    List<ProlongationRows> prolongations = new ArrayList<>();
    Hierarchy hierarchy = new Hierarchy(space);
    Unknowns finer = finest;
    for (NestedMesh level = hierarchy.finest(); level.splits() > 0; ) {
      level = hierarchy.coarser(level, 1);
      Unknowns coarser = finer.coarsened(level);
      if (coarser.count() == 0) {
        break;
      }
      prolongations.add(0, new ProlongationRows(level.toFiner(), finer, coarser));
      finer = coarser;
    }
    return prolongations;
  }

  /** Deletes what an earlier export with more levels, or a killed one, left behind. */
  private static void deleteStale(Path folder, List<String> current, Encoder format) {
    try {
      for (String name : OutputFolder.names(folder)) {
        boolean stale =
            name.matches(PROLONGATION + "\\d+\\" + format.extension())
                && !current.contains(name)
                && format.wroteSparse(folder.resolve(name));
        if (stale || PendingFile.isLeftover(name)) {
          Files.deleteIfExists(folder.resolve(name));
        }
      }
    } catch (IOException e) {
      throw WriteErrors.failed(folder, e);
    }
  }
}
