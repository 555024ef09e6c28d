#pragma once

#include <vector>

#include "jacobian.h"

namespace twoscale::repair {

/**
 * The function of a step d that is stiffness·|d + away|² plus, for each term,
 * weight·(shortfall − gradient·d)².
 */
class SquareSum {
 public:
  SquareSum(double stiffness, Vec away)
      : a_{stiffness, 0, 0}, b_{0, stiffness, 0}, c_{0, 0, stiffness}, force_(away * -stiffness) {}

  void add(double weight, double shortfall, Vec gradient) {
    Vec g = gradient * weight;
    force_ = force_ + g * shortfall;
    a_ = a_ + g * gradient.x;
    b_ = b_ + g * gradient.y;
    c_ = c_ + g * gradient.z;
  }

  Vec minimize() const {
    return Vec{dot(force_, cross(b_, c_)), dot(force_, cross(c_, a_)), dot(force_, cross(a_, b_))} *
           (1 / dot(a_, cross(b_, c_)));
  }

  /** How much lower it is at its minimum than at zero. */
  double gain(Vec minimum) const { return dot(minimum, force_); }

 private:
  Vec a_, b_, c_, force_;
};

/** The same, but a term counts only while its shortfall is not made up. It is still convex. */
class HingeSum {
 public:
  void reset(double stiffness, Vec away) {
    stiffness_ = stiffness;
    away_ = away;
    terms_.clear();
  }

  void add(double weight, double shortfall, Vec gradient) {
    terms_.push_back({weight, shortfall, gradient});
  }

  /** A step that nearly minimizes it, by a few damped Newton steps. */
  Vec minimize() const {
    Vec d;
    double value = at(d);
    for (int iteration = 0; iteration < 4; iteration++) {
      Vec step = newton(d);
      double next = at(d + step);
      for (int halvings = 0; halvings < 12 && !(next < value); halvings++) {
        step = step * 0.5;
        next = at(d + step);
      }
      if (!(next < value)) break;
      d = d + step;
      if (next > 0.95 * value) break;
      value = next;
    }
    return d;
  }

 private:
  struct Term {
    double weight, shortfall;
    Vec gradient;
  };

  double at(Vec d) const {
    double sum = stiffness_ * dot(d + away_, d + away_);
    for (const Term& term : terms_) {
      double left = term.shortfall - dot(term.gradient, d);
      if (left > 0) sum += term.weight * left * left;
    }
    return sum;
  }

  Vec newton(Vec d) const {
    SquareSum sum(stiffness_, d + away_);
    for (const Term& term : terms_) {
      double left = term.shortfall - dot(term.gradient, d);
      if (left > 0) sum.add(term.weight, left, term.gradient);
    }
    return sum.minimize();
  }

  double stiffness_ = 0;
  Vec away_;
  std::vector<Term> terms_;
};

}  // namespace twoscale::repair
