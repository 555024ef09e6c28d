// Refinement repeats a few shapes of cell, but the rounding of the coordinates makes each copy a
// little different. Giving every copy the edges of the first lets their blocks be kept once.
#pragma once

#include "block_table.hpp"
#include "element.hpp"

namespace twoscale {

/** The points of a cell whose coordinates stand alone. */
constexpr int kInOrder[10] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};

/** From one corner of a cell to the others. */
struct Edges {
  Vector3 of[3];

  uint64_t hash() const {
    const Vector3 mixed = of[0] * Vector3{1.1892071150, 1.2075272521, 0.4500257702} +
                          of[1] * Vector3{1.5753640236, 0.9218343879, 1.0846642576} +
                          of[2] * Vector3{1.9561672985, 1.5067030170, 1.0859226645};
    return hashOfLeadingBits(mixed[0] + mixed[1] + mixed[2]);
  }
};

/** The shapes that were met lately, in an array of the caller's that starts as zeros. */
class Shapes {
 public:
  /** The array's length. */
  static constexpr int kValues = 24 << 14;

  /** `resolution` is how far rounding may have moved one end of an edge against the other. */
  Shapes(double* values, double resolution) : values_(values), resolution_(resolution) {}

  double resolution() const { return resolution_; }

  /** Writes the 12 coordinates of a moved copy of four corners. */
  void place(const int* corners, const double* xyz, double* placed) const {
    // Copies list their corners in any order, so these are ranked along a direction that no mesh
    // has.
    Vector3 at[4], ranked[4];
    double along[4];
    int rank[4] = {};
    for (int a = 0; a < 4; a++) {
      const double* corner = xyz + size_t(3) * corners[a];
      at[a] = loadPoint(corner);
      along[a] = corner[0] + 0.7390851332 * corner[1] + 0.5671432904 * corner[2];
      for (int b = 0; b < a; b++) {
        rank[a] += along[b] <= along[a];
        rank[b] += along[b] > along[a];
      }
    }
    for (int a = 0; a < 4; a++) ranked[rank[a]] = at[a];
    const double* edges =
        find({{ranked[1] - ranked[0], ranked[2] - ranked[0], ranked[3] - ranked[0]}});
    ranked[0] = Vector3{};
    for (int k = 1; k < 4; k++) ranked[k] = loadQuad(edges + 4 * k - 4);
    for (int a = 0; a < 4; a++) storeTriple(placed + 3 * a, ranked[rank[a]]);
  }

  /** Whether some edges are a copy of those in twelve values. */
  bool areAlike(const Edges& edges, const double* known) const {
    const Vector3* e = edges.of;
    const Vector3 gap =
        largerMagnitude(largerMagnitude(e[0] - loadQuad(known), e[1] - loadQuad(known + 4)),
                        e[2] - loadQuad(known + 8));
    return isWithin(
        gap, std::min(resolution_, kLargestChange * largestLane(largerMagnitude(e[1], e[2]))));
  }

 private:
  /** However far a cell is from the origin, its shape is kept to this share of its size. */
  static constexpr double kLargestChange = 2e-12;

  const double* find(const Edges& edges) const {
    double* ways = values_ + 24 * (edges.hash() >> 50);
    for (double* known = ways; known < ways + 24; known += 12) {
      if (areAlike(edges, known)) return known;
    }
    std::copy_n(ways, 12, ways + 12);
    std::memcpy(ways, &edges, sizeof edges);
    return ways;
  }

  double* values_;
  double resolution_;
};

}  // namespace twoscale
