#pragma once

#include <cstdint>

namespace twoscale {

/** Lists the cells in a range that have a point whose flag is not zero, and returns how many. */
int cellsWithFlag(int width, const int* cells, int from, int to, const uint8_t* flags, int* found);

/** Writes the mean of the four corners of each cell in a range. */
void cellsCentroids(const int* cells, int from, int to, const double* xyz, double* x, double* y,
                    double* z);

}  // namespace twoscale
