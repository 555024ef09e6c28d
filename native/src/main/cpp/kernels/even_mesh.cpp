#include "even_mesh.h"

#include <algorithm>
#include <memory>
#include <vector>

#include "common/buffer.hpp"
#include "common/parts.hpp"
#include "common/split.hpp"

namespace twoscale {
namespace {

/** The weights of a position add up to this, and stand at these places in a key; see Lattice. */
constexpr int kOne = 2048;
constexpr int64_t kKeyPlace[4] = {0, 1 << 24, 1 << 12, 1};

/** A vertex, edge, face or inside of the coarse mesh. */
struct Entity {
  /** The first listed cell that has it, by its place in the list; and the lowest of all cells. */
  int owner, lowest;
  int part, dimension, firstPoint;
  /** Its vertices after the lowest, and the next entity with that lowest vertex. */
  int second, third, next;
};

/** The corners in a set of four bits, by ascending vertex. */
struct Corners {
  int of[4] = {}, count = 0;

  Corners() = default;
  Corners(const int* cell, const int* ascending, int set) {
    for (int k = 0; k < 4; k++) {
      of[count] = ascending[k];
      count += set >> ascending[k] & 1 & (count < 3);
    }
    count = __builtin_popcount(set);
    for (int k = 0; k < 3; k++) vertices[k] = k < count ? cell[of[k]] : -1;
  }

  int vertices[3] = {};
};

struct Ascending {
  int corners[4];

  explicit Ascending(const int* cell) {
    for (int a = 0; a < 4; a++) {
      corners[(cell[0] < cell[a]) + (cell[1] < cell[a]) + (cell[2] < cell[a]) +
              (cell[3] < cell[a])] = a;
    }
  }
};

/** Vertices come before edges, and those before faces. */
constexpr int kSets[15] = {1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15};

struct EvenMesh {
  int intervals;
  int64_t pointCount = 0;
  std::vector<Entity> entities;
  /** For each listed cell, the entity of each set of its corners. */
  std::vector<int> ofCell;

  int64_t pointsIn(int dimension) const {
    int64_t count = 1;
    for (int k = 1; k <= dimension; k++) count = count * (intervals - k) / k;
    return count;
  }

  void survey(const int* cells, int cellCount, int vertexCount, const int* listed, const int* parts,
              int listedCount) {
    std::vector<int> firstAt(size_t(3) * vertexCount, -1);
    auto find = [&](const Corners& corners) {
      int entity = corners.count < 4 ? firstAt[3 * corners.vertices[0] + corners.count - 1] : -1;
      while (entity >= 0 && (entities[entity].second != corners.vertices[1] ||
                             entities[entity].third != corners.vertices[2])) {
        entity = entities[entity].next;
      }
      return entity;
    };
    auto forEachSet = [&](int cell, auto visit) {
      const Ascending order(cells + size_t(4) * cell);
      for (int set : kSets) {
        if (__builtin_popcount(set) > intervals) break;
        visit(set, Corners(cells + size_t(4) * cell, order.corners, set));
      }
    };
    std::vector<bool> isListed(cellCount);
    ofCell.resize(size_t(16) * listedCount);
    entities.reserve(size_t(intervals > 2 ? 5 : 2) * listedCount);
    for (int k = 0; k < listedCount; k++) {
      isListed[listed[k]] = true;
      forEachSet(listed[k], [&](int set, const Corners& corners) {
        int index = find(corners);
        if (index < 0) {
          index = int(entities.size());
          const int next =
              corners.count < 4
                  ? std::exchange(firstAt[3 * corners.vertices[0] + corners.count - 1], index)
                  : -1;
          entities.push_back({k, listed[k], parts[k], corners.count - 1, 0, corners.vertices[1],
                              corners.vertices[2], next});
        }
        Entity& entity = entities[index];
        entity.part = enclosingPart(entity.part, parts[k]);
        entity.lowest = std::min(entity.lowest, listed[k]);
        ofCell[size_t(16) * k + set] = index;
      });
    }
    for (int cell = 0; cell < cellCount; cell++) {
      const int* vertices = cells + size_t(4) * cell;
      auto isMet = [&](int vertex) { return firstAt[3 * vertex] >= 0; };
      if (isListed[cell] || std::none_of(vertices, vertices + 4, isMet)) continue;
      forEachSet(cell, [&](int, const Corners& corners) {
        if (const int index = find(corners); index >= 0) {
          entities[index].part = 0;
          entities[index].lowest = std::min(entities[index].lowest, cell);
        }
      });
    }
  }

