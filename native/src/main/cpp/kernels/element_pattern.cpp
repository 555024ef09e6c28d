#include "element_pattern.h"

#include <algorithm>
#include <memory>
#include <vector>

#include "common/buffer.hpp"
#include "common/corners.hpp"

namespace twoscale {
namespace {

/** A row's first columns, each plus one, in one cache line; the last entry counts them. */
struct alignas(64) Slots {
  static constexpr int kRoom = 15;
  int entries[kRoom + 1];
};

/** The columns below the diagonal of a range of rows. */
struct AnyPattern {
  virtual ~AnyPattern() = default;
  virtual void write(const int* rowStart, int* columns) const = 0;
};

/** For cells of four points, whose rows are short: each cell adds its edges to its rows. */
struct Pattern : AnyPattern {
  int from, to;
  Buffer<Slots> rows;
  /** Row and column of the entries that found no room. */
  std::vector<std::pair<int, int>> overflow;

  Pattern(int first, int end) : from(first), to(end), rows(end - first) {}

  void add(int row, const int* columns, int count) {
    if (row < from || row >= to) return;
    int* entries = rows[row - from].entries;
    int size = entries[Slots::kRoom];
    int missing = 0;
    for (int k = 0; k < count; k++) {
      missing |= int(!amongFirstFifteen(entries, columns[k] + 1)) << k;
    }
    if (missing == 0) return;
    for (int k = 0; k < count; k++) {
      if (size < Slots::kRoom) {
        // Written always and kept only if missing, which spares a branch.
        entries[size] = (missing >> k & 1) * (columns[k] + 1);
        size += missing >> k & 1;
      } else if (missing >> k & 1) {
        overflow.emplace_back(row, columns[k]);
      }
    }
    entries[Slots::kRoom] = size;
  }

  void collect(const int* cells, int cellCount, int rowCount, const int* pairs, int pairCount,
               int* rowLengths) {
    for (size_t cell = 0; cell < size_t(cellCount); cell++) {
      const SortedCorners corners(cells + 4 * cell);
      const int* n = corners.nodes;
      if (n[3] >= rowCount || n[3] < from || n[1] >= to) continue;
      add(n[1], n, 1);
      add(n[2], n, 2);
      add(n[3], n, 3);
    }
    for (int k = 0; k < pairCount; k++) {
      const int low = std::min(pairs[2 * k], pairs[2 * k + 1]);
      add(std::max(pairs[2 * k], pairs[2 * k + 1]), &low, 1);
    }
    std::sort(overflow.begin(), overflow.end());
    overflow.erase(std::unique(overflow.begin(), overflow.end()), overflow.end());
    for (int row = from; row < to; row++) {
      rowLengths[row + 1] = 1 + rows[row - from].entries[Slots::kRoom];
    }
    for (const auto& entry : overflow) rowLengths[entry.first + 1]++;
  }

  void write(const int* rowStart, int* columns) const override {
    auto extra = overflow.begin();
    for (int row = from; row < to; row++) {
      const int* entries = rows[row - from].entries;
      const int size = entries[Slots::kRoom];
      int* const first = columns + rowStart[row];
      for (int k = 0; k < size; k++) first[countBelow(entries, size, entries[k])] = entries[k] - 1;
      int* next = first + size;
      for (; extra != overflow.end() && extra->first == row; ++extra) *next++ = extra->second;
      if (next != first + size) std::sort(first, next);
      *next = row;
    }
  }
};

/** For wider cells: each row visits the cells and pairs that have it. */
struct WidePattern : AnyPattern {
  int from, to;
  std::vector<int> found;

  WidePattern(int first, int end) : from(first), to(end) {}

  void collect(int width, const int* cells, int cellCount, int rowCount, const int* pairs,
               int pairCount, int* rowLengths) {
    // A row's list has its cells, and the complement of each lower node that it is paired with.
    auto forEachEntry = [&](auto visit) {
      for (int cell = 0; cell < cellCount; cell++) {
        const int* points = cells + size_t(width) * cell;
        if (*std::max_element(points, points + width) >= rowCount) continue;
        for (int k = 0; k < width; k++) {
          if (points[k] >= from && points[k] < to) visit(points[k] - from, cell);
        }
      }
      for (int k = 0; k < pairCount; k++) {
        const auto [low, high] = std::minmax(pairs[2 * k], pairs[2 * k + 1]);
        if (high >= from && high < to) visit(high - from, ~low);
      }
    };
    std::vector<size_t> start(to - from + 2);
    forEachEntry([&](int row, int) { start[row + 2]++; });
    for (size_t row = 2; row < start.size(); row++) start[row] += start[row - 1];
    Buffer<int> lists(start.back());
    forEachEntry([&](int row, int entry) { lists[start[row + 1]++] = entry; });

    Buffer<int> seenIn(rowCount), columns(rowCount + 1);
    found.reserve(size_t(15) * (to - from));
    for (int row = from; row < to; row++) {
      int count = 0;
      auto add = [&](int column) {
        columns[count] = column;
        count += (column < row) & (seenIn[column] != row);
        seenIn[column] = row;
      };
      for (size_t k = start[row - from]; k < start[row - from + 1]; k++) {
        if (lists[k] < 0) add(~lists[k]);
        for (int i = 0; lists[k] >= 0 && i < width; i++) add(cells[size_t(width) * lists[k] + i]);
      }
      found.insert(found.end(), columns.data(), columns.data() + count);
      rowLengths[row + 1] = count + 1;
    }
  }

  void write(const int* rowStart, int* columns) const override {
    const int* entries = found.data();
    for (int row = from; row < to; row++) {
      const int size = rowStart[row + 1] - rowStart[row] - 1;
      copySorted(entries, size, columns + rowStart[row]);
      columns[rowStart[row] + size] = row;
      entries += size;
    }
  }
};

}  // namespace

int64_t patternCollect(int width, const int* cells, int cellCount, int rows, const int* pairs,
                       int pairCount, int from, int to, int* rowLengths) {
  try {
    if (width == 4) {
      auto pattern = std::make_unique<Pattern>(from, to);
      pattern->collect(cells, cellCount, rows, pairs, pairCount, rowLengths);
      return reinterpret_cast<int64_t>(static_cast<AnyPattern*>(pattern.release()));
    }
    auto pattern = std::make_unique<WidePattern>(from, to);
    pattern->collect(width, cells, cellCount, rows, pairs, pairCount, rowLengths);
    return reinterpret_cast<int64_t>(static_cast<AnyPattern*>(pattern.release()));
  } catch (const std::bad_alloc&) {
    return 0;
  }
}

void patternWrite(int64_t pattern, const int* rowStart, int* columns) {
  reinterpret_cast<AnyPattern*>(pattern)->write(rowStart, columns);
}

void patternFree(int64_t pattern) { delete reinterpret_cast<AnyPattern*>(pattern); }

}  // namespace twoscale
