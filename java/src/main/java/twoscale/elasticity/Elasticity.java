package twoscale.elasticity;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.mesh.Numbers;

/**
 * An anisotropic 6×6 stiffness along its own axes, and the reasons to refuse one. For one thread,
 * which sets it again and again.
 */
final class Elasticity {
  private static final String[] STRAINS = {"xx", "yy", "zz", "xy", "yz", "xz"};

  /** The pairs of axes in the order of the engineering constants, and the strain of each. */
  private static final int[][] PAIRS = {{0, 1, 3}, {0, 2, 5}, {1, 2, 4}};

  /** A pivot below this share of its diagonal entry is zero but for rounding. */
  private static final double SINGULAR = 1e-12;

  /** Mirrored entries that were rounded to six digits may differ by this share. */
  private static final double ASYMMETRY = 1e-5;

  private final double[] matrix = new double[36];
  private final double[] work = new double[36];

  /** Takes E1, E2, E3, ν12, ν13, ν23, G12, G13 and G23. Returns what is wrong with them, if any. */
  @Nullable String setOrthotropic(double[] constants) {
    for (int k = 0; k < 3; k++) {
      if (!(constants[k] > 0)) {
        return "E" + (k + 1) + " is " + Numbers.text(constants[k]) + ", but must be positive";
      }
      if (!(constants[6 + k] > 0)) {
        return "G" + name(k) + " is " + Numbers.text(constants[6 + k]) + ", but must be positive";
      }
    }
    double[] squares = new double[3];
    for (int k = 0; k < 3; k++) {
      double ratio = constants[PAIRS[k][0]] / constants[PAIRS[k][1]];
      squares[k] = constants[3 + k] * constants[3 + k] / ratio;
      if (!(squares[k] < 1)) {
        return String.format(
            "nu%s is %s, but its size must be below sqrt(E%d/E%d) = %s. Is it nu%d%d instead?",
            name(k),
            Numbers.text(constants[3 + k]),
            PAIRS[k][0] + 1,
            PAIRS[k][1] + 1,
            Numbers.text(Math.sqrt(ratio), 4),
            PAIRS[k][1] + 1,
            PAIRS[k][0] + 1);
      }
    }
    double cycle = constants[3] * constants[4] * constants[5] * constants[2] / constants[0];
    double determinant = 1 - squares[0] - squares[1] - squares[2] - 2 * cycle;
    if (!(determinant > SINGULAR)) {
      return "the Poisson's ratios are too large together: 1 - nu12 nu21 - nu13 nu31 - nu23 nu32"
          + " - 2 nu21 nu32 nu13 is "
          + Numbers.text(determinant, 4)
          + ", but must be positive";
    }
    invertCompliance(constants, squares, determinant);
    return null;
  }

  private void invertCompliance(double[] constants, double[] squares, double determinant) {
    Arrays.fill(matrix, 0);
    double e2 = constants[1] / determinant;
    double e3 = constants[2] / determinant;
    matrix[1] = e2 * constants[3] + e3 * constants[4] * constants[5];
    matrix[2] = e3 * (constants[4] + constants[3] * constants[5]);
    matrix[8] = e3 * (constants[5] + constants[3] * constants[4] * constants[1] / constants[0]);
    for (int k = 0; k < 3; k++) {
      matrix[7 * k] = constants[k] * (1 - squares[2 - k]) / determinant;
      matrix[6 * PAIRS[k][1] + PAIRS[k][0]] = matrix[6 * PAIRS[k][0] + PAIRS[k][1]];
      matrix[7 * PAIRS[k][2]] = constants[6 + k];
    }
  }

  private static String name(int pair) {
    return (PAIRS[pair][0] + 1) + "" + (PAIRS[pair][1] + 1);
  }

