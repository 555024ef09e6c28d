package twoscale.space;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import twoscale.linalg.Prolongation;
import twoscale.linalg.RowSchedule;
import twoscale.parallel.IntList;
import twoscale.parallel.Threads;

/** A prolongation's rows while they are written. Coarser nodes are numbered as they are met. */
final class InterpolationRows {
  /** The {@link Lineage} id of each coarser node. */
  final IntList origins = new IntList();

  /** The smallest part that holds all the rows of each coarser node. */
  int[] parts = new int[16];

  private final int[] finerParts;
  private int[] nodePlusOne;
  private final int[] start;
  private int[] columns;
  private float[] weights;
  private int row;
  private int size;
  private @Nullable Guides guides;

  /** Fills these arrays as {@link #add} and {@link #endRow} would, and counts the coarser nodes. */
  @FunctionalInterface
  interface Writer {
    int write(
        int[] nodePlusOne, int[] origins, int[] parts, int[] start, int[] columns, float[] weights);
  }

  InterpolationRows(NestedMesh finer, int originCount, int expectedPerRow) {
    finerParts = finer.parts();
    nodePlusOne = new int[originCount];
    start = new int[finer.nodeCount() + 1];
    columns = new int[expectedPerRow * finer.nodeCount() + 16];
    weights = new float[columns.length];
  }

  /** From now on a tied source is replaced by the nodes that guide it. */
  void substitute(Guides coarser) {
    guides = coarser;
  }

  void add(int origin, double weight) {
    if (guides == null || !guides.addInstead(origin, weight, this)) {
      addItself(origin, weight);
    }
  }

  void addItself(int origin, double weight) {
    int node = uses(origin) ? nodePlusOne[origin] - 1 : addNode(origin);
    if (parts[node] != finerParts[row]) {
      parts[node] = RowSchedule.enclosing(parts[node], finerParts[row]);
    }
    int entry = start[row];
    while (entry < size && columns[entry] != node) {
      entry++;
    }
    if (entry == columns.length) {
      columns = Arrays.copyOf(columns, entry + entry / 4);
      weights = Arrays.copyOf(weights, columns.length);
    }
    size = Math.max(size, entry + 1);
    columns[entry] = node;
    weights[entry] += (float) weight;
  }

  boolean uses(int origin) {
    return origin < nodePlusOne.length && nodePlusOne[origin] > 0;
  }

  private int addNode(int origin) {
    int node = origins.size();
    origins.add(origin);
    if (origin >= nodePlusOne.length) {
      nodePlusOne = Arrays.copyOf(nodePlusOne, origin + origin / 8 + 16);
    }
    nodePlusOne[origin] = node + 1;
    if (node == parts.length) {
      parts = Arrays.copyOf(parts, 2 * node);
    }
    parts[node] = RowSchedule.NONE;
    return node;
  }

  /** Has all rows written at once, with at most so many coarser nodes. */
  void writeAll(int mostNodes, Writer writer) {
    int[] met = new int[mostNodes];
    parts = new int[mostNodes];
    origins.addAll(met, 0, writer.write(nodePlusOne, met, parts, start, columns, weights));
    row = start.length - 1;
    size = start[row];
  }

  /** Orders a finished row's entries by key, so that all ranks that share it add them up alike. */
  void sort(int finished, IntToLongFunction keyOfOrigin) {
    int first = start[finished];
    for (int entry = first + 1; entry < start[finished + 1]; entry++) {
      int column = columns[entry];
      float weight = weights[entry];
      long key = keyOfOrigin.applyAsLong(origins.get(column));
      int at = entry;
      for (; at > first && keyOfOrigin.applyAsLong(origins.get(columns[at - 1])) > key; at--) {
        columns[at] = columns[at - 1];
        weights[at] = weights[at - 1];
      }
      columns[at] = column;
      weights[at] = weight;
    }
  }

  void endRow() {
    start[++row] = size;
  }

  /** The rows with the coarser nodes as they were met. */
  Prolongation asWritten() {
    return new Prolongation(origins.size(), start, columns, weights);
  }

  /** The arrays may run on past the last row. */
  Prolongation renumbered(int[] order, Threads threads) {
    NumberedMesh.renumber(columns, size, order, threads);
    return new Prolongation(order.length, start, columns, weights);
  }
}
