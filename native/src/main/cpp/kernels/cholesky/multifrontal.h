// The numerical factorization: assembles each front, eliminates its own nodes, and passes on the
// rest.
#pragma once

#include <atomic>
#include <exception>
#include <thread>

#include "dense.h"
#include "factor.h"
#include "factor_store.h"
#include "shares.h"

namespace twoscale::cholesky {

/** Computes in T, and keeps the result as Stored. */
template <class T, class Stored>
class Multifrontal {
 public:
  Multifrontal(const Submatrix& matrix, const AssemblyTree& tree, const Shares& shares)
      : matrix(matrix), tree(tree), shares(shares) {
    owners = scratch.filled(shares.count + 1, Owner{});
    slots = scratch.take<Slot>(tree.frontCount);
    for (int f = 0; f < tree.frontCount; f++) layOut(f);
  }

  /** An empty factor of the right size, in one block of the FactorStore. */
  Factor<Stored>* allocate() const {
    size_t segments = shares.count + 1, unknowns = 3 * size_t(matrix.graph.size);
    size_t steps = 0, values = 0;
    for (size_t o = 0; o < segments; o++) {
      steps += owners[o].steps;
      values += owners[o].values + lanes<Stored>;
    }
    size_t indexBytes = roundUp(steps * sizeof(Step) + listed * sizeof(int), sizeof(Stored));
    size_t bytes = sizeof(Factor<Stored>) + segments * sizeof(Segment<Stored>) + indexBytes +
                   (unknowns + values) * sizeof(Stored);
    auto* factor = new (FactorStore::allocate(bytes)) Factor<Stored>;
    factor->bytes = bytes;
    factor->nodeCount = matrix.graph.size;
    factor->single = sizeof(Stored) == sizeof(float);
    factor->shares = shares.count;
    factor->largestFront = largestFront;
    factor->segments = reinterpret_cast<Segment<Stored>*>(factor + 1);
    factor->scale = reinterpret_cast<Stored*>(factor->segments + segments);
    Step* step = reinterpret_cast<Step*>(factor->scale + unknowns);
    factor->lists = reinterpret_cast<int*>(step + steps);
    Stored* packed = factor->scale + unknowns + indexBytes / sizeof(Stored);
    for (size_t o = 0; o < segments; o++) {
      factor->segments[o] = {step, step + owners[o].steps, packed, packed + owners[o].values};
      step += owners[o].steps;
      packed += owners[o].values + lanes<Stored>;
    }
    return factor;
  }

  /** Drops unknowns whose pivot is not above the limit or, if told to, gives up at the first. */
  bool fill(Factor<Stored>& factor, T limit, bool giveUp) {
    prepare(factor);
    std::atomic<bool> complete = true;
    forEachShare([&](int share) {
      if (!fillSegment(factor, share, limit, giveUp)) complete = false;
      const Owner& owner = owners[share];
      for (int side : {0, 1}) {
        releasePages(owner.stacks[side] + owner.top[side], owner.stacks[side] + owner.peak[side]);
      }
    });
    return complete && fillSegment(factor, shares.count, limit, giveUp);
  }

 private:
  static constexpr int eliminated = INT32_MAX;

  /** Up to a vector of a child's rows that stay together in its parent. */
  struct Piece {
    int from, to, count;
  };

  /**
   * What one share, or the trunk, works in. There are two stacks, for even and for odd depths: a
   * front's children are then on top of the other one, and nothing has to be moved.
   */
  struct Owner {
    size_t steps, values;
    size_t top[2], peak[2];
    T* stacks[2];
    int* place;
    Piece* pieces;
  };

  /** A front's place on its stack and in the factor's lists, and where its subtree begins. */
  struct Slot {
    size_t offset;
    int list;
    int firstFront;
  };

  /** An odd number of vectors, so that the columns spread over the cache's sets. */
  static size_t strideOf(const Front& front) {
    return size_t((3 * front.size + lanes<T> - 1) / lanes<T> | 1) * lanes<T>;
  }

  void layOut(int f) {
    const Front& front = tree.fronts[f];
    Owner& owner = owners[shares.owner[f]];
    int side = front.depth % 2, firstFront = f;
    for (int c = 0; c < front.children; c++) {
      int child = firstFront - 1;
      if (shares.owner[child] == shares.owner[f]) owner.top[1 - side] = slots[child].offset;
      firstFront = slots[child].firstFront;
    }
    slots[f] = {owner.top[side], listed, firstFront};
    owner.peak[side] = larger(owner.peak[side], owner.top[side] + 3 * front.size * strideOf(front));
    owner.top[side] += 3 * front.passed * strideOf(front);
    owner.steps += (front.size - front.passed + panelNodes - 1) / panelNodes;
    owner.values += 9 * front.blocks();
    listed += front.size;
    largestFront = larger(largestFront, front.size);
  }

  void prepare(Factor<Stored>& factor) {
    for (Owner* owner = owners; owner <= owners + shares.count; owner++) {
      for (int side : {0, 1}) {
        owner->stacks[side] = scratch.take<T>(owner->peak[side] + lanes<Stored>);
      }
      owner->place = scratch.filled(matrix.graph.size, eliminated);
      owner->pieces = scratch.take<Piece>(3 * size_t(largestFront));
    }
    scale = factor.scale;
    for (int i = 0; i < matrix.graph.size; i++) {
      const double* diagonal = matrix.entries(matrix.diagonalBlock[i]);
      for (int c = 0; c < 3; c++) {
        factor.scale[3 * i + c] =
            diagonal[4 * c] > 0 ? Stored(1 / __builtin_sqrt(diagonal[4 * c])) : 0;
      }
    }
  }

