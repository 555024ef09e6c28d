// Deals out whole subtrees of an assembly tree, so that threads can work on them at once.
#pragma once

#include <algorithm>
#include <vector>

#include "assembly_tree.h"

namespace twoscale::cholesky {

/**
 * Each front has an owner: a share, numbered from 0, or the trunk, which comes after them. The
 * trunk holds the fronts above the subtrees. With no shares it is the whole tree.
 */
class Shares {
 public:
  Shares(const AssemblyTree& tree, int count, Scratch& scratch)
      : count(count), owner(scratch.filled(tree.frontCount, count)) {
    if (count > 0) deal(tree);
  }

  const int count;
  int* const owner;

 private:
  /** Each try moves one more front into the trunk, for smaller subtrees that balance better. */
  static constexpr int triesPerShare = 16;

  struct Subtree {
    int root, firstFront;
    size_t blocks;
    int share;
  };

  void deal(const AssemblyTree& tree) {
    std::vector<Subtree> all = subtrees(tree), open, best;
    addSiblings(all, tree.frontCount - 1, 0, open);
    size_t trunk = 0, least = SIZE_MAX;
    for (int tries = triesPerShare * count; tries > 0 && !open.empty(); tries--) {
      size_t longest = balance(open);
      if (trunk + longest < least) {
        least = trunk + longest;
        best = open;
      }
      Subtree largest = open.front();
      open.erase(open.begin());
      trunk += tree.fronts[largest.root].blocks();
      addSiblings(all, largest.root - 1, largest.firstFront, open);
    }
    for (const Subtree& subtree : best) {
      std::fill(owner + subtree.firstFront, owner + subtree.root + 1, subtree.share);
    }
  }

  static std::vector<Subtree> subtrees(const AssemblyTree& tree) {
    std::vector<Subtree> all;
    for (int f = 0; f < tree.frontCount; f++) {
      Subtree subtree = {f, f, tree.fronts[f].blocks(), 0};
      for (int c = 0; c < tree.fronts[f].children; c++) {
        const Subtree& child = all[subtree.firstFront - 1];
        subtree.blocks += child.blocks;
        subtree.firstFront = child.firstFront;
      }
      all.push_back(subtree);
    }
    return all;
  }

  static void addSiblings(const std::vector<Subtree>& all, int last, int firstFront,
                          std::vector<Subtree>& into) {
    for (int f = last; f >= firstFront; f = all[f].firstFront - 1) into.push_back(all[f]);
  }

  /** Sorts by falling size, gives each to the share with least, and returns the largest share. */
  size_t balance(std::vector<Subtree>& open) const {
    std::stable_sort(open.begin(), open.end(),
                     [](const Subtree& a, const Subtree& b) { return a.blocks > b.blocks; });
    std::vector<size_t> loads(count);
    for (Subtree& subtree : open) {
      subtree.share = int(std::min_element(loads.begin(), loads.end()) - loads.begin());
      loads[subtree.share] += subtree.blocks;
    }
    return *std::max_element(loads.begin(), loads.end());
  }
};

}  // namespace twoscale::cholesky
