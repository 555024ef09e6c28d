// Chooses a factor's precision and its limit for pivots.
#pragma once

#include <cfloat>
#include <memory>
#if defined(__SSE__)
#include <xmmintrin.h>
#endif

#include "multifrontal.h"

namespace twoscale::cholesky {

/** Fill decays into the denormal numbers, on which some processors are a hundred times slower. */
struct FlushDenormals {
#if defined(__SSE__)
  unsigned before = _mm_getcsr();
  FlushDenormals() { _mm_setcsr(before | 0x8040); }
  ~FlushDenormals() { _mm_setcsr(before); }
#endif
};

inline void release(PatchFactor* factor) { FactorStore::release(factor, factor->bytes); }

template <class T>
using OwnedFactor = std::unique_ptr<Factor<T>, void (*)(PatchFactor*)>;

/** Null if told to give up at a pivot that is not above the limit. */
template <class Stored, class T>
OwnedFactor<Stored> factorizeIn(const Submatrix& matrix, const AssemblyTree& tree,
                                const Shares& shares, T limit, bool giveUp) {
  Multifrontal<T, Stored> multifrontal(matrix, tree, shares);
  OwnedFactor<Stored> factor(multifrontal.allocate(), release);
  if (!multifrontal.fill(*factor, limit, giveUp)) factor.reset();
  return factor;
}

inline double energy(const Submatrix& matrix, const double* x) {
  auto blockEnergy = [&](int block, int row, int column) {
    const double *a = matrix.entries(block), *u = x + 3 * row, *v = x + 3 * column;
    double sum = 0;
    for (int r = 0; r < 3; r++)
      sum += u[r] * (a[3 * r] * v[0] + a[3 * r + 1] * v[1] + a[3 * r + 2] * v[2]);
    return sum;
  };
  const Graph& graph = matrix.graph;
  double sum = 0;
  for (int i = 0; i < graph.size; i++) {
    sum += blockEnergy(matrix.diagonalBlock[i], i, i);
    // A node's smaller neighbours come first in its list.
    for (int e = graph.start[i]; e < graph.start[i + 1] && graph.neighbour[e] < i; e++) {
      sum += 2 * blockEnergy(matrix.block[e], i, graph.neighbour[e]);
    }
  }
  return sum;
}

/**
 * A slender body can be too ill-conditioned for floats with no small pivot to show it. The answer
 * to a uniform load is mostly the softest modes, and its energy tells whether they are right.
 */
inline bool resolvesSoftModes(const Submatrix& matrix, const Factor<float>& factor,
                              double allowedError) {
  constexpr double direction[3] = {1, 0.71, 0.43};
  Scratch scratch;
  size_t unknowns = 3 * size_t(matrix.graph.size);
  double *load = scratch.take<double>(unknowns), *x = scratch.take<double>(unknowns);
  for (size_t i = 0; i < unknowns; i++) {
    x[i] = load[i] = factor.scale[i] > 0 ? direction[i % 3] / factor.scale[i] : 0;
  }
  factor.solve(x, nullptr);
  double work = 0;
  for (size_t i = 0; i < unknowns; i++) work += load[i] * x[i];
  return __builtin_fabs(energy(matrix, x) - work) <= allowedError * work;
}

/**
 * Whether the scales that give a unit diagonal leave a solve most of the range of floats, and lie
 * close enough together. Rounding strains a stiff part that moves with a soft one.
 */
inline bool suitsFloats(const Submatrix& matrix) {
  double least = DBL_MAX, most = 0;
  for (int i = 0; i < 3 * matrix.graph.size; i++) {
    double diagonal = matrix.entries(matrix.diagonalBlock[i / 3])[4 * (i % 3)];
    if (diagonal > 0) least = smaller(least, diagonal);
    most = larger(most, diagonal);
  }
  return least > 1e-36 && most < 1e36 && most / least < 1e5;
}

/** As Java's PatchCholesky.Precision. */
enum Precision { single, mixed, full, accurate };

/** The result is freed with release. Throws std::bad_alloc. */
inline PatchFactor* factorize(const int* rowStart, const int* columns, const int* blocks,
                              const double* values, const int* nodes, int size, Precision precision,
                              int shareCount) {
  // Rounding in floats moves a pivot of the scaled matrix by about 1e-6.
  constexpr float smallestSinglePivot = 5e-5f;
  // In smaller patches a soft mode always shows in a pivot.
  constexpr int checkedFromNodes = 200;
  [[maybe_unused]] FlushDenormals flush;
  Scratch scratch;
  Submatrix matrix = extractSubmatrix(rowStart, columns, blocks, values, nodes, size, scratch);
  AssemblyTree tree(matrix.graph, scratch);
  Shares shares(tree, shareCount, scratch);
  // What is left of a rigid mode's pivot grows with the number of unknowns that the mode moves.
  double roundingNoise = 8 * DBL_EPSILON * 3 * size;
  if (precision == accurate && !suitsFloats(matrix)) precision = full;
  if (precision != full) {
    OwnedFactor<float> factor =
        precision == single ? factorizeIn<float>(matrix, tree, shares, smallestSinglePivot, true)
                            : factorizeIn<float>(matrix, tree, shares, roundingNoise, false);
    double allowedError = precision == accurate ? 1e-5 : 0.02;
    if (factor != nullptr && ((precision == single && size < checkedFromNodes) ||
                              resolvesSoftModes(matrix, *factor, allowedError))) {
      return factor.release();
    }
  }
  return factorizeIn<double>(matrix, tree, shares, roundingNoise, false).release();
}

}  // namespace twoscale::cholesky
