package twoscale.parallel;

import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import twoscale.bindings.MpiApi;
import twoscale.bindings.NativeLibraries;

/**
 * Starts and stops MPI on a thread of its own. That lets the start overlap other work, and keeps
 * MPI's rule that the thread which started it must stop it.
 */
final class Mpi implements Runnable {
  private static final String[] LAUNCHER_VARIABLES = {
    "OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"
  };
  private static final CountDownLatch STARTED = new CountDownLatch(1);
  private static final CountDownLatch STOP = new CountDownLatch(1);
  private static final CountDownLatch STOPPED = new CountDownLatch(1);

  private static boolean begun;
  private static volatile @Nullable String failure;

  private Mpi() {}

  /** Whether mpirun or srun started this process. */
  static boolean wasLaunched() {
    for (String variable : LAUNCHER_VARIABLES) {
      if (System.getenv(variable) != null) {
        return true;
      }
    }
    return false;
  }

  static synchronized void begin() {
    if (begun) {
      return;
    }
    begun = true;
    try {
      // Not on the new thread: Java 17 loads libraries under one lock, and JavaCPP initializes
      // classes while it is held, which can deadlock with the start-up of the calling thread.
      NativeLibraries.load("Mpi");
    } catch (RuntimeException | LinkageError e) {
      failure = e.toString();
      STARTED.countDown();
      return;
    }
    Thread thread = new Thread(new Mpi(), "mpi");
    thread.setDaemon(true);
    thread.start();
  }

  /** This changes the whole process, so it is not for a program that only uses the API. */
  static void chooseSizeOfPages() {
    if (failure == null) {
      MpiApi.dropHugePagesIfSlow();
    }
  }

  /** Returns once MPI is running. */
  static void await() {
    begin();
    waitFor(STARTED);
    if (failure != null) {
      throw new IllegalStateException("cannot start MPI: " + failure);
    }
  }

  /** Waits for a start that is under way, during which the process cannot exit safely. */
  static synchronized void settle() {
    if (begun) {
      waitFor(STARTED);
    }
  }

  /** Collective. */
  static void stop() {
    STOP.countDown();
    waitFor(STOPPED);
  }

  @Override
  public void run() {
    try {
      MpiApi.mpiInit(!wasLaunched());
    } catch (RuntimeException | Error e) {
      failure = e.toString();
      return;
    } finally {
      STARTED.countDown();
    }
    waitFor(STOP);
    MpiApi.mpiFinalize();
    STOPPED.countDown();
  }

  private static void waitFor(CountDownLatch latch) {
    boolean interrupted = false;
    while (latch.getCount() > 0) {
      try {
        latch.await();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
