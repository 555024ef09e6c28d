// One split of a tetrahedron into eight, as Java's RegularSplit makes it.
#pragma once

#include "element.hpp"

namespace twoscale {

/** For each diagonal of the inner octahedron, the children's corners among the ten points. */
constexpr int kChildren[3][32] = {{0, 4, 5, 6, 4, 1, 7, 8, 5, 7, 2, 9, 6, 8, 9, 3,
                                   4, 9, 5, 6, 4, 9, 6, 8, 4, 9, 8, 7, 4, 9, 7, 5},
                                  {0, 4, 5, 6, 4, 1, 7, 8, 5, 7, 2, 9, 6, 8, 9, 3,
                                   5, 8, 6, 4, 5, 8, 9, 6, 5, 8, 7, 9, 5, 8, 4, 7},
                                  {0, 4, 5, 6, 4, 1, 7, 8, 5, 7, 2, 9, 6, 8, 9, 3,
                                   6, 7, 4, 5, 6, 7, 5, 9, 6, 7, 9, 8, 6, 7, 8, 4}};

/** The ten points of a split, if eight consecutive cells are one. */
struct Siblings {
  int points[10];
  int diagonal;

  bool read(const int* cells) {
    constexpr int kFirstUse[10] = {0, 5, 10, 15, 1, 2, 3, 6, 7, 11};
    for (int a = 0; a < 10; a++) points[a] = cells[kFirstUse[a]];
    diagonal = cells[16] == points[6] ? 2 : cells[16] == points[5];
    int differences = 0;
    for (int i = 0; i < 32; i++) differences |= cells[i] ^ points[kChildren[diagonal][i]];
    // The cells of a thin periodic grid have so few rows that they may fit by chance.
    return differences == 0 && points[0] != points[4];
  }

  /** A bit for each point that shares a cell with one of them. */
  int neighbours(int a) const {
    constexpr int kAround[10] = {0x070, 0x190, 0x2A0, 0x340, 0x1E3,
                                 0x2D5, 0x339, 0x336, 0x2DA, 0x1EC};
    return kAround[a] | (a == 4 + diagonal || a == 9 - diagonal) << (13 - a);
  }
};

/** Completes the coordinates of a straight cell's ten points from those of its corners. */
inline void placeMiddles(double* xyz) {
  for (int a = 1; a < 4; a++) {
    for (int b = 0; b < a; b++) {
      storeTriple(xyz + 3 * kBetween[a][b],
                  0.5 * (loadTriple<double>(xyz + 3 * a) + loadTriple<double>(xyz + 3 * b)));
    }
  }
}

}  // namespace twoscale
