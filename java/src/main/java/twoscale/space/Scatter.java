package twoscale.space;

import twoscale.linalg.VectorKernels;
import twoscale.parallel.Threads;

/** Threads a loop over cells that adds into nodal values, by giving each thread its own copy. */
public final class Scatter {
  /** Bounds the memory; a loop of this kind is limited by bandwidth well before. */
  private static final int MOST_COPIES = 8;

  private static final int LEAST_CELLS_PER_COPY = 4096;

  /** Adds the contributions of some cells. */
  @FunctionalInterface
  public interface CellTask {
    void addCells(int from, int to, double[] into);
  }

  private Scatter() {}

  /** Adds the contributions of all cells to the target. */
  public static void add(Threads threads, int cellCount, double[] target, CellTask task) {
    int parts =
        Math.min(Math.min(threads.count(), MOST_COPIES), 1 + cellCount / LEAST_CELLS_PER_COPY);
    double[][] copies = new double[parts][];
    threads.forEach(
        parts,
        part -> {
          copies[part] = part == 0 ? target : new double[target.length];
          int from = Threads.bound(cellCount, part, parts);
          int to = Threads.bound(cellCount, part + 1, parts);
          task.addCells(from, to, copies[part]);
        });
    for (int part = 1; part < parts; part++) {
      VectorKernels.combine(1, copies[part], 1, target, target.length, threads);
    }
  }
}
