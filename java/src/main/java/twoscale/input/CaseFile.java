package twoscale.input;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import twoscale.Progress;
import twoscale.Suggestions;
import twoscale.input.cad.CadOptions;
import twoscale.input.deck.Deck;
import twoscale.input.image.ImageFiles;
import twoscale.input.json.JsonReader;
import twoscale.input.json.JsonType;
import twoscale.input.json.JsonValue;
import twoscale.input.json.Overrides;
import twoscale.input.json.SchemaWriter;
import twoscale.input.text.TextFiles;
import twoscale.input.text.Wording;
import twoscale.mesh.Voxels;
import twoscale.model.AccuracyGoal;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.MeanStrain;
import twoscale.model.MeshRecipe;
import twoscale.model.MeshSource;
import twoscale.model.Method;
import twoscale.model.Option;
import twoscale.model.Probe;
import twoscale.model.Region;
import twoscale.model.SolverOptions;
import twoscale.model.Tie;
import twoscale.voxel.VoxelGrid;

/** Reads a case file and the mesh that it names, or a deck and the settings for it. */
public final class CaseFile {
  private final Path file;
  private final JsonValue root;
  private final Progress progress;
  private final CaseValues values;

  private CaseFile(Path file, JsonValue root, Progress progress) {
    this.file = file;
    this.root = root;
    this.progress = progress;
    values = new CaseValues(progress);
  }

  /**
   * Reads and checks a case or a deck. Not collective: each rank reads for itself and gets the
   * same.
   *
   * @param overrides assignments such as {@code refinement.levels=2}, applied in order
   */
  public static Case read(Path file, List<String> overrides, Progress progress) {
    return read(file, overrides, progress, MeshFiles::read);
  }

  /** The same with another way to read the mesh file. A deck's mesh is read with its steps. */
  public static Case read(
      Path file, List<String> overrides, Progress progress, MeshFiles.Loader meshes) {
    if (Deck.hasName(file)) {
      return new CaseFile(file, DeckSettings.of(overrides), progress).readDeck();
    }
    JsonValue root = JsonReader.read(file, "case file", progress);
    if (root.type() != JsonType.OBJECT) {
      throw root.error("a case file is one object, {...}, but this is " + root.describe());
    }
    Set<String> inFile = Set.copyOf(root.get("parameters").members().keySet());
    for (String override : overrides) {
      Overrides.apply(root, override);
    }
    CaseRules.CASE.check(root);
    return new CaseFile(file, root, progress).read(inFile, meshes);
  }

  /** The JSON Schema of case files. */
  public static String schema() {
    return SchemaWriter.write(
        CaseRules.CASE, "twoscale case", "A linear elastic problem, its mesh and how to solve it.");
  }

  private Case read(Set<String> parametersInFile, MeshFiles.Loader meshes) {
    MeshSource image = root.get("mesh").has("image") ? image(root.get("mesh").get("image")) : null;
    List<JsonValue> given = root.get("steps").items();
    StepReader stepReader = new StepReader(root, values);
    values.setParameters(root.get("parameters"));
    if (!given.isEmpty()) {
      values.enterStep(given.get(0));
    }
    List<Case.Step> steps = new ArrayList<>(List.of(stepReader.read()));
    List<Region> regions = new ArrayList<>(List.of(stepReader.refinement()));
    List<Probe> probes = probes();
    Optional<AccuracyGoal> accuracy = accuracy();
    JsonValue mesh = root.get("mesh");
    MeshSource box = mesh.has("box") ? box(mesh.get("box")) : image;
    CadOptions cad = cadOptions(mesh);
    for (int i = 1; i < given.size(); i++) {
      values.enterStep(given.get(i));
      steps.add(stepReader.read());
      regions.add(stepReader.refinement());
    }
    checkParametersMatter(parametersInFile);
    // The mesh comes last, so that a slip in the case is reported without waiting for it.
    MeshSource source = box != null ? box : meshFile(mesh.get("file"), cad, meshes);
    return complete(
        recipe(source, regions, accuracy),
        root.has("homogenize") ? loadCases(steps.get(0)) : steps,
        probes);
  }

