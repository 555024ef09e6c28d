// A finished factor, and the solve. The factor is one block of memory, read forwards then
// backwards.
#pragma once

#include "lanes.h"
#include "patch_factor.h"
#include "scratch.h"

namespace twoscale::cholesky {

/** An elimination step: the nodes from `first` to `end` of a list update those before them. */
struct Step {
  int list;
  int first;
  int end;
};

/** The steps of one owner of fronts (see Shares), and their values as Panel::pack leaves them. */
template <class T>
struct Segment {
  Step *firstStep, *endStep;
  T *values, *endValues;
};

template <class T>
struct Factor : PatchFactor {
  int shares;
  int largestFront;
  Segment<T>* segments;  // one for each share, and then the trunk
  T* scale;  // 3 for each node: what gives a unit diagonal, or zero where there is no unknown
  int* lists;

  /** In place, on the calling thread. */
  template <class Value>
  void solve(Value* vector, const PatchFactor* next) const {
    T* front = frontAnd(4 * size_t(nodeCount));
    T* x = front + frontRoom();
    for (int i = 0, n = nodeCount; i < n; i++) quadAt(x + 4 * i) = scaled(vector, i);
    for (int s = 0; s <= shares; s++) forward(segments[s], x, front);
    // A small factor is now in the cache. A shift of the addresses that are prefetched on the way
    // back brings in the next one instead.
    ptrdiff_t shift = -prefetchDistance;
    if (next != nullptr && bytes <= cachedBytes) {
      shift = ptrdiff_t(uintptr_t(next) - uintptr_t(segments->values)) / ptrdiff_t(sizeof(T));
    }
    for (int s = shares; s >= 0; s--) backward(segments[s], shift, x, front);
    for (int i = 0, n = nodeCount; i < n; i++) unscale(x, i, vector);
  }

  // The three stages of a solve on threads. Each share has 4 values a node of its own in `work`.

  void forwardShare(int share, const double* vector, T* work) const {
    T* x = part(work, share);
    forNodes(segments[share], [&](int i) { quadAt(x + 4 * i) = scaled(vector, i); });
    forNodes(segments[shares], [&](int i) { quadAt(x + 4 * i) = Quad<T>{}; });
    forward(segments[share], x, frontAnd(0));
  }

  void solveTrunk(double* vector, T* work) const {
    const Segment<T>& trunk = segments[shares];
    forNodes(trunk, [&](int i) {
      quadAt(work + 4 * i) += scaled(vector, i);
      for (int s = 1; s < shares; s++) quadAt(work + 4 * i) += quadAt(part(work, s) + 4 * i);
    });
    forward(trunk, work, frontAnd(0));
    backward(trunk, -prefetchDistance, work, frontAnd(0));
    forNodes(trunk, [&](int i) {
      unscale(work, i, vector);
      for (int s = 1; s < shares; s++) quadAt(part(work, s) + 4 * i) = quadAt(work + 4 * i);
    });
  }

  void backwardShare(int share, double* vector, T* work) const {
    T* x = part(work, share);
    backward(segments[share], -prefetchDistance, x, frontAnd(0));
    forNodes(segments[share], [&](int i) { unscale(x, i, vector); });
  }

 private:
  static constexpr int width = lanes<T>;
  static constexpr int prefetchDistance = 4096 / sizeof(T);

  static constexpr size_t cachedBytes = 400 << 10;

  size_t frontRoom() const { return roundUp(3 * largestFront + 1, lanes<T>); }

  /** This thread's room for a front, and for so many values after it. */
  T* frontAnd(size_t more) const {
    static thread_local GrowingBuffer buffer;
    return buffer.atLeast<T>(frontRoom() + more);
  }

  T* part(T* work, int share) const { return work + 4 * size_t(nodeCount) * share; }

  template <class Value>
  Quad<T> scaled(const Value* vector, int node) const {
    const Value* v = vector + 3 * node;
    const T* by = scale + 3 * node;
    return Quad<T>{T(v[0] * by[0]), T(v[1] * by[1]), T(v[2] * by[2]), 0};
  }

