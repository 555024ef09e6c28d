package twoscale.input;

import static twoscale.input.json.Key.alternative;
import static twoscale.input.json.Key.optional;
import static twoscale.input.json.Key.required;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import twoscale.input.cad.CadOptions;
import twoscale.input.json.JsonType;
import twoscale.input.json.Key;
import twoscale.input.json.Range;
import twoscale.input.json.Rule;
import twoscale.input.json.Section;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.Method;
import twoscale.model.Option;
import twoscale.model.SolverOptions;

/** Every key of a case file. The reader's checks and the JSON Schema both come from here. */
final class CaseRules {
  /** The most steps, and the most materials, supports or loads. */
  static final int MAX_ITEMS = 10_000;

  static final Range POSITIVE = Range.open(0, Double.POSITIVE_INFINITY);

  private static final Range VOXEL = Range.closed(1e-30, 1e20);
  private static final Rule TEXT = new Rule.Simple(JsonType.STRING, "a string");
  private static final Rule FLAG = new Rule.Simple(JsonType.BOOLEAN, "true or false");
  private static final Rule NUMBER = new Rule.Numeric(Range.FINITE, false);
  private static final Rule SCALAR = scalar(Range.FINITE);
  private static final Rule VECTOR = triple(SCALAR);

  private static final Rule.Either ONE_REGION =
      new Rule.Either(
          "a group's name or number, {\"where\": FORMULA}, {\"labels\": [...]}, {\"face\": [x, y, z]} or {\"point\": [x, y, z]}",
          List.of(
              TEXT,
              whole(0),
              Section.of(
                  alternative(
                      "where",
                      new Rule.Either("a formula in quotes", List.of(TEXT, FLAG, NUMBER)),
                      "A condition on x, y and z, such as \"x < 1e-9\"."),
                  alternative(
                      "labels",
                      list(NUMBER, 1),
                      "The voxels of mesh.image that have these values."),
                  alternative("face", VECTOR, "The whole smooth face nearest to this position."),
                  alternative("point", VECTOR, "The position of a vertex of the mesh."))));

  private static final Rule REGION =
      new Rule.Either(
          ONE_REGION.wanted() + ", or a list of these",
          Stream.concat(ONE_REGION.rules().stream(), Stream.of(list(ONE_REGION, 1))).toList());

  private static final Rule BOX =
      Section.of(
          required("min", VECTOR, "The corner with the least x, y and z."),
          required("max", VECTOR, "The opposite corner."),
          required("cells", triple(whole(1)), "The number of bricks along x, y and z."));

  private static final Rule IMAGE =
      Section.of(
          required(
              "file",
              TEXT,
              "A TIFF, NumPy, NIfTI or MetaImage file, or a folder of slices, relative to the case file."),
          optional(
              "voxel",
              new Rule.Either(
                  "a size, or a list of three",
                  List.of(new Rule.Numeric(VOXEL, false), triple(new Rule.Numeric(VOXEL, false)))),
              "A voxel's size, or its sizes along x, y and z. The default is the file's own, or else 1."));

  private static final Rule MESH =
      Section.of(
          alternative("file", TEXT, "A mesh or a CAD model, relative to the case file."),
          optional(
                  "size",
                  scalar(POSITIVE),
                  "The size of a CAD model's cells, away from curved faces. The default follows the geometry.")
              .needing("file"),
          optional(
                  "unit",
                  new Rule.Choice(CadOptions.UNITS),
                  "The unit to convert a STEP or IGES model to. The default is the file's own.")
              .needing("file"),
          alternative(
              "box", BOX, "A box, with the groups xmin, xmax, ymin, ymax, zmin, zmax and box."),
          alternative(
              "image",
              IMAGE,
              "An image, with the groups of a box. Voxels that get no material are void."),
          optional(
                  "refine",
                  whole(0),
                  "How many times every cell is split in eight to give the coarse mesh.")
              .orElse(0));

  private static final Rule REFINEMENT =
      Section.of(
          optional("levels", whole(0), "The number of splits from the coarse mesh to the fine one.")
              .orElse(0),
          optional("region", REGION, "Refine only the cells that this region touches, in any step.")
              .needing("levels"),
          optional(
              "maxUnknowns",
              new Rule.Numeric(Range.closed(1, 1e15), true),
              "With accuracy: where refinement gives up. The default is what fits in memory."));

