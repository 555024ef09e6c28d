package twoscale.post;

/** The gradients of a linear tetrahedron's four shape functions. */
final class ShapeGradients {
  private ShapeGradients() {}

  /**
   * Writes the twelve components at an offset, and returns the signed volume.
   *
   * @param a where the first corner's coordinates start in {@code xyz}; likewise b, c and d
   */
  static double write(double[] xyz, int a, int b, int c, int d, double[] gradients, int at) {
    double ux = xyz[b] - xyz[a];
    double uy = xyz[b + 1] - xyz[a + 1];
    double uz = xyz[b + 2] - xyz[a + 2];
    double vx = xyz[c] - xyz[a];
    double vy = xyz[c + 1] - xyz[a + 1];
    double vz = xyz[c + 2] - xyz[a + 2];
    double wx = xyz[d] - xyz[a];
    double wy = xyz[d + 1] - xyz[a + 1];
    double wz = xyz[d + 2] - xyz[a + 2];
    double nx = vy * wz - vz * wy;
    double ny = vz * wx - vx * wz;
    double nz = vx * wy - vy * wx;
    double determinant = ux * nx + uy * ny + uz * nz;
    double scale = 1 / determinant;
    setComponent(gradients, at, scale, nx, wy * uz - wz * uy, uy * vz - uz * vy);
    setComponent(gradients, at + 1, scale, ny, wz * ux - wx * uz, uz * vx - ux * vz);
    setComponent(gradients, at + 2, scale, nz, wx * uy - wy * ux, ux * vy - uy * vx);
    return determinant * (1.0 / 6);
  }

  private static void setComponent(
      double[] gradients, int at, double scale, double second, double third, double fourth) {
    gradients[at] = -scale * (second + third + fourth);
    gradients[at + 3] = scale * second;
    gradients[at + 6] = scale * third;
    gradients[at + 9] = scale * fourth;
  }
}
