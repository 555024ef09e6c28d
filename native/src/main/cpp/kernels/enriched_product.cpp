// A cell has eight coarse nodes: four classical, then four enriched. Component c of node n has the
// index 8c + n. A row of T has entries only in its own component, so 24 numbers hold the three rows
// of a fine node.
#include "enriched_product.h"

#include "cholesky/lanes.h"
#include "cholesky/scratch.h"
#include "common/buffer.hpp"
#include "common/rows.hpp"

namespace twoscale {
namespace {

using cholesky::load;
using cholesky::store;
using Lanes = cholesky::Vector<double>;

constexpr int kLanes = cholesky::lanes<double>;
constexpr int kNodes = 8;
constexpr int kWidth = 3 * kNodes;
constexpr int kPairs = kNodes * (kNodes + 1) / 2;

/** Rows of L·T are made and used in batches that stay in the first-level cache. */
constexpr int kBatch = 32;

void gatherBasis(const int* entries, int rows, const double* weights, const double* enrichment,
                 double* basis) {
  for (int row = 0; row < rows; row++, entries += 4, basis += kWidth) {
    Quad<double> hats{}, enriched[3] = {};
    for (int corner = 0; corner < 4; corner++) {
      if (entries[corner] < 0) continue;
      hats[corner] = weights[entries[corner]];
      for (int c = 0; c < 3; c++) enriched[c][corner] = enrichment[3 * size_t(entries[corner]) + c];
    }
    for (int c = 0; c < 3; c++) {
      cholesky::quadAt(basis + kNodes * c) = hats;
      cholesky::quadAt(basis + kNodes * c + 4) = enriched[c];
    }
  }
}

/** The blocks that were dealt to a cell's rows. */
struct CellRows {
  const int *start, *columns, *entries, *blocks;
  const double* values;

  /** The three rows of L·T that belong to one node. */
  void multiply(int row, const double* basis, double* forces) const {
    for (int n = 0; n < kNodes; n += kLanes) {
      Lanes sums[9] = {};
      for (int k = start[row]; k < start[row + 1]; k++) {
        const double* block = values + 9 * blockOf(blocks, entries[k]);
        const double share = columns[k] == row ? 0.5 : 1;
        for (int c = 0; c < 3; c++) {
          const Lanes t = share * load(basis + size_t(columns[k]) * kWidth + kNodes * c + n);
          for (int a = 0; a < 3; a++) sums[3 * a + c] += block[3 * a + c] * t;
        }
      }
      for (int i = 0; i < 9; i++) store(forces + kNodes * i + n, sums[i]);
    }
  }
};

/** Adds the transposed basis of some nodes times their forces, in tiles that fill the registers. */
void project(const double* basis, const double* forces, int count, double* product) {
  constexpr int height = kLanes == kNodes ? 8 : 4;
  for (int row = 0; row < kWidth; row += height) {
    for (int n = 0; n < kNodes; n += kLanes) {
      Lanes sums[height][3] = {};
      const double *t = basis + row, *f = forces + row / kNodes * kWidth + n;
      for (int i = 0; i < count; i++, t += kWidth, f += 3 * kWidth) {
#pragma GCC unroll 8
        for (int m = 0; m < height; m++) {
          for (int c = 0; c < 3; c++) sums[m][c] += t[m] * load(f + kNodes * c);
        }
      }
#pragma GCC unroll 8
      for (int m = 0; m < height; m++) {
        for (int c = 0; c < 3; c++) {
          double* at = product + (row + m) * kWidth + kNodes * c + n;
          store(at, load(at) + sums[m][c]);
        }
      }
    }
  }
}

void addBlock(const double* product, int rowNode, int columnNode, double* block) {
  for (int a = 0; a < 3; a++) {
    for (int b = 0; b < 3; b++) {
      const int row = kNodes * a + rowNode, column = kNodes * b + columnNode;
      block[3 * a + b] += product[row * kWidth + column] + product[column * kWidth + row];
    }
  }
}

}  // namespace

bool enrichedProducts(const int* cellStart, const int* rowEntries, const int* rowStart,
                      const int* rowColumns, const int* rowBlocks, const int* blocks,
                      const double* values, const double* weights, const double* enrichment,
                      const int* cells, int first, int from, int to, double* products) {
  return fits([&] {
    static thread_local cholesky::GrowingBuffer room;
    alignas(cholesky::cacheLine) double forces[kBatch * 3 * kWidth];
    for (int i = from; i < to; i++) {
      const int firstRow = cellStart[cells[i]], count = cellStart[cells[i] + 1] - firstRow;
      const CellRows rows{rowStart + firstRow, rowColumns, rowBlocks, blocks, values};
      double* basis = room.atLeast<double>(size_t(count) * kWidth);
      gatherBasis(rowEntries + 4 * size_t(firstRow), count, weights, enrichment, basis);
      double* product = products + size_t(i - first) * kWidth * kWidth;
      std::memset(product, 0, kWidth * kWidth * sizeof(double));
      for (int start = 0; start < count; start += kBatch) {
        const int size = cholesky::smaller(kBatch, count - start);
        for (int k = 0; k < size; k++) rows.multiply(start + k, basis, forces + k * 3 * kWidth);
        project(basis + size_t(start) * kWidth, forces, size, product);
      }
    }
  });
}

void enrichedProductsAdd(const double* products, const int* cellNodes, const int* cellPlaces,
                         const int* cells, int from, int to, double* values) {
  for (int k = from; k < to; k++, products += kWidth * kWidth) {
    const int* nodes = cellNodes + kNodes * size_t(cells[k]);
    const int* place = cellPlaces + kPairs * size_t(cells[k]);
    for (int i = 0; i < kNodes; i++) {
      for (int j = 0; j <= i; j++, place++) {
        if (*place < 0) continue;
        const bool lower = nodes[i] >= nodes[j];
        addBlock(products, lower ? i : j, lower ? j : i, values + 9 * size_t(*place));
      }
    }
  }
}

}  // namespace twoscale
