#pragma once

#include <cstdint>

namespace twoscale {

// The strain in four-point cells, and its averages at the nodes. Materials are as in
// element_stiffness.h. With `temperatures`, which may be null, averages are of the elastic strain.
//
// A node has one average for each of its sides, which start at `firstSide[node]`. A cell's byte in
// `sides` has two bits for each corner, which say on which of them it is. Both are null if every
// node has one side. An average has 8 values: xx, yy, zz, its weight, xy, yz, xz and a spare.

/** Writes the six total strains of each cell in a range. */
void linearStrains(const int* cells, int from, int to, const double* xyz,
                   const double* displacement, double* strains);

/** Adds every cell, weighed by its volume, to the averages of those of its nodes in a range. */
void linearAddToAverages(const int* cells, int cellCount, const double* xyz,
                         const double* displacement, const int* materials, const double* table,
                         int stride, const double* temperatures, int perCell, const int* firstSide,
                         const uint8_t* sides, int from, int to, double* averages);

/** Divides a range of averages by their weight. */
void linearDivideAverages(int from, int to, double* averages);

/**
 * For a range of cells, writes the von Mises stress and the energy norm of the averages less the
 * cell's strain. Adds the work and the squared error to `totals`, and raises its third value to the
 * largest stress. A corner at or above `nodeCount` has an average of its own: `hanging` lists
 * 4·cell + corner in ascending order, and each of `blends` counts the cell's strain by its weight.
 */
void linearErrors(const int* cells, int from, int to, const double* xyz, const double* displacement,
                  const int* materials, const double* table, int stride, double leastShare,
                  const double* temperatures, int perCell, const int* firstSide,
                  const uint8_t* sides, const double* averages, int nodeCount, const int* hanging,
                  int hangingCount, const double* blends, float* peaks, float* errors,
                  double* totals);

/** Writes the middles of the first edge of each cell in a range, then of the second, up to six. */
void linearMiddles(const int* cells, int from, int to, const double* xyz, double* x, double* y,
                   double* z);

/**
 * Takes the quadratic interpolant of a solution that is given at the points and at those middles.
 * Adds the squared energy norms of the cells' error against it, and of itself, to `totals`. Writes
 * each cell's volume, leaves out those above `largeVolume`, and returns their number. Reads up to 7
 * values past the last middle.
 */
int linearExactErrors(const int* cells, int from, int to, const double* xyz,
                      const double* displacement, const int* materials, const double* table,
                      int stride, double leastShare, const double* atPoints, const double* x,
                      const double* y, const double* z, double largeVolume, double* volumes,
                      double* totals);

/**
 * For those points of all cells that are in a range, raises the first of their two `extremes` to
 * the cell's value, and the second to its opposite. The value is `values[rows[cell]]`, or
 * without `rows` the only one or the cell's own.
 */
void cellsWidenExtremes(int width, const int* cells, int cellCount, const int* rows,
                        const double* values, int valueCount, int from, int to, double* extremes);

}  // namespace twoscale
