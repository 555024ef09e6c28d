#pragma once

#include <cstdint>

namespace twoscale {

// One thread's table of the distinct blocks of some rows. Until it is moved into a matrix, an entry
// names one of its blocks by the complement of the index.

/** Returns 0 if memory ran out. */
int64_t tableCreate();

/**
 * Names the blocks of the flagged rows in a range, whose values start with those of its first
 * entry; without `blocks` it only counts them. Returns the table's size, or -1 if memory ran out.
 */
int tableAddRows(int64_t table, const int* rowStart, const uint8_t* flags, int from, int to,
                 const double* values, int* blocks);

/** Sets the marks of the matrix's older blocks that some entries still name to 1. */
void tableMarkKept(const int* blocks, int from, int to, int* marks);

/** Turns those marks into the blocks' new indices, or -1, and returns how many are kept. */
int tableNumberKept(int* marks, int count);

/** Moves the kept blocks to those places, in the same array or another. */
void tableKeep(const int* newIndex, int count, const double* before, double* values);

/**
 * Copies the table to the values from `firstBlock` on, and renames some entries' blocks: the
 * table's to that place, and older ones to their new index.
 */
void tableMove(int64_t table, int firstBlock, const int* newIndex, int from, int to, int* blocks,
               double* values);

void tableFree(int64_t table);

}  // namespace twoscale
