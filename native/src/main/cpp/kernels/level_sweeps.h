#pragma once

#include <cstdint>

namespace twoscale {

// The sweeps take the lower triangle as common/rows.hpp describes it.

/**
 * Relaxes some rows in ascending order and leaves the residual, in one pass over the lower
 * triangle. Shared rows only get their residual. With `fromZero` the correction starts at zero;
 * otherwise a descending sweep must have been the last to change it.
 */
void sweepAscending(int64_t level, const int* start, const int* columns, const int* blocks,
                    const double* values, int streamed, bool fromZero, int from, int to);

/** Relaxes some rows in descending order, in one pass over the lower triangle. */
void sweepDescending(int64_t level, const int* start, const int* columns, const int* blocks,
                     const double* values, int streamed, int from, int to);

/** Sets some rows of the coarser level's right-hand side from this level's residual. */
void levelRestrict(int64_t level, int64_t coarser, int from, int to);

/** Adds the coarser level's correction to some rows, and readies them for a descending sweep. */
void levelProlong(int64_t level, int64_t coarser, int from, int to);

/** Readies some rows for a descending sweep after an ascending one. */
void levelTurn(int64_t level, int from, int to);

/** Sets the right-hand side of some rows to a multiple of a vector's values. */
void levelSetRhs(int64_t level, const double* vector, double scale, int from, int to);

/** Sets the right-hand side of the listed nodes to zero. */
void levelClearRhs(int64_t level, const int* nodes, int count);

/** Makes the right-hand side the sum of the listed nodes' values. They may repeat. */
void levelSumRhs(int64_t level, const int* nodes, int count, const double* values);

/** Zeroes the correction, and readies every row for a descending sweep. */
void levelClearCorrection(int64_t level);

/** Copies the whole right-hand side out. */
void levelGetRhs(int64_t level, double* vector);

/** Copies the whole correction out. */
void levelGetCorrection(int64_t level, double* vector);

/** Copies out the correction of the listed nodes. */
void levelPickCorrection(int64_t level, const int* nodes, int count, double* values);

/** Replaces the whole correction. */
void levelSetCorrection(int64_t level, const double* vector);

}  // namespace twoscale
