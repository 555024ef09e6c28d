package twoscale.space;

import java.util.Arrays;
import twoscale.parallel.IntList;

/** The nodes that one cell's points are or follow. One thread reuses it for many cells. */
public final class CellNodes {
  private final Space space;
  private final Links links;
  private final int width;
  private final IntList nodes = new IntList();

  public CellNodes(Space space) {
    this.space = space;
    links = space.links();
    width = space.element().size();
  }

  /** The cells that have or follow a flagged node. */
  public static int[] cellsTouching(Space space, boolean[] nodes) {
    Links links = space.links();
    boolean[] flagged = Arrays.copyOf(nodes, space.pointCount());
    for (int point = nodes.length; point < flagged.length; point++) {
      for (int k = 0; k < links.count(point); k++) {
        flagged[point] |= nodes[links.node(point, k)];
      }
    }
    int[] points = space.cellPoints();
    int width = space.element().size();
    IntList cells = new IntList();
    for (int at = 0, end = 0; at < points.length; at++) {
      if (flagged[points[at]] && at >= end) {
        cells.add(at / width);
        end = (at / width + 1) * width;
      }
    }
    return cells.toArray();
  }

  /** Whether a cell has a point that is no node. */
  public boolean isLinked(int cell) {
    int highest = 0;
    for (int at = width * cell; at < width * (cell + 1); at++) {
      highest = Math.max(highest, space.cellPoints()[at]);
    }
    return highest >= space.nodeCount();
  }

  /** Lists the nodes of a cell. */
  public void load(int cell) {
    nodes.clear();
    for (int at = width * cell; at < width * (cell + 1); at++) {
      int point = space.cellPoints()[at];
      for (int k = 0; k < links.count(point); k++) {
        if (placeOf(links.node(point, k)) < 0) {
          nodes.add(links.node(point, k));
        }
      }
    }
  }

  public int count() {
    return nodes.size();
  }

  public int node(int place) {
    return nodes.get(place);
  }

  /** Where a node is in the list, or -1. */
  public int placeOf(int node) {
    int place = nodes.size() - 1;
    while (place >= 0 && nodes.get(place) != node) {
      place--;
    }
    return place;
  }
}
