#pragma once

#include <cstdint>

namespace twoscale {

/** A level of the cycle whose matrix has so many blocks, or 0 if memory ran out. */
int64_t levelCreate(int rows, int firstShared, int blockCount, bool single);

void levelFree(int64_t level);

/** In single precision, copies a range of the matrix's blocks. */
void levelLoadBlocks(int64_t level, const double* values, int from, int to);

/**
 * Then inverts the diagonal blocks of some rows. A single-precision level with `blocks` only marks
 * them, since other rows have them too.
 */
void levelLoadDiagonals(int64_t level, const int* rowStart, const int* blocks, const double* values,
                        int from, int to, uint8_t* marks);

/** Then inverts the marked blocks in a range. */
void levelInvert(int64_t level, const double* values, const uint8_t* marks, int from, int to);

/** Copies the prolongation from the next coarser level. False if memory ran out. */
bool levelLoadProlongation(int64_t level, int coarseRows, const int* rowStart, const int* columns,
                           const float* weights);

}  // namespace twoscale
