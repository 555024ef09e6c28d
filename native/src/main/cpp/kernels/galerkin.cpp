// With H the lower triangle of A and half its diagonal, Pᵀ·A·P is C + Cᵀ for C = Pᵀ·H·P. A row of C
// needs only stored rows of A, so threads compute C without meeting. A term above the diagonal
// waits for its column's row, which soon comes, since nodes are numbered for locality.
#include "galerkin.h"

#include <memory>
#include <vector>

#include "common/block_table.hpp"
#include "common/cell_lanes.hpp"
#include "common/corners.hpp"
#include "common/interpolation.hpp"
#include "common/rows.hpp"

namespace twoscale {
namespace {

/** A block of the lower triangle, in a list of those that wait for the same row. */
struct Term {
  double block[9];
  int column, next;
};

/** Lists of terms by row. Index 0 ends a list. */
struct Waiting {
  Buffer<int> first;
  std::vector<Term> terms{1};
  int unused = 0;

  void addTransposed(int row, int column, const double* block) {
    if (unused == 0) {
      unused = int(terms.size());
      terms.push_back({});
    }
    const int index = unused;
    Term& term = terms[index];
    unused = term.next;
    for (int i = 0; i < 9; i++) term.block[i] = block[3 * (i % 3) + i / 3];
    term.column = column;
    term.next = first[row];
    first[row] = index;
  }

  template <class F>
  void forEach(int row, F visit) const {
    for (int index = first[row]; index != 0; index = terms[index].next) visit(terms[index]);
  }

  void release(int row) {
    for (int index = first[row]; index != 0;) {
      const int next = std::exchange(terms[index].next, unused);
      unused = std::exchange(index, next);
    }
  }
};

/** One row while it is summed. Its arrays are long, but only their used pages are mapped. */
struct RowSum {
  /** A load that crosses a cache line would wait long for the store before it. */
  struct alignas(64) Block {
    double values[9];
  };
  /** Each column's place in `found` plus one, or zero. */
  Buffer<int> places;
  Buffer<int> found, sorted;
  Buffer<Block> blocks;

  explicit RowSum(int size) : places(size), found(size + 1), sorted(size), blocks(size + 1) {}

  /** Returns the new number of columns. Without a branch, which no predictor would learn. */
  int add(int count, int column, double weight, const double* block) const {
    const int known = places[column];
    found[count] = column;
    count += known == 0;
    const int place = places[column] = known == 0 ? count : known;
    double* sum = blocks[place].values;
    for (int k = 0; k < 8; k += kLanes) {
      storeLanes(sum + k, loadLanes(sum + k) + weight * loadLanes(block + k));
    }
    sum[8] += weight * block[8];
    return count;
  }

  double* of(int column) const { return blocks[places[column]].values; }

  void clear(int count) const {
    for (int k = 0; k < count; k++) places[found[k]] = 0;
    std::memset(blocks.data(), 0, (count + 1) * sizeof(Block));
  }
};

struct Chunk {
  struct Entry {
    int column, block;
  };
  struct Span {
    int first, count;
  };

  int from, to;
  BlockTable table;
  std::vector<Entry> entries;
  std::vector<Span> rows;
  Waiting waiting;

  Chunk(int first, int end, bool search) : from(first), to(end), table(search), rows(end - first) {}

