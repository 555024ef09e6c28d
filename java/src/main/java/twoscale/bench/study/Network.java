package twoscale.bench.study;

import twoscale.bench.table.Row;

/**
 * The network that a study assumes when it projects a solve's time from what its ranks did.
 *
 * @param latency seconds for each message
 * @param bandwidth bytes a second for each rank
 */
record Network(double latency, double bandwidth) {
  /**
   * The time that a run would take with a core for each thread. No transfer overlaps with work, and
   * a collective call goes through a binary tree.
   */
  double seconds(Row run) {
    int rounds = 32 - Integer.numberOfLeadingZeros((int) run.number("ranks") - 1);
    double messages = run.number("messages") + rounds * run.number("collectives");
    return run.number("busySeconds") + latency * messages + run.number("bytes") / bandwidth;
  }
}
