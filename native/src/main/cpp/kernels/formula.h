#pragma once

#include <cstdint>

namespace twoscale {

/** How many points a formula's registers hold. */
int formulaBatch();

/** Writes the least and the greatest corner of a box around 8 or more points. NaN spreads. */
void formulaEnclose(const double* x, const double* y, const double* z, int from, int to,
                    double* min, double* max);

/**
 * Runs a program on a range of points, with the same bits as Java gives for each.
 *
 * An instruction has five words of `code`: its operation as FormulaKernels numbers it, its three
 * operands and its register. It has two `weights`. Its state is 0 to skip it, 1 to run it, or 2 if
 * it has its entry in `scalars` at all points.
 *
 * Returns the program's length once the values are written, or -1 if memory ran out. Otherwise it
 * returns an instruction that only Java knows, with its first two operands a batch apart in
 * `exchange`. The same thread then passes that as `resumed`, with the results at the start of
 * `exchange`; at first it passes -1. Such a program takes no more than a batch of points.
 */
int formulaRun(const int* code, const double* weights, int length, int registers,
               const uint8_t* states, const double* scalars, int resumed, double* exchange,
               const double* x, const double* y, const double* z, int from, int to, double* values);

}  // namespace twoscale
