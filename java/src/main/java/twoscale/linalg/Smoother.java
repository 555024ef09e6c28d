package twoscale.linalg;

import twoscale.bindings.Kernels;
import twoscale.parallel.Threads;

/**
 * The sweeps and transfers of one multigrid level, in native memory: a compact copy of the blocks
 * of a rank's matrix, a right-hand side, a correction and its residual. Nothing here communicates.
 * The right-hand side and the residual are partial on shared rows, which are never relaxed.
 */
public final class Smoother implements AutoCloseable {
  private final BlockMatrix matrix;
  private final RowSchedule schedule;
  private final Threads threads;
  private final boolean single;
  private long handle;

  /** Copies the blocks in single precision, or reads them in place in double. */
  public Smoother(BlockMatrix matrix, RowSchedule schedule, boolean single, Threads threads) {
    this.matrix = matrix;
    this.schedule = schedule;
    this.threads = threads;
    this.single = single;
    handle =
        Kernels.levelCreate(matrix.size(), schedule.firstShared(), matrix.blockCount(), single);
    NativeMemory.require(handle != 0);
    double[] values = matrix.values();
    byte[] diagonal = new byte[single && matrix.blocks() != null ? matrix.blockCount() : 0];
    threads.forRanges(
        single ? matrix.blockCount() : 0,
        (from, to) -> Kernels.levelLoadBlocks(handle, values, from, to));
    threads.forRanges(
        size(),
        (from, to) ->
            Kernels.levelLoadDiagonals(
                handle, matrix.rowStart(), matrix.blocks(), values, from, to, diagonal));
    threads.forRanges(
        diagonal.length, (from, to) -> Kernels.levelInvert(handle, values, diagonal, from, to));
  }

  /** Finds both triangles of the rows whose flag is not zero, as patches and node lists need. */
  public void listWholeRows(byte[] wanted) {
    NativeMemory.require(
        Kernels.levelListWholeRows(
            handle, matrix.rowStart(), matrix.columns(), matrix.blocks(), wanted));
  }

  /** Sets the interpolation from the next coarser level. */
  public void loadProlongation(Prolongation p) {
    NativeMemory.require(
        Kernels.levelLoadProlongation(
            handle, p.coarseSize(), p.rowStart(), p.columns(), p.weights()));
  }

  public int size() {
    return matrix.size();
  }

  public boolean isSingle() {
    return single;
  }

  /** The bytes that one sweep moves: blocks, indices and vectors. */
  public long sweepBytes() {
    long real = single ? 4 : 8;
    return matrix.indexBytes() + 9 * real * matrix.blockCount() + (20 * real + 4) * size();
  }

  /**
   * A forward Gauss-Seidel sweep, which leaves the residual.
   *
   * @param fromZero whether the correction starts at zero; if not, {@link #descend} came last
   */
  public void ascend(boolean fromZero) {
    Threads.RangeTask rows =
        (from, to) ->
            Kernels.sweepAscending(
                handle,
                matrix.rowStart(),
                matrix.columns(),
                matrix.blocks(),
                matrix.values(),
                matrix.streamed(),
                fromZero,
                from,
                to);
    schedule.ascend(threads, rows);
    rows.run(schedule.firstShared(), size());
  }

  /** A backward Gauss-Seidel sweep, after {@link #prolong} or {@link #clearCorrection}. */
  public void descend() {
    Threads.RangeTask rows =
        (from, to) ->
            Kernels.sweepDescending(
                handle,
                matrix.rowStart(),
                matrix.columns(),
                matrix.blocks(),
                matrix.values(),
                matrix.streamed(),
                from,
                to);
    rows.run(schedule.firstShared(), size());
    schedule.descend(threads, rows);
  }

  /** Lets {@link #descend} follow {@link #ascend} at once. The residual is lost. */
  public void turn() {
    threads.forRanges(size(), (from, to) -> Kernels.levelTurn(handle, from, to));
  }

  /** Solves some patches in turn on the residual, which it keeps up to date. */
  public void ascendPatches(NodeLists patches, long[] factors, int from, int to) {
    sweepPatches(patches, factors, true, from, to);
  }

  /** Solves some patches in reverse order, each on its freshly computed residual. */
  public void descendPatches(NodeLists patches, long[] factors, int from, int to) {
    sweepPatches(patches, factors, false, from, to);
  }

  private void sweepPatches(
      NodeLists patches, long[] factors, boolean ascending, int from, int to) {
    Kernels.sweepPatches(
        handle,
        matrix.rowStart(),
        matrix.columns(),
        matrix.blocks(),
        matrix.values(),
        patches.start(),
        patches.nodes(),
        factors,
        ascending,
        from,
        to);
  }

  /** Sets the coarser level's right-hand side from the residual. */
  public void restrict(Smoother coarser) {
    threads.forRanges(
        coarser.size(), (from, to) -> Kernels.levelRestrict(handle, coarser.handle, from, to));
  }

  /** Adds the coarser level's correction. */
  public void prolong(Smoother coarser) {
    threads.forRanges(size(), (from, to) -> Kernels.levelProlong(handle, coarser.handle, from, to));
  }

  public void setRhs(double[] vector, double scale) {
    threads.forRanges(size(), (from, to) -> Kernels.levelSetRhs(handle, vector, scale, from, to));
  }

  /** Makes the right-hand side the sum of these nodes' values. A node may be listed many times. */
  public void sumRhs(int[] nodes, double[] values) {
    Kernels.levelSumRhs(handle, nodes, nodes.length, values);
  }

  public void clearRhs(int[] nodes) {
    Kernels.levelClearRhs(handle, nodes, nodes.length);
  }

  public void getRhs(double[] vector) {
    Kernels.levelGetRhs(handle, vector);
  }

  public void clearCorrection() {
    Kernels.levelClearCorrection(handle);
  }

  public void getCorrection(double[] vector) {
    Kernels.levelGetCorrection(handle, vector);
  }

  public void getCorrection(int[] nodes, double[] values) {
    Kernels.levelPickCorrection(handle, nodes, nodes.length, values);
  }

  public void setCorrection(double[] vector) {
    Kernels.levelSetCorrection(handle, vector);
  }

  /** The residual of nodes with whole rows: as kept on the way down, or computed afresh. */
  public void getResidual(int[] nodes, boolean afresh, double[] values) {
    threads.forRanges(
        nodes.length,
        (from, to) ->
            Kernels.levelGetResidual(
                handle,
                matrix.rowStart(),
                matrix.columns(),
                matrix.blocks(),
                matrix.values(),
                nodes,
                from,
                to,
                afresh,
                values));
  }

  /** Adds to the correction of nodes with whole rows. */
  public void addCorrection(int[] nodes, boolean keepResidual, double[] values) {
    Kernels.levelAddCorrection(
        handle,
        matrix.rowStart(),
        matrix.columns(),
        matrix.blocks(),
        matrix.values(),
        nodes,
        nodes.length,
        keepResidual,
        values);
  }

  long handle() {
    return handle;
  }

  @Override
  public void close() {
    Kernels.levelFree(handle);
    handle = 0;
  }
}
