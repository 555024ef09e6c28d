package twoscale.mesh;

/** The point of a cell that is nearest to a position, as the weights of the cell's corners. */
public final class NearestPoint {
  private final double[][] corners = new double[4][];
  private final double[] position;
  private double[] weights = new double[4];
  private double distance = Double.POSITIVE_INFINITY;

  public NearestPoint(double[] position, double[] xyz, int[] cells, int cell) {
    this.position = position;
    for (int k = 0; k < 4; k++) {
      corners[k] = Vectors.at(xyz, cells[4 * cell + k]);
    }
    tryInside();
    for (int face = 0; face < 4 && distance > 0; face++) {
      tryFace(
          Tetrahedron.faceCorner(face, 0),
          Tetrahedron.faceCorner(face, 1),
          Tetrahedron.faceCorner(face, 2));
    }
    for (int edge = 0; edge < 6 && distance > 0; edge++) {
      tryEdge(Tetrahedron.edgeCorner(edge, 0), Tetrahedron.edgeCorner(edge, 1));
    }
  }

  public double distance() {
    return distance;
  }

  public double weight(int corner) {
    return weights[corner];
  }

  private void tryInside() {
    double[] shares = new double[4];
    for (int face = 0; face < 4; face++) {
      int a = Tetrahedron.faceCorner(face, 0);
      double[] normal =
          Vectors.cross(
              side(a, Tetrahedron.faceCorner(face, 1)), side(a, Tetrahedron.faceCorner(face, 2)));
      shares[face] = Vectors.dot(normal, offset(a)) / Vectors.dot(normal, side(a, face));
      if (shares[face] < 0) {
        return;
      }
    }
    weights = shares;
    distance = 0;
  }

  private void tryFace(int a, int b, int c) {
    double[] normal = Vectors.cross(side(a, b), side(a, c));
    double squared = Vectors.dot(normal, normal);
    double[] shares = new double[4];
    shares[b] = Vectors.dot(normal, Vectors.cross(offset(a), side(a, c))) / squared;
    shares[c] = Vectors.dot(normal, Vectors.cross(side(a, b), offset(a))) / squared;
    shares[a] = 1 - shares[b] - shares[c];
    if (shares[a] >= 0 && shares[b] >= 0 && shares[c] >= 0) {
      keepIfNearer(shares);
    }
  }

  private void tryEdge(int a, int b) {
    double along = Vectors.dot(offset(a), side(a, b)) / Vectors.dot(side(a, b), side(a, b));
    double[] shares = new double[4];
    shares[b] = Math.max(0, Math.min(1, along));
    shares[a] = 1 - shares[b];
    keepIfNearer(shares);
  }

  private void keepIfNearer(double[] shares) {
    double[] gap = new double[3];
    for (int k = 0; k < 4; k++) {
      gap = Vectors.plusMultiple(gap, shares[k], offset(k));
    }
    if (Vectors.length(gap) < distance) {
      distance = Vectors.length(gap);
      weights = shares;
    }
  }

  private double[] side(int from, int to) {
    return Vectors.minus(corners[to], corners[from]);
  }

  private double[] offset(int from) {
    return Vectors.minus(position, corners[from]);
  }
}
