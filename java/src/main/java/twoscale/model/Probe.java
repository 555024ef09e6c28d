package twoscale.model;

/**
 * A point at which to report the displacement and the stress.
 *
 * @param place where the user wrote it, to start error messages
 */
public record Probe(String place, String name, double x, double y, double z) {
  public double[] position() {
    return new double[] {x, y, z};
  }
}
