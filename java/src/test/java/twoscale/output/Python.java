package twoscale.output;

import java.util.ArrayList;
import java.util.List;
import twoscale.testing.Child;
import twoscale.testing.Cli;

/** Runs the scripts that read our files with other people's libraries. */
public final class Python {
  private Python() {}

  /** Fails the test if the script fails. Debian's packages are for Debian's own interpreter. */
  public static String run(String script, Object... arguments) {
    List<String> command = new ArrayList<>(List.of("/usr/bin/python3", "-B"));
    command.add(Cli.ROOT.resolve("java/src/test/resources/twoscale/output/" + script).toString());
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return Child.run(new ProcessBuilder(command)).expect(0).out();
  }
}
