#pragma once

namespace twoscale {

/**
 * For the cells from `from` to `to` of a list, writes their shares of transpose(T)·L·T, where L is
 * the fine matrix's lower triangle with its diagonal blocks halved, and T the enriched basis. Each
 * takes 24×24 values of `products`, the first those of the list's cell `first`. Java's CellBlocks
 * describes the layout. Returns false when memory runs out.
 */
bool enrichedProducts(const int* cellStart, const int* rowEntries, const int* rowStart,
                      const int* rowColumns, const int* rowBlocks, const int* blocks,
                      const double* values, const double* weights, const double* enrichment,
                      const int* cells, int first, int from, int to, double* products);

/**
 * Adds those products and their transposes to a matrix's lower triangle. A cell has 8 coarse nodes,
 * and for each of their 36 pairs the place of its block, or -1.
 */
void enrichedProductsAdd(const double* products, const int* cellNodes, const int* cellPlaces,
                         const int* cells, int from, int to, double* values);

}  // namespace twoscale
