// A symmetric matrix of 3×3 blocks, as Java's BlockMatrix keeps it.
#pragma once

#include <cstddef>

#include "quad.hpp"

namespace twoscale {

/**
 * Compressed rows. With `kShared`, each entry names its block in a table of distinct ones; without,
 * entry k has block k.
 */
template <class T, bool kShared>
struct Rows {
  static constexpr bool shared = kShared;

  const int* __restrict start;
  const int* __restrict columns;
  const int* __restrict blocks;
  const T* __restrict values;
  /** The number of entries if their table is too large for the cache; else zero. */
  size_t streamed = 0;

  const T* block(size_t entry) const {
    const T* address = values + size_t(9) * (kShared ? blocks[entry] : entry);
    // Left alone, GCC indexes each of the block's loads, which costs Intel's cores a further step.
    if constexpr (kShared) asm("" : "+r"(address));
    return address;
  }

  /** Blocks stream in, and the hardware alone stops at each page. GCC drops a call that only
   * fetches, unless it is inlined first. */
  __attribute__((always_inline)) void fetch(size_t entry) const {
    if (!kShared || entry < streamed) __builtin_prefetch(block(entry));
  }

  Quad<T> gather(size_t first, size_t end, const Quad<T>* x) const {
    BlockSum<T> sum;
    for (size_t k = first; k < end; k++) sum.add(block(k), x[columns[k]]);
    return sum.total();
  }

  /** Adds the transposed blocks times a value to their columns. */
  void scatter(size_t first, size_t end, Quad<T> value, Quad<T>* y) const {
    const T a = value[0], b = value[1], c = value[2];
    for (size_t k = first; k < end; k++) {
      const T* m = block(k);
      Quad<T>& target = y[columns[k]];
      target += loadQuad(m) * a + loadQuad(m + 3) * b + loadQuad(m + 6) * c;
    }
  }
};

/** Calls a generic function with the rows; `blocks` is null if every entry has its own. */
template <class T, class F>
inline auto withRows(const int* start, const int* columns, const int* blocks, const T* values,
                     F use, int streamed = 0) {
  return blocks != nullptr ? use(Rows<T, true>{start, columns, blocks, values, size_t(streamed)})
                           : use(Rows<T, false>{start, columns, blocks, values});
}

/** The block of an entry, outside the hot loops. */
inline size_t blockOf(const int* blocks, size_t entry) {
  return blocks != nullptr ? blocks[entry] : entry;
}

}  // namespace twoscale
