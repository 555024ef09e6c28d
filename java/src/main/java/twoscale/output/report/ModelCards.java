package twoscale.output.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import twoscale.elasticity.Footprint;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Law;
import twoscale.model.Load;
import twoscale.model.MeanStrain;
import twoscale.model.Probe;
import twoscale.model.Region;
import twoscale.model.Solid;
import twoscale.model.Support;
import twoscale.model.Tie;
import twoscale.run.RunResult;
import twoscale.space.Space;

/** States the model in tables, and lists the places that the view marks. */
final class ModelCards {
  private final Case source;
  private final ModelMarks marks;

  /** The parameters of the formulas that the tables of a step have shown so far. */
  private final Map<String, String> parameters = new LinkedHashMap<>();

  ModelCards(Case source) {
    this.source = source;
    marks = new ModelMarks(source.probes(), this::words);
  }

  /** Finds some places of each support and load of a step. Collective. */
  void locate(Space space, int step) {
    marks.locate(space, source.steps().get(step).problem(), step);
  }

  boolean homogenizes() {
    return source.homogenizes();
  }

  /** The region of each material of the first step, in words. */
  List<String> materialRegions() {
    return source.steps().get(0).problem().materials().stream()
        .map(solid -> words(solid.region()))
        .toList();
  }

  /** The tables of one step. */
  void tables(Html html, int step) {
    ElasticProblem problem = source.steps().get(step).problem();
    parameters.clear();
    html.raw("<section class=\"card wide model\"><h2>Model</h2>");
    materials(html, problem);
    MeanStrain strain = problem.meanStrain();
    if (strain == null) {
      supports(html, problem);
    } else {
      html.table("Boundary", "Mean strain");
      html.texts(
          strain.periodic() ? "periodic" : "affine",
          MeanStrain.NAMES.get(strain.component()) + " = 1");
      html.endTable();
    }
    if (!problem.loads().isEmpty()) {
      html.table("Load", "Region", "Value");
      for (int k = 0; k < Math.min(StepCards.MOST_ROWS, problem.loads().size()); k++) {
        Load load = problem.loads().get(k);
        html.texts("loads[" + k + "]", words(load.region()), words(load));
      }
      html.endTable();
    }
    if (!source.probes().isEmpty()) {
      html.table("Probe", "x", "y", "z");
      for (Probe probe : first(source.probes(), StepCards.MOST_ROWS)) {
        html.row(probe.name(), probe.position());
      }
      html.endTable();
    }
    if (!parameters.isEmpty()) {
      html.table("Parameter", "Value in these formulas");
      parameters.entrySet().stream()
          .limit(StepCards.MOST_ROWS)
          .forEach(parameter -> html.texts(parameter.getKey(), parameter.getValue()));
      html.endTable();
    }
    html.raw("<p class=\"note\">Each table shows at most " + StepCards.MOST_ROWS + " rows.");
    html.raw(" The case file has the rest, and the whole of a long formula.</p></section>\n");
  }

  private void supports(Html html, ElasticProblem problem) {
    boolean plain = problem.supports().stream().allMatch(Support::isCartesian);
    List<String> titles = List.of("Support", "Region", "u x", "u y", "u z", "Also");
    int columns = titles.size() - (plain ? 1 : 0);
    html.table(first(titles, columns).toArray(String[]::new));
    for (Support held : first(problem.supports(), StepCards.MOST_ROWS)) {
      List<String> row =
          List.of(
              held.name(),
              words(held.region()),
              words(held.x()),
              words(held.y()),
              words(held.z()),
              words(held));
      html.texts(first(row, columns).toArray(String[]::new));
    }
    html.endTable();
    if (!problem.ties().isEmpty()) {
      html.table("Tie", "Between", "And", "Gap");
      for (Tie tie : first(problem.ties(), StepCards.MOST_ROWS)) {
        html.texts(
            tie.name(),
            tie.first() == null ? "every body" : words(tie.first()),
            tie.second() == null ? "those that it touches" : words(tie.second()),
            tie.gap() == null ? "default" : Html.number(tie.gap(), 6));
      }
      html.endTable();
    }
  }

  /** What a support has besides its displacement. */
  private String words(Support held) {
    List<String> parts = new ArrayList<>();
    if (held.normal() != null) {
      parts.add("slides, with a normal displacement of " + words(held.normal()));
    }
    if (held.spring() != null) {
      parts.add("springs of " + words(held.spring()));
    }
    Support.Rigid rigid = held.rigid();
    if (rigid != null) {
      parts.add("rigid about " + (rigid.at() == null ? "its centroid" : words(rigid.at())));
      parts.add(
          "rotation ("
              + String.join(", ", words(rigid.x()), words(rigid.y()), words(rigid.z()))
              + ")");
    }
    if (held.axes() != null) {
      parts.add(
          "x along " + words(held.axes().first()) + ", y toward " + words(held.axes().second()));
    }
    return String.join("; ", parts);
  }

