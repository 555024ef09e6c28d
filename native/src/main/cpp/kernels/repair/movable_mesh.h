#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "jacobian.h"

namespace twoscale::repair {

/** How a node may move, from the most harmless way to the least. */
enum class Freedom { kMiddle, kVertex, kFlatten, kNone };

/** One of a cell's ten nodes: a corner, or 4 plus an edge. */
struct Slot {
  size_t cell;
  int local;
};

struct Node {
  std::vector<Slot> slots;
  Freedom freedom = Freedom::kNone;
  /** Orthonormal directions in which it may move, and then zeros. */
  Vec basis[3];
  /**
   * The directions that change a coordinate which both ends of its edge share. They are kept for
   * hard cases, since a formula such as x < 10 may select up to this edge.
   */
  bool reserved[3] = {};
  /** Its first `offset`, and the length against which a move is measured. */
  Vec home;
  double size = 0;
  /** The middle as it was given, to the bit. */
  Vec given;
  int lastSweep = 0;

  bool isVertex() const { return slots[0].local < 4; }
};

/** The directions of a node that a stage of the repair may use, scaled to the node's size. */
struct Frame {
  Vec axis[3];

  Frame(const Node& node, Freedom allowed) {
    for (int i = 0; i < 3; i++) {
      if (allowed != Freedom::kMiddle || !node.reserved[i]) axis[i] = node.basis[i] * node.size;
    }
  }

  Vec project(Vec v) const { return {dot(v, axis[0]), dot(v, axis[1]), dot(v, axis[2])}; }
  Vec step(Vec d) const { return axis[0] * d.x + axis[1] * d.y + axis[2] * d.z; }
};

/** Ten-node cells whose nodes can be moved. Only the nodes that are asked for are ever built. */
class MovableMesh {
 public:
  MovableMesh(int vertexCount, int cellCount, const int* cells, const int64_t* surfaces,
              const short* pins, double* xyz, double* middles)
      : cells_(cells),
        surfaces_(surfaces),
        pins_(pins),
        xyz_(xyz),
        middles_(middles),
        start_(size_t(vertexCount) + 2),
        around_(4 * size_t(cellCount)),
        nodeAt_(10 * size_t(cellCount), -1) {
    for (size_t i = 0; i < around_.size(); i++) start_[cells[i] + 2]++;
    for (int vertex = 0; vertex < vertexCount; vertex++) start_[vertex + 2] += start_[vertex + 1];
    for (size_t i = 0; i < around_.size(); i++) around_[start_[cells[i] + 1]++] = int(i);
  }

  size_t cellCount() const { return around_.size() / 4; }
  Shape shape(size_t cell) const { return Shape(cells_ + 4 * cell, xyz_, middles_ + 18 * cell); }
  std::deque<Node>& builtNodes() { return nodes_; }

  Node& node(size_t cell, int local) {
    if (nodeAt_[10 * cell + local] < 0) {
      Node made = local < 4 ? vertexNode(cell, local) : middleNode(cell, local - 4);
      made.home = offset(made);
      for (Slot slot : made.slots) nodeAt_[10 * slot.cell + slot.local] = int(nodes_.size());
      nodes_.push_back(std::move(made));
    }
    return nodes_[nodeAt_[10 * cell + local]];
  }

  /** A vertex's position, or a middle's bulge. */
  Vec offset(const Node& node) const {
    Slot slot = node.slots[0];
    if (node.isVertex()) return position(slot.cell, slot.local);
    return Vec::at(middle(slot)) - chordMiddle(slot);
  }

  /** Moves a node. The edges at a vertex keep their bulges. */
  void move(const Node& node, Vec step) {
    Slot first = node.slots[0];
    if (!node.isVertex()) return place(node, Vec::at(middle(first)) + step);
    (offset(node) + step).store(xyz_ + 3 * size_t(vertex(first.cell, first.local)));
    for (Slot slot : node.slots) {
      for (int edge = 0; edge < 6; edge++) {
        if (!touches(edge, slot.local)) continue;
        double* at = middle({slot.cell, 4 + edge});
        (Vec::at(at) + step * 0.5).store(at);
      }
    }
  }

  void setBulge(const Node& node, Vec bulge) { place(node, chordMiddle(node.slots[0]) + bulge); }

  void place(const Node& node, Vec point) {
    for (Slot slot : node.slots) point.store(middle(slot));
  }

  Vec middleOf(const Node& node) const { return Vec::at(middle(node.slots[0])); }
  bool isAsGiven(const Node& node) const { return norm(middleOf(node) - node.given) == 0; }

 private:
  /** Nodes this close to a line or a plane, for the edge's length, are on it. */
  static constexpr double kFlat = 1e-5;

  static bool touches(int edge, int corner) {
    return kEnds[edge][0] == corner || kEnds[edge][1] == corner;
  }

