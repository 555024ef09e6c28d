package twoscale.analysis;

/** A value that depends on position. Several threads may call it at once. */
@FunctionalInterface
public interface ScalarField {
  double at(double x, double y, double z);

  /** The same value everywhere, which is cheaper than a lambda that returns it. */
  static ScalarField constant(double value) {
    return new Fields.Uniform(value);
  }
}
