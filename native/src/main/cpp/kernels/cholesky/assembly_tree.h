// The symbolic factorization: which dense fronts there are, and which nodes each one holds.
#pragma once

#include "ordering.h"

namespace twoscale::cholesky {

/**
 * A front lists the nodes that it passes on to its parent, in the parent's order, and then its own.
 * These are eliminated from the last backwards, so that every column starts at row zero.
 */
struct Front {
  int* nodes;
  int* placeInParent;
  int passed;
  int size;
  int children;
  int depth;

  /** How many 3 by 3 blocks the front adds to the factor. */
  size_t blocks() const {
    size_t own = size - passed;
    return own * passed + own * (own + 1) / 2;
  }
};

class AssemblyTree {
 public:
  /** Children come before their parent. */
  Front* fronts;
  int frontCount = 0;

  AssemblyTree(const Graph& graph, Scratch& scratch) : scratch(scratch) {
    Ordering ordering(graph.size, scratch);
    NestedDissection(graph, ordering).order();
    groups = scratch.take<Group>(ordering.groups + 1);
    nextNode = scratch.take<int>(graph.size);
    mark = scratch.filled(graph.size, -1);
    eliminate(graph, ordering);
    int merged = 0;
    for (int g = 0; g < ordering.groups; g++) merged += amalgamate(groups[g]);
    frontCount = ordering.groups - merged;
    fronts = scratch.take<Front>(frontCount);
    layOut(ordering.groups);
  }

 private:
  static constexpr int frontCostInBlocks = 6;

  struct Group {
    int* border;  // the later nodes that the group is coupled to, fill included
    int borderSize;
    int firstNode;  // of a list through nextNode, the last to be eliminated first
    int lastNode;
    int size;
    int firstChild;
    int nextSibling;
    int parentFront;
  };

  /** Finds each group's border and parent. Roots hang from one more group, which is empty. */
  void eliminate(const Graph& graph, const Ordering& ordering) {
    int* groupOf = scratch.take<int>(graph.size);
    int* border = scratch.take<int>(graph.size + 1);
    groups[ordering.groups] = {nullptr, 0, -1, -1, 0, -1, -1, -1};
    for (int g = 0; g < ordering.groups; g++) {
      int from = ordering.start[g], to = ordering.start[g + 1];
      for (int k = from; k < to; k++) {
        groupOf[ordering.nodes[k]] = g;
        nextNode[ordering.nodes[k]] = k > from ? ordering.nodes[k - 1] : -1;
      }
      groups[g] = {nullptr, 0, ordering.nodes[to - 1], ordering.nodes[from], to - from, -1, -1, -1};
    }
    for (int g = 0; g < ordering.groups; g++) {
      Group& group = groups[g];
      int size = 0;
      auto include = [&](const int* nodes, int count) {
        for (int k = 0; k < count; k++) {
          int node = border[size] = nodes[k];
          size += (groupOf[node] > g) & (mark[node] != g);
          mark[node] = g;
        }
      };
      if (g + 1 < ordering.groups) {
        for (int i = group.firstNode; i >= 0; i = nextNode[i]) {
          include(graph.neighbour + graph.start[i], graph.start[i + 1] - graph.start[i]);
        }
        for (int c = group.firstChild; c >= 0; c = groups[c].nextSibling) {
          include(groups[c].border, groups[c].borderSize);
        }
      }
      group.border = scratch.take<int>(size);
      group.borderSize = size;
      int parent = ordering.groups;
      for (int k = 0; k < size; k++) parent = smaller(parent, groupOf[group.border[k] = border[k]]);
      group.nextSibling = groups[parent].firstChild;
      groups[parent].firstChild = g;
    }
  }

  /** Takes in children when the zero blocks that this stores cost less than a front of their own.
   */
  int amalgamate(Group& parent) {
    int merged = 0;
    for (int* link = &parent.firstChild; *link >= 0;) {
      Group& child = groups[*link];
      long zeros = long(child.size) * (parent.size + parent.borderSize - child.borderSize);
      if (zeros > frontCostInBlocks) {
        link = &child.nextSibling;
        continue;
      }
      nextNode[parent.lastNode] = child.firstNode;
      parent.lastNode = child.lastNode;
      parent.size += child.size;
      *link = child.firstChild;
      while (*link >= 0) link = &groups[*link].nextSibling;
      *link = child.nextSibling;
      merged++;
    }
    return merged;
  }

  /** Goes down from the roots and fills the fronts from the back, which gives a postorder. */
  void layOut(int top) {
    int* pending = scratch.take<int>(top + 1);
    int waiting = 0;
    for (int c = groups[top].firstChild; c >= 0; c = groups[c].nextSibling) pending[waiting++] = c;
    for (int f = frontCount - 1; f >= 0; f--) {
      const Group& group = groups[pending[--waiting]];
      Front& front = fronts[f];
      front = {scratch.take<int>(group.borderSize + group.size),
               scratch.take<int>(group.borderSize + 1),
               0,
               0,
               0,
               0};
      if (group.parentFront >= 0) inherit(front, group, fronts[group.parentFront], top + f);
      front.size = front.passed;
      for (int i = group.firstNode; i >= 0; i = nextNode[i]) front.nodes[front.size++] = i;
      for (int c = group.firstChild; c >= 0; c = groups[c].nextSibling) {
        groups[c].parentFront = f;
        pending[waiting++] = c;
        front.children++;
      }
    }
  }

  /** Picks the border out of the parent's list, which spares sorting it. */
  void inherit(Front& front, const Group& group, const Front& parent, int stamp) {
    for (int k = 0; k < group.borderSize; k++) mark[group.border[k]] = stamp;
    int passed = 0;
    for (int k = 0; k < parent.size; k++) {
      front.nodes[passed] = parent.nodes[k];
      front.placeInParent[passed] = k;
      passed += mark[parent.nodes[k]] == stamp;
    }
    front.passed = passed;
    front.depth = parent.depth + 1;
  }

  Scratch& scratch;
  Group* groups;
  int* nextNode;
  int* mark;
};

}  // namespace twoscale::cholesky
