#pragma once

#include <cstdint>

namespace twoscale {

// A parcel has ten words for each block: its two nodes in one, and then its nine values. `place`
// is each node's index in the parcel, or -1.

/** How many blocks of a lower triangle lie between the listed nodes. */
int parcelCountBlocks(const int* start, const int* columns, const int* nodes, int count,
                      const int* place);

/** Writes those blocks from word `first` on. */
void parcelWriteBlocks(const int* start, const int* columns, const int* blocks,
                       const double* values, const int* nodes, int count, const int* place,
                       int64_t* words, int first);

/**
 * Puts each block's column at `next[row]`, which then moves on, for a lower triangle in which the
 * parcel's nodes are `nodes`. Without `columns` it only moves `next[row + 1]`, and so counts.
 */
void parcelListColumns(const int64_t* words, int first, int count, const int* nodes, int* next,
                       int* columns);

/** Adds the blocks to a lower triangle that has their places. */
void parcelAddBlocks(const int64_t* words, int first, int count, const int* nodes, const int* start,
                     const int* columns, double* values);

/**
 * Leaves the distinct keys at the front, ascending, and stores where each went. Returns their
 * number, or -1 if memory runs out.
 */
int parcelNumberKeys(int64_t* keys, int count, int* numbers);

}  // namespace twoscale
