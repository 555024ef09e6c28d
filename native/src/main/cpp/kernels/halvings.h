#pragma once

#include <cstdint>

namespace twoscale {

/**
 * Writes the linear interpolation that undoes a split, as InterpolationRows would row by row, and
 * returns the number of coarser nodes.
 *
 * An id below `points` whose birth is `split` lies between the ids of its two `parents`. Any other
 * is kept. The coarser nodes are numbered as they are met: `nodePlusOne` starts as zeros, `origins`
 * receives their ids, and `parts` the smallest part that holds all their rows.
 */
int halvingsWrite(const int* rowIds, const int* rowParts, int rows, int points, const int* ids,
                  const uint8_t* births, const int* parents, int split, int* nodePlusOne,
                  int* origins, int* parts, int* start, int* columns, float* weights);

}  // namespace twoscale
