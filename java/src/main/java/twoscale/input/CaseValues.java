package twoscale.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import twoscale.Progress;
import twoscale.input.formula.Formula;
import twoscale.input.formula.Parameters;
import twoscale.input.json.JsonType;
import twoscale.input.json.JsonValue;
import twoscale.input.json.Range;
import twoscale.input.text.TextFiles;
import twoscale.input.text.Wording;
import twoscale.mesh.Voxels;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.ImageField;
import twoscale.model.Region;

/** Reads a case's fields, points and regions with the parameters of the present step. */
final class CaseValues {
  private final Parameters parameters = new Parameters();
  private final Map<JsonValue, Formula> parsed = new HashMap<>();
  private final Map<JsonValue, Field> latest = new HashMap<>();
  private final Progress progress;
  private String inStep = "";
  private @Nullable ImageField image;
  private boolean inCells;

  CaseValues(Progress progress) {
    this.progress = progress;
  }

  Parameters parameters() {
    return parameters;
  }

  /** Lets labels and formulas read an image. */
  void setImage(Voxels voxels) {
    image = new ImageField(voxels);
    parameters.setVoxels(image);
  }

  /** Reads something that is evaluated inside cells, where formulas may use the voxel's value. */
  <T> T inCells(Supplier<T> reader) {
    inCells = true;
    T result = reader.get();
    inCells = false;
    return result;
  }

  /** Sets the parameters that an object names, and keeps the others. */
  void setParameters(JsonValue object) {
    for (Map.Entry<String, JsonValue> member : object.members().entrySet()) {
      String name = member.getKey();
      if (!Formula.isName(name)) {
        String why =
            Formula.RESERVED.contains(name)
                ? "formulas reserve " + String.join(", ", Formula.RESERVED)
                : "use letters, digits and _, and start with no digit";
        throw member.getValue().error(Wording.quote(name) + " cannot name a parameter: " + why);
      }
      if (image != null && name.equals(Parameters.VOXEL)) {
        throw member
            .getValue()
            .error(
                Wording.quote(name)
                    + " cannot name a parameter: with an image it is the voxel's value");
      }
      parameters.set(name, formula(member.getValue()));
    }
  }

  /** Moves on to a step, which later messages will name. */
  void enterStep(JsonValue step) {
    setParameters(step);
    inStep = " (in " + step.path() + ")";
  }

  Field field(JsonValue value) {
    return field(value, Range.FINITE);
  }

  /** A constant is checked here. Other fields are checked where they are evaluated. */
  Field field(JsonValue value, Range range) {
    Field field = parameters.bind(formula(value));
    if (field.readsVoxels() && !inCells) {
      throw value.error(
          "a voxel's value is known only inside it, so only materials, the temperature and loads on volumes can use it. To select voxels here, give {\"labels\": [...]}");
    }
    if (field.isConstant() && !range.contains(field.at(0, 0, 0))) {
      double constant = field.at(0, 0, 0);
      String start =
          "the formula "
              + Wording.quote(value.text())
              + " gives "
              + Range.text(constant)
              + inStep
              + ", which";
      throw value.error(
          Double.isFinite(constant) ? range.refusal(start) : start + " is not finite");
    }
    // Steps share one copy of a field that they do not change.
    Field earlier = latest.get(value);
    if (earlier != null && !field.isConstant() && earlier.equals(field)) {
      return earlier;
    }
    latest.put(value, field);
    return field;
  }

  ElasticProblem.Vector vector(JsonValue list) {
    List<JsonValue> items = list.items();
    return new ElasticProblem.Vector(field(items.get(0)), field(items.get(1)), field(items.get(2)));
  }

  double[] point(JsonValue list) {
    double[] point = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      Field coordinate = field(list.items().get(axis));
      if (!coordinate.isConstant()) {
        throw list.items().get(axis).error("a point's coordinate cannot depend on x, y or z");
      }
      point[axis] = coordinate.at(0, 0, 0);
    }
    return point;
  }

  /** An absent region is the whole body. */
  Region region(JsonValue value) {
    return switch (value.type()) {
      case STRING -> new Region.Named(TextFiles.composed(value.text()));
      case NUMBER -> new Region.Numbered(value.integer());
      case OBJECT -> {
        if (value.has("labels")) {
          yield labels(value.get("labels"));
        }
        if (value.has("where")) {
          yield new Region.Where(field(value.get("where")));
        }
        double[] at = point(value.get(value.has("face") ? "face" : "point"));
        yield value.has("face")
            ? new Region.FaceNear(at[0], at[1], at[2])
            : new Region.Point(at[0], at[1], at[2]);
      }
      case LIST -> Region.union(value.items().stream().map(this::region).toList());
      default -> new Region.Everywhere();
    };
  }

  private Region labels(JsonValue list) {
    if (image == null) {
      throw list.error("labels are the values of voxels, so the case needs mesh.image");
    }
    return new Region.Labels(image.among(list.items().stream().map(JsonValue::number).toList()));
  }

  private Formula formula(JsonValue value) {
    Formula formula = parsed.get(value);
    if (formula == null) {
      formula =
          value.type() == JsonType.NUMBER
              ? Formula.of(value.number(), value.place())
              : Formula.parse(value.text(), value.place(), progress);
      parsed.put(value, formula);
    }
    return formula;
  }
}
