#include "element_assembly.h"

#include "common/corners.hpp"
#include "common/groups.hpp"
#include "common/siblings.hpp"
#include "common/voxel_cells.hpp"

namespace twoscale {
namespace {

/** The rows to fill. */
struct Target {
  int rows;
  const uint8_t* flags;
  int from, to;
  const int *rowStart, *columns;
  double* values;
  int firstEntry;
  bool allFlagged;

  double* block(size_t entry) const { return values + 9 * (entry - firstEntry); }

  /** A bit for each of a cell's points whose row is to be filled. */
  template <int kPoints>
  int wanted(const int* points) const {
    int bits = 0;
    for (int a = 0; a < kPoints; a++) {
      bits |= ((points[a] >= from) & (points[a] < to) & (flags[points[a]] != 0)) << a;
    }
    return bits;
  }

  /** Adds a cell's blocks; `order` lists its points by ascending row. */
  template <class G>
  void add(const int* points, const int* order, int bits, const G& stiffness) const {
#pragma GCC unroll 4
    for (int i = 0; i < G::points; i++) {
      const int a = order[i];
      if (!(bits >> a & 1)) continue;
      const size_t first = rowStart[points[a]];
      const int below = rowStart[points[a] + 1] - 1 - rowStart[points[a]];
      for (int j = 0; j < i; j++) {
        const size_t entry = first + countBelow(columns + first, below, points[order[j]]);
        stiffness.block(a, order[j]).addTo(block(entry));
      }
      stiffness.block(a, a).addTo(block(first + below));
    }
  }
};

struct Geometry {
  const double* xyz;
  const Shapes* shapes;
};

inline bool isOddOrder(const int* n) {
  return ((n[0] > n[1]) + (n[0] > n[2]) + (n[0] > n[3]) + (n[1] > n[2]) + (n[1] > n[3]) +
          (n[2] > n[3])) &
         1;
}

/** A linear cell's corners can be taken in any order, so they are sorted first. */
inline bool addLinear(const int* cell, Geometry geometry, const Materials& materials, size_t index,
                      const Target& target) {
  const SortedCorners corners(cell);
  const int* n = corners.nodes;
  if (n[3] >= target.rows || n[3] < target.from || n[0] >= target.to) return true;
  const int bits = target.wanted<4>(n);
  if (bits == 0) return true;
  double placed[12];
  if (geometry.shapes) geometry.shapes->place(n, geometry.xyz, placed);
  return withLinearGradients(
      geometry.shapes ? kInOrder : n, geometry.shapes ? placed : geometry.xyz,
      1 - 2 * isOddOrder(cell), [&](const auto& g) {
        withStiffness(g, materials, index,
                      [&](const auto& k) { target.add(n, kInOrder, bits, k); });
      });
}

inline bool addQuadratic(const int* cell, Geometry geometry, const Materials& materials,
                         size_t index, const Target& target) {
  if (*std::max_element(cell, cell + 10) >= target.rows) return true;
  const int bits = target.wanted<10>(cell);
  if (bits == 0) return true;
  int order[10];
  for (int a = 0; a < 10; a++) order[countBelow(cell, 10, cell[a])] = a;
  double placed[30];
  const bool copy = geometry.shapes && !QuadraticField(cell, geometry.xyz).isCurved();
  if (copy) {
    geometry.shapes->place(cell, geometry.xyz, placed);
    placeMiddles(placed);
  }
  return withGradients(10, copy ? kInOrder : cell, copy ? placed : geometry.xyz,
                       [&](const auto& g) {
                         withStiffness(g, materials, index,
                                       [&](const auto& k) { target.add(cell, order, bits, k); });
                       });
}

template <int kPoints>
inline bool addOfVoxel(const int* cell, Geometry geometry, VoxelCells voxels,
                       const Materials& materials, size_t index, const Target& target) {
  const int bits = target.wanted<kPoints>(cell);
  if (bits == 0 || *std::max_element(cell, cell + kPoints) >= target.rows) return true;
  const auto* known = voxels.of<kPoints>(index, cell, geometry.xyz, *geometry.shapes, materials);
  if (known == nullptr) return false;
  int order[kPoints];
  for (int a = 0; a < kPoints; a++) order[countBelow(cell, kPoints, cell[a])] = a;
  target.add(cell, order, bits, *known);
  return true;
}

/** Adds a straight cell whose rows are not its points. */
__attribute__((noinline)) bool addWrapped(int width, const int* rows, const int* points,
                                          Geometry geometry, const Materials& materials,
                                          size_t index, const Target& target) {
  const int bits = width == 4 ? target.wanted<4>(rows) : target.wanted<10>(rows);
  if (bits == 0) return true;
  double placed[30];
  if (geometry.shapes) {
    geometry.shapes->place(points, geometry.xyz, placed);
    placeMiddles(placed);
  }
  return withGradients(width, geometry.shapes ? kInOrder : points,
                       geometry.shapes ? placed : geometry.xyz, [&](const auto& g) {
                         withStiffness(g, materials, index, [&](const auto& stiffness) {
                           for (int a = 0; a < width; a++) {
                             const int first = target.rowStart[rows[a]],
                                       length = target.rowStart[rows[a] + 1] - first;
                             for (int b = 0; b < width && (bits >> a & 1); b++) {
                               if (rows[b] > rows[a]) continue;
                               stiffness.block(a, b).addTo(target.block(
                                   first + countBelow(target.columns + first, length, rows[b])));
                             }
                           }
                         });
                       });
}

/** Adds eight linear cells at once, if they are a straight split of one material. */
inline bool addSiblings(const int* cells, Geometry geometry, const Splits& splits,
                        const Materials& materials, size_t first, const Target target) {
  Siblings siblings;
  if (!siblings.read(cells) || siblings.below(target.rows) != Siblings::kAll) return false;
  int differences = 0;
  for (int k = 1; materials.index != nullptr && k < kGroup; k++) {
    differences |= materials.index[first + k] ^ materials.index[first];
  }
  if (differences != 0) return false;
  const int* points = siblings.points;
  int wanted = siblings.below(target.to) & ~siblings.below(target.from);
  for (int left = target.allFlagged ? 0 : wanted; left != 0; left &= left - 1) {
    wanted ^= target.flags[points[__builtin_ctz(left)]] != 0 ? 0 : left & -left;
  }
  if (wanted == 0) return true;
  const ScaledLaw law(materials, first);
  const SplitStiffness* split =
      splits.of(siblings, geometry.xyz, *geometry.shapes, law.kind, materials, first);
  for (; split != nullptr && wanted != 0; wanted &= wanted - 1) {
    const int a = __builtin_ctz(wanted), start = target.rowStart[points[a]];
    const int length = target.rowStart[points[a] + 1] - 1 - start;
    const SortedRow columns(target.columns + start, length);
    double* values = target.block(start);
    auto add = [&](int b, size_t place) {
      Block3::of(split->blocks[split->blockOf[a][b]]).times(law.factor).addTo(values + 9 * place);
    };
    add(a, length);
    for (int lower = siblings.lowerNeighbours(a); lower != 0; lower &= lower - 1) {
      add(__builtin_ctz(lower), columns.placeOf(points[__builtin_ctz(lower)]));
    }
  }
  return split != nullptr;
}

}  // namespace

int stiffnessShapeValues() {
  return Shapes::kValues + std::max(Splits::kValues, VoxelCells::kValues);
}

int stiffnessAssemble(int width, const int* cells, const int* points, int cellCount,
                      const int* groups, int fromGroup, int toGroup, const double* xyz,
                      double* shapes, double resolution, bool voxels, const int* index,
                      const double* table, int stride, double leastShare, int rows,
                      const uint8_t* flags, int from, int to, const int* rowStart,
                      const int* columns, double* values, int firstEntry) {
  const bool all = std::memchr(flags + from, 0, to - from) == nullptr;
  const Target target{rows, flags, from, to, rowStart, columns, values, firstEntry, all};
  for (int row = from, end; row < to; row = end) {
    end = all ? to : row + 1;
    if (flags[row]) std::fill(target.block(rowStart[row]), target.block(rowStart[end]), 0);
  }
  const Materials materials{index, table, stride, leastShare};
  const Shapes known(shapes, resolution);
  const Geometry geometry{xyz, shapes != nullptr ? &known : nullptr};
  auto add = [&](size_t cell) {
    const int* own = cells + width * cell;
    if (points != nullptr && !std::equal(own, own + width, points + width * cell)) {
      return addWrapped(width, own, points + width * cell, geometry, materials, cell, target);
    }
    if (voxels) {
      const VoxelCells alike{shapes + Shapes::kValues};
      return width == 4 ? addOfVoxel<4>(own, geometry, alike, materials, cell, target)
                        : addOfVoxel<10>(own, geometry, alike, materials, cell, target);
    }
    return width == 4 ? addLinear(own, geometry, materials, cell, target)
                      : addQuadratic(own, geometry, materials, cell, target);
  };
  int flat = -1;
  GroupedCells{groups, fromGroup, toGroup, cellCount}.forEach(
      [&](size_t cell) {
        if (!add(cell) && flat < 0) flat = int(cell);
      },
      [&](size_t first) {
        return width == 4 && shapes != nullptr && points == nullptr && !voxels &&
               addSiblings(cells + 4 * first, geometry, Splits(shapes + Shapes::kValues), materials,
                           first, target);
      });
  return flat;
}

void stiffnessDropFixed(const uint8_t* fixed, const uint8_t* flags, int from, int to,
                        const int* rowStart, const int* columns, double* values, int firstEntry) {
  uint8_t any = 0;
  for (int k = rowStart[from], end = rowStart[to]; k < end; k++) any |= fixed[columns[k]];
  for (int row = from; any != 0 && row < to; row++) {
    for (size_t k = rowStart[row]; flags[row] && k < size_t(rowStart[row + 1]); k++) {
      const int rowBits = fixed[row], columnBits = fixed[columns[k]];
      for (int i = 0; (rowBits | columnBits) != 0 && i < 9; i++) {
        if ((rowBits >> (i / 3) | columnBits >> (i % 3)) & 1) values[9 * (k - firstEntry) + i] = 0;
      }
    }
  }
}

}  // namespace twoscale
