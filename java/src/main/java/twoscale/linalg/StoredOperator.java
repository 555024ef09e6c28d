package twoscale.linalg;

import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/** An operator that keeps the blocks of its lower triangle. Its owner may refresh the values. */
public final class StoredOperator implements Operator {
  private final BlockMatrix matrix;
  private final RowSchedule schedule;
  private final Threads threads;

  public StoredOperator(BlockMatrix matrix, RowSchedule schedule, Threads threads) {
    this.matrix = matrix;
    this.schedule = schedule;
    this.threads = threads;
  }

  @Override
  public int size() {
    return matrix.size();
  }

  @Override
  public void multiply(double[] x, double[] y) {
    Threads.RangeTask rows =
        (from, to) ->
            Kernels.blockMultiply(
                matrix.rowStart(),
                matrix.columns(),
                matrix.blocks(),
                matrix.values(),
                matrix.streamed(),
                x,
                y,
                from,
                to);
    schedule.ascend(threads, rows);
    rows.run(schedule.firstShared(), size());
  }

  @Override
  public double multiplyDirection(
      Smoother smoother, double beta, double[] direction, double[] product) {
    Threads.RangeSum rows =
        (from, to) ->
            Kernels.blockMultiplyDirection(
                matrix.rowStart(),
                matrix.columns(),
                matrix.blocks(),
                matrix.values(),
                matrix.streamed(),
                smoother.handle(),
                beta,
                direction,
                product,
                from,
                to);
    double energy = schedule.sumAscending(threads, rows);
    return energy + rows.of(schedule.firstShared(), size());
  }

  @Override
  public long productBytes() {
    return matrix.indexBytes() + 72L * matrix.blockCount() + 116L * size();
  }

  @Override
  public double[] diagonal() {
    return BlockMatrices.diagonal(matrix, threads);
  }

  @Override
  public BlockMatrix rows() {
    return matrix;
  }

  @Override
  public Operator coarsen(Prolongation p, RowSchedule coarseSchedule) {
    return new StoredOperator(Galerkin.product(matrix, p, threads), coarseSchedule, threads);
  }

  @Override
  public Smoother smoother(boolean single) {
    return new Smoother(matrix, schedule, single, threads);
  }
}
