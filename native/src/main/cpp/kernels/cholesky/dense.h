// Dense kernels on fronts. A front is stored by columns, of which only the upper triangle has
// meaning. Columns are padded to whole vectors, and the kernels freely write below the diagonal.
#pragma once

#include <initializer_list>

#include "lanes.h"
#include "scratch.h"

namespace twoscale::cholesky {

/** The most nodes that are eliminated before the rest of their front is updated. */
constexpr int panelNodes = 16;

/** The factors of C -= A * transpose(B), each stored by columns. */
template <class T>
struct Product {
  const T* a;
  size_t aStride;
  const T* b;
  size_t bStride;
  int depth;
};

/** One tile of C, Rows vectors high, held in registers throughout. */
template <int Rows, int Columns, class T>
inline void subtractTile(T* c, size_t stride, const Product<T>& product, int row) {
  Vector<T> sum[Columns][Rows] = {};
  const T* a = product.a + row;
  const T* b = product.b;
  for (int k = 0; k < product.depth; k++, a += product.aStride, b += product.bStride) {
#pragma GCC unroll 6
    for (int j = 0; j < Columns; j++) {
#pragma GCC unroll 4
      for (int i = 0; i < Rows; i++) sum[j][i] += load(a + i * lanes<T>) * b[j];
    }
  }
#pragma GCC unroll 6
  for (int j = 0; j < Columns; j++) {
#pragma GCC unroll 4
    for (int i = 0; i < Rows; i++) {
      T* at = c + j * stride + row + i * lanes<T>;
      store(at, load(at) - sum[j][i]);
    }
  }
}

template <int Columns, class T>
inline void subtractProduct(T* c, size_t stride, const Product<T>& product, int from, int to) {
  for (; to - from > 2 * lanes<T>; from += 3 * lanes<T>) {
    subtractTile<3, Columns>(c, stride, product, from);
  }
  if (to - from > lanes<T>) {
    subtractTile<2, Columns>(c, stride, product, from);
  } else if (to > from) {
    subtractTile<1, Columns>(c, stride, product, from);
  }
}

/** The upper Cholesky factor of a node's diagonal block, with its diagonal inverted. */
template <class T>
struct Pivot {
  T inverse0, inverse1, inverse2, u01, u02, u12;
};

/** Columns `first` to `end` of a front, which are next to be eliminated. */
template <class T>
class Panel {
 public:
  Panel(T* front, size_t stride, int first, int end)
      : front(front), stride(stride), first(first), end(end) {}

  /**
   * Replaces the columns by those of U, where U * transpose(U) is the matrix. An unknown whose
   * pivot is not above the limit is dropped. Returns whether none was.
   */
  bool factorize(T limit) {
    bool complete = true;
    auto inverseRoot = [&](T pivot) {
      complete &= pivot > limit;
      return pivot > limit ? 1 / squareRoot(pivot) : 0;
    };
    for (int j = end - 3; j >= first; j -= 3) {
      T *c0 = column(j), *c1 = c0 + stride, *c2 = c1 + stride;
      const T* done = column(j + 3);
      subtractProduct<3>(c0, stride, {done, stride, done + j, stride, end - j - 3}, 0, j + 3);
      Pivot<T> p;
      p.inverse2 = inverseRoot(c2[j + 2]);
      p.u02 = c2[j] * p.inverse2;
      p.u12 = c2[j + 1] * p.inverse2;
      p.inverse1 = inverseRoot(c1[j + 1] - p.u12 * p.u12);
      p.u01 = (c1[j] - p.u02 * p.u12) * p.inverse1;
      p.inverse0 = inverseRoot(c0[j] - p.u02 * p.u02 - p.u01 * p.u01);
      pivots[(j - first) / 3] = p;
      for (int i = 0; i < j; i += lanes<T>) {
        Vector<T> u2 = load(c2 + i) * p.inverse2;
        Vector<T> u1 = (load(c1 + i) - u2 * p.u12) * p.inverse1;
        store(c0 + i, (load(c0 + i) - u2 * p.u02 - u1 * p.u01) * p.inverse0);
        store(c1 + i, u1);
        store(c2 + i, u2);
      }
    }
    return complete;
  }

