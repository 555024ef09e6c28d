package twoscale.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import twoscale.input.json.JsonValue;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.Load;
import twoscale.model.Region;
import twoscale.model.Solid;
import twoscale.model.Support;

/** Reads the parts of a case that parameters can change, once for each step. */
final class StepReader {
  private final JsonValue root;
  private final CaseValues values;
  private final SupportReader supports;
  private final Map<JsonValue, String> places = new HashMap<>();

  StepReader(JsonValue root, CaseValues values) {
    this.root = root;
    this.values = values;
    supports = new SupportReader(root, values, this::place);
  }

  /** The step that the present parameters give. */
  Case.Step read() {
    Map<String, Double> constants = values.parameters().constants();
    MaterialReader reader = new MaterialReader(values);
    List<Solid> materials = new ArrayList<>();
    for (JsonValue material : root.get("materials").items()) {
      materials.add(values.inCells(() -> reader.material(material, place(material))));
    }
    List<Support> held = supports.supports();
    List<Load> loads = new ArrayList<>();
    for (JsonValue load : root.get("loads").items()) {
      Supplier<Load> read = () -> reader.load(load, place(load));
      boolean onCells = load.has("bodyForce") || load.has("acceleration") || load.has("spin");
      loads.add(onCells ? values.inCells(read) : read.get());
    }
    JsonValue residual = root.get("residualStiffness");
    return new Case.Step(
        constants,
        new ElasticProblem(
                List.copyOf(materials),
                held,
                List.copyOf(loads),
                residual.isNull() ? ElasticProblem.DEFAULT_RESIDUAL_STIFFNESS : residual.number())
            .withTemperature(temperature(root.get("temperature")))
            .withTies(supports.ties()),
        root.has("exact") ? values.vector(root.get("exact")) : null);
  }

  private ElasticProblem.@Nullable Temperature temperature(JsonValue rise) {
    return rise.isNull()
        ? null
        : new ElasticProblem.Temperature(place(rise), values.inCells(() -> values.field(rise)));
  }

  /** Where the present parameters ask for refinement; everywhere if the case names no region. */
  Region refinement() {
    return values.region(root.get("refinement").get("region"));
  }

  /** One string for all steps, of which there may be thousands. */
  private String place(JsonValue part) {
    String place = places.get(part);
    if (place == null) {
      place = part.place();
      places.put(part, place);
    }
    return place;
  }
}