  /** Takes six rows of six. Returns what is wrong with them, if anything. */
  @Nullable String setMatrix(double[] entries) {
    for (int i = 0; i < 6; i++) {
      if (!(entries[7 * i] > 0)) {
        return entry(entries, i, i) + ", but the diagonal must be positive";
      }
      for (int j = 0; j <= i; j++) {
        double mean = Math.sqrt(entries[7 * i]) * Math.sqrt(entries[7 * j]);
        if (Math.abs(entries[6 * i + j] - entries[6 * j + i]) > ASYMMETRY * mean) {
          return entry(entries, j, i) + " and " + entry(entries, i, j) + ", but they must be equal";
        }
        matrix[6 * i + j] = 0.5 * (entries[6 * i + j] + entries[6 * j + i]);
        matrix[6 * j + i] = matrix[6 * i + j];
      }
    }
    return strainWithoutEnergy();
  }

  private static String entry(double[] entries, int i, int j) {
    return "entry [" + i + "][" + j + "] is " + Numbers.text(entries[6 * i + j]);
  }

  /** Eliminates until a pivot is not positive, and then names the strain that shows it. */
  private @Nullable String strainWithoutEnergy() {
    System.arraycopy(matrix, 0, work, 0, 36);
    for (int k = 0; k < 6; k++) {
      if (!(work[7 * k] > SINGULAR * matrix[7 * k])) {
        double[] strain = new double[6];
        strain[k] = 1;
        String words = STRAINS[k] + " = 1";
        for (int i = k - 1; i >= 0; i--) {
          for (int j = i + 1; j <= k; j++) {
            strain[i] -= work[6 * i + j] * strain[j] / work[7 * i];
          }
          words =
              strain[i] == 0
                  ? words
                  : STRAINS[i] + " = " + Numbers.text(strain[i], 3) + ", " + words;
        }
        boolean negative = work[7 * k] < -SINGULAR * matrix[7 * k];
        return "the strain " + words + " has " + (negative ? "a negative" : "no") + " energy";
      }
      for (int i = k + 1; i < 6; i++) {
        for (int j = i; j < 6; j++) {
          work[6 * i + j] -= work[6 * k + i] * work[6 * k + j] / work[7 * k];
        }
      }
    }
    return null;
  }

  /** The bulk modulus of the mean stiffness over all orientations (Voigt's). */
  double meanBulk() {
    return (matrix[0] + matrix[7] + matrix[14] + 2 * (matrix[1] + matrix[2] + matrix[8])) / 9;
  }

  /** The shear modulus of the same. */
  double meanShear() {
    double normal = matrix[0] + matrix[7] + matrix[14] - matrix[1] - matrix[2] - matrix[8];
    return (normal + 3 * (matrix[21] + matrix[28] + matrix[35])) / 15;
  }

  /**
   * The ratio of Voigt's moduli to Reuss's, with the shear counted five times. No rotation changes
   * it.
   */
  double anisotropy() {
    System.arraycopy(matrix, 0, work, 0, 36);
    Tensors.invert(work, 0);
    double normal = work[0] + work[7] + work[14];
    double cross = work[1] + work[2] + work[8];
    double shear = 4 * (normal - cross) / 3 + work[21] + work[28] + work[35];
    return (meanBulk() * (normal + 2 * cross) + meanShear() * shear) / 6;
  }

  /** Writes the upper triangle, after a rotation in the form of {@link Rotations#onTensors}. */
  void writeRotated(double[] rotation, double[] triangle, int at) {
    for (int i = 0, to = at; i < 6; i++) {
      for (int k = 0; k < 6; k++) {
        work[k] = product(rotation, 6 * i, matrix, 6 * k);
      }
      for (int j = i; j < 6; j++) {
        triangle[to++] = product(work, 0, rotation, 6 * j);
      }
    }
  }

  /** The sum of the products of six values from each of two offsets. */
  static double product(double[] a, int at, double[] b, int to) {
    return a[at] * b[to]
        + a[at + 1] * b[to + 1]
        + a[at + 2] * b[to + 2]
        + a[at + 3] * b[to + 3]
        + a[at + 4] * b[to + 4]
        + a[at + 5] * b[to + 5];
  }
}
