#include "block_table.h"

#include "common/block_table.hpp"

namespace twoscale {
namespace {

BlockTable& tableAt(int64_t handle) { return *reinterpret_cast<BlockTable*>(handle); }

}  // namespace

int64_t tableCreate() {
  BlockTable* table = nullptr;
  fits([&] { table = new BlockTable(true); });
  return reinterpret_cast<int64_t>(table);
}

int tableAddRows(int64_t handle, const int* rowStart, const uint8_t* flags, int from, int to,
                 const double* values, int* blocks) {
  BlockTable& table = tableAt(handle);
  const bool done = fits([&] {
    for (int row = from; row < to; row++) {
      for (int k = rowStart[row], end = rowStart[row + 1]; flags[row] && k < end; k++) {
        const int block = table.add(values + size_t(9) * (k - rowStart[from]), k + 1 == end);
        if (blocks != nullptr) blocks[k] = ~block;
      }
    }
  });
  return done ? table.count() : -1;
}

void tableMarkKept(const int* blocks, int from, int to, int* marks) {
  for (int k = from; k < to; k++) {
    if (blocks[k] >= 0 && marks[blocks[k]] == 0) marks[blocks[k]] = 1;
  }
}

int tableNumberKept(int* marks, int count) {
  int kept = 0;
  for (int block = 0; block < count; block++) marks[block] = marks[block] != 0 ? kept++ : -1;
  return kept;
}

void tableKeep(const int* newIndex, int count, const double* before, double* values) {
  for (int block = 0, end; block < count; block = end) {
    for (end = block + 1; end < count && (newIndex[end] < 0) == (newIndex[block] < 0);) end++;
    if (newIndex[block] < 0) continue;
    std::memmove(values + size_t(9) * newIndex[block], before + size_t(9) * block,
                 size_t(end - block) * 9 * sizeof(double));
  }
}

void tableMove(int64_t handle, int firstBlock, const int* newIndex, int from, int to, int* blocks,
               double* values) {
  tableAt(handle).moveTo(values + size_t(9) * firstBlock);
  for (int k = from; k < to; k++) {
    blocks[k] = blocks[k] < 0 ? firstBlock + ~blocks[k] : newIndex[blocks[k]];
  }
}

void tableFree(int64_t table) { delete reinterpret_cast<BlockTable*>(table); }

}  // namespace twoscale
