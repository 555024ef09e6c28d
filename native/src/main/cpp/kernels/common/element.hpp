// Linear and quadratic tetrahedra: their quadrature, their gradients and the stiffness formula.
#pragma once

#include <cmath>

#include "quad.hpp"

namespace twoscale {

using Vector3 = Quad<double>;

inline Vector3 cross(Vector3 a, Vector3 b) {
  const QuadOf<double>::Index next{1, 2, 0, 3};
  return __builtin_shuffle(a * __builtin_shuffle(b, next) - __builtin_shuffle(a, next) * b, next);
}

inline double dot(Vector3 a, Vector3 b) {
  Vector3 products = a * b;
  return products[0] + products[1] + products[2];
}

/** Which of a quadratic cell's ten points lies between two corners. A corner is between itself. */
constexpr int kBetween[4][4] = {{0, 4, 5, 6}, {4, 1, 7, 8}, {5, 7, 2, 9}, {6, 8, 9, 3}};

/** A point of a rule for the mean over a cell, by its barycentric coordinates. */
struct RulePoint {
  double at[4];
  double weight;
};

/** Exact to degree 2, and so for the stiffness of a straight quadratic cell. */
constexpr double kNear = 0.5854101966249685, kFar = 0.1381966011250105;
constexpr RulePoint kFourPoints[4] = {{{kNear, kFar, kFar, kFar}, 0.25},
                                      {{kFar, kNear, kFar, kFar}, 0.25},
                                      {{kFar, kFar, kNear, kFar}, 0.25},
                                      {{kFar, kFar, kFar, kNear}, 0.25}};

/** The weight at a place of the value at one of the four points, for a linear function. */
inline double weightOfPoint(int point, const double* at) {
  return (at[point] - kFar) * (1 / (kNear - kFar));
}

/**
 * Exact to degree 5, and in the order of Java's Quadrature. A curved cell needs degree 3 to carry a
 * uniform stress exactly.
 */
constexpr double kA = 0.3108859192633006, kB = 0.09273525031089122, kC = 0.04550370412564965;
constexpr double kWa = 0.11268792571801585, kWb = 0.07349304311636196, kWc = 0.042546020777081466;
constexpr RulePoint kFourteenPoints[14] = {
    {{1 - 3 * kA, kA, kA, kA}, kWa},     {{kA, 1 - 3 * kA, kA, kA}, kWa},
    {{kA, kA, 1 - 3 * kA, kA}, kWa},     {{kA, kA, kA, 1 - 3 * kA}, kWa},
    {{1 - 3 * kB, kB, kB, kB}, kWb},     {{kB, 1 - 3 * kB, kB, kB}, kWb},
    {{kB, kB, 1 - 3 * kB, kB}, kWb},     {{kB, kB, kB, 1 - 3 * kB}, kWb},
    {{0.5 - kC, 0.5 - kC, kC, kC}, kWc}, {{0.5 - kC, kC, 0.5 - kC, kC}, kWc},
    {{kC, 0.5 - kC, 0.5 - kC, kC}, kWc}, {{0.5 - kC, kC, kC, 0.5 - kC}, kWc},
    {{kC, 0.5 - kC, kC, 0.5 - kC}, kWc}, {{kC, kC, 0.5 - kC, 0.5 - kC}, kWc}};

/** The gradients of the four barycentric coordinates, each times six volumes. */
struct Normals {
  Vector3 of[4];
  double sixVolumes;

  /** From the tangents that lead from the first corner to the others. */
  Normals(Vector3 u, Vector3 v, Vector3 w) : of{{}, cross(v, w), cross(w, u), cross(u, v)} {
    of[0] = -(of[1] + of[2] + of[3]);
    sixVolumes = dot(u, of[1]);
  }
};

/**
 * A vector field in a quadratic cell, as its linear part and its bulge on each edge. Differences
 * from the first corner keep a large translation from costing digits.
 */
struct QuadraticField {
  Vector3 origin, corners[4];
  /** Four times what the middle of an edge has beyond the mean of its ends. */
  Vector3 bulges[4][4];

  QuadraticField(const int* points, const double* values) {
    origin = loadTriple<double>(values + size_t(3) * points[0]);
    auto at = [&](int k) { return loadTriple<double>(values + size_t(3) * points[k]) - origin; };
    for (int a = 0; a < 4; a++) {
      corners[a] = at(a);
      bulges[a][a] = Vector3{};
      for (int b = 0; b < a; b++) {
        bulges[a][b] = bulges[b][a] = 4 * at(kBetween[a][b]) - 2 * (corners[a] + corners[b]);
      }
    }
  }

  /** The derivative by one barycentric coordinate. */
  Vector3 slope(int a, const double* at) const {
    return corners[a] + at[0] * bulges[a][0] + at[1] * bulges[a][1] + at[2] * bulges[a][2] +
           at[3] * bulges[a][3];
  }

  /** The value, less that of the first corner. */
  Vector3 offset(const double* at) const {
    Vector3 sum{};
    for (int a = 0; a < 4; a++) sum += 0.5 * at[a] * (corners[a] + slope(a, at));
    return sum;
  }

