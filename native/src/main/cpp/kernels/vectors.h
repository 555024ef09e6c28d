#pragma once

namespace twoscale {

/** The scalar product over the entries from `from` up to but excluding `to`. */
double vectorDot(const double* a, const double* b, int from, int to);

/** Sets y to a·x + b·y over the same kind of range. */
void vectorCombine(double a, const double* x, double b, double* y, int from, int to);

/** The sum of the squares of the values times, or over, their weights where those are positive. */
double vectorWeightedSquares(const double* values, const double* weights, bool divide, int from,
                             int to);

/** Subtracts the same kind of range from zero. */
void vectorNegate(double* values, int from, int to);

/** The largest of so many absolute values. NaN if any is. */
double vectorLargest(const double* values, int count);

/** For a range of runs of values, writes the one with the largest bits in each. */
void vectorLargestOfRuns(const float* values, int count, int run, int from, int to, float* largest);

/** Multiplies the same kind of range. */
void vectorScale(double factor, float* values, int from, int to);

/** The largest sum of squares among so many triples. NaN if any is. */
double vectorLongest(const double* triples, int count);

}  // namespace twoscale
