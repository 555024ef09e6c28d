package twoscale.solver.paper.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import twoscale.linalg.BlockMatrix;
import twoscale.linalg.PatchCholesky;
import twoscale.parallel.Communicator;
import twoscale.solver.paper.sequencing.PatchEntry;
import twoscale.solver.paper.sequencing.Schedule;
import twoscale.solver.paper.sequencing.Sequencer;
import twoscale.solver.paper.sequencing.Variant;
import twoscale.space.Space;

/**
 * The local and the distributed patches, treated in the order of the static schedule. All the ranks
 * of a distributed patch meet it in the same sequence, so none can wait for another for ever. The
 * local patches that no sequence takes come last, on threads.
 */
final class ScheduledPatches implements AutoCloseable {
  private record Task(int hat, Patch patch) {}

  private final Space space;
  private final HatFunctions hats;
  private final PatchCholesky.Precision precision;
  private final List<Task> sequenced = new ArrayList<>();
  private final List<Task> threaded = new ArrayList<>();
  private final Map<List<Integer>, Communicator> communicators = new LinkedHashMap<>();
  private final Map<String, Number> statistics;

  /** Makes the schedule and its communicators. Collective. */
  ScheduledPatches(
      Space space,
      HatFunctions hats,
      List<PatchEntry> patches,
      Variant variant,
      PatchCholesky.Precision precision) {
    this.space = space;
    this.hats = hats;
    this.precision = precision;
    Map<Integer, int[]> ranks = new HashMap<>();
    patches.forEach(patch -> ranks.put(patch.id(), patch.ranks()));
    Schedule schedule = Sequencer.schedule(space.communicator(), variant, patches);
    for (int vertex : schedule.sequences()) {
      if (vertex != Schedule.IDLE) {
        int hat = hats.ofVertex(vertex);
        sequenced.add(new Task(hat, create(hat, Objects.requireNonNull(ranks.get(vertex)))));
      }
    }
    for (int vertex : schedule.remaining()) {
      threaded.add(new Task(hats.ofVertex(vertex), new LocalPatch(precision)));
    }
    statistics = schedule.statistics();
  }

  private Patch create(int hat, int[] ranks) {
    if (ranks.length == 1) {
      return new LocalPatch(precision);
    }
    // Patches on the same ranks share a communicator, of which MPI has a limited supply.
    Communicator group =
        communicators.computeIfAbsent(
            Arrays.stream(ranks).boxed().toList(), key -> space.communicator().subgroup(ranks));
    return new DistributedPatch(group, space, hats.nodesOf(hat));
  }

  /**
   * Factorizes the patches of the hats that are marked. Collective over each patch's ranks; a
   * failure is left for the caller to share.
   */
  void factorize(BlockMatrix matrix, boolean[] marked) {
    factorizeSequenced(matrix, marked);
    space.threads().forEach(threaded.size(), i -> factorize(threaded.get(i), matrix, marked));
  }

  // A rank goes on after a failure, since others wait for it in later sequences.
  private void factorizeSequenced(BlockMatrix matrix, boolean[] marked) {
    RuntimeException failure = null;
    for (Task task : sequenced) {
      try {
        factorize(task, matrix, marked);
      } catch (RuntimeException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  private void factorize(Task task, BlockMatrix matrix, boolean[] marked) {
    if (marked[task.hat]) {
      task.patch.factorize(matrix, hats.nodesOf(task.hat));
    }
  }

  /** Solves every patch for the forces, into a patch field. Collective. */
  void solve(double[] forces, double[] field) {
    for (Task task : sequenced) {
      solve(task, forces, field);
    }
    space.threads().forEach(threaded.size(), i -> solve(threaded.get(i), forces, field));
  }

  private void solve(Task task, double[] forces, double[] field) {
    int offset = 3 * hats.start(task.hat);
    hats.gather(task.hat, forces, field, offset);
    task.patch.solve(field, offset);
  }

  /** The figures of the paper's sequencing tables. */
  Map<String, Number> statistics() {
    return statistics;
  }

  @Override
  public void close() {
    sequenced.forEach(task -> task.patch.close());
    threaded.forEach(task -> task.patch.close());
    communicators.values().forEach(Communicator::close);
  }
}
