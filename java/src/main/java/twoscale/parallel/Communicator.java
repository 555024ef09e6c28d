package twoscale.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import twoscale.bindings.MpiApi;

/** A group of MPI ranks. Only one thread of a process may use MPI at a time. */
public final class Communicator implements AutoCloseable {
  private static final AtomicInteger OPEN = new AtomicInteger();

  private final int handle;
  private final boolean owned;
  private final int rank;
  private final int size;
  private boolean closed;

  private Communicator(int handle, boolean owned) {
    this.handle = handle;
    this.owned = owned;
    rank = MpiApi.mpiRank(handle);
    size = MpiApi.mpiSize(handle);
    if (owned) {
      OPEN.incrementAndGet();
    }
  }

  /** All the ranks of the job. The first call starts MPI; closing it does nothing. */
  public static Communicator world() {
    Mpi.await();
    return new Communicator(MpiApi.mpiWorld(), false);
  }

  /** This rank alone. The first call starts MPI; closing it does nothing. */
  public static Communicator self() {
    Mpi.await();
    return new Communicator(MpiApi.mpiSelf(), false);
  }

  /** How many communicators this process has made and not closed. */
  public static int openCount() {
    return OPEN.get();
  }

  public int rank() {
    return rank;
  }

  public int size() {
    return size;
  }

  /** MPI's Fortran handle, for native libraries. */
  public int handle() {
    if (closed) {
      throw new IllegalStateException("the communicator is closed");
    }
    return handle;
  }

  /** Collective. */
  public void barrier() {
    MpiApi.mpiBarrier(handle());
  }

  /** Collective. */
  public double sum(double value) {
    double[] values = {value};
    sum(values);
    return values[0];
  }

  /** Collective. In place, entry by entry. */
  public void sum(double[] values) {
    MpiApi.mpiReduceDoubles(handle(), values, values.length, MpiApi.SUM);
  }

  /** Collective. */
  public double max(double value) {
    double[] values = {value};
    max(values);
    return values[0];
  }

  /** Collective. In place, entry by entry. */
  public void max(double[] values) {
    MpiApi.mpiReduceDoubles(handle(), values, values.length, MpiApi.MAX);
  }

  /** Collective. */
  public double min(double value) {
    double[] values = {value};
    min(values);
    return values[0];
  }

  /** Collective. In place, entry by entry. */
  public void min(double[] values) {
    MpiApi.mpiReduceDoubles(handle(), values, values.length, MpiApi.MIN);
  }

  /** Collective. */
  public long sum(long value) {
    long[] values = {value};
    sum(values);
    return values[0];
  }

  /** Collective. In place, entry by entry. */
  public void sum(long[] values) {
    MpiApi.mpiReduceLongs(handle(), values, values.length, MpiApi.SUM);
  }

  /** Collective. */
  public long max(long value) {
    long[] values = {value};
    max(values);
    return values[0];
  }

  /** Collective. In place, entry by entry. */
  public void max(long[] values) {
    MpiApi.mpiReduceLongs(handle(), values, values.length, MpiApi.MAX);
  }

  /** Collective. */
  public long min(long value) {
    long[] values = {value};
    min(values);
    return values[0];
  }

  /** Collective. In place, entry by entry. */
  public void min(long[] values) {
    MpiApi.mpiReduceLongs(handle(), values, values.length, MpiApi.MIN);
  }

  /** Collective. Whether the condition holds on some rank. */
  public boolean any(boolean condition) {
    return max(condition ? 1L : 0L) != 0;
  }

  /** Collective. The sum over the lower ranks. */
  public long exclusiveSum(long value) {
    return MpiApi.mpiExclusiveSum(handle(), value);
  }

  /** Collective. The root's array; what the other ranks pass is ignored. */
  public int[] broadcast(int[] data, int root) {
    return Messages.broadcast(this, ArrayType.INTS, data, root);
  }

  /** Collective. */
  public long[] broadcast(long[] data, int root) {
    return Messages.broadcast(this, ArrayType.LONGS, data, root);
  }

  /** Collective. */
  public double[] broadcast(double[] data, int root) {
    return Messages.broadcast(this, ArrayType.DOUBLES, data, root);
  }

  /** Collective. */
  public byte[] broadcast(byte[] data, int root) {
    return Messages.broadcast(this, ArrayType.BYTES, data, root);
  }

