package twoscale.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import twoscale.InputException;
import twoscale.ResourceException;
import twoscale.run.memory.Amounts;

/**
 * How a command ended on this rank.
 *
 * @param message null if the command ran to its end
 */
record Exit(int code, @Nullable String message) {
  static final int SUCCESS = 0;
  static final int INTERNAL_ERROR = 1;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;
  static final int OUT_OF_RESOURCES = 4;

  private static final Path STANDARD_OUTPUT = Path.of("/proc/self/fd/1");
  private static final int FILE_TYPE = 0xF000;
  private static final int PIPE = 0x1000;

  static Exit of(Throwable failure) {
    if (failure instanceof InputException) {
      return error(BAD_INPUT, failure.getMessage());
    }
    if (failure instanceof ParameterException usage) {
      return error(BAD_INPUT, explain(usage));
    }
    if (failure instanceof ResourceException) {
      return error(OUT_OF_RESOURCES, failure.getMessage());
    }
    if (failure instanceof OutOfMemoryError) {
      return error(
          OUT_OF_RESOURCES,
          "out of memory ("
              + failure.getMessage()
              + "), with a Java heap of up to "
              + Amounts.bytes(Runtime.getRuntime().maxMemory())
              + ". Raise that with TWOSCALE_HEAP, lower refinement.levels or mesh.refine, or run"
              + " on more hosts.");
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return new Exit(
        INTERNAL_ERROR,
        "twoscale: internal error; please report it with the case.\n"
            + trace.toString().stripTrailing());
  }

  /** Success needs the output to have arrived, unless its reader has stopped listening. */
  Exit unlessOutputWasLost() {
    return code == SUCCESS && System.out.checkError() && !outputIsPiped()
        ? error(OUT_OF_RESOURCES, "cannot write to standard output; is the disk full?")
        : this;
  }

  private static boolean outputIsPiped() {
    try {
      String target = Files.readSymbolicLink(STANDARD_OUTPUT).toString();
      return target.startsWith("socket:")
          || ((int) Files.getAttribute(STANDARD_OUTPUT, "unix:mode") & FILE_TYPE) == PIPE;
    } catch (IOException e) {
      return false;
    }
  }

  private static String explain(ParameterException usage) {
    String suggestion = "";
    if (usage instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      suggestion = " Did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?";
    }
    String command = usage.getCommandLine().getCommandSpec().qualifiedName();
    return usage.getMessage() + "." + suggestion + " See '" + command + " --help'.";
  }

  private static Exit error(int code, @Nullable String cause) {
    return new Exit(code, "twoscale: error: " + Terminal.plain(String.valueOf(cause)));
  }
}
