package twoscale.solver.auto;

import org.jspecify.annotations.Nullable;
import twoscale.linalg.GatheredMatrix;
import twoscale.linalg.Smoother;
import twoscale.parallel.Communicator;
import twoscale.parallel.Route;

/** Carries residuals to the ranks that gathered their nodes' matrix, and the corrections back. */
final class Delegation {
  private final Route route;

  /** Three values for each of {@link #nodes}. */
  final double[] mine;

  private final double[] theirs;

  Delegation(Communicator communicator, int[][] nodesByOwner, GatheredMatrix whole) {
    route = new Route(communicator, nodesByOwner, whole.nodesFrom, 3);
    mine = new double[3 * route.sentNodes().length];
    theirs = new double[3 * route.receivedNodes().length];
  }

  /** This rank's nodes, once for each of their owners. */
  int[] nodes() {
    return route.sentNodes();
  }

  /** Makes the sum of every rank's {@link #mine} the owner's right-hand side. Collective. */
  void send(@Nullable Smoother owned) {
    route.forward(mine, theirs);
    if (owned != null) {
      owned.sumRhs(route.receivedNodes(), theirs);
    }
  }

  /** Fills {@link #mine} with the owners' corrections. Collective. */
  void fetch(@Nullable Smoother owned) {
    if (owned != null) {
      owned.getCorrection(route.receivedNodes(), theirs);
    }
    route.back(theirs, mine);
  }

  /** For each of so many gathered nodes, the largest figure that a rank has for it. Collective. */
  double[] largest(int[] figures, int gatheredNodes) {
    for (int i = 0; i < nodes().length; i++) {
      mine[3 * i] = figures[nodes()[i]];
    }
    route.forward(mine, theirs);
    double[] largest = new double[gatheredNodes];
    int[] nodes = route.receivedNodes();
    for (int i = 0; i < nodes.length; i++) {
      largest[nodes[i]] = Math.max(largest[nodes[i]], theirs[3 * i]);
    }
    return largest;
  }
}