  private static final Rule OUTPUT =
      Section.of(
          optional(
                  "fields",
                  FLAG,
                  "Write the files for ParaView. With false, only the summary is written.")
              .orElse(Case.Output.DEFAULT.fields()),
          optional("report", FLAG, "Write report.html. The default is the value of fields."),
          optional("state", FLAG, "Save a state after each step, for another run to start from.")
              .orElse(Case.Output.DEFAULT.state()),
          optional("compress", FLAG, "Compress the files for ParaView, which takes longer.")
              .orElse(Case.Output.DEFAULT.compress()),
          optional("surface", FLAG, "Write the fine fields on the boundary's triangles alone.")
              .orElse(Case.Output.DEFAULT.surface()),
          optional(
                  "voxels",
                  FLAG,
                  "For an image or a periodic box: write the fine fields on the grid of voxels.")
              .orElse(Case.Output.DEFAULT.voxels()));

  static final Section CASE =
      Section.of(
          optional("$schema", TEXT, "Where an editor finds this schema. twoscale ignores it."),
          optional("description", TEXT, "A note for readers. twoscale ignores it."),
          optional(
                  "version",
                  new Rule.Numeric(Range.closed(1, 1), true),
                  "The version of this format.")
              .orElse(1),
          required("mesh", MESH, "The mesh: a file, a box or an image."),
          optional(
              "order",
              new Rule.Numeric(Range.closed(1, 2), true),
              "1 for linear cells, 2 for quadratic ones, which are far more accurate. The default is 1, or 2 with accuracy."),
          optional(
              "accuracy",
              new Rule.Numeric(Range.open(0, 1), false),
              "Refine until the relative error is below this, such as 0.02 for 2%."),
          optional("refinement", REFINEMENT, "How the fine mesh comes from the coarse one."),
          optional(
              "parameters",
              new Rule.MapOf(SCALAR),
              "Named numbers and formulas, for use in formulas."),
          required(
              "materials",
              list(MaterialRules.material(REGION), 1),
              "The materials. Where two overlap, the later wins."),
          optional(
                  "residualStiffness",
                  new Rule.Numeric(new Range(0, false, 1, true), false),
                  "The least share of its stiffness that a damaged cell keeps.")
              .orElse(ElasticProblem.DEFAULT_RESIDUAL_STIFFNESS),
          optional(
              "supports",
              list(SupportRules.support(REGION), 0),
              "Prescribed displacements, sliding faces, springs and rigid regions."),
          optional(
              "ties",
              SupportRules.ties(REGION),
              "Bonds faces whose meshes need not match: all that touch, or those listed."),
          optional(
              "loads",
              list(MaterialRules.load(REGION), 0),
              "Loads on faces, points and volumes, which add up."),
          optional(
              "homogenize",
              new Rule.Choice(List.of("periodic", "affine")),
              "Find the effective stiffness with this boundary, in place of supports and loads."),
          optional(
              "temperature", SCALAR, "The rise from the temperature at which there is no stress."),
          optional(
              "steps",
              list(new Rule.MapOf(SCALAR), 0),
              "Parameter changes, with one solve for each. A value holds until it is set again."),
          optional("solver", solver(), "The method and its options."),
          optional(
              "exact", VECTOR, "The exact displacement; the summary then gives the energy error."),
          optional(
              "probes",
              new Rule.MapOf(VECTOR),
              "Named points at which to report displacement and stress."),
          optional("output", OUTPUT, "What to write besides the summary."));

  private CaseRules() {}

  private static Rule solver() {
    List<String> methods = new ArrayList<>();
    for (Method method : Method.values()) {
      methods.add(method.label());
    }
    List<Key> keys = new ArrayList<>();
    keys.add(
        optional("method", new Rule.Choice(methods), "The solution method.")
            .orElse(Method.AUTO.label()));
    keys.add(
        optional(
                "tolerance",
                new Rule.Numeric(Range.open(0, 1), false),
                "The relative residual at which to stop. With accuracy, the default follows that.")
            .orElse(SolverOptions.DEFAULT_TOLERANCE));
    for (Option option : Option.values()) {
      keys.add(
          optional(option.key(), rule(option), option.description()).orElse(option.defaultValue()));
    }
    return new Section(keys);
  }

  private static Rule rule(Option option) {
    if (option.defaultValue() instanceof Number number) {
      return new Rule.Numeric(
          Range.closed(option.minimum(), option.maximum()), number instanceof Integer);
    }
    return option.defaultValue() instanceof Boolean ? FLAG : new Rule.Choice(option.choices());
  }

  static Rule scalar(Range range) {
    return new Rule.Either("a number or a formula", List.of(new Rule.Numeric(range, false), TEXT));
  }

  private static Rule whole(int least) {
    return new Rule.Numeric(Range.closed(least, Integer.MAX_VALUE), true);
  }

  static Rule triple(Rule item) {
    return new Rule.ListOf(item, 3, 3);
  }

  private static Rule list(Rule item, int fewest) {
    return new Rule.ListOf(item, fewest, MAX_ITEMS);
  }
}
