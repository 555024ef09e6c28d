package twoscale.output.file;

import static java.nio.file.StandardOpenOption.READ;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Forces files to the disk on a thread of its own, while the run goes on. */
public final class Flusher implements AutoCloseable {
  private final ExecutorService thread = Executors.newSingleThreadExecutor(Flusher::daemon);
  private CompletableFuture<Void> pending = CompletableFuture.completedFuture(null);

  /** Forces a whole file now. */
  public static void force(Path file) {
    try (FileChannel channel = FileChannel.open(file, READ)) {
      channel.force(true);
    } catch (IOException e) {
      throw WriteErrors.failed(file, e);
    }
  }

  /** Forces the names in a folder. */
  public static void forceNames(Path folder) {
    try (FileChannel channel = FileChannel.open(folder, READ)) {
      channel.force(true);
    } catch (IOException e) {
      // Not every file system can do that for a folder.
    }
  }

  /** Starts forcing a file, which must keep its name until {@link #await} has returned. */
  public void start(Path file) {
    pending = pending.thenRunAsync(() -> force(file), thread);
  }

  /** Waits until all files are on the disk, and throws the first failure. */
  public void await() {
    try {
      pending.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    thread.shutdown();
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "twoscale-flusher");
    thread.setDaemon(true);
    return thread;
  }
}
