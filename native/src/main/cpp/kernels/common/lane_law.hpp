// Strains and their stresses, for a linear cell in each lane.
#pragma once

#include "cell_lanes.hpp"
#include "materials.hpp"

namespace twoscale {

/** A symmetric tensor: xx, yy, zz, xy, yz, xz. */
struct Tensors {
  Lanes of[6] = {};

  /** Adds the strain of a displacement that changes by so much along a gradient. */
  void addStrain(const Triples& change, const Triples& gradient) {
#pragma GCC unroll 3
    for (int c = 0; c < 3; c++) {
      const int next = (c + 1) % 3;
      of[c] += change.of[c] * gradient.of[c];
      of[3 + c] += 0.5 * (change.of[c] * gradient.of[next] + change.of[next] * gradient.of[c]);
    }
  }

  template <class Factor>
  void add(Factor factor, const Tensors& other) {
#pragma GCC unroll 6
    for (int c = 0; c < 6; c++) of[c] += factor * other.of[c];
  }

  /** The double contraction. */
  Lanes times(const Tensors& b) const {
    return of[0] * b.of[0] + of[1] * b.of[1] + of[2] * b.of[2] +
           2 * (of[3] * b.of[3] + of[4] * b.of[4] + of[5] * b.of[5]);
  }

  Lanes vonMises() const {
    const Triples differences{{of[0] - of[1], of[1] - of[2], of[2] - of[0]}};
    const Triples shears{{of[3], of[4], of[5]}};
    return roots(0.5 * differences.dot(differences) + 3 * shears.dot(shears));
  }
};

/** The laws of some cells, and then of the next. */
class LaneLaw {
 public:
  explicit LaneLaw(const Materials& materials) : materials_(materials) {}

  void select(const CellLanes& cells) {
    int differences = only_ < 0;
    for (int lane = 0; materials_.index != nullptr && lane < kLanes; lane++) {
      differences |= materials_.index[cells.cell(lane)] ^ only_;
    }
    if (differences != 0) load(cells);
  }

  Tensors stress(const Tensors& strain) const {
    if (!isotropic_) return generalStress(strain);
    const Lanes pressure = lambda_ * (strain.of[0] + strain.of[1] + strain.of[2]);
    Tensors stress;
#pragma GCC unroll 6
    for (int c = 0; c < 6; c++) {
      stress.of[c] = c < 3 ? twoMu_ * strain.of[c] + pressure : twoMu_ * strain.of[c];
    }
    return stress;
  }

  /** A strain times its own stress. */
  Lanes work(const Tensors& strain) const {
    if (!isotropic_) return strain.times(generalStress(strain));
    const Lanes trace = strain.of[0] + strain.of[1] + strain.of[2];
    return lambda_ * trace * trace + twoMu_ * strain.times(strain);
  }

 private:
  __attribute__((noinline)) void load(const CellLanes cells) {
    const double* rows[kLanes];
    only_ = materials_.indexOf(cells.first);
    isotropic_ = true;
    for (int lane = 0; lane < kLanes; lane++) {
      rows[lane] = materials_.row(cells.cell(lane));
      if (rows[lane] != rows[0]) only_ = -1;
      isotropic_ &= materials_.isIsotropic(rows[lane]);
    }
    Lanes row[3];
    transpose<3>([&](int lane) { return rows[lane]; }, row);
    const Lanes intact = 1 - row[kDamage], nu = row[kPoisson];
    const Lanes share = intact > materials_.leastShare ? intact : materials_.leastShare;
    const Lanes scaled = row[kYoung] * share / ((1 + nu) * (1 - 2 * nu));
    lambda_ = scaled * nu;
    twoMu_ = scaled * (1 - 2 * nu);
    for (int lane = 0; !isotropic_ && lane < kLanes; lane++) {
      const bool plain = materials_.isIsotropic(rows[lane]);
      for (int i = 0, at = kStiffness; i < 6; i++) {
        for (int j = i; j < 6; j++, at++) {
          const double hooke =
              (j < 3) * lambda_[lane] + (i == j) * (j < 3 ? 1 : 0.5) * twoMu_[lane];
          columns_[i].of[j][lane] = columns_[j].of[i][lane] =
              plain ? hooke : share[lane] * rows[lane][at];
        }
      }
    }
  }

  Tensors generalStress(const Tensors& strain) const {
    Tensors stress;
#pragma GCC unroll 6
    for (int c = 0; c < 6; c++) stress.add((c < 3 ? 1.0 : 2.0) * strain.of[c], columns_[c]);
    return stress;
  }

  Materials materials_;
  /** The index of the material that all lanes have, or -1. */
  int only_ = -1;
  bool isotropic_ = true;
  Lanes lambda_{}, twoMu_{};
  Tensors columns_[6];
};

}  // namespace twoscale
