package twoscale.linalg;

import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicInteger;
import org.bytedeco.javacpp.DoublePointer;
import org.jspecify.annotations.Nullable;
import twoscale.bindings.MumpsApi;
import twoscale.bindings.MumpsApi.DMUMPS_STRUC_C;
import twoscale.parallel.Communicator;
import twoscale.parallel.Effort;

/**
 * One MUMPS instance: a symmetric sparse matrix, spread over a communicator, and its factors.
 *
 * <p>Set options, {@link #analyse} once, then {@link #factorize} and {@link #solve} as often as
 * needed. Indices start at 0. Vectors live on rank 0. MUMPS is not thread-safe even across
 * instances, so calls take turns. MUMPS's own errors are thrown on every rank.
 */
public final class Mumps implements AutoCloseable {
  /** What is known about the matrix. */
  public enum Symmetry {
    /** No pivoting. A pivot that is not positive is a {@link SingularMatrixException}. */
    POSITIVE_DEFINITE,
    /** With pivoting. */
    GENERAL
  }

  private static final int INITIALIZE = -1;
  private static final int RELEASE = -2;
  private static final int ANALYSE = 1;
  private static final int FACTORIZE = 2;
  private static final int SOLVE = 3;

  // Indices into ICNTL, CNTL, INFOG and RINFOG, as the MUMPS user's guide numbers them.
  private static final int PRINT_LEVEL = 4;
  private static final int ORDERING = 7;
  private static final int COMPRESS_GRAPH = 12;
  private static final int WORKSPACE_MARGIN = 14;
  private static final int MATRIX_DISTRIBUTION = 18;
  private static final int SCHUR = 19;
  private static final int ANALYSIS_KIND = 28;
  private static final int LOW_RANK = 35;
  private static final int DROPPING_TOLERANCE = 7;
  private static final int ORDERING_USED = 7;
  private static final int NEGATIVE_PIVOTS = 12;
  private static final int MEGABYTES_USED = 22;
  private static final int FULL_RANK_ENTRIES = 29;
  private static final int STORED_ENTRIES = 35;
  private static final int ELIMINATION_FLOPS = 3;

  private static final int GIVEN_ORDERING = 1;
  private static final int MINIMUM_DEGREE = 0;
  private static final int MAX_RETRIES = 8;
  private static final Object TURN = new Object();
  private static final AtomicInteger OPEN = new AtomicInteger();

  private final DMUMPS_STRUC_C state;
  private final boolean isRoot;
  private final Symmetry symmetry;
  private final NativeArrays structure = new NativeArrays();
  private int[] schurUnknowns = new int[0];
  private int size;
  private int entries;
  private int retries;

  /** Collective. The communicator must stay open for as long as this instance is. */
  public Mumps(Communicator communicator, Symmetry symmetry) {
    Blas.loadWithMumps();
    MumpsApi.mumpsUseMeter(Effort.meterAddress());
    this.symmetry = symmetry;
    isRoot = communicator.rank() == 0;
    state = new DMUMPS_STRUC_C();
    state.zero();
    state
        .sym(symmetry == Symmetry.POSITIVE_DEFINITE ? 1 : 2)
        .par(1)
        .comm_fortran(communicator.handle());
    run(INITIALIZE);
    OPEN.incrementAndGet();
    for (int stream = 1; stream <= PRINT_LEVEL; stream++) {
      control(stream, 0);
    }
    control(MATRIX_DISTRIBUTION, 3);
    // Left to itself, MUMPS may pick PORD, which ends the process on a dense matrix.
    control(ANALYSIS_KIND, 1);
    control(COMPRESS_GRAPH, 1);
  }

  public static String version() {
    try (Mumps mumps = new Mumps(Communicator.self(), Symmetry.GENERAL)) {
      return mumps.state.version_number().getString(StandardCharsets.US_ASCII).strip();
    }
  }

  /** How many instances this process has made and not closed. */
  public static int openCount() {
    return OPEN.get();
  }

  /** Before the analysis: compress the factors, block by block, to this absolute tolerance. */
  public void useLowRank(double droppingTolerance) {
    control(LOW_RANK, 2);
    state.cntl(DROPPING_TOLERANCE - 1, droppingTolerance);
  }

  /** Before the analysis: keep these unknowns, at least one and not all, out of the elimination. */
  public void useSchur(int[] unknowns) {
    schurUnknowns = unknowns.clone();
  }

  /**
   * The workspace to reserve beyond MUMPS's estimate, in percent. It grows when it is too small.
   */
  public void setWorkspaceMargin(int percent) {
    control(WORKSPACE_MARGIN, percent);
  }

  /** Collective. As the other {@code analyse}, with all the entries of the arrays. */
  public void analyse(int size, int[] rows, int[] columns, int @Nullable [] ordering) {
    analyse(size, rows, columns, rows.length, ordering);
  }

