package twoscale.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.input.CaseFile;
import twoscale.input.MeshFiles;
import twoscale.input.deck.Deck;
import twoscale.model.Case;
import twoscale.model.MeshSource;
import twoscale.model.Method;
import twoscale.parallel.Communicator;
import twoscale.parallel.Job;
import twoscale.run.Environment;

/** The arguments that every command on a case takes, and the job that they describe. */
final class CaseOptions {
  private static final int MOST_THREADS = 4096;

  @Parameters(
      paramLabel = "CASE.json",
      description = "The case file, or an Abaqus or CalculiX deck (.inp).")
  private Path file = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override a key by its dotted path. The value is JSON, or else a string.")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "auto, ts, tsi, tsdd, fr, blr or dd, in place of the case's.")
  private @Nullable String method;

  /** The launcher has acted on this already. */
  @Option(
      names = {"-n", "--ranks"},
      paramLabel = "RANKS",
      description = "Start so many MPI ranks. Default: one, or the job of mpirun or srun.")
  private @Nullable Integer ranks;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads for each rank. Default: its share of the cores.")
  private @Nullable Integer threads;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      description = "The memory of each host, such as 64G, in place of what is found free.")
  private @Nullable String memory;

  /** The launcher has acted on this already. */
  @Option(names = "--blas", paramLabel = "NAME", description = "openblas (default), mkl or system.")
  private String blas = "openblas";

  @Option(
      names = {"-q", "--quiet"},
      description = "Show no progress.")
  private boolean quiet;

  /**
   * A case that every rank has read, and where it runs.
   *
   * @param notices what the user was told while it was read
   */
  record Opened(Case definition, Environment environment, List<String> notices)
      implements AutoCloseable {
    boolean isFirstRank() {
      return environment.communicator().rank() == 0;
    }

    @Override
    public void close() {
      environment.threads().close();
    }
  }

  /** Reads the case, joins the job, runs a command and returns its exit code. Collective. */
  int run(ToIntFunction<Opened> command) {
    try (Opened job = open()) {
      return command.applyAsInt(job);
    } catch (InputException e) {
      // The solver knows these parts of a case by their keys alone.
      String message = String.valueOf(e.getMessage());
      for (String key :
          List.of(
              "mesh: ", "order: ", "accuracy: ", "refinement.region: ", "supports: ", "exact: ")) {
        if (message.startsWith(key)) {
          throw new InputException(file + ": " + message, e);
        }
      }
      throw e;
    }
  }

  private Opened open() {
    validate();
    OptionalLong hostBytes = memory == null ? OptionalLong.empty() : OptionalLong.of(bytes(memory));
    List<String> notices = new ArrayList<>();
    long start = System.nanoTime();
    // MPI is still starting, and a lone rank reads without it. Job.end copes if only some fail
    // here.
    MeshFiles.Loader meshes =
        Job.wasLaunched()
            ? (mesh, cad, news) -> MeshFiles.readOnce(mesh, cad, news, Communicator.world())
            : MeshFiles::read;
    Case definition = CaseFile.read(file, allOverrides(), into(notices), meshes);
    double reading = 1e-9 * (System.nanoTime() - start);
    Communicator world = Communicator.world();
    Progress progress = ConsoleProgress.of(world, quiet);
    notices.forEach(progress::notice);
    requireOneMesh(definition, world);
    if (ranks != null && ranks != world.size()) {
      progress.notice("-n " + ranks + " is ignored: this job has " + world.size() + " rank(s).");
    }
    OptionalInt threadCount = threads == null ? OptionalInt.empty() : OptionalInt.of(threads);
    Environment environment = Environment.open(threadCount, hostBytes, progress);
    environment.timings().add("input", reading);
    return new Opened(definition, environment, notices);
  }

  /** Each rank reads a deck for itself. Collective. */
  private void requireOneMesh(Case definition, Communicator world) {
    if (world.size() > 1
        && Deck.hasName(file)
        && definition.mesh().source() instanceof MeshSource.Given given) {
      long hash =
          31L * Arrays.hashCode(given.mesh().cells()) + Arrays.hashCode(given.mesh().coordinates());
      if (world.any(world.min(hash) != hash)) {
        throw new InputException(
            file
                + ": the ranks read different meshes. Put the deck and the files that it includes in a folder that all hosts share");
      }
    }
  }

  private void validate() {
    if (ranks != null && ranks < 1) {
      throw new InputException("-n: the number of ranks must be 1 or more, not " + ranks);
    }
    if (threads != null && (threads < 1 || threads > MOST_THREADS)) {
      throw new InputException(
          "--threads: the number must be from 1 to " + MOST_THREADS + ", not " + threads);
    }
    requireOneOf("--blas", blas, List.of("openblas", "mkl", "system"));
    if (method != null) {
      List<String> labels = new ArrayList<>();
      for (Method known : Method.values()) {
        labels.add(known.label());
      }
      requireOneOf("--method", method, labels);
    }
  }

  private static void requireOneOf(String option, String value, List<String> choices) {
    if (!choices.contains(value)) {
      throw new InputException(
          option + ": \"" + value + "\" is not one of " + String.join(", ", choices));
    }
  }

  private List<String> allOverrides() {
    List<String> all = new ArrayList<>(overrides);
    if (method != null) {
      all.add("solver.method=" + method);
    }
    return all;
  }

  /** Reads a size such as {@code 1.5G} or {@code 800MB}, in powers of 1000. */
  static long bytes(String size) {
    Matcher parts =
        Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,9})?) ?([MGT])B?")
            .matcher(size.toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new InputException("--memory: \"" + size + "\" is not a size such as 800M or 64G");
    }
    return (long)
        (Double.parseDouble(parts.group(1)) * Math.pow(1000, 2 + "MGT".indexOf(parts.group(2))));
  }

  private Progress into(List<String> notices) {
    return new Progress() {
      /** Only the rank that meshes a CAD model gets here. */
      @Override
      public void phase(String name) {
        new ConsoleProgress(quiet).phase(Terminal.plain(name));
      }

      @Override
      public void notice(String message) {
        notices.add(message);
      }
    };
  }
}
