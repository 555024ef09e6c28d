package twoscale.cli;

import java.util.List;
import twoscale.parallel.Job;

/**
 * Runs several command lines in one process, so that Java can record the classes of them all. They
 * are separated by the argument {@code --then}.
 */
public final class WarmUp {
  private WarmUp() {}

  public static void main(String[] args) {
    Job.start();
    List<String> rest = List.of(args);
    while (true) {
      int end = rest.indexOf("--then");
      Exit exit = Main.run((end < 0 ? rest : rest.subList(0, end)).toArray(String[]::new));
      if (end < 0 || exit.code() != Exit.SUCCESS) {
        System.exit(Job.end(exit.code(), exit.message()));
      }
      rest = rest.subList(end + 1, rest.size());
    }
  }
}
