#pragma once

#include <cstdint>

namespace twoscale {

/**
 * Factorizes the principal submatrix of a block matrix on some ascending nodes. The precision is 0
 * for single, 1 for mixed, 2 for double and 3 for accurate. Returns a handle, or 0 when memory runs
 * out. Other kernels solve with it through cholesky/patch_factor.h. With shares, so many threads
 * factorize and can solve; 0 keeps it to the caller.
 */
int64_t choleskyFactorize(const int* rowStart, const int* columns, const int* blocks,
                          const double* values, const int* nodes, int nodeCount, int precision,
                          int shares);

/** In place, from an offset. */
void choleskySolve(int64_t handle, double* values, int offset);
void choleskySolveFloats(int64_t handle, float* vector);

// A solve in stages: every share forward, the trunk, and every share backward. The work array has 4
// values for each node and share.
void choleskyForwardShare(int64_t handle, int share, const double* vector, double* work);
void choleskySolveTrunk(int64_t handle, double* vector, double* work);
void choleskyBackwardShare(int64_t handle, int share, double* vector, double* work);

int64_t choleskyBytes(int64_t handle);
bool choleskyIsSingle(int64_t handle);
void choleskyFree(int64_t handle);

}  // namespace twoscale
