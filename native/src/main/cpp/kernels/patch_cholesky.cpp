#include "patch_cholesky.h"

#include "cholesky/factorize.h"

namespace twoscale {
namespace {

template <class Value>
void solve(const PatchFactor* factor, Value* vector, const PatchFactor* next) {
  if (factor->single) {
    static_cast<const cholesky::Factor<float>*>(factor)->solve(vector, next);
  } else {
    static_cast<const cholesky::Factor<double>*>(factor)->solve(vector, next);
  }
}

}  // namespace

void solvePatch(const PatchFactor* factor, double* vector, const PatchFactor* next) {
  solve(factor, vector, next);
}

void solvePatch(const PatchFactor* factor, float* vector, const PatchFactor* next) {
  solve(factor, vector, next);
}

int64_t choleskyFactorize(const int* rowStart, const int* columns, const double* values,
                          const int* nodes, int nodeCount, int precision) {
  try {
    return reinterpret_cast<int64_t>(cholesky::factorize(
        rowStart, columns, values, nodes, nodeCount, cholesky::Precision(precision)));
  } catch (const std::bad_alloc&) {
    return 0;
  }
}

void choleskySolve(int64_t handle, double* vector) { solvePatch(patchFactor(handle), vector); }

void choleskySolveFloats(int64_t handle, float* vector) { solvePatch(patchFactor(handle), vector); }

int64_t choleskyBytes(int64_t handle) { return int64_t(patchFactor(handle)->bytes); }

bool choleskyIsSingle(int64_t handle) { return patchFactor(handle)->single; }

void choleskyFree(int64_t handle) { std::free(reinterpret_cast<void*>(handle)); }

}  // namespace twoscale
