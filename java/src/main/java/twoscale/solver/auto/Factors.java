package twoscale.solver.auto;

import java.util.HashMap;
import java.util.Map;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.NodeLists;
import twoscale.linalg.PatchCholesky;
import twoscale.parallel.IntList;
import twoscale.parallel.KeyIndex;
import twoscale.parallel.Threads;

/** The factors of a rank's patches on every scale. Those that a step leaves alone are kept. */
final class Factors implements AutoCloseable {
  private final Threads threads;
  private Map<PatchName, Kept> current = new HashMap<>();
  private Map<PatchName, Kept> earlier = new HashMap<>();
  private long factorized;

  /** The factors of one scale's patches. */
  @FunctionalInterface
  interface OfLevel {
    /**
     * The handles of these patches' factors, computed only for those that are new or changed.
     *
     * @param keys the patches' names
     */
    long[] obtain(BlockMatrix matrix, boolean[] changed, NodeLists patches, long[] keys);
  }

  /** Written out, since a record's own methods are slow to link on first use. */
  private record PatchName(int scale, long key) {
    @Override
    public boolean equals(Object other) {
      return other instanceof PatchName name && name.scale == scale && name.key == key;
    }

    @Override
    public int hashCode() {
      return (int) KeyIndex.mix(key + scale);
    }
  }

  private record Kept(PatchCholesky factor, int size) {}

  Factors(Threads threads) {
    this.threads = threads;
  }

  /** Starts a step. Factors that it does not ask for are freed by {@link #endStep}. */
  void beginStep() {
    earlier.putAll(current);
    current = new HashMap<>();
  }

  OfLevel of(int depth, int jump) {
    return (matrix, changed, patches, keys) ->
        obtain(16 * depth + jump, matrix, changed, patches, keys);
  }

  private long[] obtain(
      int scale, BlockMatrix matrix, boolean[] changed, NodeLists patches, long[] keys) {
    Kept[] entries = new Kept[keys.length];
    IntList missing = new IntList();
    for (int patch = 0; patch < keys.length; patch++) {
      Kept kept = earlier.remove(new PatchName(scale, keys[patch]));
      if (kept != null && kept.size == patches.size(patch) && !patches.hasAny(patch, changed)) {
        entries[patch] = kept;
      } else {
        missing.add(patch);
        if (kept != null) {
          kept.factor.close();
        }
      }
    }
    long[] handles = new long[keys.length];
    try {
      threads.forEach(
          missing.size(),
          k -> entries[missing.get(k)] = factorize(matrix, patches.get(missing.get(k))));
    } finally {
      for (int patch = 0; patch < keys.length; patch++) {
        if (entries[patch] != null) {
          current.put(new PatchName(scale, keys[patch]), entries[patch]);
          handles[patch] = entries[patch].factor.handle();
        }
      }
    }
    factorized += missing.size();
    return handles;
  }

  private static Kept factorize(BlockMatrix matrix, int[] nodes) {
    return new Kept(
        PatchCholesky.factorize(matrix, nodes, PatchCholesky.Precision.SINGLE), nodes.length);
  }

  void endStep() {
    for (Kept entry : earlier.values()) {
      entry.factor.close();
    }
    earlier = new HashMap<>();
  }

  int count() {
    return current.size();
  }

  /** How many were factorized since the last call. */
  long takeFactorized() {
    long count = factorized;
    factorized = 0;
    return count;
  }

  long bytes() {
    long bytes = 0;
    for (Kept entry : current.values()) {
      bytes += entry.factor.bytes();
    }
    return bytes;
  }

  /** Frees every factor. More can be obtained afterwards. */
  @Override
  public void close() {
    beginStep();
    endStep();
  }
}