  void number() {
    const int64_t sizes[4] = {pointsIn(0), pointsIn(1), pointsIn(2), pointsIn(3)};
    std::vector<int64_t> next;
    for (const Entity& entity : entities) {
      if (size_t(entity.part) >= next.size()) next.resize(entity.part + 1);
      next[entity.part] += sizes[entity.dimension];
    }
    for (size_t part = next.size(); part-- > 0;)
      pointCount += std::exchange(next[part], pointCount);
    for (Entity& entity : entities) {
      entity.firstPoint = int(next[entity.part]);
      next[entity.part] += sizes[entity.dimension];
    }
  }
};

struct Points {
  double* xyz;
  int64_t* keys;
  int* parts;
  uint8_t* births;
  int* parents;
};

/**
 * One coarse cell at a time. A lattice point with the weights (·, i, j, k) is the site i + side·(j
 * + side·k), so the middle of two sites is their mean.
 */
class Filler {
 public:
  Filler(const EvenMesh& mesh, const int* cells, Points out)
      : mesh_(mesh),
        cells_(cells),
        out_(out),
        side_(mesh.intervals + 1),
        sites_(side_ * side_ * side_) {}

  void fill(int k, int cell, const double* vertices, int splits, int* corners, int* tenPoints) {
    name(k, cell);
    const int n = mesh_.intervals;
    leaves_ = {0, n, n * side_, n * side_ * side_};
    for (int a = 0; a < 4; a++) {
      place(leaves_[a], loadTriple<double>(vertices + size_t(3) * cells_[size_t(4) * cell + a]));
    }
    int ten[10];
    for (int birth = 1; birth <= splits; birth++) {
      children_.resize(8 * leaves_.size());
      for (size_t at = 0; at < leaves_.size(); at += 4) {
        halve(&leaves_[at], birth, ten);
        const int* pattern = kChildren[shortestDiagonal(ten)];
        for (int i = 0; i < 32; i++) children_[8 * at + i] = ten[pattern[i]];
      }
      leaves_.swap(children_);
    }
    for (size_t at = 0; at < leaves_.size(); at++) corners[at] = sites_[leaves_[at]].point;
    for (size_t leaf = 0; tenPoints != nullptr && 4 * leaf < leaves_.size(); leaf++) {
      halve(&leaves_[4 * leaf], splits + 1, ten);
      for (int a = 0; a < 10; a++) tenPoints[10 * leaf + a] = sites_[ten[a]].point;
    }
  }

 private:
  struct Site {
    double xyz[3];
    int point;
    bool owned, placed;
  };

  /** Gives each site its point, and the points that this cell owns their key and part. */
  void name(int k, int cell) {
    const int n = mesh_.intervals;
    const int* vertices = cells_ + size_t(4) * cell;
    const Ascending order(vertices);
    for (int set : kSets) {
      if (__builtin_popcount(set) > n) break;
      const Entity& entity = mesh_.entities[mesh_.ofCell[size_t(16) * k + set]];
      const int* home = cells_ + size_t(4) * entity.lowest;
      const int strides[4] = {0, 1, side_, side_ * side_};
      // By the entity's own vertices, in an order that all its cells agree on.
      int stride[4] = {};
      int64_t keyStep[4] = {};
      for (int i = 0, count = 0; i < 4; i++) {
        const int a = order.corners[i];
        if (!(set >> a & 1)) continue;
        stride[count] = strides[a];
        if (entity.owner == k)
          keyStep[count] = kOne / n * kKeyPlace[std::find(home, home + 3, vertices[a]) - home];
        count++;
      }
      const int d = entity.dimension;
      int point = entity.firstPoint;
      for (int z = d > 2; z <= (d > 2 ? n - 3 : 0); z++) {
        for (int y = d > 1; y <= (d > 1 ? n - 2 - z : 0); y++) {
          for (int x = d > 0; x <= (d > 0 ? n - 1 - y - z : 0); x++, point++) {
            const int w = n - x - y - z;
            sites_[w * stride[0] + x * stride[1] + y * stride[2] + z * stride[3]] = {
                {}, point, entity.owner == k, false};
            if (entity.owner != k) continue;
            out_.keys[point] = (int64_t(entity.lowest) << 36) + w * keyStep[0] + x * keyStep[1] +
                               y * keyStep[2] + z * keyStep[3];
            out_.parts[point] = entity.part;
          }
        }
      }
    }
  }

