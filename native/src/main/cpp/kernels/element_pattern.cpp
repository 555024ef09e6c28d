#include "element_pattern.h"

#include <algorithm>
#include <vector>

#include "common/buffer.hpp"
#include "common/corners.hpp"
#include "common/groups.hpp"
#include "common/split.hpp"

namespace twoscale {
namespace {

/** A row's first columns, each plus one, in one cache line; the last entry counts them. */
struct alignas(64) Slots {
  static constexpr int kRoom = 15;
  int entries[kRoom + 1];
};

/** What is to be collected. */
struct Window {
  int width;
  const int* cells;
  GroupedCells chosen;
  const int64_t *pairs, *endPairs;
  int from, to;
};

class Pattern {
 public:
  explicit Pattern(int rows) : rows_(rows) {}

  /** For cells of four points, whose rows are short: each cell adds its edges to its rows. */
  void collectNarrow(const Window& window, int* rowLengths) {
    slots_.assign(window.to - window.from, Slots{});
    std::vector<int64_t> overflow;
    auto add = [&](int row, const int* columns, int count) {
      if (row >= window.from && row < window.to) {
        insert(slots_[row - window.from].entries, row, columns, count, overflow);
      }
    };
    window.chosen.forEach(
        [&](size_t cell) {
          const SortedCorners corners(window.cells + 4 * cell);
          const int* n = corners.nodes;
          if (n[3] >= rows_ || n[3] < window.from || n[1] >= window.to) return;
          if (n[0] == n[1] || n[1] == n[2] || n[2] == n[3]) {
            // A periodic grid that is one voxel thick has the same row at both ends of an edge.
            for (int k = 0; k < 16; k++) {
              if (n[k % 4] < n[k / 4]) add(n[k / 4], n + k % 4, 1);
            }
            return;
          }
          add(n[1], n, 1);
          add(n[2], n, 2);
          add(n[3], n, 3);
        },
        [&](size_t first) {
          Siblings siblings;
          const int* points = siblings.points;
          if (!siblings.read(window.cells + 4 * first) ||
              *std::max_element(points, points + 10) >= rows_)
            return false;
#pragma GCC unroll 10
          for (int a = 0; a < 10; a++) {
            if (points[a] < window.from || points[a] >= window.to) continue;
            int columns[10], count = 0;
#pragma GCC unroll 10
            for (int b = 0; b < 10; b++) {
              columns[count] = points[b];
              count += siblings.neighbours(a) >> b & (points[b] < points[a]);
            }
            add(points[a], columns, count);
          }
          return true;
        });
    for (const int64_t* pair = window.pairs; pair < window.endPairs; pair++) {
      const int column = int(*pair);
      add(int(*pair >> 32), &column, 1);
    }
    std::sort(overflow.begin(), overflow.end());
    overflow.erase(std::unique(overflow.begin(), overflow.end()), overflow.end());
    auto extra = overflow.begin();
    found_.clear();
    for (int row = window.from; row < window.to; row++) {
      const int* entries = slots_[row - window.from].entries;
      const int size = entries[Slots::kRoom];
      const size_t first = found_.size();
      found_.resize(first + size);
      for (int k = 0; k < size; k++)
        found_[first + countBelow(entries, size, entries[k])] = entries[k] - 1;
      for (; extra != overflow.end() && *extra >> 32 == row; ++extra) found_.push_back(int(*extra));
      if (found_.size() > first + size) std::sort(found_.begin() + first, found_.end());
      found_.push_back(row);
      rowLengths[row + 1] = int(found_.size() - first);
    }
    keep();
  }

