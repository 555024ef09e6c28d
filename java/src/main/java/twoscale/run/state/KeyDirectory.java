package twoscale.run.state;

import static twoscale.run.state.StateFormat.WORDS_PER_NODE;

import java.util.function.Supplier;
import twoscale.parallel.Communicator;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.Router;

/**
 * Displacements by node key, spread over the ranks by a hash of the key. The rank that reads a
 * value and the ranks that need it meet at the key's home without knowing each other.
 */
final class KeyDirectory {
  private static final int WIDTH = 1 + WORDS_PER_NODE;

  private final Communicator communicator;
  private final long[] records;

  /** Stores records, each a key and the bits of three doubles. Collective. */
  KeyDirectory(Communicator communicator, long[] nodes) {
    this.communicator = communicator;
    Router router = new Router(communicator, WORDS_PER_NODE);
    for (int at = 0; at < nodes.length; at += WORDS_PER_NODE) {
      router.to(router.home(nodes[at]), 0);
      router.add(nodes[at]).add(nodes[at + 1]).add(nodes[at + 2]).add(nodes[at + 3]);
    }
    records = router.deliver();
  }

  /** The three values of each of the first {@code count} keys. Collective. */
  double[] lookUp(long[] keys, int count, Supplier<RuntimeException> missing) {
    Router router = new Router(communicator, 2);
    for (int node = 0; node < count; node++) {
      router.to(router.home(keys[node]), node).add(keys[node]).add(communicator.rank());
    }
    long[] questions = router.deliver();
    long[] answers = communicator.collectively(() -> answer(questions, missing)).deliver();
    double[] values = new double[3 * count];
    for (int at = 0; at < answers.length; at += 4) {
      for (int axis = 0; axis < 3; axis++) {
        values[3 * Router.label(answers[at]) + axis] =
            Double.longBitsToDouble(answers[at + 1 + axis]);
      }
    }
    return values;
  }

  private Router answer(long[] questions, Supplier<RuntimeException> missing) {
    KeyIndex places = new KeyIndex();
    for (int at = 0; at < records.length; at += WIDTH) {
      places.put(records[at + 1], at + 2);
    }
    Router answers = new Router(communicator, 3);
    for (int at = 0; at < questions.length; at += 3) {
      int place = places.get(questions[at + 1]);
      if (place < 0) {
        throw missing.get();
      }
      answers.to((int) questions[at + 2], Router.label(questions[at]));
      answers.add(records[place]).add(records[place + 1]).add(records[place + 2]);
    }
    return answers;
  }
}
