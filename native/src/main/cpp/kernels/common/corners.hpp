// Branch-free searches in the short lists of a tetrahedral mesh, whose outcomes no predictor
// learns.
#pragma once

#include <algorithm>

#if defined(__AVX2__)
#include <immintrin.h>
#endif

namespace twoscale {

struct SortedCorners {
  int nodes[4];

  explicit SortedCorners(const int* cell) {
    int a = std::min(cell[0], cell[1]), b = std::max(cell[0], cell[1]);
    int c = std::min(cell[2], cell[3]), d = std::max(cell[2], cell[3]);
    int second = std::max(a, c), third = std::min(b, d);
    nodes[0] = std::min(a, c);
    nodes[1] = std::min(second, third);
    nodes[2] = std::max(second, third);
    nodes[3] = std::max(b, d);
  }
};

/** Whether a value is among the first fifteen of sixteen readable entries. */
static inline bool amongFirstFifteen(const int* entries, int value) {
#if defined(__AVX512F__)
  return _mm512_mask_cmpeq_epi32_mask(0x7FFF, _mm512_loadu_si512(entries),
                                      _mm512_set1_epi32(value));
#elif defined(__AVX2__)
  const __m256i wanted = _mm256_set1_epi32(value);
  const __m256i low = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(entries));
  const __m256i high = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(entries + 7));
  return _mm256_movemask_epi8(_mm256_cmpeq_epi32(low, wanted) | _mm256_cmpeq_epi32(high, wanted));
#else
  int found = 0;
  for (int k = 0; k < 15; k++) found |= entries[k] == value;
  return found;
#endif
}

/** How many of some entries are less than a value. */
static inline int countBelow(const int* entries, int count, int value) {
  int below = 0;
#if defined(__AVX512F__)
  for (int k = 0; k < count; k += 16) {
    const __mmask16 present = __mmask16((1u << std::min(16, count - k)) - 1);
    below += __builtin_popcount(_mm512_mask_cmplt_epi32_mask(
        present, _mm512_maskz_loadu_epi32(present, entries + k), _mm512_set1_epi32(value)));
  }
#else
  for (int k = 0; k < count; k++) below += entries[k] < value;
#endif
  return below;
}

/** The ascending columns of a row, in which several are to be found. */
class SortedRow {
 public:
  SortedRow(const int* columns, int count) : columns_(columns), count_(count) {
#if defined(__AVX512F__)
    present_ = __mmask16((1u << std::min(16, count)) - 1);
    first_ = _mm512_maskz_loadu_epi32(present_, columns);
#endif
  }

  int placeOf(int column) const {
#if defined(__AVX512F__)
    if (count_ <= 16) {
      return __builtin_popcount(
          _mm512_mask_cmplt_epi32_mask(present_, first_, _mm512_set1_epi32(column)));
    }
#endif
    return countBelow(columns_, count_, column);
  }

 private:
  const int* columns_;
  int count_;
#if defined(__AVX512F__)
  __mmask16 present_;
  __m512i first_;
#endif
};

/** Copies distinct entries in ascending order. Counting beats sorting while they are few. */
static inline void copySorted(const int* entries, int count, int* sorted) {
  if (count > 128) {
    std::partial_sort_copy(entries, entries + count, sorted, sorted + count);
    return;
  }
  for (int k = 0; k < count; k++) sorted[countBelow(entries, count, entries[k])] = entries[k];
}

}  // namespace twoscale
