package twoscale.post;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The least-squares polynomial through scattered values, of which the value and the slopes at the
 * origin are wanted. Terms that the points cannot tell from lower ones are left out, such as the
 * square of the depth in a plate that is one cell thick.
 */
final class PolynomialFit {
  /** A term is left out if less than this share of it is independent of the terms before it. */
  private static final double INDEPENDENT = 1e-2;

  /** The terms at the points, made orthonormal. */
  private final List<double[]> basis = new ArrayList<>();

  /** The value and the three slopes at the origin of each of the basis. */
  private final List<double[]> jets = new ArrayList<>();

  /** Prepares for values at these positions. */
  PolynomialFit(double[][] positions, int degree) {
    int count = positions.length;
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    addTerm(ones, new double[] {1, 0, 0, 0}, 0);
    for (int axis = 0; axis < 3; axis++) {
      double[] term = new double[count];
      for (int i = 0; i < count; i++) {
        term[i] = positions[i][axis];
      }
      double[] jet = new double[4];
      jet[1 + axis] = 1;
      addTerm(term, jet, 1e-7);
    }
    // Products of the orthonormal linear terms, which makes the fit blind to stretch and turn.
    int linear = basis.size();
    int from = 1;
    for (int d = 2; d <= degree; d++) {
      int to = basis.size();
      for (int b = from; b < to; b++) {
        for (int a = 1; a < linear; a++) {
          addProduct(a, b);
        }
      }
      from = to;
    }
  }

  /** The value and the three slopes at the origin of the fit to one value for each position. */
  double[] atOrigin(double[] values) {
    double[] jet = new double[4];
    double[] rest = values.clone();
    for (int k = 0; k < basis.size(); k++) {
      double coefficient = dot(basis.get(k), rest);
      addMultiple(rest, -coefficient, basis.get(k));
      addMultiple(jet, coefficient, jets.get(k));
    }
    return jet;
  }

  private void addProduct(int a, int b) {
    double[] term = basis.get(a).clone();
    for (int i = 0; i < term.length; i++) {
      term[i] *= basis.get(b)[i];
    }
    double[] left = jets.get(a);
    double[] right = jets.get(b);
    double[] jet = {left[0] * right[0], 0, 0, 0};
    for (int k = 1; k < 4; k++) {
      jet[k] = left[0] * right[k] + left[k] * right[0];
    }
    addTerm(term, jet, INDEPENDENT);
  }

  private void addTerm(double[] term, double[] jet, double independent) {
    double before = Math.sqrt(dot(term, term));
    for (int k = 0; k < basis.size(); k++) {
      double overlap = dot(basis.get(k), term);
      addMultiple(term, -overlap, basis.get(k));
      addMultiple(jet, -overlap, jets.get(k));
    }
    double after = Math.sqrt(dot(term, term));
    if (after > independent * before) {
      basis.add(Arrays.stream(term).map(value -> value / after).toArray());
      jets.add(Arrays.stream(jet).map(value -> value / after).toArray());
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static void addMultiple(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
  }
}