  private void materials(Html html, ElasticProblem problem) {
    List<Solid> shown = first(problem.materials(), StepCards.MOST_ROWS);
    html.table("Material in", "Young's modulus", "Poisson's ratio", "Damage");
    for (Solid solid : shown) {
      String young = "a stiffness matrix";
      String poisson = "";
      if (solid.law() instanceof Law.Isotropic law) {
        young = words(law.young());
        poisson = words(law.poisson());
      } else if (solid.law() instanceof Law.Orthotropic law) {
        young = words(law.young());
        poisson = words(law.poisson());
      }
      html.texts(words(solid.region()), young, poisson, words(solid.damage()));
    }
    html.endTable();
    List<String[]> rows = new ArrayList<>();
    shown.forEach(solid -> addProperties(solid, rows));
    if (problem.temperature() != null) {
      rows.add(0, new String[] {"everywhere", "temperature", words(problem.temperature().rise())});
    }
    if (!rows.isEmpty()) {
      html.table("Material in", "Property", "Value");
      first(rows, StepCards.MOST_ROWS).forEach(html::texts);
      html.endTable();
    }
  }

  private void addProperties(Solid solid, List<String[]> rows) {
    Map<String, String> more = new LinkedHashMap<>();
    if (solid.law() instanceof Law.Orthotropic law) {
      more.put("shear moduli", words(law.shear()));
    }
    for (int row = 0; row < 6 && solid.law() instanceof Law.Anisotropic; row++) {
      more.put(
          "stiffness, row " + (row + 1),
          words(solid.law().constants().subList(6 * row, 6 * row + 6)));
    }
    if (solid.axes() != null) {
      more.put("axes", words(solid.axes().first()) + ", " + words(solid.axes().second()));
    }
    ElasticProblem.Vector expansion = solid.expansion();
    if (expansion != null) {
      boolean same = expansion.components().stream().allMatch(expansion.x()::equals);
      more.put("expansion", same ? words(expansion.x()) : words(expansion));
    }
    if (solid.density() != null) {
      more.put("density", words(solid.density()));
    }
    more.forEach((key, value) -> rows.add(new String[] {words(solid.region()), key, value}));
  }

  /** What the supports and loads select, and their marks. */
  void selections(Html html, RunResult run) {
    if (homogenizes()) {
      marks.write(html);
      return;
    }
    html.raw("<section class=\"card wide\"><h2>What the supports and loads select");
    html.raw(run.plannedSteps() > 1 ? " in step 1</h2>" : "</h2>").table();
    for (Footprint selection : first(run.selections(), StepCards.MOST_ROWS)) {
      html.row(selection.label(), selection.describe());
    }
    html.endTable();
    StepCards.noteOmitted(html, run.selections().size());
    marks.write(html);
    html.raw("</section>\n");
  }

  static <T> List<T> first(List<T> all, int most) {
    return all.subList(0, Math.min(most, all.size()));
  }

  private String words(@Nullable Field field) {
    if (field == null) {
      return "free";
    }
    if (field.isConstant()) {
      return Html.number(field.at(0, 0, 0), 6);
    }
    parameters.putAll(field.written().parameters());
    return field.written().text();
  }

  private String words(ElasticProblem.Vector value) {
    return words(value.components());
  }

  private String words(List<Field> values) {
    return "(" + String.join(", ", values.stream().map(this::words).toList()) + ")";
  }

  private String words(Load load) {
    if (load instanceof Load.Lumped lumped) {
      return words(lumped.spread());
    } else if (load instanceof Load.Pressure pressure) {
      return "pressure " + words(pressure.value());
    } else if (load instanceof Load.Traction traction) {
      return "force per area " + words(traction.value());
    } else if (load instanceof Load.Force force) {
      return "total force " + words(force.value());
    } else if (load instanceof Load.Remote remote) {
      List<String> parts = new ArrayList<>();
      if (!remote.force().equals(ElasticProblem.Vector.constant(0, 0, 0))) {
        parts.add(
            "total force "
                + words(remote.force())
                + (remote.at() == null ? "" : " at " + words(remote.at())));
      }
      if (parts.isEmpty() || !remote.moment().equals(ElasticProblem.Vector.constant(0, 0, 0))) {
        parts.add("moment " + words(remote.moment()));
      }
      return String.join(", ", parts);
    } else if (load instanceof Load.Acceleration gravity) {
      return "acceleration " + words(gravity.value());
    } else if (load instanceof Load.Spin spin) {
      return "spin "
          + Html.number(spin.speed(), 6)
          + " about "
          + words(spin.axis())
          + " through "
          + words(spin.at());
    }
    return "force per volume " + words(((Load.BodyForce) load).value());
  }

  private String words(Region region) {
    if (region instanceof Region.Named named) {
      return named.name();
    } else if (region instanceof Region.Numbered numbered) {
      return "group " + numbered.number();
    } else if (region instanceof Region.Union union) {
      return String.join(" and ", union.parts().stream().map(this::words).toList());
    } else if (region instanceof Region.Labels labels) {
      return words(labels.condition());
    } else if (region instanceof Region.FaceNear at) {
      return "the face at " + Html.place(at.x(), at.y(), at.z());
    } else if (region instanceof Region.Point at) {
      return "the point " + Html.place(at.x(), at.y(), at.z());
    }
    if (region instanceof Region.Where where && !where.condition().isConstant()) {
      return "where " + words(where.condition());
    }
    return region instanceof Region.Where where && where.condition().at(0, 0, 0) == 0
        ? "nowhere"
        : "everywhere";
  }
}
