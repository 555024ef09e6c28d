package twoscale.run;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import twoscale.elasticity.Footprint;
import twoscale.mesh.Bodies;
import twoscale.mesh.Mesh;
import twoscale.mesh.Numbers;
import twoscale.mesh.Touching;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Load;
import twoscale.model.Load.BodyForce;
import twoscale.model.Load.Pressure;
import twoscale.model.Load.Traction;
import twoscale.model.Region;
import twoscale.model.Support;
import twoscale.space.ConstraintMap;
import twoscale.space.Drift;
import twoscale.space.FineSelection;
import twoscale.space.Space;
import twoscale.space.tie.TieBond;

/** Looks a model over before it is solved: what its regions select, and what is amiss. */
final class Survey {
  static final String NOTHING_FREE =
      "the supports hold every node, so there is no unknown to solve for and the loads move"
          + " nothing. Check what the supports select, or add refinement.levels";

  /** Refinement may take this share of the area that a condition selects on the user's mesh. */
  private static final double MOST_LOST = 0.25;

  /** The selected area may miss that in which the condition holds by this share. */
  private static final double MOST_MISSED = 0.1;

  private static final int MOST_CONTACTS = 3;

  private final Space space;
  private final Consumer<String> warnings;

  /** The conditions that were looked at, and the places that were warned of: each only once. */
  private final Set<Field> seen = new HashSet<>();

  private final Set<String> warned = new HashSet<>();

  private Survey(Space space, Consumer<String> warnings) {
    this.space = space;
    this.warnings = warnings;
  }

  /** Warns of bodies that touch and are not joined in the first step. Collective. */
  static void ofBodies(Space space, List<Case.Step> steps, Consumer<String> warnings) {
    Mesh mesh = space.coarse().original();
    Bodies bodies = mesh.bodies();
    List<Touching.Contact> contacts =
        new ArrayList<>(space.communicator().collectively(() -> Touching.in(mesh, bodies)));
    ElasticProblem problem = steps.get(0).problem();
    ConstraintMap tied =
        problem.ties().isEmpty()
            ? null
            : Mistakes.namingStep(steps, 0, () -> ConstraintMap.of(space, problem));
    List<TieBond> bonds = tied == null ? List.of() : tied.bonds();
    double[] inexact = tied == null ? null : tied.inexactTie();
    if (inexact != null) {
      warnings.accept(
          problem.ties().get(0).place()
              + ": near "
              + Numbers.point(inexact, 0)
              + " the bodies that meet have too few nodes to be tied exactly, so stresses there can be far off. Set \"order\": 2, or refine the first mesh");
    }
    for (TieBond bond : bonds) {
      contacts.removeIf(contact -> bond.joins(contact.body(), contact.other()));
    }
    if (!problem.ties().isEmpty() && bonds.isEmpty() && contacts.isEmpty() && bodies.count() > 1) {
      warnings.accept(
          problem.ties().get(0).place()
              + ": no two of the "
              + bodies.count()
              + " bodies touch, so nothing is tied. To tie across a gap, list the faces with a \"gap\"");
    }
    for (int i = 0; i < Math.min(contacts.size(), MOST_CONTACTS); i++) {
      Touching.Contact contact = contacts.get(i);
      int others = i == MOST_CONTACTS - 1 ? contacts.size() - MOST_CONTACTS : 0;
      warnings.accept(
          bodies.describe(contact.body())
              + " and "
              + bodies.describe(contact.other())
              + " touch near "
              + Numbers.point(contact.point(), 0)
              + " but share no node there, so no force passes between them and they can move"
              + " through each other"
              + (others == 0 ? "" : "; the same holds for " + others + " more pair(s)")
              + (problem.ties().isEmpty()
                  ? ". To join them, set \"ties\": \"touching\""
                  : ". To join them, list their faces in \"ties\"")
              + ", or mesh them with common nodes");
    }
  }

  /** Warns of the regions of all steps, and returns what those of the first select. Collective. */
  static List<Footprint> ofRegions(Space space, List<Case.Step> steps, Consumer<String> warnings) {
    Survey survey = new Survey(space, warnings);
    List<Footprint> footprints =
        Mistakes.namingStep(steps, 0, () -> survey.footprints(steps.get(0).problem()));
    for (int index = 0; index < steps.size(); index++) {
      ElasticProblem problem = steps.get(index).problem();
      String when = index == 0 ? "" : "in step " + (index + 1) + " ";
      Mistakes.namingStep(steps, index, () -> survey.checkConditions(problem, when));
    }
    return footprints;
  }

  private List<Footprint> footprints(ElasticProblem problem) {
    space.selector().remember(problem);
    List<Footprint> footprints = new ArrayList<>();
    for (Support support : problem.supports()) {
      FineSelection held = space.selector().support(support.region(), support.place());
      footprints.add(Footprint.of(space, held, support.name(), "support", support.place()));
      if (space.communicator().any(held.unsplitEdges().length > 0)) {
        warnings.accept(
            support.place()
                + ": the set has midside nodes that unrefined linear cells lack, and these are not"
                + " held. Set \"order\": 2, or refine around them");
      }
    }
    for (int i = 0; i < problem.loads().size(); i++) {
      Load load = problem.loads().get(i);
      FineSelection loaded = space.selector().load(load);
      footprints.add(Footprint.of(space, loaded, "loads[" + i + "]", kind(load), load.place()));
    }
    return List.copyOf(footprints);
  }

  private static String kind(Load load) {
    if (load instanceof Load.OnCells) {
      return load instanceof BodyForce
          ? "bodyForce"
          : load instanceof Load.Spin ? "spin" : "acceleration";
    }
    if (load instanceof Load.Remote remote && remote.at() == null) {
      return "moment";
    }
    return load instanceof Traction ? "traction" : load instanceof Pressure ? "pressure" : "force";
  }

  private Survey checkConditions(ElasticProblem problem, String when) {
    for (Support support : problem.supports()) {
      checkCondition(support.region(), support.place(), when);
    }
    for (Load load : problem.loads()) {
      if (!(load instanceof Load.OnCells)) {
        checkCondition(load.region(), load.place(), when);
      }
    }
    return this;
  }

  private void checkCondition(Region region, String place, String when) {
    region.conditions().forEach(condition -> checkCondition(condition, place, when));
  }

  private void checkCondition(Field condition, String place, String when) {
    if (warned.contains(place) || !seen.add(condition)) {
      return;
    }
    Drift drift = space.selector().drift(condition, place);
    String start =
        place
            + ": "
            + when
            + "what the condition selects changes much under refinement: an area of "
            + Numbers.text(drift.selected(), 4)
            + " on the fine mesh, ";
    double missed = Math.abs(drift.settled() - drift.selected());
    if (missed > MOST_MISSED * Math.max(drift.settled(), drift.selected())) {
      warned.add(place);
      warnings.accept(
          start
              + "but about "
              + Numbers.text(drift.settled(), 3)
              + " on finer ones, since only whole faces are selected. Refine along the region's"
              + " border, or make it a group of the mesh");
    } else if (drift.selected() < (1 - MOST_LOST) * drift.unrefined()) {
      warned.add(place);
      warnings.accept(
          start
              + "but "
              + Numbers.text(drift.unrefined(), 4)
              + " on the mesh as given. If it is meant to select whole faces, widen its tolerance"
              + " or make it a group of the mesh");
    }
  }
}
