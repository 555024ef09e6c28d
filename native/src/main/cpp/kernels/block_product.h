#pragma once

#include <cstdint>

namespace twoscale {

/**
 * Some rows of y = A·x for a symmetric block matrix stored as its lower triangle. Each row sets its
 * own entry and adds to those of its columns, so earlier rows must have been done.
 */
void blockMultiply(const int* rowStart, const int* columns, const int* blocks, const double* values,
                   int streamed, const double* x, double* y, int from, int to);

/**
 * As blockMultiply, on the next search direction: each row first sets p to the level's correction
 * plus beta·p, or to zero where the diagonal is. Returns the rows' share of p·A·p.
 */
double blockMultiplyDirection(const int* rowStart, const int* columns, const int* blocks,
                              const double* values, int streamed, int64_t level, double beta,
                              double* p, double* q, int from, int to);

/** Writes the level's correction dotted with r and with q, at `at` and after it. The range is of
 * rows, or of a list of them if one is given. */
void levelDots(int64_t level, const double* r, const double* q, const int* rows, int from, int to,
               double* sums, int at);

/**
 * On some rows, adds alpha·p to u, takes alpha·q from r, and sets the level's right-hand side to
 * scale·r. Returns the rows' share of r·r.
 */
double levelAdvance(int64_t level, double alpha, const double* p, const double* q, double* u,
                    double* r, double scale, int from, int to);

/** Writes the three scalars on the diagonal of each row in a range. */
void blockDiagonal(const int* rowStart, const int* blocks, const double* values, int from, int to,
                   double* diagonal);

}  // namespace twoscale
