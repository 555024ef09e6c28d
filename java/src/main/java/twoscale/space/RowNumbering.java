package twoscale.space;

import java.util.Arrays;
import java.util.Map;
import java.util.function.LongPredicate;
import twoscale.linalg.RowSchedule;
import twoscale.parallel.SharedNodes;

/**
 * The order of a system's rows where nodes follow others: a rank's own nodes, and further ones that
 * those follow. A node moves up to the part that encloses its followers, and is shared with every
 * rank that has one, so that sweeps and sums may pass through the links.
 */
final class RowNumbering {
  private static final int ROOT = 1;

  /** The row of each node, and then of each further one. */
  final int[] ofNode;

  /** The new index of each point of the space. */
  final int[] ofPoint;

  final int[] parts;

  /** Those of the rows, and then of the hanging points. */
  final long[] keys;

  final SharedNodes shared;

  /**
   * Collective.
   *
   * @param further the keys of the further nodes, which count on from the space's own
   * @param links how nodes follow both kinds
   * @param travels whether another rank may have a key as a further node
   */
  RowNumbering(
      Space space, long[] further, Map<Integer, Combination> links, LongPredicate travels) {
    int own = space.nodeCount();
    int count = own + further.length;
    long[] nodeKeys = Arrays.copyOf(space.keys(), count);
    System.arraycopy(further, 0, nodeKeys, own, further.length);
    int[] nodeParts = Arrays.copyOf(space.parts(), count);
    Arrays.fill(nodeParts, own, count, ROOT);
    links.forEach(
        (node, link) -> {
          int part = Math.max(ROOT, space.parts()[node]);
          for (int k = 0; k < link.count(); k++) {
            nodeParts[link.source(k)] = RowSchedule.enclosing(nodeParts[link.source(k)], part);
          }
        });
    SharedNodes unordered =
        SharedNodes.of(
            space.communicator(),
            nodeKeys,
            count,
            node -> node >= own || space.shared().isShared(node) || travels.test(nodeKeys[node]),
            node -> space.home(nodeKeys[node]));
    for (int node : unordered.sharedNodes()) {
      nodeParts[node] = RowSchedule.SHARED;
    }
    ofNode = RowSchedule.order(nodeParts);
    shared = unordered.renumbered(ofNode);
    parts = new int[count];
    keys = new long[space.pointCount() + further.length];
    for (int node = 0; node < count; node++) {
      parts[ofNode[node]] = nodeParts[node];
      keys[ofNode[node]] = nodeKeys[node];
    }
    ofPoint = new int[space.pointCount()];
    Arrays.setAll(ofPoint, point -> point < own ? ofNode[point] : point + further.length);
    System.arraycopy(space.keys(), own, keys, count, space.pointCount() - own);
  }
}