  int vertex(size_t cell, int corner) const { return cells_[4 * cell + corner]; }
  Vec position(size_t cell, int corner) const {
    return Vec::at(xyz_ + 3 * size_t(vertex(cell, corner)));
  }
  double* middle(Slot slot) const { return middles_ + 18 * slot.cell + 3 * (slot.local - 4); }
  Vec chordMiddle(Slot slot) const {
    const int* ends = kEnds[slot.local - 4];
    return (position(slot.cell, ends[0]) + position(slot.cell, ends[1])) * 0.5;
  }
  bool isPinned(size_t cell, int local) const { return pins_[cell] >> local & 1; }

  static void release(Node& node, Freedom freedom) {
    node.freedom = freedom;
    node.basis[0].x = node.basis[1].y = node.basis[2].z = 1;
  }

  Node vertexNode(size_t cell, int corner) const {
    Node node;
    bool held = false;
    int v = vertex(cell, corner);
    for (int i = start_[v]; i < start_[v + 1]; i++) {
      Slot slot{size_t(around_[i] / 4), around_[i] % 4};
      node.slots.push_back(slot);
      held |= isPinned(slot.cell, slot.local);
      for (int e = 0; e < 6; e++) held |= touches(e, slot.local) && isPinned(slot.cell, 4 + e);
      for (int other = 0; other < 4; other++) {
        held |= other != slot.local && surfaces_[4 * slot.cell + other] != 0;
        node.size += norm(position(slot.cell, other) - position(cell, corner));
      }
    }
    node.size /= 3 * double(node.slots.size());
    if (!held) release(node, Freedom::kVertex);
    return node;
  }

  Node middleNode(size_t cell, int edge) const {
    Node node;
    int a = vertex(cell, kEnds[edge][0]), b = vertex(cell, kEnds[edge][1]);
    bool pinned = false;
    std::vector<Slot> faces;
    for (int i = start_[a]; i < start_[a + 1]; i++) {
      size_t other = around_[i] / 4;
      for (int e = 0; e < 6; e++) {
        if (!touches(e, around_[i] % 4)) continue;
        if (vertex(other, kEnds[e][0]) != b && vertex(other, kEnds[e][1]) != b) continue;
        node.slots.push_back({other, 4 + e});
        pinned |= isPinned(other, 4 + e);
        for (int face : kEnds[5 - e]) {
          if (surfaces_[4 * other + face] != 0) faces.push_back({other, face});
        }
      }
    }
    Vec chord = position(cell, kEnds[edge][1]) - position(cell, kEnds[edge][0]);
    Vec bulge = offset(node);
    node.size = norm(chord);
    node.given = Vec::at(middle(node.slots[0]));
    if (!pinned && faces.empty()) {
      release(node, Freedom::kMiddle);
    } else if (norm(bulge) > kFlat * node.size) {
      // Even within a plane, a curved edge is the outline of something.
      node.freedom = Freedom::kFlatten;
      node.basis[0] = unit(bulge);
    } else if (!pinned) {
      slideInPlane(node, chord, faces);
    }
    for (Vec axis : {Vec{1, 0, 0}, Vec{0, 1, 0}, Vec{0, 0, 1}}) {
      if (std::abs(dot(chord, axis)) > kFlat * node.size) continue;
      for (int i = 0; i < 3; i++) node.reserved[i] |= std::abs(dot(node.basis[i], axis)) > kFlat;
    }
    return node;
  }

  /** Lets a middle slide if the faces at its edge are one plane of one surface. */
  void slideInPlane(Node& node, Vec chord, const std::vector<Slot>& faces) const {
    Vec normal;
    for (Slot face : faces) {
      if (surfaces_[4 * face.cell + face.local] != surfaces_[4 * faces[0].cell + faces[0].local]) {
        return;
      }
      Shape cell = shape(face.cell);
      Vec base = cell.corner[(face.local + 1) % 4];
      Vec own = unit(cross(cell.corner[(face.local + 2) % 4] - base,
                           cell.corner[(face.local + 3) % 4] - base));
      if (norm(cross(own, normal)) > kFlat) return;
      normal = own;
      for (int e = 0; e < 6; e++) {
        if (!touches(e, face.local) && std::abs(dot(cell.bulge[e], own)) > kFlat * node.size)
          return;
      }
    }
    // The edge of a surface that ends inside the body is its outline.
    bool beyond = false;
    for (Slot face : faces) beyond |= apex(face, node) != apex(faces[0], node);
    if (!beyond) return;
    node.freedom = Freedom::kMiddle;
    node.basis[0] = unit(chord);
    node.basis[1] = unit(cross(normal, chord));
  }

  /** The vertex of a face that is not on a middle's edge. */
  int apex(Slot face, const Node& node) const {
    Slot slot = node.slots[0];
    int a = vertex(slot.cell, kEnds[slot.local - 4][0]);
    int b = vertex(slot.cell, kEnds[slot.local - 4][1]);
    for (int corner = 0;; corner++) {
      int v = vertex(face.cell, corner);
      if (corner != face.local && v != a && v != b) return v;
    }
  }

  const int* cells_;
  const int64_t* surfaces_;
  const short* pins_;
  double* xyz_;
  double* middles_;
  /** For each vertex, where it stands in `cells_`. */
  std::vector<int> start_, around_;
  std::vector<int> nodeAt_;
  std::deque<Node> nodes_;
};

}  // namespace twoscale::repair
