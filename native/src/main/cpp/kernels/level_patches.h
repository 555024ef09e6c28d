#pragma once

#include <cstdint>

namespace twoscale {

// Patches and the border need both triangles of their nodes' rows. The blocks above the diagonal
// are those of later rows, transposed, so only their places are listed.

/** Lists them for the rows whose flag is not zero. False if memory ran out. */
bool levelListWholeRows(int64_t level, const int* start, const int* columns, const int* blocks,
                        const uint8_t* wanted);

/**
 * Solves some patches in turn. Ascending, they take the residual as it is kept, and keep it up to
 * date. Otherwise they go in reverse order, each on its freshly computed residual.
 */
void sweepPatches(int64_t level, const int* start, const int* columns, const int* blocks,
                  const double* values, const int* patchStart, const int* patchNodes,
                  const int64_t* factors, bool ascending, int from, int to);

/** Copies out the residual of nodes that have whole rows: as it was kept, or computed afresh. */
void levelGetResidual(int64_t level, const int* start, const int* columns, const int* blocks,
                      const double* values, const int* nodes, int from, int to, bool afresh,
                      double* residual);

/** Adds to the correction of nodes that have whole rows, and keeps the residual if asked to. */
void levelAddCorrection(int64_t level, const int* start, const int* columns, const int* blocks,
                        const double* values, const int* nodes, int count, bool keepResidual,
                        const double* correction);

}  // namespace twoscale
