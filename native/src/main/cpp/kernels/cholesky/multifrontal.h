// The numerical factorization: assembles each front, eliminates its own nodes, and passes on the
// rest.
#pragma once

#include "assembly_tree.h"
#include "dense.h"
#include "factor.h"

namespace twoscale::cholesky {

/** Computes in T, and keeps the result as Stored. */
template <class T, class Stored>
class Multifrontal {
 public:
  Multifrontal(const Submatrix& matrix, const AssemblyTree& tree) : matrix(matrix), tree(tree) {}

  /** An empty factor of the right size, in one block for std::free. */
  Factor<Stored>* allocate() const {
    size_t steps = 0, listed = 0, blocks = 0;
    int largest = 0;
    for (int f = 0; f < tree.frontCount; f++) {
      const Front& front = tree.fronts[f];
      size_t own = front.size - front.passed;
      steps += (own + panelNodes - 1) / panelNodes;
      listed += front.size;
      blocks += own * front.passed + own * (own + 1) / 2;
      largest = larger(largest, front.size);
    }
    size_t unknowns = 3 * size_t(matrix.graph.size), entries = 9 * blocks;
    size_t indexBytes = roundUp(steps * sizeof(Step) + listed * sizeof(int), sizeof(Stored));
    size_t bytes =
        sizeof(Factor<Stored>) + indexBytes + (unknowns + entries + lanes<Stored>)*sizeof(Stored);
    auto* factor = new (allocateAligned(bytes)) Factor<Stored>;
    factor->bytes = bytes;
    factor->nodeCount = matrix.graph.size;
    factor->single = sizeof(Stored) == sizeof(float);
    factor->stepCount = int(steps);
    factor->largestFront = largest;
    factor->scale = reinterpret_cast<Stored*>(factor + 1);
    factor->steps = reinterpret_cast<Step*>(factor->scale + unknowns);
    factor->lists = reinterpret_cast<int*>(factor->steps + steps);
    factor->values = factor->scale + unknowns + indexBytes / sizeof(Stored);
    return factor;
  }

  /** Drops unknowns whose pivot is not above the limit or, if told to, gives up at the first. */
  bool fill(Factor<Stored>& factor, T limit, bool giveUp) {
    prepare(factor);
    Stored* packed = factor.values;
    Step* step = factor.steps;
    int listed = 0;
    for (int f = 0; f < tree.frontCount; f++) {
      const Front& front = tree.fronts[f];
      T* values = assemble(front);
      for (int end = front.size; end > front.passed;) {
        int first = larger(front.passed, end - panelNodes);
        Panel<T> panel(values, strideOf(front), 3 * first, 3 * end);
        if (!panel.factorize(limit) && giveUp) return false;
        panel.updateRest();
        panel.invert();
        packed = panel.pack(packed);
        *step++ = {listed, first, end};
        end = first;
      }
      std::memcpy(factor.lists + listed, front.nodes, front.size * sizeof(int));
      listed += front.size;
    }
    store(packed, Vector<Stored>{});  // A solve reads this far, and multiplies it by zero.
    return true;
  }

 private:
  static constexpr int eliminated = INT32_MAX;

  /** An odd number of vectors, so that the columns spread over the cache's sets. */
  static size_t strideOf(const Front& front) {
    return size_t((3 * front.size + lanes<T> - 1) / lanes<T> | 1) * lanes<T>;
  }

  /**
   * Gives each front its place. There are two stacks, for even and for odd depths: a front's
   * children are then on top of the other one, and nothing has to be moved.
   */
  void prepare(Factor<Stored>& factor) {
    offset = scratch.take<size_t>(tree.frontCount);
    waiting = scratch.take<const Front*>(tree.frontCount);
    size_t top[2] = {}, peak[2] = {};
    int count = 0;
    for (int f = 0; f < tree.frontCount; f++) {
      const Front& front = tree.fronts[f];
      int side = front.depth % 2;
      count -= front.children;
      if (front.children > 0) top[1 - side] = offset[waiting[count] - tree.fronts];
      waiting[count++] = &front;
      offset[f] = top[side];
      peak[side] = larger(peak[side], top[side] + 3 * front.size * strideOf(front));
      top[side] += 3 * front.passed * strideOf(front);
    }
    for (int side : {0, 1}) stacks[side] = scratch.take<T>(peak[side] + lanes<Stored>);
    place = scratch.take<int>(matrix.graph.size);
    pieces = scratch.take<Piece>(3 * size_t(factor.largestFront));
    scale = factor.scale;
    for (int i = 0; i < matrix.graph.size; i++) {
      const double* diagonal = matrix.entries(matrix.diagonalBlock[i]);
      for (int c = 0; c < 3; c++) {
        factor.scale[3 * i + c] =
            diagonal[4 * c] > 0 ? Stored(1 / __builtin_sqrt(diagonal[4 * c])) : 0;
      }
    }
  }

  T* valuesOf(const Front& front) const {
    return stacks[front.depth % 2] + offset[&front - tree.fronts];
  }

  T* assemble(const Front& front) {
    T* values = valuesOf(front);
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
      copyColumns(front.nodes[k], values + 3 * k * stride, stride);
      place[front.nodes[k]] = eliminated;
    }
    for (int c = 0; c < front.children; c++) addChild(*waiting[--waitingCount], values, stride);
    waiting[waitingCount++] = &front;
    return values;
  }

  /** Writes the matrix's scaled entries in a node's three columns. */
  void copyColumns(int node, T* columns, size_t stride) {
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

  /** Up to a vector of a child's rows that stay together in its parent. */
  struct Piece {
    int from, to, count;
  };

  int cutIntoPieces(const Front& child) {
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

  void addChild(const Front& child, T* values, size_t stride) {
    // Neighbouring pieces overlap in the parent, and a load cannot follow an overlapping store
    // quickly. So each piece goes through a band of columns before the next one starts.
    constexpr int band = 8;
    const T* source = valuesOf(child);
    size_t sourceStride = strideOf(child);
    int pieceCount = cutIntoPieces(child);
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
  const Stored* scale;
  T* stacks[2];
  size_t* offset;
  const Front** waiting;  // finished fronts whose parent has not been assembled
  int waitingCount = 0;
  int* place;
  Piece* pieces;
};

}  // namespace twoscale::cholesky
