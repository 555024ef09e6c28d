package twoscale.cli;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;
import twoscale.InputException;
import twoscale.Suggestions;
import twoscale.parallel.Job;

/** The entry point: picks the command, runs it, and ends the job with one message and one code. */
public final class Main {
  private static final List<String> COMMANDS =
      List.of("solve", "check", "mesh", "generate", "schema", "export", "doctor", "bench", "cost");

  /** The commands for which MPI starts while the command line and the case are being read. */
  private static final List<String> PARALLEL = List.of("solve", "check", "export", "doctor");

  /** The reading of {@link System#nanoTime} at which the program began. */
  static final long START = System.nanoTime();

  private Main() {}

  /** Only the command that is called gets loaded, since start-up counts in a small solve. */
  private static Callable<Integer> command(String name) {
    return switch (name) {
      case "solve" -> new SolveCommand();
      case "check" -> new CheckCommand();
      case "mesh" -> new MeshCommand();
      case "generate" -> new GenerateCommand();
      case "schema" -> new SchemaCommand();
      case "export" -> new ExportCommand();
      case "doctor" -> new DoctorCommand();
      case "bench" -> new BenchCommand();
      case "cost" -> new CostCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  public static void main(String[] args) {
    if (args.length > 0 && PARALLEL.contains(args[0])) {
      Job.start();
    }
    Exit exit = run(args).unlessOutputWasLost();
    System.exit(Job.end(exit.code(), exit.message()));
  }

  /** Runs a command line and says how it ended. */
  static Exit run(String... args) {
    try {
      return new Exit(execute(args), null);
    } catch (Exception | Error failure) {
      return Exit.of(failure);
    }
  }

  private static int execute(String[] args) throws Exception {
    if (args.length == 0) {
      throw new InputException("a command is needed\n" + overview().stripTrailing());
    }
    if (PARALLEL.contains(args[0])) {
      Job.requireJoinedTasks();
    }
    if (COMMANDS.contains(args[0])) {
      return execute(args[0], List.of(args).subList(1, args.length));
    }
    switch (args[0]) {
      case "-h", "--help", "help" -> {
        if (args.length > 1 && COMMANDS.contains(args[1])) {
          return execute(args[1], List.of("--help"));
        }
        System.out.print(overview());
      }
      case "-V", "--version" -> System.out.println("twoscale " + version());
      default -> throw unknownCommand(args[0]);
    }
    return Exit.SUCCESS;
  }

  private static int execute(String name, List<String> arguments) throws Exception {
    Callable<Integer> command = command(name);
    CommandLine line = new CommandLine(command).setCommandName("twoscale " + name);
    line.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    CommandSpec spec = line.getCommandSpec();
    if (spec.findOption("--help") == null) {
      spec.addOption(
          OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this.").build());
    }
    ParseResult parsed = line.parseArgs(arguments.toArray(String[]::new));
    try {
      return new CommandLine.RunLast().execute(parsed);
    } catch (CommandLine.ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof Exception cause ? cause : e;
    }
  }

  private static InputException unknownCommand(String name) {
    return new InputException(
        "unknown command \""
            + name
            + "\" (the commands are "
            + String.join(", ", COMMANDS)
            + ")"
            + Suggestions.didYouMean(name, COMMANDS));
  }

  private static String overview() {
    CommandSpec spec = CommandSpec.create().name("twoscale");
    spec.usageMessage()
        .description("A two-scale finite element solver for 3D linear elasticity.")
        .footer(
            "%n'twoscale COMMAND --help' lists a command's options.",
            "Exit codes: 0 solved, 1 internal error, 2 bad input, 3 not converged,",
            "4 out of memory or disk.");
    CommandLine line = new CommandLine(spec);
    for (String name : COMMANDS) {
      line.addSubcommand(name, command(name));
    }
    return line.getUsageMessage();
  }

  private static String version() {
    return Objects.requireNonNullElse(
        Main.class.getPackage().getImplementationVersion(), "(not packaged)");
  }
}
