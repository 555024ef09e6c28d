// A growing table of 3×3 blocks that keeps a repeated one once.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "buffer.hpp"
#include "quad.hpp"

namespace twoscale {

/** Values that differ by rounding alone nearly always have the same leading bits. */
inline uint64_t hashOfLeadingBits(double value) {
  uint64_t bits;
  std::memcpy(&bits, &value, sizeof bits);
  return ((bits >> 28) + 1) * 0x9E3779B97F4A7C15u;
}

inline Quad<double> magnitude(Quad<double> a) {
  return Quad<double>(QuadOf<double>::Index(a) & INT64_MAX);
}

inline Quad<double> largerMagnitude(Quad<double> a, Quad<double> b) {
  a = magnitude(a);
  b = magnitude(b);
  return a > b ? a : b;
}

/** Whether no lane is above a bound, or NaN. */
inline bool isWithin(Quad<double> a, double bound) {
#if defined(__AVX__)
  return _mm256_movemask_pd(_mm256_cmp_pd(a, _mm256_set1_pd(bound), _CMP_LE_OQ)) == 15;
#else
  return a[0] <= bound && a[1] <= bound && a[2] <= bound && a[3] <= bound;
#endif
}

inline double largestLane(Quad<double> a) {
  return std::max(std::max(a[0], a[1]), std::max(a[2], a[3]));
}

/** Only recent blocks are remembered, so that the search stays in cache. A miss costs memory. */
class BlockTable {
 public:
  explicit BlockTable(bool search) : recent_(search ? 1 << kBucketBits : 0), search_(search) {}

  int count() const { return count_; }

  const double* operator[](int index) const { return at(index); }

  /**
   * The index of a block that equals this one but for the order of its sum. Diagonal blocks are
   * kept apart from the others, since smoothers invert them in place.
   */
  int add(const double* block, bool diagonal) {
    if (!search_) return append(block);
    const Quad<double> mixed =
        loadQuad(block) * Quad<double>{1, 0.7390851, 1.3247179, 0.5671433} +
        loadQuad(block + 4) * Quad<double>{1.1892071, 0.9159656, 1.6449341, 0.6601618};
    const uint64_t hash =
        hashOfLeadingBits((mixed[0] + mixed[1]) + (mixed[2] + mixed[3]) + 1.4513692 * block[8]);
    const uint32_t tag = uint32_t(hash >> 16) << 2 | diagonal << 1 | 1;
    Known* ways = recent_[hash >> (64 - kBucketBits)].ways;
    for (const Known* known = ways; known < ways + kWays; known++) {
      if (known->tag == tag && isAlike(block, *known)) return known->index;
    }
    std::copy_backward(ways, ways + kWays - 1, ways + kWays);
    const Quad<double> sizes = largerMagnitude(loadQuad(block), loadQuad(block + 4));
    ways[0] = {tag, append(block), kRounding * std::max(largestLane(sizes), std::fabs(block[8]))};
    return ways[0].index;
  }

  /** Copies every block out, and frees them. */
  void moveTo(double* values) {
    for (size_t page = 0; page < pages_.size(); page++) {
      const size_t blocks = std::min(kPage, count_ - page * kPage);
      std::copy_n(pages_[page].data(), 9 * blocks, values + 9 * kPage * page);
      pages_[page] = Buffer<double>();
    }
  }

 private:
  static constexpr size_t kPage = 1 << 18;
  static constexpr int kBucketBits = 15, kWays = 4;
  static constexpr double kRounding = 0x1p-47;

  struct Known {
    uint32_t tag;
    int index;
    /** By how much a copy's values may differ. */
    double allowed;
  };

  struct Bucket {
    Known ways[kWays];
  };

  bool isAlike(const double* a, const Known& known) const {
    const double* b = at(known.index);
    const Quad<double> gap =
        largerMagnitude(loadQuad(a) - loadQuad(b), loadQuad(a + 4) - loadQuad(b + 4));
    return isWithin(gap, known.allowed) && std::fabs(a[8] - b[8]) <= known.allowed;
  }

  double* at(size_t index) const { return pages_[index / kPage].data() + 9 * (index % kPage); }

  int append(const double* block) {
    if (count_ % kPage == 0) pages_.emplace_back(9 * kPage);
    std::copy_n(block, 9, at(count_));
    return count_++;
  }

  std::vector<Buffer<double>> pages_;
  Buffer<Bucket> recent_;
  bool search_;
  int count_ = 0;
};

}  // namespace twoscale
