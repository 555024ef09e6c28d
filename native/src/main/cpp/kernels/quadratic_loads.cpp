#include "quadratic_loads.h"

#include "common/samples.hpp"

namespace twoscale {

void loadsPlaceSamples(const int* cells, const int* list, int count, const double* xyz, double* x,
                       double* y, double* z, double* volumes) {
  const SampleRule rule;
  double* const places[3] = {x, y, z};
  for (int k = 0; k < count; k++) {
    const QuadraticField coordinates(cells + size_t(10) * list[k], xyz);
    const SampledCell cell(coordinates, rule);
    for (int c = 0; c < 3; c++) {
      const Samples place = cell.map.offset[c] + coordinates.origin[c];
      std::memcpy(places[c] + kSamples * k, &place, kSamples * sizeof(double));
    }
    std::memcpy(volumes + kSamples * k, &cell.volumes, kSamples * sizeof(double));
  }
}

void loadsSpread(const int* cells, const int* list, int count, const double* volumes,
                 const double* density, double factor, int axis, double* forces) {
  // Here the lanes are the cell's points.
  Samples shapes[kSamples] = {};
  for (int q = 0; q < kSamples; q++) {
    const double* at = kFourteenPoints[q].at;
    for (int a = 0; a < 4; a++) {
      shapes[q][a] = at[a] * (2 * at[a] - 1);
      for (int b = 0; b < a; b++) shapes[q][kBetween[a][b]] = 4 * at[a] * at[b];
    }
  }
  for (int k = 0; k < count; k++, volumes += kSamples, density += kSamples) {
    Samples sum{};
    for (int q = 0; q < kSamples; q++) sum += volumes[q] * density[q] * shapes[q];
    const int* points = cells + size_t(10) * list[k];
    for (int a = 0; a < 10; a++) forces[size_t(3) * points[a] + axis] += factor * sum[a];
  }
}

}  // namespace twoscale
