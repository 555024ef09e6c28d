#include "patch_cholesky.h"

#include <cmath>

#include "cholesky/factorize.h"

namespace twoscale {
namespace {

/** Calls a function with the factor in its own type, and a work array read as that type. */
template <class Use>
void with(const PatchFactor* factor, double* work, Use use) {
  if (factor->single) {
    use(*static_cast<const cholesky::Factor<float>*>(factor), reinterpret_cast<float*>(work));
  } else {
    use(*static_cast<const cholesky::Factor<double>*>(factor), work);
  }
}

template <class Value>
void solve(const PatchFactor* factor, Value* vector, const PatchFactor* next) {
  with(factor, nullptr, [&](const auto& typed, auto*) { typed.solve(vector, next); });
}

}  // namespace

void solvePatch(const PatchFactor* factor, double* vector, const PatchFactor* next) {
  solve(factor, vector, next);
}

void solvePatch(const PatchFactor* factor, float* vector, const PatchFactor* next) {
  solve(factor, vector, next);
}

int64_t choleskyFactorize(const int* rowStart, const int* columns, const int* blocks,
                          const double* values, const int* nodes, int nodeCount, int precision,
                          int shares) {
  try {
    return reinterpret_cast<int64_t>(cholesky::factorize(rowStart, columns, blocks, values, nodes,
                                                         nodeCount, cholesky::Precision(precision),
                                                         shares));
  } catch (const std::bad_alloc&) {
    return 0;
  }
}

void choleskySolve(int64_t handle, double* values, int offset) {
  const PatchFactor* factor = patchFactor(handle);
  double* vector = values + offset;
  if (!factor->single) return solvePatch(factor, vector);
  // Forces of any size must fit in floats. A power of two changes no digit.
  const size_t count = 3 * size_t(factor->nodeCount);
  double largest = DBL_MIN;
#pragma omp simd reduction(max : largest)
  for (size_t i = 0; i < count; i++) largest = cholesky::larger(largest, __builtin_fabs(vector[i]));
  const double unit = std::ldexp(1.0, std::ilogb(largest)), inverse = 1 / unit;
  for (size_t i = 0; i < count; i++) vector[i] *= inverse;
  [[maybe_unused]] cholesky::FlushDenormals flush;
  solvePatch(factor, vector);
  for (size_t i = 0; i < count; i++) vector[i] *= unit;
}

void choleskySolveFloats(int64_t handle, float* vector) { solvePatch(patchFactor(handle), vector); }

void choleskyForwardShare(int64_t handle, int share, const double* vector, double* work) {
  with(patchFactor(handle), work,
       [&](const auto& factor, auto* room) { factor.forwardShare(share, vector, room); });
}

void choleskySolveTrunk(int64_t handle, double* vector, double* work) {
  with(patchFactor(handle), work,
       [&](const auto& factor, auto* room) { factor.solveTrunk(vector, room); });
}

void choleskyBackwardShare(int64_t handle, int share, double* vector, double* work) {
  with(patchFactor(handle), work,
       [&](const auto& factor, auto* room) { factor.backwardShare(share, vector, room); });
}

int64_t choleskyBytes(int64_t handle) { return int64_t(patchFactor(handle)->bytes); }

bool choleskyIsSingle(int64_t handle) { return patchFactor(handle)->single; }

void choleskyFree(int64_t handle) { cholesky::release(reinterpret_cast<PatchFactor*>(handle)); }

}  // namespace twoscale
