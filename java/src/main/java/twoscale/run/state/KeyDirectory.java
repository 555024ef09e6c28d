package twoscale.run.state;

import static twoscale.run.state.StateFormat.WORDS_PER_NODE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import twoscale.parallel.Communicator;

/**
 * Displacements by node key, spread over the ranks by a hash of the key. The rank that reads a
 * value and the ranks that need it meet at the key's home without knowing each other.
 */
final class KeyDirectory {
  private final Communicator communicator;
  private final List<long[]> records = new ArrayList<>();

  KeyDirectory(Communicator communicator) {
    this.communicator = communicator;
  }

  /** Stores records, each a key and the bits of three doubles. Collective. */
  void add(long[] more) {
    for (long[] arrived : communicator.allToAll(byHome(more, more.length, WORDS_PER_NODE))) {
      if (arrived.length > 0) {
        records.add(arrived);
      }
    }
  }

  /** The three values of each of the first {@code count} keys. Collective. */
  double[] lookUp(long[] keys, int count, Supplier<RuntimeException> missing) {
    long[][] questions = communicator.allToAll(byHome(keys, count, 1));
    double[][] answers =
        communicator.allToAll(communicator.collectively(() -> answer(questions, missing)));
    double[] values = new double[3 * count];
    int[] next = new int[communicator.size()];
    for (int i = 0; i < count; i++) {
      int home = home(keys[i]);
      System.arraycopy(answers[home], 3 * next[home]++, values, 3 * i, 3);
    }
    return values;
  }

  private double[][] answer(long[][] questions, Supplier<RuntimeException> missing) {
    long[] keys = sortedKeys();
    double[] values = new double[3 * keys.length];
    for (long[] block : records) {
      for (int at = 0; at < block.length; at += WORDS_PER_NODE) {
        int index = Arrays.binarySearch(keys, block[at]);
        for (int axis = 0; axis < 3; axis++) {
          values[3 * index + axis] = Double.longBitsToDouble(block[at + 1 + axis]);
        }
      }
    }
    double[][] answers = new double[questions.length][];
    for (int rank = 0; rank < questions.length; rank++) {
      answers[rank] = new double[3 * questions[rank].length];
      for (int i = 0; i < questions[rank].length; i++) {
        int index = Arrays.binarySearch(keys, questions[rank][i]);
        if (index < 0) {
          throw missing.get();
        }
        System.arraycopy(values, 3 * index, answers[rank], 3 * i, 3);
      }
    }
    return answers;
  }

  private long[] sortedKeys() {
    int count = 0;
    for (long[] block : records) {
      count += block.length / WORDS_PER_NODE;
    }
    long[] keys = new long[count];
    for (long[] block : records) {
      for (int at = 0; at < block.length; at += WORDS_PER_NODE) {
        keys[--count] = block[at];
      }
    }
    Arrays.sort(keys);
    return keys;
  }

  /** Sorts records of {@code width} words, each led by its key, by the rank of their home. */
  private long[][] byHome(long[] words, int length, int width) {
    int[] filled = new int[communicator.size()];
    for (int at = 0; at < length; at += width) {
      filled[home(words[at])] += width;
    }
    long[][] sorted = new long[filled.length][];
    Arrays.setAll(sorted, rank -> new long[filled[rank]]);
    Arrays.fill(filled, 0);
    for (int at = 0; at < length; at += width) {
      int home = home(words[at]);
      System.arraycopy(words, at, sorted[home], filled[home], width);
      filled[home] += width;
    }
    return sorted;
  }

  private int home(long key) {
    return Math.floorMod(StateFormat.mix(key), communicator.size());
  }
}
