// Compiled without fused multiply-adds, which would round otherwise than Java does.
#include "formula.h"

#include "common/buffer.hpp"
#include "common/cell_lanes.hpp"

namespace twoscale {
namespace {

constexpr int kBatch = 256, kVectors = kBatch / kLanes;

/** In the order of FormulaKernels.KNOWN. Any other is -1. */
enum Operation {
  kX,
  kY,
  kZ,
  kAdd,
  kMultiply,
  kSquare,
  kDivide,
  kHypot,
  kSqrt,
  kAbs,
  kMin,
  kMax,
  kLess,
  kAtMost,
  kGreater,
  kAtLeast,
  kEqual,
  kUnequal,
  kNot,
  kAnd,
  kOr,
  kIf
};

enum State { kSkipped, kRun, kUniform };

struct Instruction {
  int operation, operands[3], target;
};

/** A register, or one value for all points. */
struct Operand {
  const Lanes* at;
  size_t step;

  Lanes operator[](size_t k) const { return at[k * step]; }
};

/** Java's minimum and maximum: NaN wins, and -0 is less than 0. */
inline Lanes least(Lanes a, Lanes b) {
  const Lanes tie = Lanes(LaneOrder(a) | LaneOrder(b));
  return a < b ? a : b < a ? b : tie;
}

inline Lanes greatest(Lanes a, Lanes b) { return -least(-a, -b); }

inline Lanes truth(LaneOrder holds) { return holds ? 1 : Lanes{}; }

/** Returns false for an operation that it does not know. */
bool apply(int operation, const double* weights, Operand a, Operand b, Operand c, Lanes* result,
           size_t count) {
  auto each = [&](auto value) {
    for (size_t k = 0; k < count; k++) result[k] = value(a[k], b[k], k);
    return true;
  };
  const double p = weights[0], q = weights[1];
  // clang-format off
  switch (operation) {
    case kAdd: return each([&](Lanes u, Lanes v, size_t) { return p * u + q * v; });
    case kMultiply: return each([](Lanes u, Lanes v, size_t) { return u * v; });
    case kSquare: return each([](Lanes u, Lanes, size_t) { return u * u; });
    case kDivide: return each([](Lanes u, Lanes v, size_t) { return u / v; });
    case kHypot: return each([](Lanes u, Lanes v, size_t) { return roots(u * u + v * v); });
    case kSqrt: return each([](Lanes u, Lanes, size_t) { return roots(u); });
    case kAbs: return each([](Lanes u, Lanes, size_t) { return Lanes(LaneOrder(u) & INT64_MAX); });
    case kMin: return each([](Lanes u, Lanes v, size_t) { return least(u, v); });
    case kMax: return each([](Lanes u, Lanes v, size_t) { return greatest(u, v); });
    case kLess: return each([](Lanes u, Lanes v, size_t) { return truth(u < v); });
    case kAtMost: return each([](Lanes u, Lanes v, size_t) { return truth(u <= v); });
    case kGreater: return each([](Lanes u, Lanes v, size_t) { return truth(u > v); });
    case kAtLeast: return each([](Lanes u, Lanes v, size_t) { return truth(u >= v); });
    case kEqual: return each([](Lanes u, Lanes v, size_t) { return truth(u == v); });
    case kUnequal: return each([](Lanes u, Lanes v, size_t) { return truth(u != v); });
    case kNot: return each([](Lanes u, Lanes, size_t) { return truth(u == 0); });
    case kAnd: return each([](Lanes u, Lanes v, size_t) { return truth((u != 0) & (v != 0)); });
    case kOr: return each([](Lanes u, Lanes v, size_t) { return truth((u != 0) | (v != 0)); });
    case kIf: return each([&](Lanes u, Lanes v, size_t k) { return u != 0 ? v : c[k]; });
    default: return false;
  }
  // clang-format on
}

void copyOut(Operand operand, double* to, int count) {
  if (operand.step == 0) {
    std::fill_n(to, count, operand[0][0]);
  } else {
    std::memcpy(to, operand.at, count * sizeof(double));
  }
}

/** This thread's registers, which keep their values while Java takes its turn. Null if no room. */
Lanes* registersFor(int count) {
  static thread_local Buffer<Lanes> room;
  static thread_local int capacity = 0;
  if (count > capacity && !fits([&] { room = Buffer<Lanes>(size_t(count) * kVectors); })) {
    return nullptr;
  }
  capacity = std::max(capacity, count);
  return room.data();
}

}  // namespace

int formulaBatch() { return kBatch; }

void formulaEnclose(const double* x, const double* y, const double* z, int from, int to,
                    double* min, double* max) {
  for (const double* along : {x, y, z}) {
    Lanes low = loadLanes(along + to - kLanes), high = low;
    for (int at = from; at + kLanes < to; at += kLanes) {
      low = least(low, loadLanes(along + at));
      high = greatest(high, loadLanes(along + at));
    }
    for (int lane = 1; lane < kLanes; lane++) {
      low = least(low, __builtin_shuffle(low, LaneOrder{} + lane));
      high = greatest(high, __builtin_shuffle(high, LaneOrder{} + lane));
    }
    *min++ = low[0];
    *max++ = high[0];
  }
}

int formulaRun(const int* code, const double* weights, int length, int registers,
               const uint8_t* states, const double* scalars, int resumed, double* exchange,
               const double* x, const double* y, const double* z, int from, int to,
               double* values) {
  Lanes* const room = registersFor(registers);
  if (room == nullptr) return -1;
  const auto* program = reinterpret_cast<const Instruction*>(code);
  auto registerOf = [&](int index) { return room + size_t(kVectors) * program[index].target; };
  Lanes spread[3];
  auto operand = [&](int index, int slot) {
    if (states[index] != kUniform) return Operand{registerOf(index), 1};
    spread[slot] = __builtin_shuffle(Lanes{scalars[index]}, LaneOrder{});
    return Operand{spread + slot, 0};
  };
  const double* const along[3] = {x, y, z};
  for (; from < to; from += kBatch) {
    const int count = std::min(kBatch, to - from);
    if (resumed >= 0) std::memcpy(registerOf(resumed), exchange, count * sizeof(double));
    for (int i = resumed + 1; i < length; i++) {
      if (states[i] != kRun) continue;
      const Instruction& now = program[i];
      if (now.operation >= kX && now.operation <= kZ) {
        std::memcpy(registerOf(i), along[now.operation] + from, count * sizeof(double));
        continue;
      }
      const Operand a = operand(now.operands[0], 0), b = operand(now.operands[1], 1);
      if (!apply(now.operation, weights + 2 * i, a, b, operand(now.operands[2], 2), registerOf(i),
                 (count + kLanes - 1) / kLanes)) {
        copyOut(a, exchange, count);
        copyOut(b, exchange + kBatch, count);
        return i;
      }
    }
    copyOut(operand(length - 1, 0), values + from, count);
  }
  return length;
}

}  // namespace twoscale
