// Several linear cells at once, one in each lane of a vector register.
#pragma once

#include <algorithm>
#include <cmath>

#include "quad.hpp"

namespace twoscale {

#if defined(__AVX512F__)
constexpr int kLanes = 8;
#else
constexpr int kLanes = 4;
#endif
typedef double Lanes __attribute__((vector_size(8 * kLanes)));
typedef long long LaneOrder __attribute__((vector_size(8 * kLanes)));

inline Lanes loadLanes(const double* values) {
  Lanes lanes;
  std::memcpy(&lanes, values, sizeof lanes);
  return lanes;
}

inline void storeLanes(double* values, Lanes lanes) { std::memcpy(values, &lanes, sizeof lanes); }

inline Lanes roots(Lanes squares) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_pd(0xFF, squares);
#else
  for (int lane = 0; lane < kLanes; lane++) squares[lane] = std::sqrt(squares[lane]);
  return squares;
#endif
}

inline double sumOfLanes(Lanes lanes) {
  double sum = 0;
  for (int lane = 0; lane < kLanes; lane++) sum += lanes[lane];
  return sum;
}

/** Reads 3 or 4 values from the address that each lane has, into one register for each value. */
template <int kCount, class F>
__attribute__((always_inline)) inline void transpose(F addressOf, Lanes* values) {
  auto read = [&](int lane) {
    return kCount == 4 ? loadQuad(addressOf(lane)) : loadPoint(addressOf(lane));
  };
  Lanes rows[4];
#if defined(__AVX512F__)
#pragma GCC unroll 4
  for (int k = 0; k < 4; k++) {
    rows[k] = _mm512_maskz_insertf64x4(0xFF, _mm512_castpd256_pd512(read(k)), read(k + 4), 1);
  }
  const LaneOrder even{0, 8, 2, 10, 4, 12, 6, 14}, low{0, 1, 8, 9, 4, 5, 12, 13};
#else
#pragma GCC unroll 4
  for (int k = 0; k < 4; k++) rows[k] = read(k);
  const LaneOrder even{0, 4, 2, 6}, low{0, 1, 4, 5};
#endif
  const Lanes pairs[4] = {
      __builtin_shuffle(rows[0], rows[1], even), __builtin_shuffle(rows[0], rows[1], even + 1),
      __builtin_shuffle(rows[2], rows[3], even), __builtin_shuffle(rows[2], rows[3], even + 1)};
#pragma GCC unroll 4
  for (int k = 0; k < kCount; k++) {
    values[k] = __builtin_shuffle(pairs[k % 2], pairs[2 + k % 2], low + (k & 2));
  }
}

/** A vector in each lane. */
struct Triples {
  Lanes of[3];

  Triples operator+(const Triples& b) const {
    return {{of[0] + b.of[0], of[1] + b.of[1], of[2] + b.of[2]}};
  }
  Triples operator-(const Triples& b) const {
    return {{of[0] - b.of[0], of[1] - b.of[1], of[2] - b.of[2]}};
  }
  template <class Factor>
  Triples operator*(Factor by) const {
    return {{by * of[0], by * of[1], by * of[2]}};
  }
  Lanes dot(const Triples& b) const { return of[0] * b.of[0] + of[1] * b.of[1] + of[2] * b.of[2]; }
  Triples cross(const Triples& b) const {
    return {{of[1] * b.of[2] - of[2] * b.of[1], of[2] * b.of[0] - of[0] * b.of[2],
             of[0] * b.of[1] - of[1] * b.of[0]}};
  }
};

/** Consecutive cells of four points. Lanes beyond the `count` repeat the last. */
struct CellLanes {
  const int* points;
  size_t first;
  int count;

  size_t cell(int lane) const { return first + std::min(lane, count - 1); }

  /** The three values that a field has at one corner. */
  __attribute__((always_inline)) Triples at(const double* field, int corner) const {
    Triples values;
    transpose<3>([&](int lane) { return field + size_t(3) * points[4 * lane + corner]; },
                 values.of);
    return values;
  }

  /** Zero in the lanes that repeat. */
  Lanes once(Lanes values) const {
    for (int lane = count; lane < kLanes; lane++) values[lane] = 0;
    return values;
  }

  /** Writes the lanes that have a cell of their own. */
  template <class T>
  void store(T* to, Lanes values) const {
    typedef T Converted __attribute__((vector_size(sizeof(T) * kLanes)));
    const Converted converted = __builtin_convertvector(values, Converted);
    if (count == kLanes) {
      std::memcpy(to, &converted, sizeof converted);
    } else {
      for (int lane = 0; lane < count; lane++) to[lane] = converted[lane];
    }
  }
};

/** Visits a range of cells, a register's worth at a time. */
template <class F>
inline void forCellLanes(const int* cells, size_t from, size_t to, F visit) {
  int padded[4 * kLanes];
  for (size_t first = from; first < to; first += kLanes) {
    CellLanes lanes{cells + 4 * first, first, int(std::min<size_t>(kLanes, to - first))};
    if (lanes.count < kLanes) {
      for (int k = 0; k < 4 * kLanes; k++) padded[k] = cells[4 * lanes.cell(k / 4) + k % 4];
      lanes.points = padded;
    }
    visit(lanes);
  }
}

}  // namespace twoscale
