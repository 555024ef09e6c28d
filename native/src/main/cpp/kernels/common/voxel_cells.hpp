// A grid's voxels are all cut alike, so its cells have only as many shapes as one voxel has.
#pragma once

#include "materials.hpp"
#include "shapes.hpp"
#include "split.hpp"

namespace twoscale {

/** The stiffness of one of a voxel's cells in one material. */
template <int kPoints>
struct KnownStiffness {
  static constexpr int points = kPoints;

  /** The material's index plus one, or zero if nothing is known. */
  double material;
  double blocks[kPoints][kPoints][9];

  Block3 block(int a, int b) const { return Block3::of(blocks[a][b]); }
};

/** Those that were met lately, in an array of the caller's that starts as zeros. */
struct VoxelCells {
  static constexpr int kCells = 6, kMaterials = 16;
  static constexpr int kValues = sizeof(KnownStiffness<10>) / sizeof(double) * kCells * kMaterials;

  double* values;

  /** Computes it unless it is known. Null if the cell is flat or inverted. */
  template <int kPoints>
  const KnownStiffness<kPoints>* of(size_t cell, const int* points, const double* xyz,
                                    const Shapes& shapes, const Materials& materials) const {
    const int material = materials.indexOf(cell);
    auto& known = reinterpret_cast<KnownStiffness<kPoints>*>(
        values)[kCells * (material % kMaterials) + cell % kCells];
    if (known.material == material + 1) return &known;
    known = {};
    double placed[30];
    shapes.place(points, xyz, placed);
    placeMiddles(placed);
    auto keep = [&](const auto& stiffness) {
      for (int a = 0; a < kPoints; a++) {
        for (int b = 0; b < kPoints; b++) stiffness.block(a, b).addTo(known.blocks[a][b]);
      }
      known.material = material + 1;
    };
    return withGradients(kPoints, kInOrder, placed,
                         [&](const auto& g) { withStiffness(g, materials, cell, keep); })
               ? &known
               : nullptr;
  }
};

}  // namespace twoscale
