package twoscale.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import twoscale.elasticity.Footprint;
import twoscale.model.Method;
import twoscale.parallel.Effort;
import twoscale.post.Effective;

/**
 * The figures of a run so far. The same on every rank, but for the timings.
 *
 * @param threads for each rank
 * @param peakMemoryBytes peak resident memory, summed over ranks
 * @param estimatedMemoryBytes what was expected for it
 * @param timings wall seconds: total, assembly, solve and output first, then finer phases
 * @param efforts of the ranks, in the phases total and solve
 * @param plannedSteps how many steps the case has
 * @param steps the finished steps, those before a resumption included
 * @param notices what the user was told on the way
 * @param warnings why the results may not be trusted, and what to change
 * @param selections what each support and then each load selects in the first step
 * @param effective the result of a homogenization, once all its load cases have converged
 */
public record RunResult(
    String name,
    int order,
    Method method,
    double tolerance,
    int ranks,
    int threads,
    Sizes sizes,
    long peakMemoryBytes,
    long estimatedMemoryBytes,
    Map<String, Double> timings,
    Map<String, Effort.OverRanks> efforts,
    int plannedSteps,
    List<StepResult> steps,
    List<String> notices,
    List<String> warnings,
    List<Footprint> selections,
    Optional<Effective> effective) {

  /** Global counts. Unknowns are the free classical ones. */
  public record Sizes(
      long fineUnknowns, long coarseUnknowns, long fineCells, long coarseCells, long patches) {}

  /** The first step that missed its accuracy, if any did. */
  public Optional<StepResult> firstInaccurate() {
    return steps.stream().filter(step -> step.shortfall().isPresent()).findFirst();
  }

  /** Whether every step of the case has been solved to the tolerance. */
  public boolean converged() {
    return steps.size() == plannedSteps && steps.stream().allMatch(StepResult::converged);
  }
}
