#include "vectors.h"

#include <algorithm>
#include <cstring>

namespace twoscale {

double vectorDot(const double* a, const double* b, int from, int to) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int i = from; i < to; i++) sum += a[i] * b[i];
  return sum;
}

void vectorCombine(double a, const double* x, double b, double* y, int from, int to) {
  for (int i = from; i < to; i++) y[i] = a * x[i] + b * y[i];
}

double vectorWeightedSquares(const double* values, const double* weights, bool divide, int from,
                             int to) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int i = from; i < to; i++) {
    const double term = divide ? values[i] / weights[i] : values[i] * weights[i];
    sum += weights[i] > 0 ? term * term : 0;
  }
  return sum;
}

void vectorNegate(double* values, int from, int to) {
  for (int i = from; i < to; i++) values[i] = 0 - values[i];
}

double vectorLargest(const double* values, int count) {
  double largest = 0, sum = 0;
#pragma omp simd reduction(max : largest) reduction(+ : sum)
  for (int i = 0; i < count; i++) {
    const double size = __builtin_fabs(values[i]);
    largest = largest > size ? largest : size;
    sum += size;
  }
  return sum == sum ? largest : sum;
}

void vectorLargestOfRuns(const float* values, int count, int run, int from, int to,
                         float* largest) {
  for (long k = from; k < to; k++) {
    unsigned most = 0, bits;
    for (long i = k * run, end = std::min<long>(count, i + run); i < end; i++) {
      std::memcpy(&bits, values + i, sizeof bits);
      most = std::max(most, bits);
    }
    std::memcpy(largest + k, &most, sizeof most);
  }
}

void vectorScale(double factor, float* values, int from, int to) {
  for (int i = from; i < to; i++) values[i] = float(factor * values[i]);
}

double vectorLongest(const double* triples, int count) {
  double longest = 0, sum = 0;
#pragma omp simd reduction(max : longest) reduction(+ : sum)
  for (long i = 0; i < count; i++) {
    const double* v = triples + 3 * i;
    const double squares = v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
    longest = longest > squares ? longest : squares;
    sum += squares;
  }
  return sum == sum ? longest : sum;
}

}  // namespace twoscale