  private List<Case.Step> loadCases(Case.Step materials) {
    for (String key : List.of("supports", "loads", "ties", "temperature", "steps", "exact")) {
      JsonValue value = root.get(key);
      if (root.has(key) && !(value.type() == JsonType.LIST && value.items().isEmpty())) {
        throw value.error(
            "homogenize sets its own boundary and six load cases, so the case cannot have \""
                + key
                + '"');
      }
    }
    JsonValue boundary = root.get("homogenize");
    return MeanStrain.loadCases(materials, boundary.place(), boundary.text().equals("periodic"));
  }

  private MeshSource image(JsonValue image) {
    JsonValue voxel = image.get("voxel");
    double[] size = new double[3];
    for (int axis = 0; axis < 3 && !voxel.isNull(); axis++) {
      size[axis] = (voxel.type() == JsonType.LIST ? voxel.items().get(axis) : voxel).number();
    }
    Voxels voxels =
        ImageFiles.read(
            existing(image.get("file"), "the image "), voxel.isNull() ? null : size, progress);
    values.setImage(voxels);
    return new MeshSource.Voxelled(VoxelGrid.of(voxels));
  }

  private Case readDeck() {
    values.setParameters(root.get("parameters"));
    Region region = values.region(root.get("refinement").get("region"));
    List<Probe> probes = probes();
    Optional<AccuracyGoal> accuracy = accuracy();
    ElasticProblem.Vector exact = root.has("exact") ? values.vector(root.get("exact")) : null;
    List<Tie> ties = new SupportReader(root, values, JsonValue::place).ties();
    checkParametersMatter(Set.of());
    Deck deck = Deck.read(file, progress);
    MeshRecipe recipe = recipe(new MeshSource.Given(deck.mesh()), List.of(region), accuracy);
    List<Case.Step> steps = new ArrayList<>();
    for (ElasticProblem step : deck.steps()) {
      List<Tie> all = Stream.concat(step.ties().stream(), ties.stream()).toList();
      steps.add(new Case.Step(Map.of(), step.withTies(all), exact));
    }
    return complete(
        deck.quadratic() && !root.has("order") ? recipe.withOrder(2) : recipe, steps, probes);
  }

  private MeshRecipe recipe(
      MeshSource source, List<Region> regions, Optional<AccuracyGoal> accuracy) {
    return new MeshRecipe(
        source,
        count(root.get("mesh").get("refine")),
        count(root.get("refinement").get("levels")),
        List.copyOf(regions),
        root.has("order") ? OptionalInt.of(root.get("order").integer()) : OptionalInt.empty(),
        accuracy);
  }

  private Case complete(MeshRecipe recipe, List<Case.Step> steps, List<Probe> probes) {
    Case whole =
        new Case(
            name(),
            recipe,
            List.copyOf(steps),
            solver(root.get("solver")),
            probes,
            output(root.get("output")));
    JsonValue voxels = root.get("output").get("voxels");
    if (whole.output().voxels() && !whole.isOnVoxels()) {
      throw voxels.error(
          "only mesh.image, and mesh.box with \"homogenize\": \"periodic\", have voxels");
    }
    if (whole.output().voxels() && whole.output().surface()) {
      throw voxels.error("the grid of voxels fills the body, so it cannot go with output.surface");
    }
    return whole;
  }

  /** A misspelt parameter in a step or an override would otherwise change nothing, unnoticed. */
  private void checkParametersMatter(Set<String> inFile) {
    JsonValue declared = root.get("parameters");
    List<JsonValue> steps = root.get("steps").items();
    for (JsonValue step : steps) {
      for (String name : step.members().keySet()) {
        if (!declared.has(name) && !values.parameters().isUsed(name)) {
          throw step.get(name)
              .error(
                  "unknown parameter "
                      + Wording.quote(name)
                      + Wording.choices(name, declared.members().keySet(), "parameters"));
        }
      }
    }
    for (String name : declared.members().keySet()) {
      JsonValue value = declared.get(name);
      if (!inFile.contains(name) && !values.parameters().isUsed(name)) {
        List<String> others = inFile.stream().sorted().toList();
        progress.notice(
            value.place()
                + ": no formula uses this parameter"
                + Suggestions.didYouMean(name, others));
      } else if (Overrides.hasSet(value) && !steps.isEmpty() && steps.get(0).has(name)) {
        progress.notice(value.place() + ": this has no effect, since steps[0] sets the parameter");
      }
    }
  }

