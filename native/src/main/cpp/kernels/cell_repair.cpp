// Saved states hash the coordinates, so the Makefile builds this file without fused multiply-adds,
// and it uses only operations that IEEE 754 rounds exactly.
#include "cell_repair.h"

#include <new>

#include "repair/untangler.h"

namespace twoscale {

int firstInvertedCell(int cellCount, const int* cells, const double* xyz, const double* middles) {
  for (size_t cell = 0; cell < size_t(cellCount); cell++) {
    if (!repair::Shape(cells + 4 * cell, xyz, middles + 18 * cell).isValid()) return int(cell);
  }
  return -1;
}

int repairInvertedCells(int vertexCount, int cellCount, const int* cells, const int64_t* surfaces,
                        const short* pins, double* xyz, double* middles, int8_t* flattened) {
  try {
    repair::MovableMesh mesh(vertexCount, cellCount, cells, surfaces, pins, xyz, middles);
    return repair::Untangler(mesh).run(flattened);
  } catch (const std::bad_alloc&) {
    return -1;
  }
}

}  // namespace twoscale
