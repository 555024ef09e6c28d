package twoscale.mesh;

import java.util.Random;
import twoscale.input.formula.Formula;
import twoscale.input.formula.Parameters;
import twoscale.model.Field;

/** Small meshes of the unit cube, and conditions on it. */
public final class Meshes {
  private Meshes() {}

  public static Mesh cube(int across) {
    return Box.mesh(new double[3], new double[] {1, 1, 1}, new int[] {across, across, across});
  }

  /** The cube with its vertices moved at random, those on a side staying on it. */
  public static Mesh shaken(int across, long seed) {
    Mesh mesh = cube(across);
    Random random = new Random(seed);
    double[] xyz = mesh.coordinates();
    for (int i = 0; i < xyz.length; i++) {
      xyz[i] += xyz[i] > 0 && xyz[i] < 1 ? random.nextDouble(-0.17, 0.17) / across : 0;
    }
    return mesh;
  }

  public static Field formula(String text) {
    return new Parameters().bind(Formula.parse(text, "test"));
  }

  /** A small ball, a thin disc or a short wire, by the seed. */
  public static Field randomRegion(long seed) {
    Random random = new Random(seed * 7919 + 1);
    String x = "(x - " + random.nextDouble(0.05, 0.4) + ")";
    String y = "(y - " + random.nextDouble(0.05, 0.95) + ")";
    String z = "(z - " + random.nextDouble(0.05, 0.4) + ")";
    String distance = "sqrt(" + x + "^2 + " + y + "^2 + " + z + "^2)";
    String plane =
        "abs(0.5*" + x + " + " + random.nextDouble(0.1, 1) + "*" + y + " - 0.3*" + z + ")";
    return formula(
        switch ((int) (seed % 3)) {
          case 0 -> distance + " < " + random.nextDouble(0.001, 0.1);
          case 1 -> plane + " < 0.001 && " + distance + " < 0.15";
          default -> "hypot(" + x + ", " + z + ") < 0.002 && abs" + y + " < 0.2";
        });
  }
}
