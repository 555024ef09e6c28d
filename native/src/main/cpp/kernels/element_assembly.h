#pragma once

#include <cstdint>

namespace twoscale {

// Both work on a range of rows, and on `values` that start with those of the entry `firstEntry`.

/** The length of the array in which stiffnessAssemble remembers shapes. */
int stiffnessShapeValues();

/**
 * Replaces the flagged rows by the stiffness of the cells in a range of listed groups. The cells
 * are as in element_stiffness.h, and those with a point at or above `rows` are skipped. If `shapes`
 * is given, straight cells whose edges differ by at most `resolution` count as copies. Returns a
 * cell that is flat or inverted, or else -1. If `points` is given, it has the cells' places in
 * `xyz`, and `cells` only their rows, which may then repeat within a cell. With `voxels`, which
 * needs `shapes`, the cells are those of a grid, voxel by voxel.
 */
int stiffnessAssemble(int width, const int* cells, const int* points, int cellCount,
                      const int* groups, int fromGroup, int toGroup, const double* xyz,
                      double* shapes, double resolution, bool voxels, const int* index,
                      const double* table, int stride, double leastShare, int rows,
                      const uint8_t* flags, int from, int to, const int* rowStart,
                      const int* columns, double* values, int firstEntry);

/** In the flagged rows, zeroes the rows and columns whose bit in `fixed` is set. */
void stiffnessDropFixed(const uint8_t* fixed, const uint8_t* flags, int from, int to,
                        const int* rowStart, const int* columns, double* values, int firstEntry);

}  // namespace twoscale
