#include "level_setup.h"

#include "common/level.hpp"

namespace twoscale {
namespace {

/** Inverts a symmetric block on its components whose diagonal is not zero. */
template <class T>
void invert(const double* block, T* inverse) {
  double scale = std::max({block[0], block[4], block[8]});
  scale = scale > 0 ? 1 / scale : 1;
  double active[3], m[9];
  for (int i = 0; i < 9; i++) m[i] = scale * block[i];
  for (int c = 0; c < 3; c++) {
    active[c] = m[4 * c] > 0;
    if (active[c] == 0) m[4 * c] = 1;
  }
  double xx = m[4] * m[8] - m[7] * m[7], xy = m[6] * m[7] - m[3] * m[8];
  double xz = m[3] * m[7] - m[4] * m[6], yy = m[0] * m[8] - m[6] * m[6];
  double yz = m[3] * m[6] - m[0] * m[7], zz = m[0] * m[4] - m[3] * m[3];
  double factor = scale / (m[0] * xx + m[3] * xy + m[6] * xz);
  const double cofactors[9] = {xx, xy, xz, xy, yy, yz, xz, yz, zz};
  for (int i = 0; i < 9; i++) inverse[i] = T(factor * cofactors[i] * active[i / 3] * active[i % 3]);
}

}  // namespace

int64_t levelCreate(int rows, int firstShared, int blockCount, bool single) {
  AnyLevel* level = nullptr;
  fits([&] {
    if (single) {
      level = new CycleLevel<float>(rows, firstShared, blockCount);
    } else {
      level = new CycleLevel<double>(rows, firstShared, blockCount);
    }
  });
  return reinterpret_cast<int64_t>(level);
}

void levelFree(int64_t level) { delete reinterpret_cast<AnyLevel*>(level); }

void levelLoadBlocks(int64_t level, const double* values, int from, int to) {
  withLevel(level, [&](auto& typed) {
    std::copy(values + size_t(9) * from, values + size_t(9) * to, &typed.values[size_t(9) * from]);
  });
}

void levelLoadDiagonals(int64_t level, const int* rowStart, const int* blocks, const double* values,
                        int from, int to, uint8_t* marks) {
  withLevel(level, [&](auto& typed) {
    for (int row = from; row < to; row++) {
      const size_t block = blockOf(blocks, rowStart[row + 1] - 1);
      if (!typed.single || blocks == nullptr) {
        invert(values + 9 * block, &typed.values[9 * (typed.single ? block : row)]);
      } else if (marks[block] == 0) {
        marks[block] = 1;
      }
    }
  });
}

void levelInvert(int64_t level, const double* values, const uint8_t* marks, int from, int to) {
  withLevel(level, [&](auto& typed) {
    for (size_t block = from; block < size_t(to); block++) {
      if (marks[block]) invert(values + 9 * block, &typed.values[9 * block]);
    }
  });
}

bool levelLoadProlongation(int64_t level, int coarseRows, const int* rowStart, const int* columns,
                           const float* weights) {
  return withLevel(level, [&](auto& typed) {
    return fits([&] { typed.fromCoarser = {typed.size, coarseRows, rowStart, columns, weights}; });
  });
}

}  // namespace twoscale
