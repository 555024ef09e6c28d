#include "level_sweeps.h"

#include "common/level.hpp"

namespace twoscale {
namespace {

/** How many blocks ahead a sweep fetches. */
constexpr size_t kAhead = 96;

/** How many children ahead a restriction fetches. */
constexpr int kChildrenAhead = 192;

template <bool fromZero, class T, class R>
void ascend(CycleLevel<T>& level, const R lower, int from, int to) {
  const Quad<T>* rhs = level.rhs.data();
  Quad<T>*x = level.x.data(), *work = level.work.data();
  for (int row = from, end = std::min(to, level.firstShared); row < end; row++) {
    const size_t first = lower.start[row], last = lower.start[row + 1] - 1;
    BlockSum<T> sum;
    for (size_t k = first; k < last; k++) {
      lower.fetch(k + kAhead);
      sum.add(lower.block(k), x[lower.columns[k]]);
    }
    const Quad<T> value =
        symmetricTimes(level.inverse(row, lower.block(last)),
                       (fromZero ? rhs[row] : rhs[row] - work[row]) - sum.total());
    const Quad<T> step = fromZero ? value : value - x[row];
    x[row] = value;
    work[row] = Quad<T>{};
    lower.scatter(first, last, -step, work);
  }
  for (int row = std::max(from, level.firstShared); row < to; row++) {
    if (fromZero) x[row] = work[row] = Quad<T>{};
    work[row] = rhs[row] - work[row] - lower.gather(lower.start[row], lower.start[row + 1] - 1, x) -
                lower.diagonalTimes(row, x[row]);
  }
}

template <class T, class R>
void descend(CycleLevel<T>& level, const R lower, int from, int to) {
  const Quad<T>* rhs = level.rhs.data();
  Quad<T>*x = level.x.data(), *work = level.work.data();
  const int firstShared = level.firstShared;
  for (int row = to - 1; row >= from; row--) {
    const size_t first = lower.start[row], last = lower.start[row + 1] - 1;
    if (row < firstShared) {
      // Going down, the columns' values too are met for the first time, at scattered places.
      const size_t back = first < 4 * kAhead ? 0 : kAhead;
      __builtin_prefetch(lower.columns + first - 4 * back);
      BlockSum<T> sum;
      for (size_t k = first; k < last; k++) {
        lower.fetch(k - back);
        __builtin_prefetch(x + lower.columns[k - back]);
        __builtin_prefetch(work + lower.columns[k - back]);
        sum.add(lower.block(k), x[lower.columns[k]]);
      }
      lower.fetch(last - back);
      x[row] =
          symmetricTimes(level.inverse(row, lower.block(last)), rhs[row] - sum.total() - work[row]);
    }
    lower.scatter(first, last, x[row], work);
  }
}

}  // namespace

void sweepAscending(int64_t level, const int* start, const int* columns, const int* blocks,
                    const double* values, int streamed, bool fromZero, int from, int to) {
  withLevelRows(level, start, columns, blocks, values, streamed, [&](auto& typed, auto lower) {
    fromZero ? ascend<true>(typed, lower, from, to) : ascend<false>(typed, lower, from, to);
  });
}

void sweepDescending(int64_t level, const int* start, const int* columns, const int* blocks,
                     const double* values, int streamed, int from, int to) {
  withLevelRows(level, start, columns, blocks, values, streamed,
                [&](auto& typed, auto lower) { descend(typed, lower, from, to); });
}

void levelRestrict(int64_t level, int64_t coarser, int from, int to) {
  withLevel(level, [&](auto& fine) {
    withLevel(coarser, [&](auto& coarse) {
      using T = RealOf<decltype(coarse)>;
      Quad<T>* rhs = coarse.rhs.data();
      const auto* residual = fine.work.data();
      const Interpolation& p = fine.fromCoarser;
      int fetched = p.meanStart[from];
      for (int row = from; row < to; row++) {
        // A node's children are scattered over the vector.
        for (const int end = std::min(p.meanStart[row] + kChildrenAhead, p.meanStart[to]);
             fetched < end; fetched++) {
          __builtin_prefetch(residual + (p.means[fetched] >> 1));
        }
        Quad<T> sum{};
        p.forEachChild(row, [&](int child, T weight) {
          sum += weight * __builtin_convertvector(residual[child], Quad<T>);
        });
        rhs[row] = sum;
      }
    });
  });
}

void levelProlong(int64_t level, int64_t coarser, int from, int to) {
  withLevel(level, [&](auto& fine) {
    using T = RealOf<decltype(fine)>;
    withLevel(coarser, [&](auto& coarse) {
      Quad<T>* x = fine.x.data();
      const auto* correction = coarse.x.data();
      for (int row = from; row < to; row++) {
        Quad<T> sum = x[row];
        fine.fromCoarser.forEachParent(row, [&](int parent, T weight) {
          sum += weight * __builtin_convertvector(correction[parent], Quad<T>);
        });
        x[row] = sum;
      }
    });
  });
  levelTurn(level, from, to);
}

void levelTurn(int64_t level, int from, int to) {
  withLevel(level, [&](auto& typed) {
    std::memset(&typed.work[from], 0, (to - from) * sizeof typed.work[0]);
  });
}

void levelSetRhs(int64_t level, const double* vector, double scale, int from, int to) {
  withLevel(level, [&](auto& typed) {
    using T = RealOf<decltype(typed)>;
    for (size_t row = from; row < size_t(to); row++) {
      typed.rhs[row] =
          __builtin_convertvector(scale * loadTriple<double>(vector + 3 * row), Quad<T>);
    }
  });
}

void levelClearRhs(int64_t level, const int* nodes, int count) {
  withLevel(level, [&](auto& typed) {
    for (int i = 0; i < count; i++) typed.rhs[nodes[i]] = Quad<RealOf<decltype(typed)>>{};
  });
}

void levelSumRhs(int64_t level, const int* nodes, int count, const double* values) {
  withLevel(level, [&](auto& typed) {
    using T = RealOf<decltype(typed)>;
    std::memset(typed.rhs.data(), 0, typed.size * sizeof typed.rhs[0]);
    for (size_t i = 0; i < size_t(count); i++) typed.rhs[nodes[i]] += loadTriple<T>(values + 3 * i);
  });
}

void levelClearCorrection(int64_t level) {
  withLevel(level, [&](auto& typed) {
    std::memset(typed.x.data(), 0, typed.size * sizeof typed.x[0]);
    std::memset(typed.work.data(), 0, typed.size * sizeof typed.x[0]);
  });
}

void levelGetRhs(int64_t level, double* vector) {
  withLevel(level, [&](auto& typed) {
    for (int row = 0; row < typed.size; row++) storeTriple(vector + 3 * row, typed.rhs[row]);
  });
}

void levelGetCorrection(int64_t level, double* vector) {
  withLevel(level, [&](auto& typed) {
    for (int row = 0; row < typed.size; row++) storeTriple(vector + 3 * row, typed.x[row]);
  });
}

void levelPickCorrection(int64_t level, const int* nodes, int count, double* values) {
  withLevel(level, [&](auto& typed) {
    for (size_t i = 0; i < size_t(count); i++) storeTriple(values + 3 * i, typed.x[nodes[i]]);
  });
}

void levelSetCorrection(int64_t level, const double* vector) {
  withLevel(level, [&](auto& typed) {
    using T = RealOf<decltype(typed)>;
    for (int row = 0; row < typed.size; row++) typed.x[row] = loadTriple<T>(vector + 3 * row);
  });
}

}  // namespace twoscale