  /** Collective. Every rank's array, by rank. Their lengths may differ. */
  public int[][] allGather(int[] mine) {
    return gather(mine, Messages.EVERY_RANK);
  }

  /** Collective. */
  public long[][] allGather(long[] mine) {
    return gather(mine, Messages.EVERY_RANK);
  }

  /** Collective. */
  public double[][] allGather(double[] mine) {
    return gather(mine, Messages.EVERY_RANK);
  }

  /** Collective. */
  public byte[][] allGather(byte[] mine) {
    return gather(mine, Messages.EVERY_RANK);
  }

  /** Collective. Every rank's array on the root, and no array on the others. */
  public int[][] gather(int[] mine, int root) {
    return Messages.gather(this, ArrayType.INTS, mine, root);
  }

  /** Collective. */
  public long[][] gather(long[] mine, int root) {
    return Messages.gather(this, ArrayType.LONGS, mine, root);
  }

  /** Collective. */
  public double[][] gather(double[] mine, int root) {
    return Messages.gather(this, ArrayType.DOUBLES, mine, root);
  }

  /** Collective. */
  public byte[][] gather(byte[] mine, int root) {
    return Messages.gather(this, ArrayType.BYTES, mine, root);
  }

  /** Collective. Sends one array of any length to each rank, and returns one from each. */
  public int[][] allToAll(int[][] toEachRank) {
    return Messages.allToAll(this, ArrayType.INTS, toEachRank);
  }

  /** Collective. */
  public long[][] allToAll(long[][] toEachRank) {
    return Messages.allToAll(this, ArrayType.LONGS, toEachRank);
  }

  /** Collective. */
  public double[][] allToAll(double[][] toEachRank) {
    return Messages.allToAll(this, ArrayType.DOUBLES, toEachRank);
  }

  /** Collective. */
  public byte[][] allToAll(byte[][] toEachRank) {
    return Messages.allToAll(this, ArrayType.BYTES, toEachRank);
  }

  /** Swaps arrays of known lengths with the given ranks, which must call it too. */
  public void exchange(int[] neighbours, double[][] send, double[][] receive) {
    Messages.exchange(this, neighbours, send, receive);
  }

  /** May wait until the other rank receives. */
  public void send(int[] data, int to) {
    Messages.send(this, ArrayType.INTS, data, to);
  }

  public void send(long[] data, int to) {
    Messages.send(this, ArrayType.LONGS, data, to);
  }

  public void send(double[] data, int to) {
    Messages.send(this, ArrayType.DOUBLES, data, to);
  }

  public void send(byte[] data, int to) {
    Messages.send(this, ArrayType.BYTES, data, to);
  }

  /** The next array that the rank sent. */
  public long[] receiveLongs(int from) {
    return Messages.receive(this, ArrayType.LONGS, from);
  }

  public double[] receiveDoubles(int from) {
    return Messages.receive(this, ArrayType.DOUBLES, from);
  }

  public byte[] receiveBytes(int from) {
    return Messages.receive(this, ArrayType.BYTES, from);
  }

  /** Collective. The ranks that give the same colour, which is not negative, in order of key. */
  public Communicator split(int color, int key) {
    return new Communicator(MpiApi.mpiSplit(handle(), color, key), true);
  }

  /** Collective. The ranks that share this rank's memory. */
  public Communicator splitByHost() {
    return new Communicator(MpiApi.mpiSplitByHost(handle()), true);
  }

  /** Collective over the listed ranks only, which keep the order of the list. */
  public Communicator subgroup(int[] ranks) {
    return new Communicator(MpiApi.mpiSubgroup(handle(), ranks.length, ranks), true);
  }

  /**
   * Collective. Runs work that does not communicate. If it throws on any rank, every rank throws
   * the lowest such rank's error, so that none is left waiting.
   */
  public <R> R collectively(Supplier<R> localWork) {
    return SharedFailure.guard(this, localWork);
  }

  /** Collective. As {@link #collectively(Supplier)}, without a result. */
  public void collectively(Runnable localWork) {
    SharedFailure.guard(
        this,
        () -> {
          localWork.run();
          return true;
        });
  }

  /** Collective. */
  @Override
  public void close() {
    if (owned && !closed) {
      MpiApi.mpiFree(handle);
      closed = true;
      OPEN.decrementAndGet();
    }
  }
}
