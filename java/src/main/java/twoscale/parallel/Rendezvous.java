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
    Router toHomes = new Router(communicator, 1);
    for (int node = 0; node < nodeCount; node++) {
      if (mayBeShared.test(node)) {
        nodes.put(keys[node], node);
        toHomes.to(home.applyAsInt(node), communicator.rank()).add(keys[node]);
      }
    }
    long[] pairs = introduce(communicator, toHomes.deliver());
    int[] counts = new int[ranks];
    for (int i = 0; i < pairs.length; i += 2) {
      counts[Router.label(pairs[i])]++;
    }
    long[][] common = new long[ranks][];
    for (int rank = 0; rank < ranks; rank++) {
      common[rank] = new long[counts[rank]];
    }
    for (int i = 0; i < pairs.length; i += 2) {
      int other = Router.label(pairs[i]);
      common[other][--counts[other]] = pairs[i + 1];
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

  /** Tells each holder of a key about every other. Records in and out are a holder and the key. */
  private static long[] introduce(Communicator communicator, long[] visits) {
    Router answers = new Router(communicator, 1);
    KeyIndex lastVisit = new KeyIndex();
    int[] visitBefore = new int[visits.length / 2];
    for (int visit = 0; visit < visitBefore.length; visit++) {
      int rank = Router.label(visits[2 * visit]);
      long key = visits[2 * visit + 1];
      visitBefore[visit] = lastVisit.get(key);
      for (int earlier = visitBefore[visit]; earlier >= 0; earlier = visitBefore[earlier]) {
        int other = Router.label(visits[2 * earlier]);
        answers.to(rank, other).add(key);
        answers.to(other, rank).add(key);
      }
      lastVisit.put(key, visit);
    }
    return answers.deliver();
  }
}