  private String name() {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  private CadOptions cadOptions(JsonValue mesh) {
    Field size =
        mesh.has("size") ? values.field(mesh.get("size"), CaseRules.POSITIVE) : Field.constant(0);
    if (!size.isConstant()) {
      throw mesh.get("size").error("the size cannot depend on x, y or z; use refinement.region");
    }
    return new CadOptions(size.at(0, 0, 0), mesh.has("unit") ? mesh.get("unit").text() : null);
  }

  private Path existing(JsonValue value, String what) {
    if (value.text().isBlank()) {
      throw value.error("the file name is empty");
    }
    Path path = TextFiles.sibling(file, value.text(), value.place());
    if (Files.notExists(path)) {
      throw value.error(
          what
              + Wording.printable(path.toString())
              + " does not exist; paths are relative to the case file");
    }
    return path;
  }

  private MeshSource meshFile(JsonValue value, CadOptions options, MeshFiles.Loader meshes) {
    return new MeshSource.Given(meshes.read(existing(value, "the mesh file "), options, progress));
  }

  private MeshSource box(JsonValue box) {
    double[] min = values.point(box.get("min"));
    double[] max = values.point(box.get("max"));
    int[] cells = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      cells[axis] = box.get("cells").items().get(axis).integer();
      if (!(min[axis] < max[axis])) {
        throw box.error(
            "max must exceed min, but in "
                + "xyz".charAt(axis)
                + " they are "
                + max[axis]
                + " and "
                + min[axis]);
      }
      if (Math.max(-min[axis], max[axis]) > 1e30 || max[axis] - min[axis] < 1e-30) {
        throw box.error(
            "the box is out of range: coordinates must be within 1e30, and sides at least 1e-30");
      }
    }
    return new MeshSource.Bricks(min, max, cells);
  }

  private Optional<AccuracyGoal> accuracy() {
    JsonValue limit = root.get("refinement").get("maxUnknowns");
    if (root.has("accuracy")) {
      long most = limit.isNull() ? AccuracyGoal.UNLIMITED : (long) limit.number();
      return Optional.of(new AccuracyGoal(root.get("accuracy").number(), most));
    }
    if (!limit.isNull()) {
      throw limit.error("this limits adaptive refinement, so the case needs an \"accuracy\"");
    }
    return Optional.empty();
  }

  private List<Probe> probes() {
    List<Probe> probes = new ArrayList<>();
    for (Map.Entry<String, JsonValue> probe : root.get("probes").members().entrySet()) {
      double[] point = values.point(probe.getValue());
      probes.add(new Probe(probe.getValue().place(), probe.getKey(), point[0], point[1], point[2]));
    }
    return List.copyOf(probes);
  }

  private static SolverOptions solver(JsonValue solver) {
    Map<String, Object> options = new LinkedHashMap<>();
    for (Option option : Option.values()) {
      if (solver.has(option.key())) {
        options.put(option.key(), optionValue(option, solver.get(option.key())));
      }
    }
    return new SolverOptions(
        solver.has("method")
            ? Method.valueOf(solver.get("method").text().toUpperCase(Locale.ROOT))
            : Method.AUTO,
        solver.has("tolerance")
            ? solver.get("tolerance").number()
            : SolverOptions.DEFAULT_TOLERANCE,
        Map.copyOf(options),
        solver.has("tolerance"));
  }

  private static Object optionValue(Option option, JsonValue value) {
    if (option.defaultValue() instanceof Integer) {
      return value.integer();
    }
    return switch (value.type()) {
      case NUMBER -> value.number();
      case BOOLEAN -> value.flag();
      default -> value.text();
    };
  }

  private static Case.Output output(JsonValue output) {
    boolean fields = flag(output.get("fields"), Case.Output.DEFAULT.fields());
    return new Case.Output(
        fields,
        flag(output.get("report"), fields),
        flag(output.get("state"), Case.Output.DEFAULT.state()),
        flag(output.get("compress"), Case.Output.DEFAULT.compress()),
        flag(output.get("surface"), Case.Output.DEFAULT.surface()),
        flag(output.get("voxels"), Case.Output.DEFAULT.voxels()));
  }

  private static boolean flag(JsonValue value, boolean otherwise) {
    return value.isNull() ? otherwise : value.flag();
  }

  private static int count(JsonValue value) {
    return value.isNull() ? 0 : value.integer();
  }
}
