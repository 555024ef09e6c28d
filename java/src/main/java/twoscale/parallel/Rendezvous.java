package twoscale.parallel;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** Finds which ranks hold the same keys. Each key has a home rank, where its holders meet. */
final class Rendezvous {
  private Rendezvous() {}

  /** For each rank, the local nodes that it holds too, by ascending key. Collective. */
  static int[][] commonNodes(
      Communicator communicator,
      long[] keys,
      int nodeCount,
      IntPredicate mayBeShared,
      IntUnaryOperator home) {
    int ranks = communicator.size();
    if (ranks == 1) {
      return new int[1][0];
    }
    KeyIndex nodes = new KeyIndex();
    Mailbox toHomes = new Mailbox(communicator);
    for (int node = 0; node < nodeCount; node++) {
      if (mayBeShared.test(node)) {
        nodes.put(keys[node], node);
        toHomes.add(home.applyAsInt(node), keys[node]);
      }
    }
    long[][] introductions = introduce(communicator, toHomes.deliver());
    int[] counts = new int[ranks];
    for (long[] pairs : introductions) {
      for (int i = 0; i < pairs.length; i += 2) {
        counts[(int) pairs[i]]++;
      }
    }
    long[][] common = new long[ranks][];
    for (int rank = 0; rank < ranks; rank++) {
      common[rank] = new long[counts[rank]];
    }
    for (long[] pairs : introductions) {
      for (int i = 0; i < pairs.length; i += 2) {
        common[(int) pairs[i]][--counts[(int) pairs[i]]] = pairs[i + 1];
      }
    }
    int[][] lists = new int[ranks][];
    for (int rank = 0; rank < ranks; rank++) {
      Arrays.sort(common[rank]);
      lists[rank] = new int[common[rank].length];
      for (int i = 0; i < lists[rank].length; i++) {
        lists[rank][i] = nodes.get(common[rank][i]);
      }
    }
    return lists;
  }

  /** Tells each holder of a key about every other, as pairs of a rank and the key. */
  private static long[][] introduce(Communicator communicator, long[][] keysByHolder) {
    Mailbox answers = new Mailbox(communicator);
    KeyIndex lastVisit = new KeyIndex();
    IntList visitor = new IntList();
    IntList visitBefore = new IntList();
    for (int rank = 0; rank < keysByHolder.length; rank++) {
      for (long key : keysByHolder[rank]) {
        int last = lastVisit.get(key);
        for (int visit = last; visit >= 0; visit = visitBefore.get(visit)) {
          answers.add(rank, visitor.get(visit));
          answers.add(rank, key);
          answers.add(visitor.get(visit), rank);
          answers.add(visitor.get(visit), key);
        }
        lastVisit.put(key, visitor.size());
        visitor.add(rank);
        visitBefore.add(last);
      }
    }
    return answers.deliver();
  }
}
