// Finds a small set of nodes whose removal cuts a graph into two parts of similar size.
#pragma once

#include <algorithm>
#include <cstdint>

#include "graph.h"

namespace twoscale::cholesky {

enum Side : uint8_t { left = 0, right = 1, between = 2 };

/** Shrinks a separator by moving its nodes aside, after Fiduccia and Mattheyses. */
class SeparatorRefinement {
 public:
  SeparatorRefinement(const Graph& graph, Side* side)
      : graph(graph),
        side(side),
        members(scratch.take<int>(graph.size)),
        pulled(scratch.take<int>(graph.size)),
        log(scratch.take<Change>(2 * size_t(graph.size))) {
    for (int i = 0; i < graph.size; i++) count[side[i]]++;
  }

  /** Returns the cost of the result, by which separators of one graph can be compared. */
  double run() {
    Side target = count[left] < count[right] ? left : right;
    for (int failures = 0; failures < 2; target = Side(1 - target)) {
      failures = pushTowards(target) ? 0 : failures + 1;
    }
    return cost();
  }

 private:
  struct Change {
    int node;
    Side before;
  };

  double cost() const {
    return (count[between] + 1.0) / (double(count[left]) * count[right] + 1e-3);
  }

  void assign(int node, Side to) {
    count[side[node]]--;
    count[to]++;
    side[node] = to;
  }

  /** Notes how many nodes of the far side would enter the separator if this one left it. */
  void enlist(int node, Side far) {
    int pulls = 0;
    for (int e = graph.start[node]; e < graph.start[node + 1]; e++) {
      pulls += side[graph.neighbour[e]] == far;
    }
    pulled[node] = pulls;
    members[memberCount++] = node;
  }

  int takeCheapest() {
    int best = 0;
    for (int m = 1; m < memberCount && pulled[members[best]] > 0; m++) {
      if (pulled[members[m]] < pulled[members[best]]) best = m;
    }
    int node = members[best];
    members[best] = members[--memberCount];
    return node;
  }

  /** Moves greedily, through worse states too, then goes back to the best that it met. */
  bool pushTowards(Side target) {
    Side far = Side(1 - target);
    memberCount = 0;
    for (int i = 0; i < graph.size; i++) {
      if (side[i] == between) enlist(i, far);
    }
    double best = cost();
    int changes = 0, kept = 0, patience = memberCount;
    for (int idle = 0; idle < patience && memberCount > 0; idle++) {
      int node = takeCheapest();
      log[changes++] = {node, between};
      assign(node, target);
      for (int e = graph.start[node]; e < graph.start[node + 1]; e++) {
        int other = graph.neighbour[e];
        if (side[other] != far) continue;
        log[changes++] = {other, far};
        assign(other, between);
        enlist(other, far);
        for (int f = graph.start[other]; f < graph.start[other + 1]; f++) {
          pulled[graph.neighbour[f]] -= side[graph.neighbour[f]] == between;
        }
      }
      if (cost() < best) {
        best = cost();
        kept = changes;
        idle = 0;
      }
    }
    for (; changes > kept; changes--) assign(log[changes - 1].node, log[changes - 1].before);
    return kept > 0;
  }

  Scratch scratch;
  const Graph& graph;
  Side* side;
  int* members;
  int* pulled;
  Change* log;
  int memberCount = 0;
  int count[3] = {};
};

/** Steps from a node to every other; the graph's size for those that it cannot reach. */
inline int* distancesFrom(const Graph& graph, int source, Scratch& scratch) {
  int* distance = scratch.filled(graph.size, graph.size);
  Scratch local;
  int* queue = local.take<int>(graph.size);
  int end = 0;
  queue[end++] = source;
  distance[source] = 0;
  for (int head = 0; head < end; head++) {
    int node = queue[head];
    for (int e = graph.start[node]; e < graph.start[node + 1]; e++) {
      int other = graph.neighbour[e];
      if (distance[other] < graph.size) continue;
      distance[other] = distance[node] + 1;
      queue[end++] = other;
    }
  }
  return distance;
}

/** Cuts where the nodes are about as far from one landmark as from another. */
inline void cutBetween(const Graph& graph, const int* fromOne, const int* fromOther, Side* side) {
  Scratch scratch;
  float* position = scratch.take<float>(graph.size);
  for (int i = 0; i < graph.size; i++) position[i] = float(fromOne[i] - fromOther[i]);
  // Distances are whole numbers with many ties; averaging turns their level sets into surfaces.
  for (int sweep = 0; sweep < 4; sweep++) {
    for (int i = 0; i < graph.size; i++) {
      float sum = position[i];
      for (int e = graph.start[i]; e < graph.start[i + 1]; e++) sum += position[graph.neighbour[e]];
      position[i] = sum / float(graph.start[i + 1] - graph.start[i] + 1);
    }
  }
  int* sorted = scratch.take<int>(graph.size);
  for (int i = 0; i < graph.size; i++) sorted[i] = i;
  int half = graph.size / 2;
  std::nth_element(sorted, sorted + half, sorted + graph.size,
                   [&](int a, int b) { return position[a] < position[b]; });
  for (int k = 0; k < graph.size; k++) side[sorted[k]] = k < half ? left : right;
  for (int k = half; k < graph.size; k++) {
    for (int e = graph.start[sorted[k]]; e < graph.start[sorted[k] + 1]; e++) {
      if (side[graph.neighbour[e]] == left) side[sorted[k]] = between;
    }
  }
}

/** Tries cuts between pairs of nodes that lie far apart, and keeps the best. */
inline void findSeparator(const Graph& graph, Side* best) {
  // On a small graph, further cuts cost more than the fill that they save.
  constexpr int mostLandmarks = 4, smallGraph = 3000;
  const int landmarks = graph.size <= smallGraph ? 2 : mostLandmarks;
  Scratch scratch;
  const int* distance[mostLandmarks];
  int* nearest = distancesFrom(graph, 0, scratch);
  for (int k = 0; k < landmarks; k++) {
    int farthest = 0;
    for (int i = 0; i < graph.size; i++) {
      if (nearest[i] > nearest[farthest]) farthest = i;
    }
    distance[k] = distancesFrom(graph, farthest, scratch);
    for (int i = 0; i < graph.size; i++) {
      nearest[i] = k == 0 ? distance[k][i] : smaller(nearest[i], distance[k][i]);
    }
  }
  Side* side = scratch.take<Side>(graph.size);
  double lowest = __builtin_inf();
  for (int k = 0; k + 1 < landmarks; k++) {
    cutBetween(graph, distance[k], distance[k + 1], side);
    double cost = SeparatorRefinement(graph, side).run();
    if (cost < lowest) {
      lowest = cost;
      std::memcpy(best, side, graph.size);
    }
  }
}

}  // namespace twoscale::cholesky
