#pragma once

#include <deque>
#include <utility>
#include <vector>

#include "movable_mesh.h"
#include "objectives.h"

namespace twoscale::repair {

/**
 * Repairs inverted cells, one node at a time, each against a spring that holds it to where it was.
 * The first moves even out the Jacobians' Bernstein coefficients, which bends the inside of a thin
 * wall as its faces are bent. Later ones raise the coefficients that are still low. A cell that a
 * move spoils joins the work, so the neighbourhood widens as far as it must. Jacobians are measured
 * as shares of that of the straight cell as given.
 */
class Untangler {
 public:
  explicit Untangler(MovableMesh& mesh) : mesh_(mesh), goalAt_(mesh.cellCount(), -1) {}

  /** Returns the number of cells that were inverted. */
  int run(int8_t* flattened) {
    for (size_t cell = 0; cell < mesh_.cellCount(); cell++) {
      if (!mesh_.shape(cell).isValid()) goal(cell);
    }
    int inverted = int(goals_.size());
    evenOut(below(kAim));
    relax(below(kAim), Freedom::kMiddle, kAim);
    relax(below(kFair), Freedom::kVertex, kAim);
    relax(below(kMargin), Freedom::kVertex, kFair);
    for (int round = 0; round < kRounds; round++) {
      std::vector<size_t> failing = below(kMargin);
      if (failing.empty()) break;
      for (size_t cell : failing) goal(cell).weight *= 3;
      relax(failing, round < kRoundsOnGeometry ? Freedom::kVertex : Freedom::kFlatten,
            1.5 * kMargin);
    }
    straightenWhatFails();
    giveBackCurvature(flattened);
    return inverted;
  }

 private:
  /** The Jacobian that moves aim at, that which needs no stronger means, and the least allowed. */
  static constexpr double kAim = 0.3, kFair = 0.15, kMargin = 0.05;
  /** A cell is even if no coefficient is below this share of their mean. */
  static constexpr double kEven = 0.7;
  /** The share of its volume that the tetrahedron of a cell's corners must keep. */
  static constexpr double kCornerShare = 0.25;
  /** The springs, for a move as long as the node's edges. */
  static constexpr double kEvenSpring = 3, kSpring = 0.3, kGeometrySpring = 3;
  static constexpr int kEvenSweeps = 8, kSweeps = 30;
  /** Each round triples the weight of the cells that still fail. */
  static constexpr int kRounds = 8, kRoundsOnGeometry = 2;
  static constexpr int kGentleShrinkings = 40;

  struct Goal {
    size_t cell;
    double straight;
    /** A cell that was valid is asked for no more than it had. */
    double most, margin;
    double weight = 1;
    int lastSweep = 0;
  };

  /** A cell's goal, which is set before any of its nodes first moves. */
  Goal& goal(size_t cell) {
    if (goalAt_[cell] < 0) {
      Shape shape = mesh_.shape(cell);
      Goal made{cell, shape.straight(), kAim, kMargin};
      if (shape.isValid()) {
        Jacobian jacobian = shape.jacobian();
        while (made.most > Shape::kZero && !jacobian.exceeds(made.most * made.straight)) {
          made.most = std::max(0.7 * made.most, Shape::kZero);
        }
        made.margin = std::min(kMargin, made.most);
      }
      goalAt_[cell] = int(goals_.size());
      goals_.push_back(made);
    }
    return goals_[goalAt_[cell]];
  }

  bool reaches(const Goal& goal, double share) const {
    return mesh_.shape(goal.cell).jacobian().exceeds(std::min(share, goal.most) * goal.straight);
  }

  std::vector<size_t> below(double share) const {
    std::vector<size_t> cells;
    for (const Goal& goal : goals_) {
      if (!reaches(goal, share)) cells.push_back(goal.cell);
    }
    return cells;
  }

  /**
   * Sweeps over the nodes of unfinished cells, starting from these. `improve` moves a node, and
   * tells whether that mattered enough to look at its cells again.
   */
  template <class Finished, class Improve>
  void sweep(std::vector<size_t> cells, int sweeps, Freedom allowed, Finished finished,
             Improve improve) {
    for (int count = 0; count < sweeps && !cells.empty(); count++) {
      sweep_++;
      std::vector<size_t> next;
      for (size_t cell : cells) {
        if (finished(cell)) continue;
        for (int local = 9; local >= (allowed == Freedom::kMiddle ? 4 : 0); local--) {
          Node& node = mesh_.node(cell, local);
          if (node.freedom > allowed || !isFirstVisit(node) || !improve(node)) continue;
          for (Slot slot : node.slots) {
            if (isFirstVisit(goal(slot.cell))) next.push_back(slot.cell);
          }
        }
      }
      cells.swap(next);
    }
  }

  template <class Item>
  bool isFirstVisit(Item& item) const {
    return std::exchange(item.lastSweep, sweep_) != sweep_;
  }

  void evenOut(const std::vector<size_t>& cells) {
    auto isEven = [&](size_t cell) {
      Cubic c = mesh_.shape(cell).jacobian().determinant();
      return *std::min_element(c.begin(), c.end()) > kEven * mean(c.data());
    };
    sweep(cells, kEvenSweeps, Freedom::kMiddle, isEven, [&](Node& node) { return even(node); });
  }

  void relax(const std::vector<size_t>& cells, Freedom allowed, double aim) {
    sweep(
        cells, kSweeps, allowed, [&](size_t cell) { return reaches(goal(cell), 0.75 * aim); },
        [&](Node& node) { return raise(node, Frame(node, allowed), aim) > 0.02 * aim; });
  }

