package twoscale.adapt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.MaterialLaw;
import twoscale.mesh.FineMesh;
import twoscale.mesh.Numbers;
import twoscale.mesh.RefinementPlan;
import twoscale.mesh.RegularCells;
import twoscale.mesh.Tetrahedron;
import twoscale.model.ElasticProblem;
import twoscale.model.Probe;
import twoscale.post.Evaluation;
import twoscale.post.HotSpot;
import twoscale.post.PeakCells;
import twoscale.post.Probes;
import twoscale.space.Space;

/**
 * Watches the rounds of one step, and says whether and where to refine next. Every rank gets the
 * same answers.
 */
public final class Adviser {
  /** The share of the accuracy to aim at, since a near miss costs a whole round. */
  private static final double AIM = 0.9;

  /** Rounds that grow by less would together cost too much. */
  private static final double LEAST_GROWTH = 1.5;

  /** A mesh cannot tell where a much finer one needs its cells. */
  private static final double MOST_GROWTH = 5;

  /** The rounds that hot spots alone may ask for, once the accuracy is reached. */
  private static final int ROUNDS_FOR_HOT_SPOTS = 3;

  /** Each look at the geometry passes over the user's whole mesh. */
  private static final int MOST_PROBES_LOOKED_AT = 20;

  /**
   * On so few cells the recovery has too little to go by, and the estimate can be that much low.
   */
  private static final int FEW_CELLS = 100;

  private static final double DISTRUST = 1.5;

  /** A round for the energy can take this share more cells at the peaks, to save one for them. */
  private static final double SPARE = 0.5;

  private static final double MOSTLY = 0.5;

  private final double accuracy;
  private final HotSpotWatch hotSpots;
  private final ProbeWatch probes;
  private @Nullable Space space;
  private @Nullable Marking marking;
  private @Nullable RegionWatch regions;

  /** Turns the error of the mesh that was last advised into its {@link Marking#rateOf rate}. */
  private @Nullable DoubleUnaryOperator advised;

  /** The least rate of the earlier meshes, and that with the present one's. */
  private double pastRate = Double.POSITIVE_INFINITY;

  private double rate;
  private double error;
  private double mixedShare;
  private final BitSet accurate = new BitSet();
  private int rounds;

  /**
   * The next mesh.
   *
   * @param growth by how much it is expected to multiply the cells
   * @param isLast whether it is expected to be good enough
   */
  public record Advice(RefinementPlan plan, double growth, boolean isLast) {}

  /**
   * Starts a step.
   *
   * @param knownSingular the singular hot spots of earlier steps on the mesh that it starts from
   */
  public Adviser(double accuracy, List<Probe> probes, List<HotSpot> knownSingular) {
    this.accuracy = accuracy;
    hotSpots = new HotSpotWatch(accuracy, knownSingular);
    this.probes = new ProbeWatch(probes, accuracy);
  }

  /** Takes the results of a round. Collective. */
  public void observe(
      ElasticProblem problem,
      Evaluation evaluation,
      Probes located,
      Concentrations concentrations) {
    space = evaluation.stresses().space();
    long cells = space.communicator().sum((long) space.cellCount());
    error = (cells < FEW_CELLS ? DISTRUST : 1) * evaluation.response().estimatedError();
    mixedShare = evaluation.mixedShare();
    rate = pastRate;
    if (advised != null) {
      rate = Math.min(rate, advised.applyAsDouble(evaluation.response().estimatedError()));
    }
    marking = new Marking(space, evaluation.cellErrors(), concentrations.cells(), rate);
    regions = new RegionWatch(space, problem, accuracy);
    double typicalStress = typicalStress(evaluation);
    double spare = error > accuracy ? SPARE * (double) cells : 0;
    hotSpots.observe(
        Objects.requireNonNull(evaluation.peaks()), concentrations, typicalStress, spare);
    probes.observe(evaluation, located, concentrations, typicalStress);
    accurate.set(
        rounds++, error <= accuracy && probes.roundsNeeded() + regions.roundsNeeded() == 0);
  }

  /** Takes back the last round, which is to be observed again after a tighter solve. */
  public void forgetLastRound() {
    accurate.clear(--rounds);
    hotSpots.forgetLastRound();
    probes.forgetLastRound();
  }

  /** Whether a limit on growth keeps the next mesh from being what is needed. */
  public boolean isCramped(double mostGrowth) {
    return marking().growth(cut()) > mostGrowth;
  }

  /**
   * Where the mesh's shape limits the answer: at the leading hot spot, the probes and the jumps.
   */
  public List<String> geometryNotices() {
    Creases creases = new Creases(space().coarse().original(), accuracy);
    List<String> notices = new ArrayList<>();
    boolean faceted = !space().coarse().isCurved();
    for (HotSpot spot : hotSpots()) {
      if (spot.status() == HotSpot.Trend.SINGULAR && !faceted) {
        continue;
      }
      String subject = "the hot spot at " + place(spot);
      creases
          .notice(subject, spot.position())
          .filter(unused -> notices.isEmpty())
          .ifPresent(notices::add);
      if (spot.status() != HotSpot.Trend.SINGULAR) {
        break;
      }
    }
    probes(HotSpot.Trend.CONVERGED).stream()
        .limit(MOST_PROBES_LOOKED_AT)
        .flatMap(
            probe -> creases.notice("probe \"" + probe.name() + "\"", probe.position()).stream())
        .forEach(notices::add);
    if (mixedShare > MOSTLY) {
      notices.add(
          "Most of the error lies in cells that a material's formula cuts through. Refinement mends"
              + " that slowly, and the stress peaks on that border are those of its steps. A mesh"
              + " that follows the border needs far fewer unknowns.");
    }
    return notices;
  }