  /** On threads of its own, which inherit the caller's handling of denormal numbers. */
  template <class Task>
  void forEachShare(Task task) const {
    if (shares.count == 0) return;
    std::vector<std::thread> threads(shares.count - 1);
    for (int share = 1; share < shares.count; share++) {
      try {
        threads[share - 1] = std::thread(task, share);
      } catch (const std::exception&) {
        task(share);  // The system has no thread to spare.
      }
    }
    task(0);
    for (std::thread& thread : threads) {
      if (thread.joinable()) thread.join();
    }
  }

  bool fillSegment(Factor<Stored>& factor, int owner, T limit, bool giveUp) {
    Stored* packed = factor.segments[owner].values;
    Step* step = factor.segments[owner].firstStep;
    for (int f = 0; f < tree.frontCount; f++) {
      if (shares.owner[f] != owner) continue;
      const Front& front = tree.fronts[f];
      T* values = assemble(f, owners[owner]);
      for (int end = front.size; end > front.passed;) {
        int first = larger(front.passed, end - panelNodes);
        Panel<T> panel(values, strideOf(front), 3 * first, 3 * end);
        if (!panel.factorize(limit) && giveUp) return false;
        panel.updateRest();
        panel.invert();
        packed = panel.pack(packed);
        *step++ = {slots[f].list, first, end};
        end = first;
      }
      std::memcpy(factor.lists + slots[f].list, front.nodes, front.size * sizeof(int));
    }
    store(packed, Vector<Stored>{});  // A solve reads this far, and multiplies it by zero.
    return true;
  }

  T* valuesOf(int f) const {
    return owners[shares.owner[f]].stacks[tree.fronts[f].depth % 2] + slots[f].offset;
  }

  T* assemble(int f, const Owner& owner) {
    const Front& front = tree.fronts[f];
    int* place = owner.place;
    T* values = valuesOf(f);
    size_t stride = strideOf(front);
    if (front.size <= 2 * lanes<T>) {
      std::memset(values, 0, 3 * front.size * stride * sizeof(T));
    } else {
      for (int j = 0; j < 3 * front.size; j++) {
        std::memset(values + j * stride, 0, roundUp(j / 3 * 3 + 3, lanes<T>) * sizeof(T));
      }
    }
    for (int k = 0; k < front.size; k++) place[front.nodes[k]] = k;
    for (int k = front.size - 1; k >= front.passed; k--) {
      copyColumns(front.nodes[k], values + 3 * k * stride, stride, place);
      place[front.nodes[k]] = eliminated;
    }
    for (int child = f - 1; child >= slots[f].firstFront; child = slots[child].firstFront - 1) {
      addChild(tree.fronts[child], valuesOf(child), values, stride, owner.pieces);
    }
    return values;
  }

  /** Writes the matrix's scaled entries in a node's three columns. */
  void copyColumns(int node, T* columns, size_t stride, const int* place) {
    const double own[3] = {scale[3 * node], scale[3 * node + 1], scale[3 * node + 2]};
    auto copyBlock = [&](int other, int block) {
      const double* entries = matrix.entries(block);
      int rowStep = other > node ? 3 : 1, columnStep = 4 - rowStep;
      T* to = columns + 3 * place[other];
      for (int r = 0; r < 3; r++) {
        double rowScale = scale[3 * other + r];
        for (int c = 0; c < 3; c++) {
          to[c * stride + r] = T(entries[r * rowStep + c * columnStep] * rowScale * own[c]);
        }
      }
    };
    const Graph& graph = matrix.graph;
    for (int e = graph.start[node]; e < graph.start[node + 1]; e++) {
      if (place[graph.neighbour[e]] != eliminated) copyBlock(graph.neighbour[e], matrix.block[e]);
    }
    copyBlock(node, matrix.diagonalBlock[node]);
    for (int c = 0; c < 3; c++) {
      if (own[c] == 0) columns[c * stride + 3 * place[node] + c] = 1;
    }
  }

  static int cutIntoPieces(const Front& child, Piece* pieces) {
    int count = 0;
    for (int k = 0, end; k < child.passed; k = end) {
      int shift = child.placeInParent[k] - k;
      for (end = k + 1; end < child.passed && child.placeInParent[end] == end + shift;) end++;
      for (int row = 3 * k; row < 3 * end; row += lanes<T>) {
        pieces[count++] = {row, row + 3 * shift, smaller(lanes<T>, 3 * end - row)};
      }
    }
    return count;
  }

  static void addChild(const Front& child, const T* source, T* values, size_t stride,
                       Piece* pieces) {
    // Neighbouring pieces overlap in the parent, and a load cannot follow an overlapping store
    // quickly. So each piece goes through a band of columns before the next one starts.
    constexpr int band = 8;
    size_t sourceStride = strideOf(child);
    int pieceCount = cutIntoPieces(child, pieces);
    for (int first = 0; first < child.passed; first += band) {
      int end = smaller(first + band, child.passed);
      for (int p = 0; p < pieceCount && pieces[p].from < 3 * end; p++) {
        const Piece piece = pieces[p];
        Mask<T> mask = firstLanes<T>(piece.count);
        for (int k = larger(first, piece.from / 3); k < end; k++) {
          const T* from = source + 3 * k * sourceStride + piece.from;
          T* to = values + 3 * child.placeInParent[k] * stride + piece.to;
          for (int c = 0; c < 3; c++, to += stride, from += sourceStride) {
            store(to, load(to) + keep<T>(load(from), mask));
          }
        }
      }
    }
  }

  Scratch scratch;
  const Submatrix& matrix;
  const AssemblyTree& tree;
  const Shares& shares;
  const Stored* scale;
  Owner* owners;
  Slot* slots;
  int listed = 0;
  int largestFront = 0;
};

}  // namespace twoscale::cholesky
