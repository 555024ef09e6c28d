package twoscale;

/** Receives live news of a run. Every rank calls it with the same news. */
public interface Progress {
  /** Discards everything. */
  Progress SILENT = new Progress() {};

  /** A phase of the run begins. */
  default void phase(String name) {}

  /** An iteration ended with this relative residual. */
  default void iteration(int number, double residual) {}

  /** Something that the user should know, and that is no error. */
  default void notice(String message) {}

  /** A reason not to trust the results, with what to change. By default it becomes a notice. */
  default void warning(String message) {
    notice(message);
  }
}
