// The eight linear cells that one split makes of a straight cell. Taken together they have 35
// blocks where they have 80 apart, and those of a shape and a law are computed once.
#pragma once

#include "materials.hpp"
#include "shapes.hpp"
#include "split.hpp"

namespace twoscale {

/** A cell's law as a factor times one that many materials have in common. */
struct ScaledLaw {
  /** Poisson's ratio if it is isotropic, or else the material's index plus one. */
  double kind;
  double factor;

  ScaledLaw(const Materials& materials, size_t cell) {
    const double* row = materials.row(cell);
    const bool isotropic = materials.isIsotropic(row);
    kind = isotropic ? row[kPoisson] : materials.indexOf(cell) + 1;
    factor = isotropic ? row[kYoung] * materials.share(row) : 1;
  }
};

/** The stiffness between the points of a split, for a factor of one. */
struct SplitStiffness {
  static constexpr int kBlocks = 10 + 2 * 25;

  /** What it was computed for: the edges from the first corner. Zeros are no cell's. */
  double edges[3][4];
  double kind;
  int diagonal;
  uint8_t blockOf[10][10];
  double blocks[kBlocks][9];

  /** False if a cell is flat or inverted. */
  __attribute__((noinline)) bool compute(const int* points, const double* coordinates,
                                         const Shapes& shapes, const Materials& materials,
                                         size_t cell) {
    const double unit[3] = {1, kind, 0};
    const Materials common = kind < 1 ? Materials{nullptr, unit, 3, 0} : materials;
    double xyz[30];
    shapes.place(points, coordinates, xyz);
    placeMiddles(xyz);
    std::memset(blockOf, kBlocks, sizeof blockOf);
    std::memset(blocks, 0, sizeof blocks);
    int count = 0;
    for (int child = 0; child < 8; child++) {
      const int* corners = kChildren[diagonal] + 4 * child;
      auto add = [&](const auto& stiffness) {
        for (int i = 0; i < 16; i++) {
          uint8_t& block = blockOf[corners[i / 4]][corners[i % 4]];
          if (block == kBlocks) block = count++;
          stiffness.block(i / 4, i % 4).addTo(blocks[block]);
        }
      };
      double copy[12];
      shapes.place(corners, xyz, copy);
      if (!withLinearGradients(kInOrder, copy, 1,
                               [&](const auto& g) { withStiffness(g, common, cell, add); })) {
        return false;
      }
    }
    return true;
  }
};

/** The splits that were met lately, in an array of the caller's that starts as zeros. */
class Splits {
 public:
  /** New splits take the slots in turn, and are found through a larger table of hashes. */
  struct Store {
    static constexpr int kHashBits = 13, kSlots = 512;
    uint16_t slotOfHash[1 << kHashBits];
    int latest;
    SplitStiffness slots[kSlots];
  };

  static constexpr int kValues = sizeof(Store) / sizeof(double);

  explicit Splits(double* values) : store_(*reinterpret_cast<Store*>(values)) {}

  /** That of some siblings. Null if they are curved, or a cell is flat or inverted. */
  const SplitStiffness* of(const Siblings& siblings, const double* xyz, const Shapes& shapes,
                           double kind, const Materials& materials, size_t cell) const {
    auto at = [&](int a) { return loadPoint(xyz + size_t(3) * siblings.points[a]); };
    const Vector3 corners[4] = {at(0), at(1), at(2), at(3)};
    Vector3 gap{};
#pragma GCC unroll 4
    for (int a = 1; a < 4; a++) {
#pragma GCC unroll 4
      for (int b = 0; b < a; b++) {
        gap = largerMagnitude(gap, at(kBetween[a][b]) - 0.5 * (corners[a] + corners[b]));
      }
    }
    // A mean is rounded once, where the resolution allows for a dozen times.
    if (!isWithin(gap, shapes.resolution() / 8)) return nullptr;
    const Edges edges{{corners[1] - corners[0], corners[2] - corners[0], corners[3] - corners[0]}};
    const uint64_t hash = edges.hash() + hashOfLeadingBits(kind + siblings.diagonal) * 31;
    uint16_t& slot = store_.slotOfHash[hash >> (64 - Store::kHashBits)];
    SplitStiffness* split = store_.slots + slot;
    if (split->kind == kind && split->diagonal == siblings.diagonal &&
        shapes.areAlike(edges, split->edges[0])) {
      return split;
    }
    slot = store_.latest = (store_.latest + 1) % Store::kSlots;
    split = store_.slots + slot;
    split->kind = kind;
    split->diagonal = siblings.diagonal;
    const bool valid = split->compute(siblings.points, xyz, shapes, materials, cell);
    const Edges kept = valid ? edges : Edges{};
    std::memcpy(split->edges, &kept, sizeof split->edges);
    return valid ? split : nullptr;
  }

 private:
  Store& store_;
};

}  // namespace twoscale
