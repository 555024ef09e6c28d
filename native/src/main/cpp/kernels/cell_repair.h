#pragma once

#include <cstdint>

namespace twoscale {

/**
 * The first ten-node cell whose Jacobian cannot be proved positive, or -1. `middles` has 18 numbers
 * for each cell.
 */
int firstInvertedCell(int cellCount, const int* cells, const double* xyz, const double* middles);

/**
 * Moves vertices and middles until every cell's Jacobian is proved positive, and returns how many
 * cells were inverted, or -1 if memory ran out. The result is the same on every machine.
 *
 * `surfaces` has a number for the face opposite each corner: zero if the face may move, and else
 * one that the faces of the same surface share. `pins` has a bit for each of a cell's four corners,
 * and then for each of its six edges, that is to stay; one cell's bit speaks for all. `flattened`
 * gets, as a bit for each edge, the edges that were to stay but had to give up some curvature.
 */
int repairInvertedCells(int vertexCount, int cellCount, const int* cells, const int64_t* surfaces,
                        const short* pins, double* xyz, double* middles, int8_t* flattened);

}  // namespace twoscale