  /** Of the coordinates: the cell as it would be if it were everywhere as at one point. */
  Normals normals(const double* at) const {
    const Vector3 first = slope(0, at);
    return Normals(slope(1, at) - first, slope(2, at) - first, slope(3, at) - first);
  }

  /** Of the coordinates: whether an edge bulges by more than rounding can explain. */
  bool isCurved() const {
    double squares = 0;
    for (int a = 1; a < 4; a++) {
      for (int b = 0; b < a; b++) squares += dot(bulges[a][b], bulges[a][b]);
    }
    return squares > 1e-28 * (dot(origin, origin) + dot(corners[1], corners[1]));
  }
};

/** A row-major 3×3 block. */
struct Block3 {
  Quad<double> low, high;
  double last;

  static Block3 ofRows(Vector3 x, Vector3 y, Vector3 z) {
    using Index = QuadOf<double>::Index;
    return {__builtin_shuffle(x, y, Index{0, 1, 2, 4}), __builtin_shuffle(y, z, Index{1, 2, 4, 5}),
            z[2]};
  }

  static Block3 of(const double* values) {
    return {loadQuad(values), loadQuad(values + 4), values[8]};
  }

  Block3 times(double factor) const { return {factor * low, factor * high, factor * last}; }

  void addTo(double* values) const {
    const Quad<double> first = low + loadQuad(values), second = high + loadQuad(values + 4);
    std::memcpy(values, &first, sizeof first);
    std::memcpy(values + 4, &second, sizeof second);
    values[8] += last;
  }
};

/**
 * The isotropic stiffness between two points: lambda·G + mu·Gᵀ + mu·trace(G)·I, where G is the sum
 * of p⊗q over the samples of the gradients p of the row and q of the column.
 */
template <int kSamples>
inline Block3 isotropicBlock(const Vector3* p, const Vector3* q, double lambda, double mu) {
  using Index = QuadOf<double>::Index;
  Vector3 x{}, y{}, z{};
#pragma GCC unroll 14
  for (int k = 0; k < kSamples; k++) {
    x += p[k][0] * q[k];
    y += p[k][1] * q[k];
    z += p[k][2] * q[k];
  }
  const Block3 g = Block3::ofRows(x, y, z);
  const Quad<double> low = g.low, high = g.high;
  const double shear = mu * (x[0] + high[0] + z[2]);
  const Quad<double> diagonal{shear, 0, 0, 0};
  return {lambda * low + mu * __builtin_shuffle(low, high, Index{0, 3, 6, 1}) + diagonal,
          lambda * high + mu * __builtin_shuffle(low, high, Index{4, 7, 2, 5}) + diagonal,
          (lambda + mu) * z[2] + shear};
}

/**
 * The gradients of a cell's shape functions at the samples of a rule. With the factor `scale`, the
 * sum of their products is the integral.
 */
template <int kPoints, int kSamples>
struct Gradients {
  static constexpr int points = kPoints, samples = kSamples;
  Vector3 of[kPoints][kSamples];
  double scale;
  /** What the true gradients at each sample have been multiplied by. */
  double factors[kSamples];
};

/** Calls a generic function with a linear cell's gradients. False if it is flat or inverted. */
template <class F>
inline bool withLinearGradients(const int* points, const double* xyz, int orientation, F use) {
  const Vector3 origin = loadTriple<double>(xyz + size_t(3) * points[0]);
  auto side = [&](int k) { return loadTriple<double>(xyz + size_t(3) * points[k]) - origin; };
  const Normals n(side(1), side(2), side(3));
  if (!(orientation * n.sixVolumes > 0)) return false;
  use(Gradients<4, 1>{{{n.of[0]}, {n.of[1]}, {n.of[2]}, {n.of[3]}},
                      1 / (6 * orientation * n.sixVolumes),
                      {n.sixVolumes}});
  return true;
}

template <int kSamples, class F>
inline bool withGradientsAt(const QuadraticField& cell, const RulePoint (&rule)[kSamples], F use) {
  Gradients<10, kSamples> gradients;
  gradients.scale = 1.0 / 6;
  for (int k = 0; k < kSamples; k++) {
    const double* at = rule[k].at;
    const Normals n = cell.normals(at);
    if (!(n.sixVolumes > 0)) return false;
    const double root = std::sqrt(rule[k].weight / n.sixVolumes);
    gradients.factors[k] = root * n.sixVolumes;
    for (int a = 0; a < 4; a++) {
      gradients.of[a][k] = root * (4 * at[a] - 1) * n.of[a];
      for (int b = 0; b < a; b++) {
        gradients.of[kBetween[a][b]][k] = 4 * root * (at[a] * n.of[b] + at[b] * n.of[a]);
      }
    }
  }
  use(gradients);
  return true;
}

/** The same for a cell of 4 or 10 points. */
template <class F>
inline bool withGradients(int width, const int* points, const double* xyz, F use) {
  if (width == 4) return withLinearGradients(points, xyz, 1, use);
  const QuadraticField cell(points, xyz);
  return cell.isCurved() ? withGradientsAt(cell, kFourteenPoints, use)
                         : withGradientsAt(cell, kFourPoints, use);
}

}  // namespace twoscale