  /** Subtracts the panel's outer product from the columns before it. */
  void updateRest() const {
    // Six columns need the 32 registers of AVX-512. A band of the panel's rows stays in cache.
    constexpr int wide = vectorBytes == 64 ? 6 : 3;
    constexpr int band = 12 * vectorBytes / sizeof(T);
    const T* panel = column(first);
    for (int row = 0; row < first; row += band) {
      int bandEnd = smaller(row + band, first), j = row;
      for (; j + wide <= first; j += wide) {
        subtractProduct<wide>(column(j), stride, {panel, stride, panel + j, stride, end - first},
                              row, smaller(bandEnd, j + wide));
      }
      if (j < first) {
        subtractProduct<3>(column(j), stride, {panel, stride, panel + j, stride, end - first}, row,
                           bandEnd);
      }
    }
  }

  /**
   * Replaces the columns [B; D] of U by [-B; I] * inverse(D), the same columns of the inverse of
   * this elimination step. A solve is then made of products only, with no chain of substitutions.
   */
  void invert() {
    T coupling[3 * 3 * panelNodes];
    for (int j = first; j < end; j += 3) {
      T *c0 = column(j), *c1 = c0 + stride, *c2 = c1 + stride;
      for (int k = 0; k < j - first; k++) {
        coupling[3 * k] = -c0[first + k];
        coupling[3 * k + 1] = -c1[first + k];
        coupling[3 * k + 2] = -c2[first + k];
      }
      for (int i = first / lanes<T> * lanes<T>; i < end; i += lanes<T>) {
        Mask<T> above = firstLanes<T>(larger(first - i, 0));
        for (T* c : {c0, c1, c2}) store(c + i, keep<T>(load(c + i), above));
      }
      subtractProduct<3>(c0, stride, {column(first), stride, coupling, 3, j - first}, 0, j);
      const Pivot<T> p = pivots[(j - first) / 3];
      for (int i = 0; i < j; i += lanes<T>) {
        Vector<T> m0 = load(c0 + i) * -p.inverse0;
        Vector<T> m1 = (load(c1 + i) + m0 * p.u01) * -p.inverse1;
        store(c2 + i, (load(c2 + i) + m0 * p.u02 + m1 * p.u12) * -p.inverse2);
        store(c1 + i, m1);
        store(c0 + i, m0);
      }
      T corner = -p.inverse0 * p.u01 * p.inverse1;
      c0[j] = p.inverse0;
      c1[j] = corner;
      c1[j + 1] = p.inverse1;
      c2[j] = -(p.inverse0 * p.u02 + corner * p.u12) * p.inverse2;
      c2[j + 1] = -p.inverse1 * p.u12 * p.inverse2;
      c2[j + 2] = p.inverse2;
    }
  }

  /**
   * Copies the columns in the order in which a solve reads them: node by node from the last, the
   * three columns interleaved a vector at a time, with no padding. Overruns by up to a vector.
   */
  template <class Stored>
  Stored* pack(Stored* to) const {
    for (int j = end - 3; j >= first; j -= 3) {
      for (int i = 0; i < j + 3; i += lanes<Stored>) {
        int count = smaller(lanes<Stored>, j + 3 - i);
        for (int c = 0; c < 3; c++, to += count) {
          const T* __restrict from = column(j + c) + i;
#pragma omp simd
          for (int k = 0; k < lanes<Stored>; k++) to[k] = Stored(from[k]);
        }
      }
    }
    return to;
  }

 private:
  static float squareRoot(float value) { return __builtin_sqrtf(value); }
  static double squareRoot(double value) { return __builtin_sqrt(value); }
  T* column(int j) const { return front + j * stride; }

  T* front;
  size_t stride;
  int first;
  int end;
  Pivot<T> pivots[panelNodes];
};

}  // namespace twoscale::cholesky