  template <class Value>
  void unscale(const T* x, int node, Value* vector) const {
    for (int c = 0; c < 3; c++) {
      vector[3 * node + c] = Value(x[4 * node + c]) * Value(scale[3 * node + c]);
    }
  }

  /** Visits the nodes that a segment eliminates. */
  template <class Visit>
  void forNodes(const Segment<T>& segment, Visit visit) const {
    for (const Step* step = segment.firstStep; step < segment.endStep; step++) {
      for (int j = step->first; j < step->end; j++) visit(lists[step->list + j]);
    }
  }

  void forward(const Segment<T>& segment, T* x, T* front) const {
    const T* at = segment.values;
    for (const Step* step = segment.firstStep; step < segment.endStep; step++) {
      at = forward(*step, at, x, front);
    }
  }

  void backward(const Segment<T>& segment, ptrdiff_t shift, T* x, T* front) const {
    const T* at = segment.endValues;
    for (const Step* step = segment.endStep; step > segment.firstStep;) {
      at = backward(*--step, at, shift, x, front);
    }
  }

  /** Covers the three vectors that one turn of a loop reads. */
  static void prefetch(const T* at) {
    for (int byte = 0; byte < 3 * vectorBytes; byte += cacheLine) {
      __builtin_prefetch(reinterpret_cast<const char*>(at) + byte);
    }
  }

  /** Multiplies one node's columns by its values, and sets or adds to the front. */
  template <bool Add>
  static const T* spread(const T* at, int rows, const T* x, T* front) {
    const T x0 = x[0], x1 = x[1], x2 = x[2];
    for (; rows > width; rows -= width, at += 3 * width, front += width) {
      prefetch(at + prefetchDistance);
      Vector<T> sum = load(at) * x0 + load(at + width) * x1 + load(at + 2 * width) * x2;
      store(front, Add ? load(front) + sum : sum);
    }
    prefetch(at + prefetchDistance);
    Vector<T> sum = load(at) * x0 + load(at + rows) * x1 + load(at + 2 * rows) * x2;
    store(front, Add ? load(front) + keep<T>(sum, firstLanes<T>(rows)) : sum);
    return at + 3 * rows;
  }

  const T* forward(Step step, const T* at, T* x, T* front) const {
    const int* nodes = lists + step.list;
    at = spread<false>(at, 3 * step.end, x + 4 * nodes[step.end - 1], front);
    for (int j = step.end - 2; j >= step.first; j--) {
      at = spread<true>(at, 3 * j + 3, x + 4 * nodes[j], front);
    }
    for (int i = 0; i < step.first; i++) quadAt(x + 4 * nodes[i]) += quadAt(front + 3 * i);
    for (int i = step.first; i < step.end; i++) quadAt(x + 4 * nodes[i]) = quadAt(front + 3 * i);
    return at;
  }

  const T* backward(Step step, const T* at, ptrdiff_t shift, T* x, T* front) const {
    const int* nodes = lists + step.list;
    for (int i = 0; i < step.end; i++) quadAt(front + 3 * i) = quadAt(x + 4 * nodes[i]);
    for (int j = step.first; j < step.end; j++) {
      int row = (3 * j + 2) / width * width, tail = 3 * j + 3 - row;
      at -= 3 * tail;
      prefetch(at + shift);
      Vector<T> known = keep<T>(load(front + row), firstLanes<T>(tail));
      Vector<T> sum0 = load(at) * known;
      Vector<T> sum1 = load(at + tail) * known;
      Vector<T> sum2 = load(at + 2 * tail) * known;
      while (row > 0) {
        row -= width;
        at -= 3 * width;
        prefetch(at + shift);
        known = load(front + row);
        sum0 += load(at) * known;
        sum1 += load(at + width) * known;
        sum2 += load(at + 2 * width) * known;
      }
      storeSums<T>(x + 4 * nodes[j], sum0, sum1, sum2);
    }
    return at;
  }
};

}  // namespace twoscale::cholesky
