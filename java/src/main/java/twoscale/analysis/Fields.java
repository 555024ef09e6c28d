package twoscale.analysis;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.model.Field;

/** Turns the API's fields into those that the assembly evaluates. */
final class Fields {
  private Fields() {}

  /** A field that is known to be the same everywhere. */
  record Uniform(double value) implements ScalarField {
    @Override
    public double at(double x, double y, double z) {
      return value;
    }
  }

  static Field of(ScalarField field) {
    Objects.requireNonNull(field, "field");
    return field instanceof Uniform constant ? Field.constant(constant.value()) : field::at;
  }

  static @Nullable Field ofNullable(@Nullable ScalarField field) {
    return field == null ? null : of(field);
  }
}