  /** How far a node is from home, in its frame. */
  Vec away(const Node& node, const Frame& frame) const {
    return frame.project(mesh_.offset(node) - node.home) * (1 / (node.size * node.size));
  }

  /** Moves a middle to where the coefficients of its cells differ least from their means. */
  bool even(const Node& node) {
    Frame frame(node, Freedom::kMiddle);
    SquareSum squares(kEvenSpring, away(node, frame));
    for (Slot slot : node.slots) {
      double straight = goal(slot.cell).straight;
      Response cell(mesh_.shape(slot.cell), slot.local);
      double volume = mean(cell.coefficients.data()), scale = 1 / std::max(volume, straight);
      Vec drift = mean(cell.gradients);
      for (int n = 0; n < kCoefficients; n++) {
        squares.add(1, (volume - cell.coefficients[n]) * scale,
                    frame.project(cell.gradients[n] - drift) * scale);
      }
    }
    Vec d = squares.minimize();
    mesh_.move(node, frame.step(d));
    return squares.gain(d) > 0.01;
  }

  /** Moves a node, and returns the most that a coefficient which was short gained or lost. */
  double raise(const Node& node, const Frame& frame, double aim) {
    bool flattens = node.freedom == Freedom::kFlatten;
    hinges_.reset(flattens ? kGeometrySpring : kSpring, away(node, frame));
    shortGradients_.clear();
    for (Slot slot : node.slots) {
      const Goal& wanted = goal(slot.cell);
      Response cell(mesh_.shape(slot.cell), slot.local);
      double target = std::min(aim, std::max(wanted.most, 1.5 * wanted.margin));
      for (int n = 0; n < kCoefficients; n++) {
        Vec gradient = frame.project(cell.gradients[n]) * (1 / wanted.straight);
        if (dot(gradient, gradient) == 0) continue;
        double shortfall = target - cell.coefficients[n] / wanted.straight;
        hinges_.add(wanted.weight, shortfall, gradient);
        if (shortfall > 0) shortGradients_.push_back(gradient);
      }
    }
    if (shortGradients_.empty()) return 0;
    Vec d = hinges_.minimize();
    if (flattens) {
      double left = dot(mesh_.offset(node), node.basis[0]);
      d.x = std::clamp(d.x, -left / node.size, (norm(node.home) - left) / node.size);
    }
    Vec step = frame.step(d);
    double part = node.isVertex() ? partThatKeepsCorners(node, step) : 1;
    mesh_.move(node, step * part);
    double change = 0;
    for (Vec gradient : shortGradients_) change = std::max(change, std::abs(dot(gradient, d)));
    return part * change;
  }

  double partThatKeepsCorners(const Node& node, Vec step) {
    double part = 1;
    for (Slot slot : node.slots) {
      Shape shape = mesh_.shape(slot.cell);
      double before = shape.straight(), least = kCornerShare * goal(slot.cell).straight;
      shape.corner[slot.local] = shape.corner[slot.local] + step;
      double after = shape.straight();
      if (after < least && after < before) {
        part = std::min(part, std::max(0.0, (before - least) / (before - after)));
      }
    }
    return part;
  }

  /** The last resort. It ends, since a straight cell keeps `kCornerShare`. */
  void straightenWhatFails() {
    std::vector<size_t> failing = below(kMargin);
    for (int round = 0; !failing.empty(); round++) {
      sweep_++;
      bool changed = false;
      for (size_t cell : failing) {
        for (int local = 4; local < 10; local++) {
          Node& node = mesh_.node(cell, local);
          if (!isFirstVisit(node)) continue;
          if (node.freedom == Freedom::kNone && round < kGentleShrinkings) continue;
          for (Slot slot : node.slots) goal(slot.cell);
          Vec before = mesh_.middleOf(node);
          mesh_.setBulge(node, mesh_.offset(node) * (round < kGentleShrinkings ? 0.9 : 0));
          changed |= norm(mesh_.middleOf(node) - before) > 0;
        }
      }
      // Only rounding can fail a straight cell.
      if (!changed && round >= kGentleShrinkings) return;
      failing = below(kMargin);
    }
  }

  /** Curves each flattened edge again as far as the cells around it allow. */
  void giveBackCurvature(int8_t* flattened) {
    for (int pass = 0; pass < 3; pass++) {
      for (Node& node : mesh_.builtNodes()) {
        if (node.freedom == Freedom::kFlatten && !mesh_.isAsGiven(node)) giveBack(node);
      }
    }
    for (const Node& node : mesh_.builtNodes()) {
      if (node.freedom != Freedom::kFlatten || mesh_.isAsGiven(node)) continue;
      for (Slot slot : node.slots) flattened[slot.cell] |= int8_t(1 << (slot.local - 4));
    }
  }

  void giveBack(Node& node) {
    auto holdsAt = [&](Vec point) {
      mesh_.place(node, point);
      return std::all_of(node.slots.begin(), node.slots.end(),
                         [&](Slot slot) { return reaches(goal(slot.cell), kMargin); });
    };
    Vec good = mesh_.middleOf(node), bad = node.given;
    if (holdsAt(bad)) return;
    for (int halving = 0; halving < 8; halving++) {
      Vec between = (good + bad) * 0.5;
      (holdsAt(between) ? good : bad) = between;
    }
    mesh_.place(node, good);
  }

  MovableMesh& mesh_;
  std::vector<int> goalAt_;
  std::deque<Goal> goals_;
  int sweep_ = 0;
  HingeSum hinges_;
  std::vector<Vec> shortGradients_;
};

}  // namespace twoscale::repair
