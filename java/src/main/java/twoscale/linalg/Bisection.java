package twoscale.linalg;

import java.util.Arrays;
import twoscale.parallel.IntList;

/** Finds the parts of a {@link RowSchedule} from a matrix's pattern, where there is no mesh. */
public final class Bisection {
  /** A smaller set of rows is not worth two threads. */
  private static final int FEWEST_TO_CUT = 1000;

  private final NodeLists[] halves;
  private final int[] parts;
  private final int[] visits;
  private int visit;

  private Bisection(BlockMatrix matrix) {
    NodeLists lower = new NodeLists(matrix.rowStart(), matrix.columns());
    halves = new NodeLists[] {lower, lower.transposed(matrix.size())};
    parts = new int[matrix.size()];
    visits = new int[matrix.size()];
  }

  /** The part of each row, for so many threads. */
  public static int[] parts(BlockMatrix matrix, int threads) {
    if (threads == 1) {
      int[] one = new int[matrix.size()];
      Arrays.fill(one, 1);
      return one;
    }
    Bisection bisection = new Bisection(matrix);
    Arrays.fill(bisection.parts, 1);
    bisection.cut(matrix.allNodes(), 1, threads);
    return bisection.parts;
  }

  /** Halves a part by the distance from one of its ends. The rows at the cut stay in it. */
  private void cut(int[] rows, int part, int threads) {
    if (threads == 1 || rows.length < FEWEST_TO_CUT) {
      return;
    }
    int[] order = outwards(outwards(rows, part), part);
    int[] near = Arrays.copyOf(order, order.length / 2);
    for (int row : near) {
      parts[row] = 2 * part;
    }
    IntList far = new IntList();
    for (int k = near.length; k < order.length; k++) {
      if (!touches(order[k], 2 * part)) {
        parts[order[k]] = 2 * part + 1;
        far.add(order[k]);
      }
    }
    cut(near, 2 * part, (threads + 1) / 2);
    cut(far.toArray(), 2 * part + 1, (threads + 1) / 2);
  }

  /** A part's rows breadth first, from the last of them. */
  private int[] outwards(int[] rows, int part) {
    visit++;
    int[] order = new int[rows.length];
    int found = 0;
    for (int seed = rows.length - 1, next = 0; seed >= 0; seed--) {
      if (visits[rows[seed]] != visit) {
        visits[rows[seed]] = visit;
        order[found++] = rows[seed];
      }
      for (; next < found; next++) {
        for (NodeLists half : halves) {
          for (int k = half.start()[order[next]]; k < half.start()[order[next] + 1]; k++) {
            int other = half.nodes()[k];
            if (parts[other] == part && visits[other] != visit) {
              visits[other] = visit;
              order[found++] = other;
            }
          }
        }
      }
    }
    return order;
  }

  private boolean touches(int row, int part) {
    for (NodeLists half : halves) {
      for (int k = half.start()[row]; k < half.start()[row + 1]; k++) {
        if (parts[half.nodes()[k]] == part) {
          return true;
        }
      }
    }
    return false;
  }
}
