package twoscale.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.ResourceException;
import twoscale.model.Case;
import twoscale.parallel.Job;
import twoscale.post.Stresses;
import twoscale.run.Driver;
import twoscale.run.Environment;
import twoscale.run.Start;

/**
 * Solves one problem after another. While the geometry and its refinement stay the same, each solve
 * starts from the last solution and reuses the fine mesh and every factor that is still valid. With
 * an accuracy, it refines on from the last solve's mesh.
 *
 * <pre>{@code
 * try (Analysis analysis = new Analysis()) {
 *   Solution intact = analysis.solve(problem);
 *   Solution cracked = analysis.solve(problem.withMaterial("body", everywhere, damaged));
 * }
 * }</pre>
 *
 * <p>In a program started by mpirun, every rank makes the same calls with the same problems. Only
 * one thread of a process may use this API at a time, even on different instances.
 */
public final class Analysis implements AutoCloseable {
  /** Freeing is collective, so these wait for a close at which all ranks meet. */
  private static final List<Driver> UNFREED = new ArrayList<>();

  /** Set while the last solve has failed here and the other ranks may still be waiting in it. */
  private static @Nullable String unsharedFailure;

  private final Environment place;
  private final Driver driver;

  /** Null unless the system is still that of the last solve. */
  private ApiBridge.@Nullable LastSolve latest;

  private boolean closed;

  /** An analysis on all the cores that this rank has, which reports no progress. Collective. */
  public Analysis() {
    this(OptionalInt.empty(), Progress.SILENT);
  }

  /**
   * Creates an analysis. Collective.
   *
   * @param threads for this rank
   * @param progress called on every rank
   */
  public Analysis(int threads, Progress progress) {
    this(OptionalInt.of(threads), progress);
  }

  private Analysis(OptionalInt threads, Progress progress) {
    if (threads.orElse(1) < 1) {
      throw new InputException(
          "the number of threads must be 1 or more, not " + threads.getAsInt());
    }
    place = Environment.open(threads, OptionalLong.empty(), progress);
    driver = Driver.forManyCases(place);
  }

  /**
   * Solves a problem. Collective. Not converging is no error: see {@link Solution#converged}.
   *
   * @throws InputException for a mistake in the problem; the analysis can go on with another
   * @throws ResourceException if the problem cannot fit in memory
   */
  public Solution solve(Problem problem) {
    run(problem.definition());
    return new Solution(latest().step(), latest().result());
  }

  /**
   * Finds the effective stiffness of a problem that has only materials. Its six load cases are
   * solved in turn, and the last counts as the last solve. Collective.
   *
   * @param boundary "periodic", for an image or a box, or "affine"
   * @throws InputException for a mistake in the problem; the analysis can go on with another
   * @throws ResourceException if the problem cannot fit in memory
   */
  public Homogenization homogenize(Problem problem, String boundary) {
    run(Homogenization.loadCases(problem.definition(), boundary));
    latest = new ApiBridge.LastSolve(latest().definition(), latest().step(), driver.result());
    return new Homogenization(latest().result());
  }

  private void run(Case definition) {
    if (closed) {
      throw new IllegalStateException("the analysis is closed");
    }
    latest = null;
    driver.restartClock();
    noteFailure(null);
    try {
      driver.run(
          definition,
          Start.COLD,
          step -> latest = new ApiBridge.LastSolve(definition, step, driver.result()));
    } catch (RuntimeException | Error e) {
      // All ranks throw the same mistake in a problem, or the same lack of resources.
      noteFailure(e instanceof InputException || e instanceof ResourceException ? null : e);
      throw e;
    }
  }

  /**
   * The recovered stress of the last solve at each of {@link Solution#points}, ordered as {@link
   * #cellStresses}. It is empty for linear cells.
   */
  public double[] pointStresses() {
    return latest().step().evaluation().pointStresses().clone();
  }

  /**
   * The last solve's stress at the centre of each of {@link Solution#cells}: xx, yy, zz, xy, yz,
   * xz.
   */
  public double[] cellStresses() {
    Stresses stresses = latest().step().stresses();
    int cells = stresses.space().cellCount();
    double[] stress = new double[Math.multiplyExact(6, cells)];
    stresses.stress(0, cells, stress);
    return stress;
  }

  /** This process's number in the job, from 0. */
  public int rank() {
    return place.communicator().rank();
  }

  /** The number of processes in the job. */
  public int ranks() {
    return place.communicator().size();
  }

  /**
   * Stops MPI, for good. A program that mpirun or srun starts must call it once, last of all, or
   * the job counts as failed. In a lone process it does nothing. After a solve that failed on this
   * rank alone, it aborts the job. Collective.
   */
  public static void leaveJob() {
    if (unsharedFailure != null && !UNFREED.isEmpty()) {
      Job.end(1, "twoscale: a solve failed on some ranks only: " + unsharedFailure);
    } else {
      Job.end(0, null);
    }
  }

  private static void noteFailure(@Nullable Throwable failure) {
    unsharedFailure = failure == null ? null : failure.toString();
  }

  ApiBridge.LastSolve latest() {
    if (latest == null) {
      throw new IllegalStateException(
          closed ? "the analysis is closed" : "the last solve failed, or there was none");
    }
    return latest;
  }

  /**
   * Frees the factors and ends the threads. Every rank calls it, but none waits for more than a few
   * seconds, since it may have failed alone. If ranks come that far apart, the factors are freed by
   * the next close of any analysis.
   */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    latest = null;
    place.threads().close();
    UNFREED.add(driver);
    if (Job.meet()) {
      noteFailure(null);
      while (!UNFREED.isEmpty()) {
        UNFREED.remove(0).close();
      }
    }
  }
}
