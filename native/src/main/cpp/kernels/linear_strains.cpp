#include "linear_strains.h"

#include "common/free_strain.hpp"
#include "common/lane_law.hpp"

namespace twoscale {
namespace {

struct Strained {
  Triples gradients[4];
  Lanes volume;
  Tensors strain;

  /** Differences from the first corner keep a large translation from costing digits. */
  Strained(const CellLanes& cells, const double* xyz, const double* displacement) {
    const Triples origin = cells.at(xyz, 0);
    const Triples u = cells.at(xyz, 1) - origin, v = cells.at(xyz, 2) - origin,
                  w = cells.at(xyz, 3) - origin;
    const Lanes sixVolumes = u.dot(v.cross(w)), inverse = 1 / sixVolumes;
    volume = sixVolumes * (1.0 / 6);
    gradients[1] = v.cross(w) * inverse;
    gradients[2] = w.cross(u) * inverse;
    gradients[3] = u.cross(v) * inverse;
    gradients[0] = (gradients[1] + gradients[2] + gradients[3]) * -1.0;
    const Triples first = cells.at(displacement, 0);
#pragma GCC unroll 3
    for (int a = 1; a < 4; a++) strain.addStrain(cells.at(displacement, a) - first, gradients[a]);
  }

  void takeOffHeat(const CellLanes& cells, const Materials& materials, const Temperatures& heat) {
    if (heat.values == nullptr) return;
    Lanes rise{};
    for (int k = 0; k < 4 * kLanes; k++) rise[k / 4] += 0.25 * heat.at(cells.cell(k / 4), k % 4);
    Tensors expansion;
    for (int c = 0; c < 6; c += 3) {
      transpose<3>([&](int lane) { return materials.row(cells.cell(lane)) + kExpansion + c; },
                   expansion.of + c);
    }
    strain.add(-rise, expansion);
  }
};

/** The work of a strain that is linear in a cell, from its values at the corners. */
struct LinearWork {
  Tensors sum;
  Lanes squares{};

  void addCorner(const Tensors& strain, const LaneLaw& law) {
    sum.add(1.0, strain);
    squares += law.work(strain);
  }

