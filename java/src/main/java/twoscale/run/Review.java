package twoscale.run;

import java.util.ArrayList;
import java.util.List;
import twoscale.Progress;
import twoscale.elasticity.Footprint;
import twoscale.model.Case;
import twoscale.space.Space;

/** What one run selects, and why it may not be trusted. A saved state holds none of it. */
final class Review {
  private final Tally tally;
  private final Progress progress;
  private final List<Footprint> selections;
  private final Accuracy accuracy;

  /**
   * Surveys the regions of every step. Collective.
   *
   * @param progress the user's own, which the tally passes news on to
   */
  Review(Case definition, Space space, Tally tally, Progress progress) {
    this.tally = tally;
    this.progress = progress;
    selections = Survey.ofRegions(space, definition.steps(), tally::finding);
    accuracy = new Accuracy(definition, space);
  }

  /** Judges a step that was solved or restored. Only the first poor one is told of. Collective. */
  void add(StepResult step, RunResult.Sizes sizes) {
    if (sizes.fineUnknowns() == 0) {
      tally.finding(Survey.NOTHING_FREE);
    }
    if (step.converged() && accuracy.add(step)) {
      accuracy.warning().ifPresent(progress::warning);
    }
  }

  List<Footprint> selections() {
    return selections;
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(tally.warnings());
    accuracy.warning().ifPresent(warnings::add);
    return List.copyOf(warnings);
  }
}
