#include "cell_scans.h"

#include "common/cell_lanes.hpp"

namespace twoscale {
namespace {

template <int kWidth>
int listFlagged(const int* cells, int from, int to, const uint8_t* flags, int* found) {
  int count = 0;
  for (size_t cell = from; cell < size_t(to); cell++) {
    uint8_t any = 0;
    for (int a = 0; a < kWidth; a++) any |= flags[cells[kWidth * cell + a]];
    found[count] = int(cell);
    count += any != 0;
  }
  return count;
}

}  // namespace

int cellsWithFlag(int width, const int* cells, int from, int to, const uint8_t* flags, int* found) {
  return width == 4 ? listFlagged<4>(cells, from, to, flags, found)
                    : listFlagged<10>(cells, from, to, flags, found);
}

__attribute__((flatten)) void cellsCentroids(const int* cells, int from, int to, const double* xyz,
                                             double* x, double* y, double* z) {
  double* const along[3] = {x, y, z};
  forCellLanes(cells, from, to, [&](const CellLanes lanes) {
    const Triples sum = lanes.at(xyz, 0) + lanes.at(xyz, 1) + lanes.at(xyz, 2) + lanes.at(xyz, 3);
    for (int c = 0; c < 3; c++) lanes.store(along[c] + (lanes.first - from), 0.25 * sum.of[c]);
  });
}

}  // namespace twoscale
