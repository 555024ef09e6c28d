// One level of the preconditioner's cycle: its matrix's blocks, and its three vectors.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "buffer.hpp"
#include "interpolation.hpp"
#include "rows.hpp"

namespace twoscale {

/** A block above the diagonal, by the row that has its transpose and its index among the blocks. */
struct UpperEntry {
  int row, block;
};

struct AnyLevel {
  bool single;
  virtual ~AnyLevel() = default;
};

template <class T>
struct CycleLevel : AnyLevel {
  using Real = T;

  int size;
  int firstShared;
  /**
   * In single precision, the blocks of the lower triangle, with the diagonal ones inverted. In
   * double, only each row's inverse, since Java has the blocks. It keeps the pattern in both.
   */
  Buffer<T> values;
  /** The rest of the whole rows, for the nodes in patches or on the border alone. */
  Buffer<int> upperStart;
  Buffer<UpperEntry> upper;
  Interpolation fromCoarser;
  Buffer<Quad<T>> rhs, x;
  /** The residual on the way down; the upper triangle times x on the way up. */
  Buffer<Quad<T>> work;

  CycleLevel(int rows, int sharedFrom, size_t blocks)
      : size(rows),
        firstShared(sharedFrom),
        values(9 * (sizeof(T) == sizeof(float) ? blocks : rows)),
        rhs(rows),
        x(rows),
        work(rows) {
    single = sizeof(T) == sizeof(float);
  }

  const T* blocks(const double* matrix) const {
    if constexpr (sizeof(T) == sizeof(float)) {
      return values.data();
    } else {
      return matrix;
    }
  }

  /** Given the row's diagonal block among the `blocks`. */
  const T* inverse(size_t row, const T* diagonal) const {
    return sizeof(T) == sizeof(float) ? diagonal : values.data() + 9 * row;
  }
};

/** Calls a generic function with the level behind a handle, in its own precision. */
template <class F>
static inline auto withLevel(int64_t handle, F function) {
  AnyLevel* level = reinterpret_cast<AnyLevel*>(handle);
  return level->single ? function(*static_cast<CycleLevel<float>*>(level))
                       : function(*static_cast<CycleLevel<double>*>(level));
}

template <class L>
using RealOf = typename std::remove_reference_t<L>::Real;

/** A level's lower triangle in its own precision, beside Java's blocks. */
template <class T, bool kShared>
struct LevelRows : Rows<T, kShared> {
  const double* exact;

  /** From Java's block, since a single-precision copy holds the inverse there. */
  Quad<T> diagonalTimes(int row, Quad<T> x) const {
    const size_t entry = this->start[row + 1] - 1;
    const double* d = exact + 9 * (kShared ? this->blocks[entry] : entry);
    return __builtin_convertvector(loadQuad(d), Quad<T>) * x[0] +
           __builtin_convertvector(loadQuad(d + 3), Quad<T>) * x[1] + loadTriple<T>(d + 6) * x[2];
  }
};

/** Calls a generic function with the level and its LevelRows. */
template <class F>
static inline void withLevelRows(int64_t handle, const int* start, const int* columns,
                                 const int* blocks, const double* values, int streamed, F use) {
  withLevel(handle, [&](auto& level) {
    withRows(
        start, columns, blocks, level.blocks(values),
        [&](auto rows) {
          use(level, LevelRows<RealOf<decltype(level)>, decltype(rows)::shared>{rows, values});
        },
        streamed);
  });
}

}  // namespace twoscale