  /** For wider cells: each row visits the cells and pairs that have it. */
  void collectWide(const Window& window, int* rowLengths) {
    const int width = window.width, from = window.from, to = window.to;
    auto forEachEntry = [&](auto visit) {
      window.chosen.forEach([&](size_t cell) {
        const int* points = window.cells + width * cell;
        if (*std::max_element(points, points + width) >= rows_) return;
        for (int k = 0; k < width; k++) {
          if (points[k] >= from && points[k] < to) visit(points[k] - from, int(cell));
        }
      });
    };
    std::vector<size_t> start(to - from + 2);
    forEachEntry([&](int row, int) { start[row + 2]++; });
    for (size_t row = 2; row < start.size(); row++) start[row] += start[row - 1];
    std::vector<int> lists(start.back());
    forEachEntry([&](int row, int cell) { lists[start[row + 1]++] = cell; });

    if (seenIn_.data() == nullptr) {
      seenIn_ = Buffer<int>(rows_);
      columns_ = Buffer<int>(rows_ + 1);
    }
    int *const seenIn = seenIn_.data(), *const columns = columns_.data();
    const int64_t* pair = window.pairs;
    found_.clear();
    for (int row = from; row < to; row++) {
      int count = 0;
      auto add = [&](int column) {
        columns[count] = column;
        count += (column < row) & (seenIn[column] != row);
        seenIn[column] = row;
      };
      for (size_t k = start[row - from]; k < start[row - from + 1]; k++) {
        for (int i = 0; i < width; i++) add(window.cells[size_t(width) * lists[k] + i]);
      }
      for (; pair < window.endPairs && *pair >> 32 == row; pair++) add(int(*pair));
      found_.resize(found_.size() + count + 1, row);
      copySorted(columns, count, &found_.back() - count);
      rowLengths[row + 1] = count + 1;
    }
    keep();
  }

  void write(int* columns) {
    for (size_t page = 0; page < pages_.size(); page++) {
      std::copy_n(pages_[page].data(), std::min(kPage, kept_ - page * kPage),
                  columns + page * kPage);
      pages_[page] = Buffer<int>();
    }
  }

 private:
  static constexpr size_t kPage = 1 << 22;

  static void insert(int* entries, int row, const int* columns, int count,
                     std::vector<int64_t>& overflow) {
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
        overflow.push_back(int64_t(row) << 32 | columns[k]);
      }
    }
    entries[Slots::kRoom] = size;
  }

  /** Appends the window's columns to those before. */
  void keep() {
    for (size_t done = 0; done < found_.size();) {
      if (kept_ % kPage == 0) pages_.emplace_back(kPage);
      const size_t count = std::min(found_.size() - done, kPage - kept_ % kPage);
      std::copy_n(&found_[done], count, &pages_.back()[kept_ % kPage]);
      done += count;
      kept_ += count;
    }
  }

  int rows_;
  std::vector<Slots> slots_;
  Buffer<int> seenIn_, columns_;
  std::vector<int> found_;
  std::vector<Buffer<int>> pages_;
  size_t kept_ = 0;
};

Pattern& patternAt(int64_t handle) { return *reinterpret_cast<Pattern*>(handle); }

}  // namespace

void patternWindows(int width, const int* cells, int cellCount, int rows, int shift, int from,
                    int to, int* start, int* windows) {
  for (size_t group = from; group < size_t(to); group++) {
    const int* points = cells + kGroup * group * width;
    const int size = width * std::min<int>(kGroup, cellCount - kGroup * group);
    int count = 0;
    for (unsigned least = 0; least < unsigned(rows);) {
      unsigned beyond = ~0u;
      for (int k = 0; k < size; k++) beyond = std::min(beyond, points[k] - least);
      if (beyond >= rows - least) break;
      const int window = (least + beyond) >> shift;
      if (windows != nullptr) windows[start[group] + count] = window;
      count++;
      least = (window + 1u) << shift;
    }
    if (windows == nullptr) start[group + 1] = count;
  }
}

int64_t patternCreate(int rows) {
  return reinterpret_cast<int64_t>(new (std::nothrow) Pattern(rows));
}

bool patternCollect(int64_t pattern, int width, const int* cells, int cellCount, const int* groups,
                    int fromGroup, int toGroup, const int64_t* pairs, int pairCount, int from,
                    int to, int* rowLengths) {
  const Window window{width,
                      cells,
                      {groups, fromGroup, toGroup, cellCount},
                      std::lower_bound(pairs, pairs + pairCount, int64_t(from) << 32),
                      std::lower_bound(pairs, pairs + pairCount, int64_t(to) << 32),
                      from,
                      to};
  return fits([&] {
    width == 4 ? patternAt(pattern).collectNarrow(window, rowLengths)
               : patternAt(pattern).collectWide(window, rowLengths);
  });
}

void patternWrite(int64_t pattern, int* columns, int firstEntry) {
  patternAt(pattern).write(columns + firstEntry);
}

void patternFree(int64_t pattern) { delete reinterpret_cast<Pattern*>(pattern); }

}  // namespace twoscale
