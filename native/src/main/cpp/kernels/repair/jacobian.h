#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace twoscale::repair {

struct Vec {
  double x = 0, y = 0, z = 0;

  static Vec at(const double* xyz) { return {xyz[0], xyz[1], xyz[2]}; }
  void store(double* xyz) const { xyz[0] = x, xyz[1] = y, xyz[2] = z; }
  Vec operator+(Vec v) const { return {x + v.x, y + v.y, z + v.z}; }
  Vec operator-(Vec v) const { return {x - v.x, y - v.y, z - v.z}; }
  Vec operator*(double s) const { return {x * s, y * s, z * s}; }
};

inline double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double norm(Vec a) { return std::sqrt(dot(a, a)); }
inline Vec unit(Vec a) { return a * (1 / norm(a)); }
inline Vec cross(Vec a, Vec b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

constexpr int kEnds[6][2] = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};

/** A cubic on a tetrahedron has a Bernstein coefficient for each choice of three corners. */
constexpr int kCoefficients = 20;
using Cubic = std::array<double, kCoefficients>;

struct CubicIndex {
  int of[4][4][4] = {};
  /** One over the number of orders in which the three corners can be written. */
  double share[kCoefficients] = {};

  constexpr CubicIndex() {
    int n = 0;
    for (int i = 0; i < 4; i++) {
      for (int j = i; j < 4; j++) {
        for (int k = j; k < 4; k++, n++) {
          of[i][j][k] = of[i][k][j] = of[j][i][k] = of[j][k][i] = of[k][i][j] = of[k][j][i] = n;
          share[n] = i == k ? 1.0 : i == j || j == k ? 1.0 / 3 : 1.0 / 6;
        }
      }
    }
  }
};
constexpr CubicIndex kCubic;

/** The Jacobian matrix of a ten-node cell. It is linear, so its values at the corners give it. */
struct Jacobian {
  Vec column[4][3];

  /** The determinant's Bernstein coefficients, between which all its values lie. */
  Cubic determinant() const {
    Cubic sum = {};
#pragma GCC unroll 16
    for (int jk = 0; jk < 16; jk++) {
      Vec normal = cross(column[jk / 4][1], column[jk % 4][2]);
#pragma GCC unroll 4
      for (int i = 0; i < 4; i++) sum[kCubic.of[i][jk / 4][jk % 4]] += dot(column[i][0], normal);
    }
    for (int n = 0; n < kCoefficients; n++) sum[n] *= kCubic.share[n];
    return sum;
  }

  /** Whether the determinant is proved to exceed a bound. False if that is too close to tell. */
  bool exceeds(double bound) const {
    int pieces = kMostPieces;
    return exceeds(bound, pieces);
  }

 private:
  static constexpr int kMostPieces = 2000;

  bool exceeds(double bound, int& pieces) const {
    Cubic c = determinant();
    if (std::all_of(c.begin(), c.end(), [=](double value) { return value > bound; })) return true;
    for (int i = 0; i < 4; i++) {
      if (!(c[kCubic.of[i][i][i]] > bound)) return false;
    }
    if (--pieces < 0) return false;
    const int* ends = kEnds[mostVariedEdge()];
    for (int side = 0; side < 2; side++) {
      Jacobian half = *this;
      for (int d = 0; d < 3; d++) {
        half.column[ends[side]][d] = (column[ends[0]][d] + column[ends[1]][d]) * 0.5;
      }
      if (!half.exceeds(bound, pieces)) return false;
    }
    return true;
  }

  int mostVariedEdge() const {
    double change[6] = {};
    for (int edge = 0; edge < 6; edge++) {
      for (int d = 0; d < 3; d++) {
        Vec step = column[kEnds[edge][0]][d] - column[kEnds[edge][1]][d];
        change[edge] += dot(step, step);
      }
    }
    return int(std::max_element(change, change + 6) - change);
  }
};

/** A ten-node cell, as its corners and how far each middle is from that of its chord. */
struct Shape {
  /** A Jacobian below this share of the straight cell's cannot be told from zero. */
  static constexpr double kZero = 1e-6;

