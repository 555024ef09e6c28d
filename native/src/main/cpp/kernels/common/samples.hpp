// A quadratic cell at all the points of the fourteen-point rule at once, one in each lane.
#pragma once

#include "element.hpp"

namespace twoscale {

constexpr int kSamples = 14;

/** The two spare lanes repeat the first sample, with no weight. */
typedef double Samples __attribute__((vector_size(128)));

struct SampleRule {
  Samples at[4], weights;

  SampleRule() {
    for (int lane = 0; lane < 16; lane++) {
      const RulePoint& point = kFourteenPoints[lane < kSamples ? lane : 0];
      for (int a = 0; a < 4; a++) at[a][lane] = point.at[a];
      weights[lane] = lane < kSamples ? point.weight : 0;
    }
  }
};

/** A vector field's values, less its first corner's, and its derivatives along three edges. */
struct SampledField {
  Samples offset[3], tangents[3][3];

  SampledField(const QuadraticField& field, const SampleRule& rule) {
    for (int c = 0; c < 3; c++) {
      Samples slopes[4];
      offset[c] = Samples{};
      for (int a = 0; a < 4; a++) {
        slopes[a] = Samples{} + field.corners[a][c];
        for (int b = 0; b < 4; b++) {
          if (b != a) slopes[a] += rule.at[b] * field.bulges[a][b][c];
        }
        offset[c] += 0.5 * rule.at[a] * (slopes[a] + field.corners[a][c]);
      }
      for (int a = 1; a < 4; a++) tangents[a - 1][c] = slopes[a] - slopes[0];
    }
  }
};

/** The map of a cell: where its samples are, and the volume that each stands for. */
struct SampledCell {
  SampledField map;
  /** The gradients of the last three barycentric coordinates, each times six volumes. */
  Samples normals[3][3];
  Samples sixVolumes, volumes;

  SampledCell(const QuadraticField& coordinates, const SampleRule& rule) : map(coordinates, rule) {
    for (int a = 0; a < 3; a++) {
      const Samples *u = map.tangents[(a + 1) % 3], *v = map.tangents[(a + 2) % 3];
      for (int c = 0; c < 3; c++) {
        normals[a][c] = u[(c + 1) % 3] * v[(c + 2) % 3] - u[(c + 2) % 3] * v[(c + 1) % 3];
      }
    }
    const Samples* first = map.tangents[0];
    sixVolumes = first[0] * normals[0][0] + first[1] * normals[0][1] + first[2] * normals[0][2];
    volumes = rule.weights * sixVolumes * (1.0 / 6);
  }

  /** Writes the strain of a displacement as xx, yy, zz, xy, yz, xz. */
  void strainOf(const SampledField& u, Samples* strain) const {
    const Samples scale = 1 / sixVolumes;
    auto slope = [&](int component, int axis) {
      return u.tangents[0][component] * normals[0][axis] +
             u.tangents[1][component] * normals[1][axis] +
             u.tangents[2][component] * normals[2][axis];
    };
    for (int c = 0; c < 3; c++) {
      strain[c] = scale * slope(c, c);
      strain[3 + c] = 0.5 * scale * (slope(c, (c + 1) % 3) + slope((c + 1) % 3, c));
    }
  }
};

}  // namespace twoscale
