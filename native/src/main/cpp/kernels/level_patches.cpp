#include "level_patches.h"

#include "cholesky/patch_factor.h"
#include "common/level.hpp"

namespace twoscale {
namespace {

template <class T, class R, class Out>
void getResidual(const CycleLevel<T>& level, const R& rows, const int* nodes, int count,
                 bool afresh, Out* values) {
  const Quad<T>* x = level.x.data();
  for (int i = 0; i < count; i++) {
    const int row = nodes[i];
    if (!afresh) {
      storeTriple(values + 3 * i, level.work[row]);
      continue;
    }
    Quad<T> sum =
        rows.gather(rows.start[row], rows.start[row + 1] - 1, x) + rows.diagonalTimes(row, x[row]);
    for (int k = level.upperStart[row], end = level.upperStart[row + 1]; k < end; k++) {
      const UpperEntry entry = level.upper[k];
      sum += transposedTimes(rows.values + size_t(9) * entry.block, x[entry.row]);
    }
    storeTriple(values + 3 * i, level.rhs[row] - sum);
  }
}

template <class T, class R, class In>
void addCorrection(CycleLevel<T>& level, const R& rows, const int* nodes, int count,
                   bool keepResidual, const In* values) {
  Quad<T>* residual = level.work.data();
  for (int i = 0; i < count; i++) {
    const int row = nodes[i];
    const Quad<T> step = loadTriple<T>(values + 3 * i);
    level.x[row] += step;
    if (!keepResidual) continue;
    rows.scatter(rows.start[row], rows.start[row + 1] - 1, -step, residual);
    residual[row] -= rows.diagonalTimes(row, step);
    for (int k = level.upperStart[row], end = level.upperStart[row + 1]; k < end; k++) {
      const UpperEntry entry = level.upper[k];
      BlockSum<T> product;
      product.add(rows.values + size_t(9) * entry.block, step);
      residual[entry.row] -= product.total();
    }
  }
}

template <class T>
void listWholeRows(CycleLevel<T>& level, const int* start, const int* columns, const int* blocks,
                   const uint8_t* wanted) {
  // No earlier row has a wanted column, and the border's rows come last.
  const int first =
      std::find_if(wanted, wanted + level.size, [](uint8_t flag) { return flag; }) - wanted;
  auto forEachEntry = [&](auto visit) {
    for (int row = first; row < level.size; row++) {
      for (int k = start[row]; k < start[row + 1] - 1; k++) {
        if (wanted[columns[k]]) visit(columns[k], UpperEntry{row, int(blockOf(blocks, k))});
      }
    }
  };
  Buffer<int> next(level.size + 2);
  forEachEntry([&](int column, UpperEntry) { next[column + 2]++; });
  for (int row = first; row < level.size; row++) next[row + 2] += next[row + 1];
  level.upper = Buffer<UpperEntry>(next[level.size + 1]);
  forEachEntry([&](int column, UpperEntry entry) { level.upper[next[column + 1]++] = entry; });
  level.upperStart = std::move(next);
}

}  // namespace

bool levelListWholeRows(int64_t level, const int* start, const int* columns, const int* blocks,
                        const uint8_t* wanted) {
  return withLevel(level, [&](auto& typed) {
    return fits([&] { listWholeRows(typed, start, columns, blocks, wanted); });
  });
}

void sweepPatches(int64_t level, const int* start, const int* columns, const int* blocks,
                  const double* values, const int* patchStart, const int* patchNodes,
                  const int64_t* factors, bool ascending, int from, int to) {
  withLevelRows(level, start, columns, blocks, values, 0, [&](auto& typed, const auto rows) {
    std::vector<RealOf<decltype(typed)>> local;
    for (int k = from; k < to; k++) {
      const int patch = ascending ? k : from + to - 1 - k;
      const int* nodes = patchNodes + patchStart[patch];
      const int count = patchStart[patch + 1] - patchStart[patch];
      local.resize(std::max(local.size(), size_t(3) * count));
      getResidual(typed, rows, nodes, count, !ascending, local.data());
      const int next = k + 1 == to ? patch : ascending ? patch + 1 : patch - 1;
      solvePatch(patchFactor(factors[patch]), local.data(), patchFactor(factors[next]));
      addCorrection(typed, rows, nodes, count, ascending, local.data());
    }
  });
}

void levelGetResidual(int64_t level, const int* start, const int* columns, const int* blocks,
                      const double* values, const int* nodes, int from, int to, bool afresh,
                      double* residual) {
  withLevelRows(level, start, columns, blocks, values, 0, [&](auto& typed, const auto rows) {
    getResidual(typed, rows, nodes + from, to - from, afresh, residual + 3 * size_t(from));
  });
}

void levelAddCorrection(int64_t level, const int* start, const int* columns, const int* blocks,
                        const double* values, const int* nodes, int count, bool keepResidual,
                        const double* correction) {
  withLevelRows(level, start, columns, blocks, values, 0, [&](auto& typed, const auto rows) {
    addCorrection(typed, rows, nodes, count, keepResidual, correction);
  });
}

}  // namespace twoscale
