// One split of a tetrahedron into eight, as Java's RegularSplit makes it.
#pragma once

#include "corners.hpp"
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
  static constexpr int kAll = 0x3FF;

  /** The rest are copies of the first. */
  alignas(64) int points[16];
  int diagonal;

  bool read(const int* cells) {
    alignas(64) static constexpr int kFirstUse[16] = {0, 5, 10, 15, 1, 2, 3, 6, 7, 11};
    // The cells of a thin periodic grid have so few rows that they may fit by chance.
    if (cells[1] != cells[4] || cells[0] == cells[1]) return false;
    diagonal = cells[16] == cells[3] ? 2 : cells[16] == cells[2];
#if defined(__AVX512F__)
    auto pick = [](const int* places, __m512i from) {
      return _mm512_maskz_permutexvar_epi32(0xFFFF, _mm512_loadu_si512(places), from);
    };
    const __m512i corners = _mm512_loadu_si512(cells), all = pick(kFirstUse, corners);
    _mm512_store_si512(points, all);
    return (_mm512_cmpneq_epi32_mask(corners, pick(kChildren[diagonal], all)) |
            _mm512_cmpneq_epi32_mask(_mm512_loadu_si512(cells + 16),
                                     pick(kChildren[diagonal] + 16, all))) == 0;
#else
    for (int a = 0; a < 16; a++) points[a] = cells[kFirstUse[a]];
    int differences = 0;
    for (int i = 0; i < 32; i++) differences |= cells[i] ^ points[kChildren[diagonal][i]];
    return differences == 0;
#endif
  }

  /** A bit for each point that is less than a value. */
  int below(int value) const {
#if defined(__AVX512F__)
    return _mm512_mask_cmplt_epi32_mask(kAll, _mm512_load_si512(points), _mm512_set1_epi32(value));
#else
    int bits = 0;
    for (int a = 0; a < 10; a++) bits |= (points[a] < value) << a;
    return bits;
#endif
  }

  /** A bit for each lesser point that shares a cell with one of them. */
  int lowerNeighbours(int a) const {
    static constexpr int kAround[10] = {0x070, 0x190, 0x2A0, 0x340, 0x1E3,
                                        0x2D5, 0x339, 0x336, 0x2DA, 0x1EC};
    const int across = (1 << (4 + diagonal) | 1 << (9 - diagonal));
    return (kAround[a] | (across & -(across >> a & 1))) & below(points[a]);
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