  /** Keeps the sum's columns up to the row's own, and clears it. */
  void keep(int row, const RowSum& sum, int count) {
    copySorted(sum.found.data(), count, sum.sorted.data());
    const int first = int(entries.size());
    for (int k = 0; k < count && sum.sorted[k] <= row; k++) {
      const int column = sum.sorted[k];
      entries.push_back({column, table.add(sum.of(column), column == row)});
    }
    rows[row - from] = {first, int(entries.size()) - first};
    sum.clear(count);
  }
};

struct Product {
  int coarseRows;
  Interpolation p;
  std::vector<Chunk> chunks;
};

Product& productAt(int64_t handle) { return *reinterpret_cast<Product*>(handle); }

/** Sums a row of C, and returns how many columns it has. */
template <class R>
int sumRow(const Interpolation& p, const R fine, int coarse, const RowSum& sum) {
  constexpr double zero[9] = {};
  int count = sum.add(0, coarse, 0, zero);
  p.forEachChild(coarse, [&](int row, double weight) {
    for (size_t k = fine.start[row], end = fine.start[row + 1]; k < end; k++) {
      const double* block = fine.block(k);
      const double share = k + 1 < end ? weight : 0.5 * weight;
      p.forEachParent(fine.columns[k], [&](int column, double other) {
        count = sum.add(count, column, share * other, block);
      });
    }
  });
  return count;
}

template <class R>
void multiply(const Product& product, const R fine, Chunk& chunk) {
  const RowSum sum(product.coarseRows);
  chunk.waiting.first = Buffer<int>(product.coarseRows);
  chunk.entries.reserve(size_t(16) * chunk.rows.size());
  for (int row = chunk.from; row < chunk.to; row++) {
    // A node's children are scattered over the matrix.
    for (int k = product.p.meanStart[row + 1];
         !R::shared && row + 1 < chunk.to && k < product.p.meanStart[row + 2]; k++) {
      const int child = product.p.means[k] >> 1;
      __builtin_prefetch(fine.columns + fine.start[child]);
      for (int entry = fine.start[child]; entry < fine.start[child + 1]; entry++) fine.fetch(entry);
    }
    int count = sumRow(product.p, fine, row, sum);
    double* diagonal = sum.of(row);
    for (int a = 0; a < 3; a++) {
      for (int b = 0; b <= a; b++) {
        diagonal[3 * a + b] = diagonal[3 * b + a] = diagonal[3 * a + b] + diagonal[3 * b + a];
      }
    }
    for (int k = 0; k < count; k++) {
      const int column = sum.found[k];
      if (column > row) chunk.waiting.addTransposed(column, row, sum.of(column));
    }
    chunk.waiting.forEach(
        row, [&](const Term& term) { count = sum.add(count, term.column, 1, term.block); });
    chunk.waiting.release(row);
    chunk.keep(row, sum, count);
  }
}

void finish(const Product& product, int index, Chunk& chunk, int* rowLengths) {
  const RowSum sum(index == 0 ? 0 : product.coarseRows);
  for (int row = chunk.from; row < chunk.to; row++) {
    int count = 0;
    for (int earlier = 0; earlier < index; earlier++) {
      product.chunks[earlier].waiting.forEach(
          row, [&](const Term& term) { count = sum.add(count, term.column, 1, term.block); });
    }
    if (count > 0) {
      const Chunk::Span span = chunk.rows[row - chunk.from];
      for (int k = span.first; k < span.first + span.count; k++) {
        count = sum.add(count, chunk.entries[k].column, 1, chunk.table[chunk.entries[k].block]);
      }
      chunk.keep(row, sum, count);
    }
    rowLengths[row + 1] = chunk.rows[row - chunk.from].count;
  }
}

}  // namespace

int64_t galerkinCreate(int fineRows, int coarseRows, const int* prolongationStart,
                       const int* prolongationColumns, const float* weights, int chunks,
                       bool search) {
  std::unique_ptr<Product> product;
  const bool done = fits([&] {
    product.reset(new Product{
        coarseRows, {fineRows, coarseRows, prolongationStart, prolongationColumns, weights}, {}});
    product->chunks.reserve(chunks);
    for (int64_t chunk = 0; chunk < chunks; chunk++) {
      product->chunks.emplace_back(coarseRows * chunk / chunks, coarseRows * (chunk + 1) / chunks,
                                   search);
    }
  });
  return done ? reinterpret_cast<int64_t>(product.release()) : 0;
}

bool galerkinMultiply(int64_t handle, int index, const int* rowStart, const int* columns,
                      const int* blocks, const double* values) {
  Product& product = productAt(handle);
  return fits([&] {
    withRows(rowStart, columns, blocks, values,
             [&](auto fine) { multiply(product, fine, product.chunks[index]); });
  });
}

int galerkinFinish(int64_t handle, int index, int* rowLengths) {
  Product& product = productAt(handle);
  Chunk& chunk = product.chunks[index];
  return fits([&] { finish(product, index, chunk, rowLengths); }) ? chunk.table.count() : -1;
}

void galerkinWrite(int64_t handle, int index, const int* rowStart, int* columns, int* blocks,
                   int firstBlock, double* values) {
  Chunk& chunk = productAt(handle).chunks[index];
  for (int row = chunk.from; row < chunk.to; row++) {
    const Chunk::Entry* entry = chunk.entries.data() + chunk.rows[row - chunk.from].first;
    for (size_t k = rowStart[row]; k < size_t(rowStart[row + 1]); k++, entry++) {
      columns[k] = entry->column;
      if (blocks != nullptr) {
        blocks[k] = firstBlock + entry->block;
      } else {
        std::copy_n(chunk.table[entry->block], 9, values + 9 * k);
      }
    }
  }
  if (blocks != nullptr) chunk.table.moveTo(values + size_t(9) * firstBlock);
}

void galerkinFree(int64_t product) { delete &productAt(product); }

}  // namespace twoscale