  /**
   * Collective. Takes a copy of this rank's first {@code entries} positions, which may be none.
   * Give each off-diagonal entry in one triangle only: (i, j), (j, i) and repeats, on any ranks,
   * are all summed.
   *
   * @param size the number of unknowns, at least 1
   * @param ordering read on rank 0: each unknown's position in the order of elimination, as from
   *     {@link Metis#nodeOrdering}; null for approximate minimum degree
   */
  public void analyse(int size, int[] rows, int[] columns, int entries, int @Nullable [] ordering) {
    this.size = size;
    this.entries = entries;
    structure.close();
    state.n(size).nnz_loc(entries);
    state.irn_loc(structure.oneBased(rows, entries)).jcn_loc(structure.oneBased(columns, entries));
    control(ORDERING, ordering == null ? MINIMUM_DEGREE : GIVEN_ORDERING);
    if (isRoot && ordering != null) {
      state.perm_in(structure.oneBased(withSchurLast(ordering), size));
    }
    int kept = schurUnknowns.length;
    if (isRoot && kept > 0) {
      control(SCHUR, 1);
      state.size_schur(kept).listvar_schur(structure.oneBased(schurUnknowns, kept));
      state.schur(structure.doubles((long) kept * kept));
    }
    if (isRoot) {
      state.rhs(structure.doubles(size)).nrhs(1).lrhs(size);
    }
    run(ANALYSE);
  }

  private int[] withSchurLast(int[] ordering) {
    if (schurUnknowns.length == 0) {
      return ordering;
    }
    int[] unknownAt = new int[size];
    for (int unknown = 0; unknown < size; unknown++) {
      unknownAt[ordering[unknown]] = unknown;
    }
    int[] position = new int[size];
    for (int i = 0; i < schurUnknowns.length; i++) {
      position[schurUnknowns[i]] = size - schurUnknowns.length + i;
      unknownAt[ordering[schurUnknowns[i]]] = -1;
    }
    int next = 0;
    for (int unknown : unknownAt) {
      if (unknown >= 0) {
        position[unknown] = next++;
      }
    }
    return position;
  }

  /**
   * Collective. Factorizes with new values at the analysed positions, and keeps no copy of them.
   *
   * @throws SingularMatrixException after which other values may be tried
   */
  public void factorize(double[] values) {
    try (NativeArrays copy = new NativeArrays()) {
      state.a_loc(copy.copyOf(values, entries));
      int status = call(FACTORIZE);
      for (int i = 0; i < MAX_RETRIES && MumpsErrors.isWorkspaceTooSmall(status); i++) {
        setWorkspaceMargin(Math.max(20, 2 * state.icntl(WORKSPACE_MARGIN - 1)));
        retries++;
        status = call(FACTORIZE);
      }
      check(status);
    } finally {
      state.a_loc((DoublePointer) null);
    }
    if (symmetry == Symmetry.POSITIVE_DEFINITE && info(NEGATIVE_PIVOTS) > 0) {
      throw MumpsErrors.negativePivots(info(NEGATIVE_PIVOTS));
    }
  }

  /**
   * Collective. Replaces rank 0's right-hand side by the solution; other ranks' arrays are ignored.
   * With a Schur complement, it solves for the interior with the kept unknowns held at 0.
   */
  public void solve(double[] rhsThenSolution) {
    if (isRoot) {
      state.rhs().put(rhsThenSolution, 0, size);
    }
    run(SOLVE);
    if (isRoot) {
      state.rhs().get(rhsThenSolution, 0, size);
    }
  }

  /** On rank 0, the whole Schur complement, row by row, in the order given to {@link #useSchur}. */
  public double[] schurComplement() {
    int kept = schurUnknowns.length;
    double[] schur = new double[Math.multiplyExact(kept, kept)];
    state.schur().get(schur);
    // MUMPS fills only the lower triangle.
    for (int row = 0; row < kept; row++) {
      for (int column = 0; column < row; column++) {
        schur[column * kept + row] = schur[row * kept + column];
      }
    }
    return schur;
  }

  /** Whether the analysis used the caller's ordering. MUMPS can replace one silently. */
  public boolean usedGivenOrdering() {
    return info(ORDERING_USED) == GIVEN_ORDERING;
  }

  /** The entries that the factors would have without compression, over all ranks. */
  public long fullRankEntries() {
    return count(FULL_RANK_ENTRIES);
  }

  /** The entries that the factors do have, over all ranks. */
  public long storedEntries() {
    return count(STORED_ENTRIES);
  }

  /** The operations of a full-rank factorization, over all ranks. */
  public double flops() {
    return state.rinfog(ELIMINATION_FLOPS - 1);
  }

  /** The memory that the factorization used, over all ranks. */
  public long bytes() {
    return 1_000_000L * info(MEGABYTES_USED);
  }

  /** How often a factorization was repeated with a larger workspace. */
  public int retries() {
    return retries;
  }

  /** Collective. */
  @Override
  public void close() {
    if (!state.isNull()) {
      call(RELEASE);
      structure.close();
      state.close();
      state.setNull();
      OPEN.decrementAndGet();
    }
  }

  private void control(int index, int value) {
    state.icntl(index - 1, value);
  }

  private int info(int index) {
    return state.infog(index - 1);
  }

  /** A count that is too large for 32 bits comes as minus its millions. */
  private long count(int index) {
    return info(index) < 0 ? -1_000_000L * info(index) : info(index);
  }

  private void run(int job) {
    check(call(job));
  }

  private int call(int job) {
    synchronized (TURN) {
      MumpsApi.dmumps_c(state.job(job));
    }
    return info(1);
  }

  private void check(int status) {
    if (status < 0) {
      throw MumpsErrors.of(status, info(2));
    }
  }
}
