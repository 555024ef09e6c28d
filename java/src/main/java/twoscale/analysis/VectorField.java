package twoscale.analysis;

import twoscale.model.ElasticProblem;

/** A vector that depends on position, by its three components. */
public record VectorField(ScalarField x, ScalarField y, ScalarField z) {
  /** The same vector everywhere. */
  public static VectorField constant(double x, double y, double z) {
    return new VectorField(
        ScalarField.constant(x), ScalarField.constant(y), ScalarField.constant(z));
  }

  ElasticProblem.Vector vector() {
    return new ElasticProblem.Vector(Fields.of(x), Fields.of(y), Fields.of(z));
  }
}
