#pragma once

#include <cstdint>

namespace twoscale {

/**
 * Collects the pairs of a cell's `width` points whose higher is in a range of rows, and writes each
 * row's length, diagonal included, at the index after the row's. Cells with a point at or above
 * `rows` are skipped; `pairs` lists further pairs. Returns 0 if memory ran out.
 */
int64_t patternCollect(int width, const int* cells, int cellCount, int rows, const int* pairs,
                       int pairCount, int from, int to, int* rowLengths);

/** Writes the collected rows' columns in ascending order. */
void patternWrite(int64_t pattern, const int* rowStart, int* columns);

void patternFree(int64_t pattern);

}  // namespace twoscale
