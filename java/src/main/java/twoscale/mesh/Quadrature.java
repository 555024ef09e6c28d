package twoscale.mesh;

import java.util.Arrays;

/** A rule for the mean of a function over a point, a segment, a triangle or a tetrahedron. */
public final class Quadrature {
  /** Gauss's three points, exact to degree 5. */
  public static final Quadrature SEGMENT =
      empty(2).withCentre(4.0 / 9).withCornerOrbit(0.5 - Math.sqrt(0.15), 5.0 / 18);

  /** Six points, exact to degree 4. */
  public static final Quadrature TRIANGLE =
      empty(3)
          .withCornerOrbit(0.4459484909159649, 0.22338158967801147)
          .withCornerOrbit(0.09157621350977074, 0.10995174365532187);

  /** Fourteen points, exact to degree 5. */
  public static final Quadrature TETRAHEDRON =
      empty(4)
          .withCornerOrbit(0.3108859192633006, 0.11268792571801585)
          .withCornerOrbit(0.09273525031089122, 0.07349304311636196)
          .withEdgeOrbit(0.04550370412564965, 0.042546020777081466);

  private final int corners;
  private final double[] shares;
  private final double[] weights;

  private Quadrature(int corners, double[] shares, double[] weights) {
    this.corners = corners;
    this.shares = shares;
    this.weights = weights;
  }

  /** The centroid alone, exact to degree 1. */
  public static Quadrature centroid(int corners) {
    return empty(corners).withCentre(1);
  }

  public int size() {
    return weights.length;
  }

  /** The weights add up to one. */
  public double weight(int point) {
    return weights[point];
  }

  /** The value at a point of the rule of the shape function of a corner. */
  public double share(int point, int corner) {
    return shares[corners * point + corner];
  }

  /** A point of the rule, as the weights of the corners. */
  public double[] place(int point) {
    return Arrays.copyOfRange(shares, corners * point, corners * (point + 1));
  }

  private static Quadrature empty(int corners) {
    return new Quadrature(corners, new double[0], new double[0]);
  }

  private Quadrature withCentre(double weight) {
    return withPoint(0, 0, 1.0 / corners, weight);
  }

  private Quadrature withCornerOrbit(double otherShares, double weight) {
    Quadrature rule = this;
    for (int corner = 0; corner < corners; corner++) {
      rule = rule.withPoint(1 << corner, 1 - (corners - 1) * otherShares, otherShares, weight);
    }
    return rule;
  }

  private Quadrature withEdgeOrbit(double otherShares, double weight) {
    Quadrature rule = this;
    for (int ends = 0; ends < 1 << corners; ends++) {
      if (Integer.bitCount(ends) == 2) {
        rule = rule.withPoint(ends, 0.5 - otherShares, otherShares, weight);
      }
    }
    return rule;
  }

  private Quadrature withPoint(int chosenCorners, double chosen, double others, double weight) {
    double[] moreShares = Arrays.copyOf(shares, shares.length + corners);
    for (int corner = 0; corner < corners; corner++) {
      moreShares[shares.length + corner] = (chosenCorners >> corner & 1) != 0 ? chosen : others;
    }
    double[] moreWeights = Arrays.copyOf(weights, size() + 1);
    moreWeights[size()] = weight;
    return new Quadrature(corners, moreShares, moreWeights);
  }
}