  Vec corner[4];
  Vec bulge[6];

  Shape(const int* vertices, const double* xyz, const double* middles) {
    for (int i = 0; i < 4; i++) corner[i] = Vec::at(xyz + 3 * size_t(vertices[i]));
    for (int e = 0; e < 6; e++) {
      bulge[e] = Vec::at(middles + 3 * e) - (corner[kEnds[e][0]] + corner[kEnds[e][1]]) * 0.5;
    }
  }

  Vec side(int i) const { return corner[i + 1] - corner[0]; }

  /** The determinant that the cell would have with straight edges. */
  double straight() const { return dot(side(0), cross(side(1), side(2))); }

  Jacobian jacobian() const {
    // The derivative by each barycentric coordinate, at each corner, less that of the flat cell.
    Vec slope[4][4];
    for (int e = 0; e < 6; e++) {
      slope[kEnds[e][0]][kEnds[e][1]] = slope[kEnds[e][1]][kEnds[e][0]] = bulge[e] * 4;
    }
    Jacobian result;
    for (int i = 0; i < 4; i++) {
      for (int d = 0; d < 3; d++) result.column[i][d] = side(d) + slope[i][d + 1] - slope[i][0];
    }
    return result;
  }

  bool isValid() const { return isNearlyStraight() || jacobian().exceeds(kZero * straight()); }

 private:
  /**
   * A cheap proof for most cells. Three barycentric coordinates have gradients of at most g, the
   * longest side squared over `straight`, and the fourth at most 3g. The bulges thus strain the
   * straight cell by at most 20 g max|bulge|, and a strain below a half inverts nothing.
   */
  bool isNearlyStraight() const {
    double most = 0, longest = 0;
    for (Vec b : bulge) most = std::max(most, dot(b, b));
    for (int d = 0; d < 3; d++) longest = std::max(longest, dot(side(d), side(d)));
    return 40 * std::sqrt(most) * longest < straight();
  }
};

/**
 * The determinant's Bernstein coefficients, and their gradients by the position of one node, in
 * which they are linear. A vertex takes the middles of its edges half of the way with it.
 */
struct Response {
  Cubic coefficients;
  Vec gradients[kCoefficients];

  /** `node` is a corner, or 4 plus an edge. */
  Response(const Shape& shape, int node) {
    Jacobian jacobian = shape.jacobian();
    coefficients = jacobian.determinant();
    if (node < 4) {
      add(jacobian, node, 0, 3, 1);
    } else {
      const int* ends = kEnds[node - 4];
      add(jacobian, ends[0], ends[1], ends[1], 4);
      add(jacobian, ends[1], ends[0], ends[0], 4);
    }
  }

 private:
  /**
   * At some corners, the node's shape function has `weight` times the gradient of a barycentric
   * coordinate. The cofactors turn that into the area vector of the opposite face.
   */
  void add(const Jacobian& jacobian, int coordinate, int firstCorner, int lastCorner,
           double weight) {
    Vec u[4], v[4];
    for (int j = 0; j < 4; j++) {
      const Vec* c = jacobian.column[j];
      u[j] = coordinate == 0 ? c[2] - c[0] : c[coordinate % 3];
      v[j] = coordinate == 0 ? c[1] - c[0] : c[(coordinate + 1) % 3];
    }
    for (int j = 0; j < 4; j++) {
      for (int k = j; k < 4; k++) {
        Vec area = j == k ? cross(u[j], v[j]) : cross(u[j], v[k]) + cross(u[k], v[j]);
        for (int i = firstCorner; i <= lastCorner; i++) {
          int n = kCubic.of[i][j][k];
          gradients[n] = gradients[n] + area * (weight * kCubic.share[n]);
        }
      }
    }
  }
};

/** The mean of a cubic, or of its gradient, over the cell. */
template <class T>
T mean(const T* coefficients) {
  T sum = coefficients[0];
  for (int n = 1; n < kCoefficients; n++) sum = sum + coefficients[n];
  return sum * (1.0 / kCoefficients);
}

}  // namespace twoscale::repair
