package twoscale.model;

import java.util.List;
import java.util.stream.IntStream;

/**
 * One load case of a homogenization: a unit strain that the sample has on average. The unknowns and
 * the supports then describe only what the displacement has beyond that strain's own.
 *
 * @param component in the order xx, yy, zz, xy, yz, xz. A shear is an engineering one
 * @param periodic whether the rest is periodic, or else zero on the border
 * @param boxed whether the sample fills the mesh's bounds, or else what its border encloses
 */
public record MeanStrain(String place, int component, boolean periodic, boolean boxed) {
  public static final List<String> NAMES = List.of("xx", "yy", "zz", "xy", "yz", "xz");

  /** The six steps that homogenize a problem which has only materials. */
  public static List<Case.Step> loadCases(Case.Step step, String place, boolean periodic) {
    return IntStream.range(0, NAMES.size())
        .mapToObj(
            component ->
                new Case.Step(
                    step.parameters(),
                    step.problem().withMeanStrain(new MeanStrain(place, component, periodic, true)),
                    null))
        .toList();
  }

  /** One of a component's two axes. */
  public static int axis(int component, int which) {
    return (component + (component < 3 ? 0 : which)) % 3;
  }

  /**
   * Adds a multiple of the strain's own displacement, which is zero at a centre, to some points.
   */
  public void addTo(
      double[] values, double factor, double[] xyz, double[] centre, int from, int to) {
    int first = axis(component, 0);
    int second = axis(component, 1);
    for (int at = 3 * from; at < 3 * to; at += 3) {
      values[at + first] += 0.5 * factor * (xyz[at + second] - centre[second]);
      values[at + second] += 0.5 * factor * (xyz[at + first] - centre[first]);
    }
  }
}
