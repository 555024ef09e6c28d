package twoscale.elasticity;

import java.util.ArrayList;
import java.util.List;

/** The null space of a small symmetric positive semidefinite matrix. */
final class NullSpace {
  private NullSpace() {}

  /**
   * A basis, by Gauss-Jordan elimination on the largest diagonal entry. Each vector has a one where
   * the others have zeros, so that it is a coordinate axis whenever it can be.
   *
   * @param negligible the size of a pivot that counts as zero
   */
  static List<double[]> of(double[][] matrix, double negligible) {
    int size = matrix.length;
    double[][] rows = new double[size][];
    for (int i = 0; i < size; i++) {
      rows[i] = matrix[i].clone();
    }
    boolean[] eliminated = new boolean[size];
    for (int pivot = largest(rows, eliminated, negligible);
        pivot >= 0;
        pivot = largest(rows, eliminated, negligible)) {
      eliminate(rows, pivot);
      eliminated[pivot] = true;
    }
    List<double[]> basis = new ArrayList<>();
    for (int free = 0; free < size; free++) {
      if (!eliminated[free]) {
        double[] vector = new double[size];
        for (int i = 0; i < size; i++) {
          vector[i] = eliminated[i] ? -rows[i][free] / rows[i][i] : 0;
        }
        vector[free] = 1;
        basis.add(vector);
      }
    }
    return basis;
  }

  private static int largest(double[][] rows, boolean[] eliminated, double negligible) {
    int best = -1;
    double size = negligible;
    for (int i = 0; i < rows.length; i++) {
      if (!eliminated[i] && rows[i][i] > size) {
        best = i;
        size = rows[i][i];
      }
    }
    return best;
  }

  private static void eliminate(double[][] rows, int pivot) {
    double[] pivotRow = rows[pivot];
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      if (i != pivot && row[pivot] != 0) {
        double factor = row[pivot] / pivotRow[pivot];
        for (int j = 0; j < row.length; j++) {
          row[j] -= factor * pivotRow[j];
        }
      }
    }
  }
}