  Vector3 at(int site) const { return loadTriple<double>(sites_[site].xyz); }

  void place(int site, Vector3 position) {
    storeTriple(sites_[site].xyz, position);
    sites_[site].placed = true;
    if (sites_[site].owned) storeTriple(out_.xyz + size_t(3) * sites_[site].point, position);
  }

  void halve(const int* corners, int birth, int* ten) {
    for (int a = 0; a < 4; a++) {
      ten[a] = corners[a];
      for (int b = 0; b < a; b++) {
        const int site = ten[kBetween[a][b]] = (corners[a] + corners[b]) / 2;
        if (sites_[site].placed) continue;
        place(site, 0.5 * (at(corners[a]) + at(corners[b])));
        if (!sites_[site].owned) continue;
        const size_t point = sites_[site].point;
        out_.births[point] = birth;
        out_.parents[2 * point] = sites_[corners[b]].point;
        out_.parents[2 * point + 1] = sites_[corners[a]].point;
      }
    }
  }

  /** As RegularSplit.diagonal. */
  int shortestDiagonal(const int* ten) const {
    int best = 0;
    double shortest = 0;
    for (int diagonal = 0; diagonal < 3; diagonal++) {
      const Vector3 edge = at(ten[4 + diagonal]) - at(ten[9 - diagonal]);
      if (diagonal == 0 || dot(edge, edge) < (1 - 1e-8) * shortest) {
        best = diagonal;
        shortest = dot(edge, edge);
      }
    }
    return best;
  }

  const EvenMesh& mesh_;
  const int* cells_;
  Points out_;
  int side_;
  std::vector<Site> sites_;
  std::vector<int> leaves_, children_;
};

EvenMesh& meshAt(int64_t handle) { return *reinterpret_cast<EvenMesh*>(handle); }

}  // namespace

int64_t evenCreate(const int* cells, int cellCount, int vertexCount, const int* listed,
                   const int* parts, int listedCount, int depth) {
  std::unique_ptr<EvenMesh> mesh;
  const bool done = fits([&] {
    mesh = std::make_unique<EvenMesh>();
    mesh->intervals = 1 << depth;
    mesh->survey(cells, cellCount, vertexCount, listed, parts, listedCount);
    mesh->number();
  });
  return done ? reinterpret_cast<int64_t>(mesh.release()) : 0;
}

int64_t evenPointCount(int64_t mesh) { return meshAt(mesh).pointCount; }

bool evenFill(int64_t mesh, const int* cells, const double* vertices, const int* listed, int from,
              int to, int splits, int* corners, int* tenPoints, double* xyz, int64_t* keys,
              int* parts, uint8_t* births, int* parents) {
  return fits([&] {
    Filler filler(meshAt(mesh), cells, {xyz, keys, parts, births, parents});
    for (int k = from; k < to; k++) {
      const size_t first = size_t(k) << 3 * splits;
      filler.fill(k, listed[k], vertices, splits, corners + 4 * first,
                  tenPoints != nullptr ? tenPoints + 10 * first : nullptr);
    }
  });
}

void evenFree(int64_t mesh) { delete reinterpret_cast<EvenMesh*>(mesh); }

}  // namespace twoscale
