#include "volume_loads.h"

#include <algorithm>
#include <numeric>

#include "common/cell_lanes.hpp"
#include "common/samples.hpp"

namespace twoscale {
namespace {

/** Here the lanes are the cell's points. */
void addShapes(const double* at, double weight, Samples& shapes) {
  for (int a = 0; a < 4; a++) {
    shapes[a] += weight * at[a] * (2 * at[a] - 1);
    for (int b = 0; b < a; b++) shapes[kBetween[a][b]] += weight * 4 * at[a] * at[b];
  }
}

/** Writes the four values of the first lane, then those of the second, for so many lanes. */
inline void interleave(const Lanes (&values)[4], int count, double* to) {
  if (count < kLanes) {
    for (int k = 0; k < 4 * count; k++) to[k] = values[k % 4][k / 4];
    return;
  }
  LaneOrder zip;
  for (int lane = 0; lane < kLanes; lane++) zip[lane] = lane / 2 + lane % 2 * kLanes;
#pragma GCC unroll 4
  for (int k = 0; k < 4; k++) {
    const LaneOrder half = zip + k / 2 * kLanes / 2;
    storeLanes(to + k * kLanes, __builtin_shuffle(__builtin_shuffle(values[0], values[2], half),
                                                  __builtin_shuffle(values[1], values[3], half),
                                                  zip + k % 2 * kLanes / 2));
  }
}

__attribute__((flatten)) double placeLinear(const int* cells, const int* list, int count,
                                            const double* xyz, double* const* places,
                                            double* volumes) {
  Lanes sum{};
  for (int first = 0; first < count; first += kLanes) {
    int points[4 * kLanes];
    const CellLanes lanes{points, size_t(first), std::min(kLanes, count - first)};
    for (int lane = 0; lane < kLanes; lane++) {
      std::memcpy(points + 4 * lane, cells + size_t(4) * list[lanes.cell(lane)], 4 * sizeof(int));
    }
    const Triples at[4] = {lanes.at(xyz, 0), lanes.at(xyz, 1), lanes.at(xyz, 2), lanes.at(xyz, 3)};
    const Lanes volume = (at[1] - at[0]).dot((at[2] - at[0]).cross(at[3] - at[0])) * (1.0 / 6);
    sum += lanes.once(volume);
    const Lanes quarter = 0.25 * volume;
    interleave({quarter, quarter, quarter, quarter}, lanes.count, volumes + 4 * first);
    const Triples common = (at[0] + at[1] + at[2] + at[3]) * kFar;
#pragma GCC unroll 3
    for (int c = 0; c < 3; c++) {
      auto near = [&](int a) { return common.of[c] + (kNear - kFar) * at[a].of[c]; };
      interleave({near(0), near(1), near(2), near(3)}, lanes.count, places[c] + 4 * first);
    }
  }
  return sumOfLanes(sum);
}

void spreadLinear(const int* cells, const int* list, int count, const double* volumes,
                  const double* density, double factor, bool reduced, double* forces) {
  const double common = reduced ? 0.25 : kFar, own = 1 - 4 * common;
  for (int k = 0; k < count; k++, density += 4) {
    const Quad<double> shares =
        factor * volumes[4 * k] *
        (common * (density[0] + density[1] + density[2] + density[3]) + own * loadQuad(density));
    for (int a = 0; a < 4; a++) forces[size_t(3) * cells[size_t(4) * list[k] + a]] += shares[a];
  }
}

}  // namespace

double loadsPlaceSamples(int width, const int* cells, const int* list, int count, const double* xyz,
                         double* x, double* y, double* z, double* volumes) {
  double* const places[3] = {x, y, z};
  if (width == 4) return placeLinear(cells, list, count, xyz, places, volumes);
  const SampleRule rule;
  for (int k = 0; k < count; k++) {
    const QuadraticField coordinates(cells + size_t(10) * list[k], xyz);
    const SampledCell cell(coordinates, rule);
    for (int c = 0; c < 3; c++) {
      const Samples place = cell.map.offset[c] + coordinates.origin[c];
      std::memcpy(places[c] + kSamples * k, &place, kSamples * sizeof(double));
    }
    std::memcpy(volumes + kSamples * k, &cell.volumes, kSamples * sizeof(double));
  }
  return std::accumulate(volumes, volumes + kSamples * count, 0.0);
}

void loadsSpread(int width, const int* cells, const int* list, int count, const double* volumes,
                 const double* density, double factor, int axis, bool reduced, double* forces) {
  if (width == 4)
    return spreadLinear(cells, list, count, volumes, density, factor, reduced, forces + axis);
  Samples shapes[kSamples] = {};
  for (int q = 0; q < kSamples; q++) {
    const double* at = kFourteenPoints[q].at;
    if (!reduced) addShapes(at, 1, shapes[q]);
    for (int p = 0; reduced && p < 4; p++)
      addShapes(kFourPoints[p].at, weightOfPoint(p, at), shapes[q]);
  }
  for (int k = 0; k < count; k++, volumes += kSamples, density += kSamples) {
    Samples sum{};
    for (int q = 0; q < kSamples; q++) sum += volumes[q] * density[q] * shapes[q];
    const int* points = cells + size_t(10) * list[k];
    for (int a = 0; a < 10; a++) forces[size_t(3) * points[a] + axis] += factor * sum[a];
  }
}

}  // namespace twoscale
