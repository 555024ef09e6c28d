package twoscale.adapt;

import java.util.ArrayList;
import java.util.List;
import twoscale.post.HotSpot.Trend;

/** The stress at one place over the rounds, and what that says of it. */
final class Trail {
  /** Cells must be this much smaller for a sample to count as a refinement of another. */
  private static final double FINER = 1.4;

  /** A singular stress grows at least as the size of the cells to minus this power. */
  private static final double LEAST_POWER = 0.08;

  /** Its local error falls more slowly than the size to this power; a smooth one's as 1 or 2. */
  private static final double SUSTAINED = 0.5;

  /**
   * One round's view of the place.
   *
   * @param size of the cells there
   * @param stress a von Mises stress, or components whose squares add up to the square of the size
   * @param error the estimated error of those cells' stress
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Sample(double size, double[] stress, double error) {
    double magnitude() {
      return distance(new double[stress.length]);
    }

    double distance(double[] other) {
      double squared = 0;
      for (int c = 0; c < stress.length; c++) {
        squared += (stress[c] - other[c]) * (stress[c] - other[c]);
      }
      return Math.sqrt(squared);
    }
  }

  private final List<Sample> samples = new ArrayList<>();

  void add(Sample sample) {
    samples.add(sample);
  }

  void removeLatest() {
    samples.remove(samples.size() - 1);
  }

  Sample latest() {
    return samples.get(samples.size() - 1);
  }

  /** How much the last round changed the stress; zero if there is none before it. */
  double change() {
    return latest().distance(samples.get(Math.max(0, samples.size() - 2)).stress());
  }

  /** Whether the last refinement here brought the local error down as at a smooth peak. */
  boolean improves() {
    List<Sample> scales = scales();
    return scales.size() > 1 && !grows(scales.get(1), scales.get(0), SUSTAINED);
  }

  /** How many times the cells here have become smaller. */
  int refinements() {
    return scales().size() - 1;
  }

  /**
   * Judges the latest stress.
   *
   * @param allowed the error that a converged stress may have
   * @param allowedChange what the last round may have changed it by
   */
  Trend judge(double allowed, double allowedChange) {
    List<Sample> scales = scales();
    Sample now = scales.get(0);
    if (scales.size() == 1) {
      return now.error() <= allowed / 2 && change() <= allowed ? Trend.CONVERGED : Trend.UNRESOLVED;
    }
    if (scales.size() > 2
        && grows(scales.get(1), now, SUSTAINED)
        && grows(scales.get(2), now, SUSTAINED / 2)
        && now.error() > allowed / 2) {
      return Trend.SINGULAR;
    }
    boolean calm = now.error() <= allowed / 2 || improves();
    if (now.error() <= allowed && change() <= allowedChange && calm) {
      return Trend.CONVERGED;
    }
    // Where a load jumps, the stress is bounded, but has no limit and so keeps its local error.
    boolean steady =
        scales.size() > 2
            && now.distance(scales.get(1).stress()) <= allowed
            && now.distance(scales.get(2).stress()) <= allowed;
    return steady ? Trend.CONVERGED : Trend.UNRESOLVED;
  }

  /** The last sample at each size, the finest first. */
  private List<Sample> scales() {
    List<Sample> scales = new ArrayList<>(List.of(latest()));
    for (int k = samples.size() - 2; k >= 0; k--) {
      if (samples.get(k).size() >= FINER * scales.get(scales.size() - 1).size()) {
        scales.add(samples.get(k));
      }
    }
    return scales;
  }

  /** Near a singularity every mesh looks alike: the stress and its error grow together. */
  private static boolean grows(Sample coarse, Sample fine, double powerOfError) {
    double ratio = coarse.size() / fine.size();
    return fine.magnitude() >= Math.pow(ratio, LEAST_POWER) * coarse.magnitude()
        && fine.error() >= Math.pow(ratio, -powerOfError) * coarse.error();
  }
}