  /** Where the user wrote the conditions whose area is not yet accurate. */
  public List<String> unsettledRegions() {
    return regions().unsettled();
  }

  /** Whether another round would serve the error, a probe, a region or a hot spot. */
  public boolean wantsMore() {
    return errorCanFall() || roundsNeeded() > 0;
  }

  /** Whether the smallest cells that keys can name hold more error than the accuracy allows. */
  public boolean isOutOfDepth() {
    return marking().errorBeyondReach() > 0.95 * accuracy;
  }

  /**
   * The next mesh, or null if no cell that should be split can be. Collective.
   *
   * @param mostGrowth by how much the cells may multiply
   */
  public @Nullable Advice advise(double mostGrowth) {
    boolean cramped = isCramped(mostGrowth);
    int cut = cramped ? Math.max(0, marking().cutForGrowth(mostGrowth) - 1) : cut();
    byte[] splits = marking().splits(cut);
    if (!cramped) {
      split(probes.wantedCells(), 1, splits);
      split(regions().wantedCells(), 1, splits);
    }
    if (!cramped && pursuesHotSpots()) {
      split(hotSpots.wantedCells(), 1, splits);
      split(hotSpots.cellsWantedTwice(), 2, splits);
    }
    boolean any = false;
    for (byte count : splits) {
      any |= count > 0;
    }
    if (!space().communicator().any(any)) {
      return null;
    }
    Marking used = marking();
    advised = cut > 0 ? achieved -> used.rateOf(cut, achieved) : null;
    pastRate = rate;
    RefinementPlan plan = space().regularCells().plan(splits);
    return new Advice(
        plan, marking().growth(cut), cramped || (cut >= goal() && roundsNeeded() <= 1));
  }

  /** The last round's hot spots, judged by their history. */
  public List<HotSpot> hotSpots() {
    return hotSpots.spots();
  }

  /** What a round had at each of the {@link #hotSpots}, or NaN. */
  public List<Double> hotSpotStresses(int round) {
    return hotSpots.stressesIn(round);
  }

  /** The probes whose stress has a trend. */
  public List<Probe> probes(HotSpot.Trend trend) {
    return probes.with(trend);
  }

  /** The cut that is expected to reach the accuracy. */
  private int goal() {
    return errorCanFall() ? marking().cutForReduction(neededReduction()) : 0;
  }

  /** The cut for the next round. The large rounds come last, after those that peaks need anyway. */
  private int cut() {
    if (!errorCanFall() && !probes.movedFromAfar()) {
      return 0;
    }
    double growth = marking().growth(goal());
    double left = Math.max(roundsNeeded(), Math.ceil(Math.log(growth) / Math.log(MOST_GROWTH)));
    int cut = left <= 1 ? goal() : marking().cutForGrowth(Math.pow(growth, 1 / left));
    return Math.max(cut, marking().cutForGrowth(LEAST_GROWTH));
  }

  private int roundsNeeded() {
    return Math.max(
        Math.max(probes.roundsNeeded(), regions().roundsNeeded()),
        pursuesHotSpots() ? hotSpots.roundsNeeded() : 0);
  }

  private boolean errorCanFall() {
    // Once the error within reach is the smaller part, refining it further gains nothing.
    return error > accuracy && !(isOutOfDepth() && withinReach() < marking().errorBeyondReach());
  }

  private boolean pursuesHotSpots() {
    return hotSpots.roundsNeeded() > 0
        && mixedShare <= MOSTLY
        && accurate.cardinality() <= ROUNDS_FOR_HOT_SPOTS;
  }

  private double withinReach() {
    return Math.sqrt(Math.max(0, error * error - Math.pow(marking().errorBeyondReach(), 2)));
  }

  private double neededReduction() {
    double beyond = marking().errorBeyondReach();
    double room = isOutOfDepth() ? beyond : Math.sqrt(accuracy * accuracy - beyond * beyond);
    return withinReach() / (AIM * room);
  }

  private void split(BitSet cells, int times, byte[] splits) {
    RegularCells regular = space().regularCells();
    for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
      int leaf = regular.leafOf(cell);
      int possible = FineMesh.mostLevels(space().order()) - regular.depth(leaf);
      splits[leaf] = (byte) Math.max(splits[leaf], Math.min(times, possible));
    }
  }

  /** About the root mean square of the stress, from the energy and the mean compliance. */
  private static double typicalStress(Evaluation evaluation) {
    Space space = evaluation.stresses().space();
    MaterialLaw law = evaluation.stresses().materials().law();
    double[] sums = new double[2];
    for (int cell = 0; cell < space.cellCount(); cell++) {
      double volume = Math.abs(Tetrahedron.volume(space.coordinates(), space.cells(), cell));
      sums[0] += volume * volume * Math.pow(PeakCells.stressError(space, law, cell, 1), 2);
      sums[1] += volume;
    }
    space.communicator().sum(sums);
    return evaluation.norm() * Math.sqrt(sums[0]) / sums[1];
  }

  private static String place(HotSpot spot) {
    return Arrays.stream(spot.position())
        .mapToObj(x -> Numbers.text(x, 4))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private Space space() {
    return Objects.requireNonNull(space);
  }

  private RegionWatch regions() {
    return Objects.requireNonNull(regions);
  }

  private Marking marking() {
    return Objects.requireNonNull(marking);
  }
}
