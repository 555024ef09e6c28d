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
        insert(slots_[row - window.from].entries, row, columns, (1 << count) - 1, overflow);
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
          if (!siblings.read(window.cells + 4 * first) || siblings.below(rows_) != Siblings::kAll) {
            return false;
          }
          int wanted = siblings.below(window.to) & ~siblings.below(window.from);
          for (; wanted != 0; wanted &= wanted - 1) {
            const int a = __builtin_ctz(wanted), row = siblings.points[a];
            insertOfSixteen(slots_[row - window.from].entries, row, siblings.points,
                            siblings.lowerNeighbours(a), overflow);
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
    found_.resize(std::max(found_.size(), (Slots::kRoom + 1) * slots_.size() + overflow.size()));
    int* next = found_.data();
    for (int row = window.from; row < window.to; row++) {
      const int* entries = slots_[row - window.from].entries;
      int* const first = next;
      writeSorted(entries, first);
      next += entries[Slots::kRoom];
      for (; extra != overflow.end() && *extra >> 32 == row; ++extra) *next++ = int(*extra);
      if (next > first + Slots::kRoom) std::sort(first, next);
      *next++ = row;
      rowLengths[row + 1] = int(next - first);
    }
    keep(next - found_.data());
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
    keep(found_.size());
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

  /** Inserts the columns whose bit is set. */
  static void insert(int* entries, int row, const int* columns, int chosen,
                     std::vector<int64_t>& overflow) {
    int missing = 0;
    for (; chosen != 0; chosen &= chosen - 1) {
      const bool found = amongFirstFifteen(entries, columns[__builtin_ctz(chosen)] + 1);
      missing |= found ? 0 : chosen & -chosen;
    }
    int size = entries[Slots::kRoom];
    for (; missing != 0; missing &= missing - 1) {
      const int column = columns[__builtin_ctz(missing)];
      if (size < Slots::kRoom) {
        entries[size++] = column + 1;
      } else {
        overflow.push_back(int64_t(row) << 32 | column);
      }
    }
    entries[Slots::kRoom] = size;
  }

  /** The same where sixteen columns can be read, without a branch that goes both ways. */
  static void insertOfSixteen(int* entries, int row, const int* columns, int chosen,
                              std::vector<int64_t>& overflow) {
#if defined(__AVX512F__)
    const int size = entries[Slots::kRoom];
    if (size <= 8) {
      const __m512i wanted = _mm512_add_epi32(_mm512_loadu_si512(columns), _mm512_set1_epi32(1));
      __mmask16 missing = chosen;
      for (int k = 0; k < 8; k++) {
        missing = _mm512_mask_cmpneq_epi32_mask(missing, wanted, _mm512_set1_epi32(entries[k]));
      }
      // A point of a split has at most seven neighbours in it, so they all fit.
      const __m512i longer = _mm512_mask_expand_epi32(_mm512_load_si512(entries), 0xFFFF << size,
                                                      _mm512_maskz_compress_epi32(missing, wanted));
      _mm512_store_si512(entries, _mm512_mask_set1_epi32(longer, 1 << Slots::kRoom,
                                                         size + __builtin_popcount(missing)));
      return;
    }
#endif
    insert(entries, row, columns, chosen, overflow);
  }

  /** Writes a row's columns in ascending order, and up to one value after them. */
  static void writeSorted(const int* entries, int* sorted) {
    typedef unsigned Sixteen __attribute__((vector_size(64)));
    Sixteen columns, places{};
    std::memcpy(&columns, entries, sizeof columns);
    // An empty slot becomes the largest of all.
    columns -= 1;
    auto sort = [&](int count) {
      for (int k = 0; k < count; k++) places -= Sixteen(unsigned(entries[k] - 1) < columns);
      for (int k = 0; k < count; k++) sorted[places[k]] = entries[k] - 1;
    };
    entries[Slots::kRoom] <= 8 ? sort(8) : sort(Slots::kRoom);
  }

  /** Appends the window's columns to those before. */
  void keep(size_t length) {
    for (size_t done = 0; done < length;) {
      if (kept_ % kPage == 0) pages_.emplace_back(kPage);
      const size_t count = std::min(length - done, kPage - kept_ % kPage);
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
      auto lower = [&](int length) {
        for (int k = 0; k < length; k++) beyond = std::min(beyond, points[k] - least);
      };
      size == 4 * kGroup ? lower(4 * kGroup) : lower(size);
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
