#include "parcels.h"

#include <algorithm>
#include <cstring>
#include <utility>
#include <vector>

#include "common/buffer.hpp"
#include "common/rows.hpp"

namespace twoscale {
namespace {

constexpr int kWordsPerBlock = 10;

template <class F>
void forEachBlock(const int64_t* words, int count, const int* nodes, F visit) {
  for (int k = 0; k < count; k++, words += kWordsPerBlock) {
    visit(nodes[words[0] >> 32], nodes[int(words[0])], words + 1);
  }
}

}  // namespace

int parcelCountBlocks(const int* start, const int* columns, const int* nodes, int count,
                      const int* place) {
  int found = 0;
  for (int i = 0; i < count; i++) {
    for (int k = start[nodes[i]]; k < start[nodes[i] + 1]; k++) found += place[columns[k]] >= 0;
  }
  return found;
}

void parcelWriteBlocks(const int* start, const int* columns, const int* blocks,
                       const double* values, const int* nodes, int count, const int* place,
                       int64_t* words, int first) {
  words += first;
  for (int i = 0; i < count; i++) {
    for (int k = start[nodes[i]]; k < start[nodes[i] + 1]; k++) {
      if (place[columns[k]] < 0) continue;
      words[0] = int64_t{i} << 32 | place[columns[k]];
      std::memcpy(words + 1, values + 9 * blockOf(blocks, k), 9 * sizeof(double));
      words += kWordsPerBlock;
    }
  }
}

void parcelListColumns(const int64_t* words, int first, int count, const int* nodes, int* next,
                       int* columns) {
  forEachBlock(words + first, count, nodes, [&](int a, int b, const int64_t*) {
    if (columns == nullptr) {
      next[std::max(a, b) + 1]++;
    } else {
      columns[next[std::max(a, b)]++] = std::min(a, b);
    }
  });
}

void parcelAddBlocks(const int64_t* words, int first, int count, const int* nodes, const int* start,
                     const int* columns, double* values) {
  forEachBlock(words + first, count, nodes, [&](int a, int b, const int64_t* bits) {
    double block[9];
    std::memcpy(block, bits, sizeof block);
    const int row = std::max(a, b);
    const int* entry =
        std::lower_bound(columns + start[row], columns + start[row + 1], std::min(a, b));
    double* sum = values + 9 * (entry - columns);
    for (int i = 0; i < 9; i++) sum[i] += block[a >= b ? i : 3 * (i % 3) + i / 3];
  });
}

int parcelNumberKeys(int64_t* keys, int count, int* numbers) {
  std::vector<std::pair<int64_t, int>> sorted;
  if (!fits([&] { sorted.resize(count); })) return -1;
  for (int i = 0; i < count; i++) sorted[i] = {keys[i], i};
  std::sort(sorted.begin(), sorted.end());
  int distinct = 0;
  for (auto [key, i] : sorted) {
    if (distinct == 0 || keys[distinct - 1] != key) keys[distinct++] = key;
    numbers[i] = distinct - 1;
  }
  return distinct;
}

}  // namespace twoscale
