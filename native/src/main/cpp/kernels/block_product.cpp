#include "block_product.h"

#include "common/level.hpp"

namespace twoscale {
namespace {

/** How many blocks ahead the product fetches. */
constexpr size_t kAhead = 56;

/** Two lanes at once and then one, as a later load of the same node can take them from the stores.
 */
inline void addToTriple(double* values, Quad<double> quad) {
  typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));
  *reinterpret_cast<Pair*>(values) += Pair{quad[0], quad[1]};
  values[2] += quad[2];
}

/**
 * One row of the product, given its own x; returns its share of x·A·x. Four-lane loads stay inside
 * the arrays, because the diagonal block and the row's own node follow all that they read, and a
 * table has a spare value.
 */
template <class R>
inline Quad<double> multiplyRow(const R a, const double* x, double* y, size_t row,
                                Quad<double> own) {
  BlockSum<double> sum;
  size_t last = a.start[row + 1] - 1;
  for (size_t k = a.start[row]; k < last; k++) {
    size_t at = size_t(3) * a.columns[k];
    const double* block = a.block(k);
    a.fetch(k + kAhead);
    sum.add(block, loadQuad(x + at));
    addToTriple(y + at, transposedTimes(block, own));
  }
  a.fetch(last + kAhead);
  const double* d = a.block(last);
  Quad<double> below = sum.total();
  Quad<double> result =
      below + loadQuad(d) * own[0] + loadQuad(d + 3) * own[1] + loadTriple<double>(d + 6) * own[2];
  storeTriple(y + 3 * row, result);
  return own * (result + below);
}

inline double addLanes(Quad<double> quad) { return quad[0] + quad[1] + quad[2]; }

}  // namespace

void blockMultiply(const int* rowStart, const int* columns, const int* blocks, const double* values,
                   int streamed, const double* x, double* y, int from, int to) {
  withRows(
      rowStart, columns, blocks, values,
      [&](auto a) {
        for (size_t row = from; row < size_t(to); row++) {
          multiplyRow(a, x, y, row, loadTriple<double>(x + 3 * row));
        }
      },
      streamed);
}

double blockMultiplyDirection(const int* rowStart, const int* columns, const int* blocks,
                              const double* values, int streamed, int64_t level, double beta,
                              double* p, double* q, int from, int to) {
  return withLevel(level, [&](auto& typed) {
    const auto* z = typed.x.data();
    Quad<double> energy{};
    // A block of directions is set ahead of its rows, so that their loads find the stores done.
    for (size_t first = from; first < size_t(to); first += 64) {
      size_t end = std::min(first + 64, size_t(to));
      for (size_t row = first; row < end; row++) {
        storeTriple(p + 3 * row, __builtin_convertvector(z[row], Quad<double>) +
                                     beta * loadTriple<double>(p + 3 * row));
        if (int(row) < typed.firstShared) continue;
        const double* diagonal = values + 9 * blockOf(blocks, rowStart[row + 1] - 1);
        for (int c = 0; c < 3; c++) {
          if (diagonal[4 * c] == 0) p[3 * row + c] = 0;
        }
      }
      withRows(
          rowStart, columns, blocks, values,
          [&](auto a) {
            for (size_t row = first; row < end; row++) {
              energy += multiplyRow(a, p, q, row, loadTriple<double>(p + 3 * row));
            }
          },
          streamed);
    }
    return addLanes(energy);
  });
}

void blockDiagonal(const int* rowStart, const int* blocks, const double* values, int from, int to,
                   double* diagonal) {
  for (size_t row = from; row < size_t(to); row++) {
    const double* block = values + 9 * blockOf(blocks, rowStart[row + 1] - 1);
    for (int c = 0; c < 3; c++) diagonal[3 * row + c] = block[4 * c];
  }
}

void levelDots(int64_t level, const double* r, const double* q, const int* rows, int from, int to,
               double* sums, int at) {
  withLevel(level, [&](auto& typed) {
    Quad<double> withR{}, withQ{};
    for (int k = from; k < to; k++) {
      size_t row = rows != nullptr ? rows[k] : k;
      Quad<double> z = __builtin_convertvector(typed.x[row], Quad<double>);
      withR += z * loadTriple<double>(r + 3 * row);
      withQ += z * loadTriple<double>(q + 3 * row);
    }
    sums[at] = addLanes(withR);
    sums[at + 1] = addLanes(withQ);
  });
}

double levelAdvance(int64_t level, double alpha, const double* p, const double* q, double* u,
                    double* r, double scale, int from, int to) {
  return withLevel(level, [&](auto& typed) {
    using T = RealOf<decltype(typed)>;
    Quad<T>* rhs = typed.rhs.data();
    Quad<double> squares{};
    for (size_t row = from; row < size_t(to); row++) {
      size_t at = 3 * row;
      Quad<double> residual = loadTriple<double>(r + at) - alpha * loadTriple<double>(q + at);
      storeTriple(u + at, loadTriple<double>(u + at) + alpha * loadTriple<double>(p + at));
      storeTriple(r + at, residual);
      rhs[row] = __builtin_convertvector(scale * residual, Quad<T>);
      squares += residual * residual;
    }
    return addLanes(squares);
  });
}

}  // namespace twoscale
