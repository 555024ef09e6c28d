package twoscale.parallel;

import twoscale.bindings.MpiApi;

/**
 * An exchange that is made many times, in both directions. The values for all partners lie end to
 * end in one array, by ascending rank. A rank may be its own partner.
 */
public final class Route {
  private final Communicator communicator;
  private final int[] partners;
  private final int[] sent;
  private final int[] received;
  private final int[] sentNodes;
  private final int[] receivedNodes;

  /** Carries {@code width} values for each node that this rank sends to, or gets from, each. */
  public Route(Communicator communicator, int[][] toEachRank, int[][] fromEachRank, int width) {
    this.communicator = communicator;
    IntList ranks = new IntList();
    for (int rank = 0; rank < communicator.size(); rank++) {
      if (toEachRank[rank].length > 0 || fromEachRank[rank].length > 0) {
        ranks.add(rank);
      }
    }
    partners = ranks.toArray();
    sent = new int[partners.length];
    received = new int[partners.length];
    for (int k = 0; k < partners.length; k++) {
      sent[k] = width * toEachRank[partners[k]].length;
      received[k] = width * fromEachRank[partners[k]].length;
    }
    sentNodes = joined(toEachRank);
    receivedNodes = joined(fromEachRank);
  }

  private static int[] joined(int[][] lists) {
    int length = 0;
    for (int[] list : lists) {
      length += list.length;
    }
    int[] all = new int[length];
    length = 0;
    for (int[] list : lists) {
      System.arraycopy(list, 0, all, length, list.length);
      length += list.length;
    }
    return all;
  }

  /** The node of each group of values that {@link #forward} sends. */
  public int[] sentNodes() {
    return sentNodes;
  }

  /** The node of each group of values that {@link #forward} receives. */
  public int[] receivedNodes() {
    return receivedNodes;
  }

  /** Collective among the partners. */
  public void forward(double[] send, double[] receive) {
    MpiApi.mpiExchangeArrays(
        communicator.handle(), partners.length, partners, send, sent, receive, received);
  }

  /** The way back. Collective among the partners. */
  public void back(double[] send, double[] receive) {
    MpiApi.mpiExchangeArrays(
        communicator.handle(), partners.length, partners, send, received, receive, sent);
  }
}
