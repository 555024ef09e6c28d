// A node's three components in one four-lane register. The fourth lane is padding.
#pragma once

#include <cstring>

#if defined(__AVX__)
#include <immintrin.h>
#endif

namespace twoscale {

template <class T>
struct QuadOf;
template <>
struct QuadOf<float> {
  typedef float Type __attribute__((vector_size(16)));
  typedef int Index __attribute__((vector_size(16)));
};
template <>
struct QuadOf<double> {
  typedef double Type __attribute__((vector_size(32)));
  typedef long long Index __attribute__((vector_size(32)));
};
template <class T>
using Quad = typename QuadOf<T>::Type;

/** Four values from any address. The fourth must be readable, and is whatever follows. */
template <class T>
static inline Quad<T> loadQuad(const T* values) {
  Quad<T> quad;
  std::memcpy(&quad, values, sizeof quad);
  return quad;
}

template <class T, class From>
static inline Quad<T> loadTriple(const From* values) {
  return Quad<T>{T(values[0]), T(values[1]), T(values[2]), 0};
}

/** Three doubles and a zero, in one instruction where there is one. */
static inline Quad<double> loadPoint(const double* values) {
#if defined(__AVX512VL__)
  return _mm256_maskz_loadu_pd(7, values);
#else
  return loadTriple<double>(values);
#endif
}

template <class To, class Q>
static inline void storeTriple(To* values, Q quad) {
  values[0] = To(quad[0]);
  values[1] = To(quad[1]);
  values[2] = To(quad[2]);
}

/**
 * A sum of products of row-major 3×3 blocks with vectors. Each row keeps its own register, and the
 * lanes are added up once at the end, which also drops the padding.
 */
template <class T>
struct BlockSum {
  Quad<T> first{}, second{}, third{};

  void add(const T* block, Quad<T> x) {
    first += loadQuad(block) * x;
    second += loadQuad(block + 3) * x;
    third += loadQuad(block + 6) * x;
  }

  /** The padding lane of the result is zero. */
  Quad<T> total() const {
    using Index = typename QuadOf<T>::Index;
    const Quad<T> zero{};
    Quad<T> even = __builtin_shuffle(first, second, Index{0, 4, 2, 6});
    Quad<T> odd = __builtin_shuffle(first, second, Index{1, 5, 3, 7});
    Quad<T> thirdEven = __builtin_shuffle(third, zero, Index{0, 4, 2, 6});
    Quad<T> thirdOdd = __builtin_shuffle(third, zero, Index{1, 5, 3, 7});
    return __builtin_shuffle(even, thirdEven, Index{0, 1, 4, 5}) +
           __builtin_shuffle(odd, thirdOdd, Index{0, 1, 4, 5}) +
           __builtin_shuffle(even, thirdEven, Index{2, 3, 6, 7});
  }
};

/** The transposed block times a vector. The padding lane of the result is not zero. */
template <class T>
static inline Quad<T> transposedTimes(const T* block, Quad<T> x) {
  return loadQuad(block) * x[0] + loadQuad(block + 3) * x[1] + loadQuad(block + 6) * x[2];
}

/** A symmetric block times a vector. The padding lane of the result is zero. */
template <class T>
static inline Quad<T> symmetricTimes(const T* block, Quad<T> x) {
  return __builtin_shuffle(transposedTimes(block, x), Quad<T>{},
                           typename QuadOf<T>::Index{0, 1, 2, 4});
}

}  // namespace twoscale
