package twoscale.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import twoscale.output.file.WriteErrors;
import twoscale.parallel.Communicator;

/**
 * Work on the files of a folder, shared among the ranks. Every method is collective, and a failure
 * on one rank is thrown on all.
 *
 * @param folder what to name in an error
 */
record FileChores(Communicator communicator, Path folder) {
  /** No file's name has this. */
  private static final String SEPARATOR = "/";

  interface Chore {
    void run() throws IOException;
  }

  void onEachRank(Chore chore) {
    communicator.collectively(
        () -> {
          try {
            chore.run();
          } catch (IOException e) {
            throw WriteErrors.failed(folder, e);
          }
        });
  }

  void onFirstRank(Chore chore) {
    onEachRank(communicator.rank() == 0 ? chore : () -> {});
  }

  /**
   * This rank's share of the first rank's names, in order. Each rank that has names hands half of
   * them on.
   */
  List<String> share(List<String> names) {
    List<String> mine = names;
    int rank = communicator.rank();
    int first = 0;
    int end = communicator.size();
    while (end - first > 1) {
      int middle = (first + end) / 2;
      if (rank == first) {
        int kept = (int) ((long) mine.size() * (middle - first) / (end - first));
        communicator.send(
            String.join(SEPARATOR, mine.subList(kept, mine.size())).getBytes(UTF_8), middle);
        mine = mine.subList(0, kept);
      } else if (rank == middle) {
        String text = new String(communicator.receiveBytes(first), UTF_8);
        mine = text.isEmpty() ? List.of() : List.of(text.split(SEPARATOR, -1));
      }
      if (rank < middle) {
        end = middle;
      } else {
        first = middle;
      }
    }
    return mine;
  }
}