  /** A linear function's mean square is a twentieth of its corners' squares and their sum's. */
  Lanes mean(const LaneLaw& law) const { return 0.05 * (squares + law.work(sum)); }
};

inline size_t sideOf(const int* firstSide, const uint8_t* sides, size_t cell, int corner,
                     int node) {
  return firstSide == nullptr ? node : firstSide[node] + (sides[cell] >> 2 * corner & 3);
}

inline bool hasPointIn(const int* points, int width, int from, int to) {
  int inside = 0;
  for (int a = 0; a < width; a++) inside |= unsigned(points[a] - from) < unsigned(to - from);
  return inside;
}

/** Where the values at the middles of some cells' edges start: edge by edge, for all cells. */
inline size_t middlesOf(const CellLanes& cells, int from, int to, int a, int b) {
  return size_t(kBetween[a][b] - 4) * (to - from) + (cells.first - from);
}

}  // namespace

__attribute__((flatten)) void linearStrains(const int* cells, int from, int to, const double* xyz,
                                            const double* displacement, double* strains) {
  forCellLanes(cells, from, to, [&](const CellLanes lanes) {
    const Tensors strain = Strained(lanes, xyz, displacement).strain;
    for (int lane = 0; lane < lanes.count; lane++) {
      for (int c = 0; c < 6; c++) *strains++ = strain.of[c][lane];
    }
  });
}

__attribute__((flatten)) void linearAddToAverages(
    const int* cells, int cellCount, const double* xyz, const double* displacement,
    const int* materials, const double* table, int stride, const double* temperatures, int perCell,
    const int* firstSide, const uint8_t* sides, int from, int to, double* averages) {
  forCellLanes(cells, 0, cellCount, [&](const CellLanes lanes) {
    if (!hasPointIn(lanes.points, 4 * kLanes, from, to)) return;
    Strained cell(lanes, xyz, displacement);
    cell.takeOffHeat(lanes, {materials, table, stride, 0}, {temperatures, perCell});
    double terms[8][kLanes] = {};
    storeLanes(terms[3], cell.volume);
    for (int c = 0; c < 6; c++) storeLanes(terms[c + c / 3], cell.volume * cell.strain.of[c]);
    Lanes ofCells[8 / kLanes][kLanes];
    for (int k = 0; k < 8; k += 4) {
      transpose<4>([&](int term) { return terms[k / kLanes * kLanes + term] + k % kLanes; },
                   ofCells[k / kLanes] + k % kLanes);
    }
    for (int lane = 0; lane < lanes.count; lane++) {
#pragma GCC unroll 4
      for (int a = 0; a < 4; a++) {
        const int point = lanes.points[4 * lane + a];
        if (unsigned(point - from) >= unsigned(to - from)) continue;
        double* average = averages + 8 * sideOf(firstSide, sides, lanes.first + lane, a, point);
        for (int k = 0; k < 8; k += kLanes) {
          storeLanes(average + k, loadLanes(average + k) + ofCells[k / kLanes][lane]);
        }
      }
    }
  });
}

void linearDivideAverages(int from, int to, double* averages) {
  for (double* average = averages + size_t(8) * from; from < to; from++, average += 8) {
    const double weight = average[3];
    for (int i = 0; i < 8 && weight > 0; i++) average[i] /= weight;
  }
}

__attribute__((flatten)) void linearErrors(
    const int* cells, int from, int to, const double* xyz, const double* displacement,
    const int* materials, const double* table, int stride, double leastShare,
    const double* temperatures, int perCell, const int* firstSide, const uint8_t* sides,
    const double* averages, int nodeCount, const int* hanging, int hangingCount,
    const double* blends, float* peaks, float* errors, double* totals) {
  const Materials all{materials, table, stride, leastShare};
  LaneLaw law(all);
  const double* blend =
      blends + 8 * (std::lower_bound(hanging, hanging + hangingCount, 4 * from) - hanging);
  Lanes work{}, squaredError{}, largest{};
  forCellLanes(cells, from, to, [&](const CellLanes lanes) {
    const double* ofCorners[4 * kLanes];
    if (firstSide == nullptr && hangingCount == 0) {
      for (int k = 0; k < 4 * kLanes; k++) ofCorners[k] = averages + size_t(8) * lanes.points[k];
    } else {
      for (int lane = 0; lane < kLanes; lane++) {
#pragma GCC unroll 4
        for (int a = 0; a < 4; a++) {
          const int k = 4 * lane + a, point = lanes.points[k];
          ofCorners[k] = lane >= lanes.count ? ofCorners[k - 4]
                         : point < nodeCount
                             ? averages + 8 * sideOf(firstSide, sides, lanes.first + lane, a, point)
                             : (blend += 8) - 8;
        }
      }
    }
    Strained cell(lanes, xyz, displacement);
    cell.takeOffHeat(lanes, all, {temperatures, perCell});
    law.select(lanes);
    LinearWork error;
#pragma GCC unroll 4
    for (int a = 0; a < 4; a++) {
      Lanes eight[8];
      transpose<4>([&](int lane) { return ofCorners[4 * lane + a]; }, eight);
      transpose<4>([&](int lane) { return ofCorners[4 * lane + a] + 4; }, eight + 4);
      Tensors difference{{eight[0], eight[1], eight[2], eight[4], eight[5], eight[6]}};
      difference.add(-eight[3], cell.strain);
      error.addCorner(difference, law);
    }
    const Tensors stress = law.stress(cell.strain);
    const Lanes vonMises = stress.vonMises(), energy = cell.volume * error.mean(law);
    const Lanes squared = energy < 0 ? 0 : energy;
    work += lanes.once(cell.volume * cell.strain.times(stress));
    squaredError += lanes.once(squared);
    largest = largest < vonMises ? vonMises : largest;
    lanes.store(peaks + lanes.first, vonMises);
    lanes.store(errors + lanes.first, roots(squared));
  });
  totals[0] += sumOfLanes(work);
  totals[1] += sumOfLanes(squaredError);
  for (int lane = 0; lane < kLanes; lane++) totals[2] = std::max(totals[2], largest[lane]);
}

__attribute__((flatten)) void linearMiddles(const int* cells, int from, int to, const double* xyz,
                                            double* x, double* y, double* z) {
  double* const along[3] = {x, y, z};
  forCellLanes(cells, from, to, [&](const CellLanes lanes) {
    Triples halves[4];
#pragma GCC unroll 4
    for (int a = 0; a < 4; a++) {
      halves[a] = lanes.at(xyz, a) * 0.5;
#pragma GCC unroll 9
      for (int k = 0; k < 3 * a; k++) {
        lanes.store(along[k % 3] + middlesOf(lanes, from, to, a, k / 3),
                    halves[a].of[k % 3] + halves[k / 3].of[k % 3]);
      }
    }
  });
}

__attribute__((flatten)) int linearExactErrors(const int* cells, int from, int to,
                                               const double* xyz, const double* displacement,
                                               const int* materials, const double* table,
                                               int stride, double leastShare,
                                               const double* atPoints, const double* x,
                                               const double* y, const double* z, double largeVolume,
                                               double* volumes, double* totals) {
  LaneLaw law({materials, table, stride, leastShare});
  Lanes squaredError{}, squaredNorm{}, large{};
  forCellLanes(cells, from, to, [&](const CellLanes lanes) {
    const Strained cell(lanes, xyz, displacement);
    lanes.store(volumes + (lanes.first - from), cell.volume);
    law.select(lanes);
    // The error is that of the corners' linear interpolant, and each edge's bulge at its two ends.
    Triples exact[4];
    Tensors common;
    common.add(-1.0, cell.strain);
#pragma GCC unroll 4
    for (int a = 0; a < 4; a++) {
      exact[a] = lanes.at(atPoints, a);
      if (a > 0) common.addStrain(exact[a] - exact[0], cell.gradients[a]);
    }
    LinearWork error;
#pragma GCC unroll 4
    for (int a = 0; a < 4; a++) {
      Tensors corner = common;
#pragma GCC unroll 4
      for (int b = 0; b < 4; b++) {
        if (b == a) continue;
        const size_t at = middlesOf(lanes, from, to, a, b);
        const Triples middle{{loadLanes(x + at), loadLanes(y + at), loadLanes(z + at)}};
        corner.addStrain(middle * 4.0 - (exact[a] + exact[b]) * 2.0, cell.gradients[b]);
      }
      error.addCorner(corner, law);
    }
    Tensors rest = cell.strain;
    rest.add(0.5, error.sum);
    const Lanes mean = error.mean(law), norm = mean + rest.times(law.stress(cell.strain));
    const LaneOrder isLarge = cell.volume > largeVolume;
    squaredError += lanes.once(isLarge ? 0 : cell.volume * mean);
    squaredNorm += lanes.once(isLarge ? 0 : cell.volume * norm);
    large += lanes.once(isLarge ? 1 : Lanes{});
  });
  totals[0] += sumOfLanes(squaredError);
  totals[1] += sumOfLanes(squaredNorm);
  return int(sumOfLanes(large));
}

void cellsWidenExtremes(int width, const int* cells, int cellCount, const int* rows,
                        const double* values, int valueCount, int from, int to, double* extremes) {
  for (size_t cell = 0; cell < size_t(cellCount); cell++, cells += width) {
    if (!(width == 4 ? hasPointIn(cells, 4, from, to) : hasPointIn(cells, width, from, to)))
      continue;
    const double value = values[rows != nullptr ? rows[cell] : valueCount > 1 ? cell : 0];
    for (int a = 0; a < width; a++) {
      if (cells[a] < from || cells[a] >= to) continue;
      double* found = extremes + size_t(2) * cells[a];
      found[0] = std::max(found[0], value);
      found[1] = std::max(found[1], -value);
    }
  }
}

}  // namespace twoscale
