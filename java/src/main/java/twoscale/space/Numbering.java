package twoscale.space;

import java.util.Arrays;
import twoscale.linalg.RowSchedule;
import twoscale.mesh.FineMesh;
import twoscale.mesh.FinePoints;
import twoscale.parallel.Communicator;
import twoscale.parallel.IntList;
import twoscale.parallel.SharedNodes;

/**
 * The final order of a rank's points: the nodes by {@link RowSchedule} part, and within a part as
 * the coarse cells first reach them; then the hanging points. Points in no cell are dropped.
 */
final class Numbering {
  /** The new index of each created point, or -1. */
  final int[] newIndex;

  /** The created point at each new index. */
  final int[] oldIndex;

  /** The part of each node. */
  final int[] parts;

  final SharedNodes shared;

  /** Collective. */
  Numbering(FineMesh mesh, Communicator communicator) {
    FinePoints points = mesh.points();
    int[] pointParts = new int[points.count()];
    Arrays.fill(pointParts, RowSchedule.NONE);
    IntList met = new IntList();
    IntList hanging = new IntList();
    for (int k = 0; k < mesh.coarseCells().length; k++) {
      visit(mesh, k, pointParts, met, hanging);
    }
    int[] nodes = met.toArray();
    long[] keys = new long[nodes.length];
    for (int node = 0; node < nodes.length; node++) {
      keys[node] = points.key(nodes[node]);
    }
    SharedNodes unordered =
        SharedNodes.of(
            communicator,
            keys,
            nodes.length,
            node -> mesh.isOnBorder(nodes[node]),
            node -> points.home(nodes[node]));
    int[] nodeParts = new int[nodes.length];
    for (int node = 0; node < nodes.length; node++) {
      nodeParts[node] = unordered.isShared(node) ? RowSchedule.SHARED : pointParts[nodes[node]];
    }
    int[] order = RowSchedule.order(nodeParts);
    shared = unordered.renumbered(order);
    parts = new int[nodes.length];
    oldIndex = new int[nodes.length + hanging.size()];
    for (int node = 0; node < nodes.length; node++) {
      parts[order[node]] = nodeParts[node];
      oldIndex[order[node]] = nodes[node];
    }
    System.arraycopy(hanging.toArray(), 0, oldIndex, nodes.length, hanging.size());
    newIndex = pointParts;
    Arrays.fill(newIndex, -1);
    for (int point = 0; point < oldIndex.length; point++) {
      newIndex[oldIndex[point]] = point;
    }
  }

  /** The nodes that a hanging point follows are in its coarse cell, so they get this part too. */
  private static void visit(FineMesh mesh, int k, int[] parts, IntList met, IntList hanging) {
    int part = mesh.cellParts()[k];
    int[] cellPoints = mesh.cellPoints();
    int width = mesh.element().size();
    for (int i = width * mesh.cellStart()[k], end = width * mesh.cellStart()[k + 1]; i < end; i++) {
      int point = cellPoints[i];
      if (parts[point] != part) {
        if (parts[point] == RowSchedule.NONE) {
          (mesh.hangs(point) ? hanging : met).add(point);
        }
        parts[point] = RowSchedule.enclosing(parts[point], part);
      }
    }
  }
}
